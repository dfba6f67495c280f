//! What the course's tools need of a ROM, and what their users will do with one.

use std::collections::HashSet;
use std::fs;
use std::process::Command;

use hack_assembler::{Dialect, Format, Instruction};
use libtest_mimic::Trial;

use super::repl_image;
use crate::program::Program;
use crate::support::commands::{hack_in, project_path, run};
use crate::support::tools::{trial, trial_needing};

/// From the book's tables, in its spellings. The course's assembler takes no others.
const COMPUTATIONS: &str = "0 1 -1 D A !D !A -D -A D+1 A+1 D-1 A-1 D+A D-A A-D D&A D|A \
                            M !M -M M+1 M-1 D+M D-M M-D D&M D|M";
const DESTINATIONS: &str = "M D MD A AM AD AMD";
const JUMPS: &str = "JGT JEQ JGE JLT JNE JLE JMP";

/// It has code in line, threaded code, flonums, and text that must not become assembly.
const VARIED: &str = "(define (f n) (if (< n 2) n (+ (f (- n 1)) (f (- n 2)))))
                      (write (list (f 9) (/ 1. 4) (bitwise-xor 5 1) (call/cc values) \"\\n@1 /* é\"))";

pub fn trials() -> Vec<Trial> {
    vec![
        trial("classic::course::every_word_is_an_instruction_that_it_runs_as_the_book_says", every_word),
        trial("classic::course::the_assembly_has_no_additions", the_assembly_has_no_additions),
        trial("classic::course::a_script_types_a_sum_and_finds_its_pixels", a_script_types_a_sum),
        trial_needing(
            &["cc"],
            "classic::course::a_plain_interpreter_gives_the_right_ram",
            a_plain_interpreter,
        ),
    ]
}

fn every_word() {
    let compiled = hack_assembler::load(&Program::new(VARIED, "--board classic").path(), None).unwrap().image;
    for image in [repl_image(), compiled] {
        assert!(image.words.len() <= 32768);
        for &word in &image.words {
            let (instruction, writes_a) = (Instruction(word), word & 0x8020 == 0x8020);
            assert!(instruction.is_standard(), "{instruction}");
            // The course's emulator would jump to the new A, and the hardware to the old one.
            assert!(!(instruction.jumps() && writes_a), "{instruction}");
        }
    }
}

fn the_assembly_has_no_additions() {
    let assembly = Program::named("program.asm", VARIED, "--board classic");
    let text = assembly.text();
    assert!(text.is_ascii());
    let statements = text.lines().filter_map(|line| line.split("//").next()).map(str::trim);
    let (labels, instructions): (Vec<&str>, Vec<&str>) =
        statements.filter(|line| !line.is_empty()).partition(|line| line.starts_with('('));
    let names: HashSet<&str> = labels.iter().map(|label| &label[1..label.len() - 1]).collect();
    assert_eq!(names.len(), labels.len());
    for name in &names {
        let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || "_.$:".contains(letter);
        assert!(
            name.chars().all(is_allowed) && !name.starts_with(|first: char| first.is_ascii_digit()),
            "{name}"
        );
    }
    let is_among = |table: &str, part: &str| table.split_whitespace().any(|known| known == part);
    for instruction in instructions {
        let (destination, rest) = instruction.split_once('=').unwrap_or(("M", instruction));
        let (computation, jump) = rest.split_once(';').unwrap_or((rest, "JMP"));
        let is_the_books = match instruction.strip_prefix('@') {
            Some(value) => names.contains(value) || value.parse().is_ok_and(|number: u16| number <= 32767),
            None => {
                is_among(DESTINATIONS, destination)
                    && is_among(COMPUTATIONS, computation)
                    && is_among(JUMPS, jump)
            }
        };
        assert!(is_the_books, "{instruction}");
    }

    let assembled = hack_assembler::load_in(Dialect::Course, &assembly.path(), None).unwrap();
    assert!(assembled.warnings.is_empty());
    let bits = Program::named("program.hack", VARIED, "--board classic");
    assert_eq!(assembled.image.encode(Format::Hack), bits.text().as_bytes());
    assert!(bits.run("--max-cycles 1e8").success().starts_with("(34 0.25 4 #<procedure> \"\\n@1 /* "));
}

fn a_script_types_a_sum() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Scheme.hack"), repl_image().encode(Format::Hack)).unwrap();
    for file in ["Sum.tst", "Sum.cmp"] {
        fs::copy(project_path("tests/vm/classic").join(file), folder.path().join(file)).unwrap();
    }
    hack_in(folder.path(), &["test", "Sum.tst"], "").success();
}

fn a_plain_interpreter() {
    let source = "(define (f n) (if (< n 2) n (+ (f (- n 1)) (f (- n 2)))))
                  (poke 5 (f 15)) (poke 6 (length (vector->list (make-vector 1000 0))))
                  (poke 16384 -21846) (plot 511 255) (exit 7)";
    let program = Program::named("program.hack", source, "--board classic");
    let baseline = program.path().with_file_name("baseline");
    run(Command::new("cc").arg("-o").arg(&baseline).arg(project_path("bench/baseline.c")), "").success();
    let addresses = ["5", "6", "14", "16384", "24575"];
    let printed =
        run(Command::new(&baseline).arg("classic").arg(program.path()).arg("9000000").args(addresses), "");
    assert!(
        printed.stdout.ends_with("\n5: 610\n6: 1000\n14: 7\n16384: -21846\n24575: -32768\n"),
        "{printed:?}"
    );
}
