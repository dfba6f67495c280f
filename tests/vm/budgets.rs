//! Instruction counts do not vary, so each piece of work is held to a budget.

use libtest_mimic::Trial;

use crate::program::Program;
use crate::support::commands::{Outcome, hack};
use crate::support::scheme::FIB_DEFINITION;
use crate::support::tools::trial;

const FIB: &str = include_str!("../../bench/fib.scm");
const TAK: &str = include_str!("../../bench/tak.scm");
const QUEENS: &str = include_str!("../../bench/queens.scm");
const TAK_WITH_LIVE_PAIRS: &str = include_str!("../../bench/tak-live.scm");

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (name, source, answer, budget) in
        [("fib", FIB, "6765", 3_401_939), ("tak", TAK, "7", 12_520_522), ("queens", QUEENS, "92", 19_149_592)]
    {
        trials.push(trial(format!("budgets::{name}"), move || within(compiled(source, answer), budget)));
        trials.push(trial(format!("budgets::{name}_piped_in_gives_its_answer"), move || {
            typed(source, answer);
        }));
    }
    trials.extend([
        trial("budgets::empty_repl", || within(typed("", ""), 25_000)),
        trial("budgets::sum_at_the_prompt", || within(typed("(+ 1 2)\n", "3") - typed("", ""), 30_000)),
        trial("budgets::definition", || within(typed(FIB_DEFINITION, "") - typed("", ""), 250_000)),
        trial("budgets::fib_piped_in", || within(typed(FIB, "6765"), 8_000_000)),
        trial("budgets::first_flonum", || within(typed("(/ 1. 3)\n", "0.3333333333333333"), 5_000_000)),
        trial("budgets::flonum_step", flonum_step),
        trial("budgets::root_of_a_googol", || {
            within(typed("(sqrt (expt 10 100))\n", &format!("1{}", "0".repeat(50))), 30_000_000);
        }),
        trial("budgets::live_data_costs_little", || {
            within(compiled(TAK_WITH_LIVE_PAIRS, "7 5000"), compiled(TAK, "7") * 3 / 2);
        }),
        trial("budgets::indexing_takes_constant_time", indexing_takes_constant_time),
        trial("budgets::bit_operations_are_instructions", bit_operations_are_instructions),
    ]);
    trials
}

#[track_caller]
fn within(instructions: u64, budget: u64) {
    assert!(instructions <= budget, "{instructions} instructions, and the budget is {budget}");
}

fn count(outcome: Outcome, answer: &str) -> u64 {
    let instructions = outcome.stat("instructions");
    assert_eq!(outcome.success().replace("> ", "").trim(), answer);
    instructions
}

fn compiled(source: &str, answer: &str) -> u64 {
    count(Program::new(source, "").run("--stats"), answer)
}

fn typed(input: &str, answer: &str) -> u64 {
    count(hack(&["--stats"], input), answer)
}

/// With the loop around it, and the collections that it causes.
fn flonum_step() {
    let program = |steps: u64| {
        format!(
            "(define (go n x a b) (if (= n 0) x (go (- n 1) (+ (* x a) b) a b)))
             (display (< 6.4 (go {steps} .1234567891 .9876543211 .0799999991) 6.5))\n"
        )
    };
    for run in [compiled, typed] {
        within((run(&program(3000), "#t") - run(&program(1000), "#t")) / 2000, 12_000);
    }
}

/// Each is compared with a sum in the same loop, by a margin that is less than a call costs.
fn bit_operations_are_instructions() {
    let program = |step: &str| {
        format!("(define (go n x y) (if (= n 0) x (go (- n 1) {step} y))) (display (go 1000 0 0))\n")
    };
    let steps = ["(bitwise-and x y)", "(bitwise-ior x y)", "(bitwise-xor x y)", "(arithmetic-shift x y)"];
    for run in [compiled, typed] {
        let sum = run(&program("(+ x y)"), "0");
        for step in steps.into_iter().chain(["(bitwise-not x)"]) {
            within(run(&program(step), "0"), sum + 50 * 1000);
        }
    }
}

fn indexing_takes_constant_time() {
    let at = |index: u32| {
        let source = "(define v (make-vector 4000 7)) (define s (make-string 4000 #\\a))\n";
        typed(&format!("{source}(list (vector-ref v {index}) (string-ref s {index}))\n"), "(7 #\\a)")
    };
    within(at(3999), at(1000) + 2000);
}
