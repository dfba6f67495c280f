//! The JavaScript and Python hosts, and the bare RIBN.

mod speed;

use std::process::Command;

use libtest_mimic::Trial;

use crate::build::{Build, REPL, SAMPLER, SCRIPTS, SESSION, SESSION_ANSWER, assert_contains};
use crate::support::commands::{project_path, rsc, run};
use crate::support::scheme::expected_output;
use crate::support::tools::{share, trial, trial_needing};

pub const VARIANTS: [&str; 11] = [
    "",
    "-m",
    "--no-optimize -e original",
    "-e skip -f+ compression/lzss/tag",
    "-f+ compression/lzss/2b",
    "-f- prim-no-arity",
    "-f- bound-primitives",
    "-f- arity-check",
    "-f+ flat-closure",
    "--no-optimize -f+ flat-closure -e original",
    "-l r4rs/tiny",
];

/// Takes the target with its flags, and the tool that runs the output.
type Test = fn(&str, &str);

pub const FOR_EVERY_HOST: [(&str, Test); 5] = [
    ("builds_a_long_constant", builds_a_long_constant),
    ("survives_running_out_of_memory", survives_running_out_of_memory),
    ("names_a_variable_that_is_used_too_early", names_a_variable_that_is_used_too_early),
    ("reads_appended_input_first", reads_appended_input_first),
    ("ends_quietly_when_its_reader_does", ends_quietly_when_its_reader_does),
];

/// The libraries of the small REPLs, and sizes to stay under. Ribbit's own have 8,606 and 3,917 bytes.
const SIZES: [(&str, usize); 2] = [("r4rs/tiny", 5450), ("min", 3917)];

pub fn trials() -> Vec<Trial> {
    let mut trials = speed::trials();
    for (target, tool) in SCRIPTS {
        for flags in share(VARIANTS) {
            trials.push(trial_needing(&[tool], format!("{target}::sampler {flags}"), move || {
                let build = Build::new(SAMPLER, &format!("-t {target} {flags}"));
                assert_eq!(build.run_with(tool, "").success(), expected_output(SAMPLER));
            }));
        }
        let own: [(&str, Test); 2] =
            [("runs_as_it_stands", runs_as_it_stands), ("is_an_executable_with_x", is_an_executable_with_x)];
        trials.extend(own.into_iter().chain(share(FOR_EVERY_HOST)).map(|(name, test)| {
            trial_needing(&[tool], format!("{target}::{name}"), move || test(target, tool))
        }));
    }
    trials.extend(SIZES.map(|(library, limit)| {
        trial_needing(&["node"], format!("js::small_repl {library}"), move || {
            let build = Build::new(REPL, &format!("-t js -m -l {library}"));
            assert_contains(&build.run_with("node", SESSION).success(), SESSION_ANSWER);
            let size = std::fs::metadata(&build.path).unwrap().len() as usize;
            assert!(size < limit, "{size} bytes");
        })
    }));
    for flags in ["", "-m"] {
        trials.push(trial_needing(&["node", "chromium"], format!("js::page {flags}"), move || {
            page_has_a_repl("js", flags)
        }));
    }
    trials.push(trial("rvm::prints_the_bare_ribn", prints_the_bare_ribn));
    trials.push(trial("unknown_target", || {
        assert_contains(&Build::refusal("1", "-t cobol"), "unknown target `cobol`");
    }));
    trials
}

fn runs_as_it_stands(target: &str, tool: &str) {
    let source = project_path(format!("rsc/hosts/{target}/rvm.{target}"));
    assert_eq!(run(Command::new(tool).arg(source), "").success(), "Hello Ribbit\n");
}

fn is_an_executable_with_x(target: &str, _: &str) {
    let outcome = Build::new("(display \"é\") (exit 7)", &format!("-t {target} -x -m")).execute();
    assert_eq!((outcome.stdout.as_str(), outcome.status), ("é", Some(7)));
}

fn survives_running_out_of_memory(target: &str, tool: &str) {
    let input =
        "(define kept 42)\n(define (f n) (+ 1 (f n)))\n(f 0)\n(let loop ((l '())) (loop (cons l l)))\nkept\n";
    let output = Build::new(REPL, &format!("-t {target} -f= heap-limit 24")).run_with(tool, input).success();
    assert_eq!(output.matches("error: out of memory\n").count(), 2, "{output}");
    assert_contains(&output, "42\n");
}

/// The start-up code builds it with no call in between, which is where a host may look at its heap.
fn builds_a_long_constant(target: &str, tool: &str) {
    let source = format!("(display (length '({})))", "a ".repeat(150_000));
    assert_eq!(Build::new(&source, &format!("-t {target}")).run_with(tool, "").success(), "150000");
}

fn names_a_variable_that_is_used_too_early(target: &str, tool: &str) {
    let source = "(define (first) (later 1)) (if (eof-object? (read)) (first)) (define (later x) x)";
    let outcome = Build::new(source, &format!("-t {target}")).run_with(tool, "");
    assert_eq!(outcome.failure(1), "error: unbound variable: later\n");
}

fn reads_appended_input_first(target: &str, tool: &str) {
    let build =
        Build::new("(write (read)) (write (length (read)))", &format!("-t {target} -i ../../roms/repl.scm"));
    assert_eq!(build.run_with(tool, "(a b)").success(), "(repl)2");
}

fn ends_quietly_when_its_reader_does(target: &str, tool: &str) {
    let build = Build::new("(let loop () (display 1) (newline) (loop))", &format!("-t {target}"));
    let outcome = run(Command::new("sh").args(["-c", "\"$0\" \"$1\" | head -1", tool]).arg(&build.path), "");
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), ("1\n", ""));
}

pub fn page_has_a_repl(target: &str, flags: &str) {
    let build = Build::named("repl.html", REPL, &format!("-t {target} {flags}"));
    let keys = "(define (square x)\n(* x x))\n(let loop () (loop))\n^C\n(list 1\n^C\n(display \"<b>é\")\n(square 123456789)\n^D\n";
    let mut driver = Command::new("node");
    driver
        .arg(project_path("tests/support/browser.js"))
        .arg(&build.path)
        .arg(build.folder.path().join("profile"));
    let expected = "> (define (square x)\n(* x x))\n> (let loop () (loop))\nerror: interrupted\n\
                    > (list 1\nerror: interrupted\n\
                    > (display \"<b>é\")\n<b>é\n> (square 123456789)\n15241578750190521\n> \nThe program has ended.\n";
    assert_eq!(run(&mut driver, keys).success(), expected);
}

/// Worked out from the format: four nameless symbols and an empty name, then backwards, the program
/// `const 19; const 0; const 1; call ##rib; set 4; const 65; jump 4`, as a procedure with no parameters.
fn prints_the_bare_ribn() {
    assert_eq!(rsc(&["-t", "rvm", "-l", "empty", "-"], "(##putchar 65)").success(), "';'vR6!':lkv6y");
}
