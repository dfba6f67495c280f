//! `define-c` and its kin: calls of libc, libm and a C file of the tests' own, and what is refused.

use std::fs;
use std::process::Command;

use libtest_mimic::Trial;

use crate::build::{Build, assert_contains};
use crate::support::commands::{RSC, project_path, rsc, rsc_in, run};
use crate::support::scheme::expected_output;
use crate::support::tools::{share, trial, trial_needing};

/// Without optimisation, which would take most of the time.
const STRICT_C: &str = "-O0 -std=c11 -pedantic -Wall -Wextra -Werror -Wno-misleading-indentation";

/// Each is a program, the column of its mistake, and the message.
const REFUSALS: [(&str, usize, &str); 17] = [
    (r#"(c-include "a.h\"\n#error")"#, 12, "is not the name of a header"),
    (r#"(c-include "@@(location c-cases)@@")"#, 12, "is not the name of a header"),
    (r#"(c-system-include "a.h> /*")"#, 19, "is not the name of a header"),
    ("(c-include math.h)", 12, "malformed `c-include`"),
    (r#"(c-link "m -o other")"#, 9, "is not the name of a library"),
    (r#"(c-link "-static")"#, 9, "is not the name of a library"),
    (r#"(c-link "missing.c")"#, 9, "there is no file missing.c"),
    (r#"(define-c int (f "exit(3); abs") (int))"#, 18, "is not a name in C"),
    ("(define-c int even? (int))", 15, "`even?` is not a name in C"),
    ("(define-c int return (int))", 15, "`return` is a keyword of C"),
    (r#"(define-c-const int (x "1 + 1"))"#, 24, "is not a name in C"),
    (r#"(define-c int f ((pointer "int; //")))"#, 27, "is not a name in C"),
    ("(define-c integer f ())", 11, "`integer` is not a type that can pass to C"),
    ("(define-c int f (int void))", 22, "only a result can have the type `void`"),
    ("(define-c int f ((maybe-null int)))", 18, "only a string, a bytevector or a pointer can be null"),
    ("(define-c int f (bytevector))", 18, "only R7RS has bytevectors"),
    ("(let () (define-c int abs (int)) 1)", 9, "`define-c` belongs at the top level"),
];

/// R4RS folds the case of symbols, and C does not.
const R4RS: &str = r#"
(c-include "math.h")
(c-include "stdlib.h")
(c-include "limits.h")
(define-c double hypot (double double))
(define-c long-long llabs (long-long))
(define-c string getenv (string))
(define-c-const double M_PI)
(write (list (hypot 3 4) (llabs -9007199254740993) m_pi (getenv "WORD") (string-length (getenv "WORD"))))
(define-c-const short INT_MAX)"#;

/// Each use comes before its definition.
const OWN_NAMES: [&str; 2] = [
    "(define (f) (list (c-include 1) (define-c 2)))
     (define-syntax define-c (syntax-rules () ((_ x) (+ x 1))))
     (define (c-include x) (- x))
     (write (f))",
    "(define-library (mine) (export define-c c-include) (import (scheme base))
       (begin (define-syntax define-c (syntax-rules () ((_ x) (+ x 1)))) (define c-include -)))
     (import (mine) (ribbit))
     (write (list (c-include 1) (define-c 2)))",
];

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![
        trial_needing(&["cc"], "c_interface::r4rs", r4rs_keeps_capitals_and_bytes),
        trial_needing(&["cc"], "c_interface::c_mistakes", the_c_compiler_names_the_place),
        trial("c_interface::refusals", || {
            for (source, column, message) in REFUSALS {
                let refusal = Build::refusal(source, "-t c");
                assert_contains(&refusal, message);
                assert_contains(&refusal, &format!(":1:{column}\n"));
            }
        }),
        trial("c_interface::other_hosts", || {
            for flags in ["-t hack", "-t js"] {
                assert_contains(&Build::refusal(R4RS, flags), "`c-include` needs the C host");
            }
            assert_contains(&Build::refusal(R4RS, "-t c -l min"), "needs the library r4rs or r7rs");
        }),
        trial("c_interface::own_names", || {
            for source in OWN_NAMES {
                assert_eq!(rsc(&["run", "-"], source).success(), "(-1 3)");
            }
        }),
        trial("c_interface::inputs_are_kept", a_linked_file_is_not_overwritten),
    ];
    let ways = [("", ""), ("-m -f+ flat-closure", "-U__SIZEOF_INT128__"), ("-f+ debug-gc", "")];
    trials.extend(share(ways).map(|(flags, c_flags)| {
        trial_needing(&["cc"], format!("c_interface::r7rs {flags}"), move || {
            every_type_converts(flags, c_flags)
        })
    }));
    trials
}

/// The compiler runs in another folder than the program's.
fn every_type_converts(flags: &str, c_flags: &str) {
    let (folder, source) = (tempfile::tempdir().unwrap(), project_path("tests/hosts/c-interface/r7rs.scm"));
    let mut compiler = Command::new(RSC);
    compiler.args(["-t", "c", "-x", "-o", "program"]).args(flags.split_whitespace()).arg(&source);
    run(compiler.env("CFLAGS", format!("{STRICT_C} {c_flags}")).current_dir(&folder), "").success();
    let output = run(&mut Command::new(folder.path().join("program")), "").success();
    assert_eq!(output, expected_output(&fs::read_to_string(source).unwrap()));
}

/// The source is compiled by hand here.
fn r4rs_keeps_capitals_and_bytes() {
    let build = Build::named("program.c", R4RS, "-t c");
    run(Command::new("cc").args(["program.c", "-lm"]).current_dir(&build.folder), "").success();
    let outcome = run(Command::new(build.folder.path().join("a.out")).env("WORD", "é"), "");
    assert_eq!(outcome.stdout, "(5.0 9007199254740993 3.141592653589793 \"é\" 2)");
    assert_contains(&outcome.failure(1), "error: int_max: out of range for short\n");
}

/// The file's own name must stay text too.
fn the_c_compiler_names_the_place() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "a\"@@(b??).scm");
    let source = "(c-include \"string.h\")\n(define-c int strlen (int))\n(define-c double undeclared ())\n\
                  (display (+ (strlen 1) (undeclared)))";
    fs::write(folder.path().join(name), source).unwrap();
    let message = rsc_in(folder.path(), &["-t", "c", "-x", "-o", "program", name], "").failure(2);
    for line in [2, 3] {
        let place = format!("{name}:{line}:");
        assert!(message.lines().any(|said| said.contains(&place) && said.contains("error")), "{message}");
    }
}

fn a_linked_file_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("program.c"), "int mine;").unwrap();
    rsc_in(folder.path(), &["-t", "c", "-o", "program.c", "-"], "(c-link \"program.c\")").failure(2);
    assert_eq!(fs::read_to_string(folder.path().join("program.c")).unwrap(), "int mine;");
}
