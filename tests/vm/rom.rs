//! What `rsc` puts in a ROM, and what it says of that.

use std::process::Command;

use libtest_mimic::Trial;

use crate::program::Program;
use crate::support::commands::{hack, project_path, run};
use crate::support::tools::{trial, trial_needing};

const REPL: &str = include_str!("../../roms/repl.scm");
const FIB: &str = include_str!("../../bench/fib.scm");

pub fn trials() -> Vec<Trial> {
    vec![
        trial("rom::the_repl_has_only_the_books_computations", the_repl_has_only_the_books_computations),
        trial_needing(&["cc"], "rom::runs_on_a_board_with_no_devices", runs_on_a_board_with_no_devices),
        trial("rom::assembly_output_gives_the_same_words", assembly_output_gives_the_same_words),
        trial("rom::the_report_adds_up", the_report_adds_up),
        trial("rom::too_large_is_told_by_how_much", too_large_is_told_by_how_much),
        trial("rom::every_library_has_a_repl", every_library_has_a_repl),
        trial("rom::export_renames_and_drops_names", export_renames_and_drops_names),
    ]
}

fn the_repl_has_only_the_books_computations() {
    let image =
        hack_assembler::assemble("repl.asm", &Program::named("repl.asm", REPL, "").text()).unwrap().image;
    assert_eq!(image.nonstandard_instructions().next(), None);
}

fn runs_on_a_board_with_no_devices() {
    let (fib, repl) = (Program::named("fib.hack", FIB, ""), Program::named("repl.hack", REPL, ""));
    let baseline = fib.path().with_file_name("baseline");
    run(Command::new("cc").arg("-o").arg(&baseline).arg(project_path("bench/baseline.c")), "").success();
    for (program, printed) in [(&fib, "6765\n"), (&repl, "> ")] {
        let outcome = run(Command::new(&baseline).arg("flat").arg(program.path()).arg("10000000"), "");
        assert_eq!(outcome.stderr, printed);
    }
}

fn assembly_output_gives_the_same_words() {
    let source = format!("{FIB} (write '(|*/| \"\\n.include\\n // @@(feature\"))").replace('|', "");
    let assembly = Program::named("program.asm", &source, "");
    let words = hack_assembler::assemble("program.asm", &assembly.text()).unwrap().image.words;
    assert_eq!(words, hack_assembler::load(&Program::new(&source, "").path(), None).unwrap().image.words);
    assert_eq!(assembly.run("").success(), "6765\n(*/ \"\\n.include\\n // @@(feature\")");
}

fn leading_number(line: &str) -> usize {
    line.split_whitespace().find_map(|word| word.parse().ok()).unwrap()
}

fn the_report_adds_up() {
    let program = Program::named("fib.hack", FIB, "-v");
    let (summary, procedures) = program.compilation.stderr.split_once("\n\n").unwrap();
    let numbers: Vec<usize> = summary.lines().map(leading_number).collect();
    assert_eq!(numbers[0], program.text().lines().count());
    assert_eq!(numbers[0], numbers[1..].iter().sum::<usize>());
    assert!(procedures.lines().any(|line| line.ends_with("  fib")), "{procedures}");
}

/// Each element of the vector is a rib of three words.
fn too_large_is_told_by_how_much() {
    let attempt = |size: usize| {
        Program::attempt("out.rom", &format!("(write (vector-ref '#({}) (read)))", "1 ".repeat(size)), "")
    };
    let message = attempt(12_000).compilation.failure(2);
    assert!(message.contains("words too large for the ROM"), "{message}");
    let fitting = 12_000 - leading_number(&message).div_ceil(3);
    assert_eq!(attempt(fitting).compilation.status, Some(0));
    assert_eq!(attempt(fitting + 1).compilation.status, Some(2));
}

fn every_library_has_a_repl() {
    for library in ["r4rs/tiny", "min", "max", "max-tc"] {
        let repl = Program::new(REPL, &format!("-l {library}"));
        let input = "(define (f n) (if (< n 2) 1 (* n (f (- n 1)))))\nmissing\n(list (f 5) 'a \"b\" (vector-ref '#(7) 0))\n";
        let output = hack(&["run".as_ref(), repl.path().as_os_str()], input).success();
        assert!(
            output.ends_with("error: unbound variable: missing\n> (120 a \"b\" 7)\n> \n"),
            "{library}: {output}"
        );
    }
}

fn export_renames_and_drops_names() {
    let source =
        "(export kept (inner outer)) (write (list 'kept 'inner (symbol->string 'dropped) (eq? 'one 'two)))";
    assert_eq!(Program::new(source, "").run("").success(), "(kept outer \"\" #f)");
    assert_eq!(Program::new(source, "-f+ debug").run("").success(), "(kept outer \"dropped\" #f)");
}
