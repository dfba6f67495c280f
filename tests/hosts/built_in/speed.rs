//! What the JavaScript and Python hosts do for speed: they compile hot procedures, and they buffer their files.

use std::process::Command;

use libtest_mimic::Trial;

use crate::build::{Build, REPL, SCRIPTS};
use crate::support::commands::run;
use crate::support::scheme::{expected_output, without_prompts};
use crate::support::tools::trial_needing;

const HOT: &str = include_str!("hot.scm");
const FULL_DEVICE: &str = "/dev/full";

/// Each fault comes in a procedure that has been compiled by then.
const FAULTS: &str = "
(define (helper x) x)
(define (work f x) (list (helper (f x)) (if (eq? x 'late) missing x)))
(define (warm-up n) (if (> n 0) (begin (work list n) (warm-up (- n 1)))))
(warm-up 300)
(work car 5) ;=> error: car: not a pair: 5
(where) ;=> work
(work cons 5) ;=> error: cons: wrong number of arguments: 1
(work 7 5) ;=> error: not a procedure: 7
(work list 'late) ;=> error: unbound variable: missing
(define (helper . all) all)
(work list 1) ;=> (((1)) 1)
";

const OWN_OUTPUT: &str = r#"
(cond-expand
 ((host js) (define-primitive (mark) "() => push(require('fs').writeSync(1, '|')),"))
 ((host py) (define-primitive (mark) "lambda: push(os.write(1, b'|')),")))
(do ((i 0 (+ i 1))) ((= i 300)) (display i) (newline) (mark))"#;

/// A callback's result is still in an array or a BigInt when JavaScript gets it.
const NATIVE_RESULTS: &str = r#"
(define-primitive (json thunk) (use scm2host host2scm)
  "prim1((thunk) => host2scm(JSON.stringify(scm2host(thunk)()))),")
(display (json (lambda ()
                 (list (string-append "é" "b") (make-vector 2 (make-string 0)) (string->symbol (make-string 2 #\z))
                       (- (expt 2 40)) (/ (expt 10 30) (expt 4 17))))))"#;

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (target, tool) in SCRIPTS {
        for flags in [String::new(), format!("-m -f+ {target}/jit -f= jit-threshold 1")] {
            trials.push(trial_needing(&[tool], format!("{target}::hot {flags}"), move || {
                let build = Build::new(HOT, &format!("-t {target} {flags}"));
                assert_eq!(build.run_with(tool, "").success(), expected_output(HOT));
            }));
        }
        trials.push(trial_needing(&[tool], format!("{target}::hot_faults"), move || {
            let output = Build::new(REPL, &format!("-t {target}")).run_with(tool, FAULTS).success();
            assert_eq!(without_prompts(&output), expected_output(FAULTS));
        }));
        trials.push(trial_needing(&[tool], format!("{target}::own_output_keeps_its_place"), move || {
            let output = Build::new(OWN_OUTPUT, &format!("-t {target}")).run_with(tool, "").success();
            assert!(output.split_terminator("\n|").eq((0..300).map(|i| i.to_string())), "{output}");
        }));
        trials.push(trial_needing(
            &[tool, FULL_DEVICE],
            format!("{target}::buffered_files_fail"),
            move || {
                let source = format!(
                    "(define port (open-output-file {FULL_DEVICE:?})) (write 'lost port)
                 (if (char? (read-char)) (close-output-port port))"
                );
                let build = Build::new(&source, &format!("-t {target}"));
                assert_eq!(build.run_with(tool, "").failure(1), "error: cannot write the output\n");
                assert_eq!(
                    build.run_with(tool, "c").failure(1),
                    "error: cannot write to file: \"/dev/full\"\n"
                );
            },
        ));
    }
    trials.push(trial_needing(&["node"], "js::runs_where_code_cannot_be_made", || {
        let build = Build::new("(do ((i 0 (+ i 1))) ((= i 1000) (display i)))", "-t js");
        let mut node = Command::new("node");
        assert_eq!(
            run(node.arg("--disallow-code-generation-from-strings").arg(&build.path), "").success(),
            "1000"
        );
    }));
    trials.push(trial_needing(&["node"], "js::converts_arrays_and_bigints", || {
        let output = Build::new(NATIVE_RESULTS, "-t js").run_with("node", "").success();
        assert_eq!(output, r#"["éb",["",""],"zz",-1099511627776,58207660913467410000]"#);
    }));
    trials
}
