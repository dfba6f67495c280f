//! The source forms that work together with a host's annotations.

use libtest_mimic::Trial;

use crate::build::{Build, SCRIPTS, assert_contains};
use crate::support::scheme::expected_output;
use crate::support::tools::{trial, trial_needing};

const MANUAL: &str = include_str!("../../docs/hosts.md");
const CONVERSIONS: &str = include_str!("conversions.scm");
const EXTENDED: &str = include_str!("extended.scm");

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (target, tool) in SCRIPTS {
        trials.push(trial_needing(&[], format!("{target}::conversions_are_provided"), move || {
            assert_eq!(Build::warnings(EXTENDED, &format!("-t {target}")), "");
        }));
        for flags in ["", "-m", "-f+ loud"] {
            trials.push(trial_needing(&[tool], format!("{target}::extended {flags}"), move || {
                let build = Build::new(EXTENDED, &format!("-t {target} {flags}"));
                let shout = if flags.contains("loud") { "ABC!" } else { "ABC" };
                assert_eq!(build.run_with(tool, "").success(), format!("(5 (13) \"{shout}\" with-helper)"));
                assert!(!build.text().contains("never_called"));
            }));
        }
    }
    for (target, tool) in [("asm", "nasm"), ("c", "cc"), ("js", "node"), ("py", "python3"), ("wasm", "node")]
    {
        trials.push(trial_needing(&[tool], format!("{target}::the_manuals_primitive"), move || {
            let example = MANUAL.split("```").find_map(|block| block.strip_prefix("scheme")).unwrap();
            assert_eq!(Build::new(example, &format!("-t {target} -x")).execute().success(), "(2 42)");
        }));
    }
    // With `eval`, the VM pauses now and then to hear of Ctrl-C.
    for (flags, more) in [("", ""), ("-m", ""), ("-l r7rs", ""), ("-f+ flat-closure", "(eval 1)")] {
        trials.push(trial_needing(&["node"], format!("js::conversions {flags}"), move || {
            let build = Build::new(&format!("{CONVERSIONS}{more}"), &format!("-t js {flags}"));
            assert_eq!(build.run_with("node", "").success(), expected_output(CONVERSIONS));
        }));
    }
    trials.push(trial_needing(&["node"], "js::packed_text_sees_its_module", || {
        let source = r#"(define-feature probe ((end "console.log(typeof module.exports, typeof __dirname);")))
                      (use-feature probe) (newline)"#;
        assert_eq!(Build::new(source, "-t js -m").run_with("node", "").success(), "\nobject string\n");
    }));
    trials.push(trial("unneeded_names_leave_the_program", unneeded_names_leave_the_program));
    trials.push(trial("malformed_host_text", || {
        let message = Build::refusal("\n(define-primitive (f) \"x // @@(feature\")", "-t js");
        assert_contains(&message, "expected `feature CONDITION");
        assert_contains(&message, "<stdin>:2:23");
    }));
    trials.push(trial_needing(&["node"], "export_renames_a_symbol", || {
        let build = Build::new("(export (inner outer)) (write 'inner)", "-t js");
        assert_eq!(build.run_with("node", "").success(), "outer");
    }));
    trials.push(trial_needing(&["node"], "any_name_can_be_a_symbol", || {
        let source = "(import (scheme base) (scheme write))
            (write (map (lambda (name symbol) (eq? (string->symbol name) symbol)) '(\"a b\" \";,\" \"é\" \"\") '(|a b| |;,| |é| ||)))";
        assert_eq!(Build::new(source, "-t js").run_with("node", "").success(), "(#t #t #t #t)");
    }));
    trials
}

fn unneeded_names_leave_the_program() {
    let program =
        "(define (walker n) (if (< n 1) '(kept dropped) (cons n (walker (- n 1))))) (write (walker (read)))";
    let names_in = |export: &str, flags: &str| {
        let text: String = Build::new(&format!("{export} {program}"), &format!("-t js {flags}"))
            .text()
            .chars()
            .rev()
            .collect();
        ["walker", "kept", "dropped"].map(|name| text.contains(name))
    };
    assert_eq!(names_in("", ""), [false, true, true]);
    assert_eq!(names_in("(export kept)", ""), [false, true, false]);
    assert_eq!(names_in("(export kept)", "-f+ debug --no-optimize"), [true, true, true]);
}
