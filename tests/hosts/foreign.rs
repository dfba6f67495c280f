//! `-r`, with host files that know only Ribbit's formats.

mod ribbit;

use std::fs;

use libtest_mimic::Trial;

use crate::build::{Build, REPL, SAMPLER, SESSION, SESSION_ANSWER, assert_contains};
use crate::support::scheme::expected_output;
use crate::support::tools::{trial, trial_needing};

const PLAIN: &str = "-r foreign/plain/rvm.py";
const COUNTED: &str = "-r foreign/counted/rvm.js";

const VARIANTS: [(&str, &str, &str); 9] = [
    ("python3", PLAIN, ""),
    ("python3", PLAIN, "-t lua -f+ arity-check -f+ prim-no-arity -f+ flat-closure"),
    ("node", COUNTED, ""),
    ("node", COUNTED, "-e original"),
    ("node", COUNTED, "-f+ prim-no-arity"),
    ("node", COUNTED, "-f+ flat-closure"),
    ("node", COUNTED, "-f- rest-param -f+ prim-no-arity"),
    ("node", COUNTED, "-f+ compression/lzss/2b"),
    ("node", COUNTED, "--no-optimize -f+ prim-no-arity -f+ flat-closure -e original"),
];

pub fn trials() -> Vec<Trial> {
    let mut trials = ribbit::trials();
    for (tool, host, flags) in VARIANTS {
        let libraries: &[&str] =
            if flags.is_empty() { &["r4rs/tiny", "max", "r4rs"] } else { &["r4rs/tiny"] };
        for &library in libraries {
            trials.push(trial_needing(&[tool], format!("foreign::{host} -l {library} {flags}"), move || {
                let flags = format!("{host} -l {library} {flags}");
                assert_eq!(
                    Build::new(SAMPLER, &flags).run_with(tool, "").success(),
                    expected_output(SAMPLER)
                );
                if (host, library) != (PLAIN, "r4rs") {
                    assert_contains(
                        &Build::new(REPL, &flags).run_with(tool, SESSION).success(),
                        SESSION_ANSWER,
                    );
                }
            }));
        }
    }
    trials.push(trial_needing(&["python3", "sh"], "foreign::follows_the_scripts_beside_the_file", || {
        let build = Build::new("(display 42)", &format!("{PLAIN} -l max -m -x"));
        assert!(build.text().starts_with("#!/usr/bin/env python3\n# minified\n"));
        assert_eq!(build.execute().success(), "42");
    }));
    trials.push(trial("foreign::keeps_only_the_live_primitives", || {
        let text = Build::new("(##putchar 65)", &format!("{COUNTED} -l empty")).text();
        assert_eq!(text.matches("    case ").count(), 4, "##rib, ##id, ##arg1 and ##putchar:\n{text}");
        assert!(!text.contains("const truth") && !text.contains("parameters & 1"));
    }));
    trials.push(trial_needing(&["node"], "foreign::exits_without_the_primitive", || {
        let build = Build::new("(display 1) (exit) (display 2)", &format!("{COUNTED} -l max"));
        assert_eq!(build.run_with("node", "").success(), "1");
    }));
    trials.push(trial("foreign::refusals", refusals));
    trials.push(trial("foreign::malformed_annotation", malformed_annotation));
    trials
}

fn refusals() {
    for (source, flags, message) in [
        (REPL, format!("{PLAIN} -l r4rs"), "needs a host with the feature `rest-param`"),
        ("1", format!("{PLAIN} -e optimal"), "cannot decode the optimal encoding"),
        ("1", format!("{PLAIN} -f+ compression/lzss/tag"), "cannot expand `compression/lzss/tag`"),
        ("1", format!("{COUNTED} -e original -f+ compression/lzss/2b"), "needs the optimal encoding"),
        ("(define-primitive (f) \"x\")", PLAIN.into(), "cannot take the new primitive `f`"),
        ("1", format!("{COUNTED} -t lua -x"), "needs a script `mk-exe`"),
        ("1", "-t js -r sampler.scm".into(), "no place for the program"),
    ] {
        assert_contains(&Build::refusal(source, &flags), message);
    }
}

fn malformed_annotation() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rvm.lua");
    fs::write(&path, "-- a host\r\nlocal x = 1 -- @@(feature (or a b)\r\n").unwrap();
    let message = Build::refusal("1", &format!("-r {}", path.display()));
    assert_contains(&message, "never closed");
    assert_contains(&message, "rvm.lua:2:16");
}
