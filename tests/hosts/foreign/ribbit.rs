//! The ways of Ribbit's own host files, each as a change to one of the two host files here.

use std::fs;

use libtest_mimic::Trial;
use tempfile::TempDir;

use crate::build::{Build, REPL, SAMPLER, SESSION, SESSION_ANSWER, assert_contains};
use crate::support::commands::rsc_in;
use crate::support::scheme::expected_output;
use crate::support::tools::{trial, trial_needing};

/// A host file's name, its text, and what runs it.
type Original = (&'static str, &'static str, &'static str);

const PLAIN: Original = ("rvm.py", include_str!("plain/rvm.py"), "python3");
const COUNTED: Original = ("rvm.js", include_str!("counted/rvm.js"), "node");

/// A host of Ribbit's, and the replacements that make one of ours behave like it.
struct Likeness {
    name: &'static str,
    original: Original,
    changes: &'static [(&'static str, &'static str)],
    libraries: &'static [&'static str],
}

const LIKENESSES: [Likeness; 5] = [
    // The list of symbols ends in 0.
    Likeness {
        name: "c",
        original: COUNTED,
        changes: &[("chain(symbols)", "chain(symbols, 0)")],
        libraries: &["min", "r4rs/tiny", "r4rs"],
    },
    Likeness {
        name: "go",
        original: PLAIN,
        changes: &[
            ("chain(symbols)", "functools.reduce(lambda rest, symbol: [symbol, rest, 0], symbols[::-1], 0)"),
            ("import sys", "import functools, sys"),
        ],
        libraries: &["max"],
    },
    // It ends in a rib with tag 5 that is not the empty list.
    Likeness {
        name: "dart",
        original: COUNTED,
        changes: &[("chain(symbols)", "chain(symbols, [0, 0, 5])")],
        libraries: &["r4rs/tiny"],
    },
    // What follows `body` is meant for the comment on its closing line.
    Likeness {
        name: "wat",
        original: COUNTED,
        changes: &[
            ("chain(symbols)", "chain(symbols, 0)"),
            (r#"":\n" body)"#, r#"":\n" body "))")"#),
            ("; /* )@@ */", "; // )@@"),
        ],
        libraries: &["r4rs/tiny"],
    },
    // It tests `arity-check` only to refuse it.
    Likeness {
        name: "kt",
        original: PLAIN,
        changes: &[(
            "pc = decode()",
            "raise NotImplementedError  # @@(feature arity-check)@@\npc = decode()",
        )],
        libraries: &["r4rs/tiny"],
    },
];

const FILES: &str = r#"
    (call-with-output-file "data" (lambda (port) (write '(1 "two") port)))
    (write (call-with-input-file "data" read))"#;

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for likeness in &LIKENESSES {
        let (name, tool) = (likeness.name, likeness.original.2);
        trials.push(trial_needing(&[tool], format!("foreign::like_the_{name}_host"), move || {
            let (_folder, host) = host_file(likeness.original, likeness.changes);
            let sampler = Build::new(SAMPLER, &format!("{host} -l r4rs"));
            assert_eq!(sampler.run_with(tool, "").success(), expected_output(SAMPLER));
            for library in likeness.libraries {
                let repl = Build::new(REPL, &format!("{host} -l {library}"));
                assert_contains(&repl.run_with(tool, SESSION).success(), SESSION_ANSWER);
            }
        }));
    }
    trials.push(trial("foreign::counts_are_given_when_asked_for", || {
        let (_folder, host) = host_file(PLAIN, LIKENESSES[4].changes);
        assert_contains(
            &Build::new("1", &format!("{host} -f+ arity-check")).text(),
            "raise NotImplementedError",
        );
    }));
    trials.push(trial_needing(
        &["node"],
        "foreign::files_come_from_the_lib_folder",
        files_from_the_lib_folder,
    ));
    trials.push(trial_needing(&["python3", "sh"], "foreign::the_executable_has_a_name", named_executable));
    trials.push(trial_needing(&["node"], "foreign::long_literals", long_literals));
    trials
}

/// The folder that holds the changed file, and the flag that names it.
fn host_file((name, text, _): Original, changes: &[(&str, &str)]) -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let changed = changes.iter().fold(text.to_owned(), |text, (old, new)| {
        assert_contains(&text, old);
        text.replace(old, new)
    });
    let path = folder.path().join(name);
    fs::write(&path, changed).unwrap();
    (folder, format!("-r {}", path.display()))
}

fn files_from_the_lib_folder() {
    let (folder, host) = host_file(COUNTED, &[]);
    let lib = folder.path().join("lib");
    fs::create_dir(&lib).unwrap();
    fs::write(lib.join("prim-io.scm"), include_str!("prim-io.scm")).unwrap();
    fs::write(lib.join("greeting"), "(define greeting 'hello)").unwrap();
    for library in ["r4rs", "r4rs/tiny", "r7rs"] {
        let build = Build::new(FILES, &format!("{host} -l {library}"));
        assert_eq!(build.run_with("node", "").success(), "(1 \"two\")");
    }
    let raw = r#"(##include-once (ribbit "prim-io")) (##write-char-fd 65 (##stdout-fd))"#;
    assert_eq!(Build::new(raw, &format!("{host} -l empty")).run_with("node", "").success(), "A");
    let build = Build::new("(display greeting)", &format!("{host} -l greeting -l max"));
    assert_eq!(build.run_with("node", "").success(), "hello");
}

fn named_executable() {
    let (folder, host) = host_file(PLAIN, &[]);
    let file = |name: &str| folder.path().join(name);
    fs::write(file("mk-exe"), include_str!("plain/mk-exe")).unwrap();
    fs::write(file("main"), "(##putchar 65)").unwrap();
    for (flags, executable) in [
        ("main -x last", "last"),
        ("-x first main", "first"),
        ("-x main -o out", "out"),
        ("-x main", "main.py.exe"),
        ("main -o source.py --exe both", "both"),
    ] {
        let flags = format!("{host} -l empty {flags}");
        rsc_in(folder.path(), &flags.split(' ').collect::<Vec<_>>(), "").success();
        assert!(fs::read_to_string(file(executable)).unwrap().starts_with("#!"), "{flags}");
    }
    assert!(fs::read_to_string(file("source.py")).unwrap().starts_with("\"\"\""));
}

/// A long list is built by a procedure, whose calls must follow each convention.
fn long_literals() {
    let numbers: Vec<String> = (-9..1100).map(|number| number.to_string()).collect();
    let datum = format!("(#({0}) \"{0}\" {0} . end)", numbers.join(" "));
    for flags in ["", "-f+ prim-no-arity -f+ flat-closure", "-f- arity-check -e original"] {
        let flags = format!("{} -l r4rs/tiny {flags}", super::COUNTED);
        assert_eq!(Build::new(&format!("(write '{datum})"), &flags).run_with("node", "").success(), datum);
    }
}
