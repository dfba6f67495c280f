//! Programs just inside the limits compile and run. Those outside are refused, and never overflow the stack.

use crate::support::commands::{Outcome, rsc};

fn run(program: &str) -> Outcome {
    rsc(&["run", "-"], program)
}

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn nested(depth: usize, opening: &str, middle: &str) -> String {
    format!("{}{middle}{}", opening.repeat(depth), ")".repeat(depth))
}

/// Programs with `count` clauses, definitions or variables, which print `count - 1`.
fn long_programs(count: usize) -> [String; 4] {
    let last = count - 1;
    [
        format!(
            "(define (f x) (cond {})) (display (f {last}))",
            numbered(count, |n| format!("((eq? x {n}) {n})"))
        ),
        format!(
            "(define (f x) (or {})) (display (f {last}))",
            numbered(count, |n| format!("(and (eq? x {n}) x)"))
        ),
        format!("(define (f x) (let* ({}) x)) (display (f -1))", numbered(count, |_| "(x (+ x 1))".into())),
        format!(
            "(define (f x0) {} x{count}) (display (f -1))",
            numbered(count, |n| format!("(define x{} (+ x{n} 1))", n + 1))
        ),
    ]
}

#[test]
fn deep_programs_within_the_limits_run() {
    assert_eq!(
        run(&format!("(define (f x) {}) (display (f 0))", nested(990, "(+ 1 ", "x"))).success(),
        "990"
    );
    assert_eq!(run(&format!("(display '{})", nested(990, "(", ""))).success(), nested(990, "(", ""));
    for program in long_programs(9_900) {
        assert_eq!(run(&program).success(), "9899");
    }
}

#[test]
fn length_is_not_depth() {
    let count = 30_000;
    assert_eq!(run(&format!("(display (length '({})))", "1 ".repeat(count))).success(), count.to_string());
    let program = format!("(define n 0) (define (f) {} n) (display (f))", "(set! n (+ n 1))".repeat(count));
    assert_eq!(run(&program).success(), count.to_string());
}

#[test]
fn deeper_programs_are_refused() {
    for opening in ["(", "#(", "'", "#;("] {
        let error = run(&opening.repeat(100_000)).failure(2);
        assert!(error.starts_with("error: nested more than 1000 deep"), "{error}");
    }
    for program in long_programs(10_100) {
        let error = run(&program).failure(2);
        assert!(error.starts_with("error: expressions are nested more than 10000 deep"), "{error}");
    }
}

#[test]
fn runaway_macros_are_refused() {
    for (template, message) in [
        ("(m x ...)", "the expansion of `m` does not end"),
        ("(m (x ...))", "the expansion of `m` does not end"),
        ("(m (x ... x ...) (x ...))", "the expansion of `m` is too large"),
        ("(m x ... x ...)", "the expansion of this macro is too large"),
        ("(let ((y 1)) (m y))", "expressions are nested more than 10000 deep"),
        ("(begin (m x ...) (m x ...))", "expressions are nested more than 10000 deep"),
    ] {
        let error =
            run(&format!("(define-syntax m (syntax-rules () ((_ x ...) {template}))) (m 1)")).failure(2);
        assert!(error.starts_with(&format!("error: {message}")), "{template}: {error}");
    }
}
