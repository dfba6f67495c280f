//! Threads on the Hack machine: its timer, its small heap, and what a program without them pays.

use libtest_mimic::Trial;

use crate::program::Program;
use crate::support::commands::rsc;
use crate::support::scheme::expected_output;
use crate::support::tools::trial;

const MANUAL: &str = include_str!("../../docs/threads.md");

const IMPORTS: &str = "(import (scheme base) (scheme write) (srfi 18) (only (ribbit) sleep exit))
                       (define (spawn thunk) (thread-start! (make-thread thunk)))";

pub fn trials() -> Vec<Trial> {
    vec![
        trial("threads::the_manuals_example", || {
            let example = MANUAL.split("```").find_map(|block| block.strip_prefix("scheme")).unwrap();
            assert_eq!(Program::new(example, "").run("--max-cycles 1e8").success(), expected_output(example));
        }),
        trial("threads::a_sleep_outlasts_the_timer", a_sleep_outlasts_the_timer),
        trial("threads::sleepers_wake_with_no_timer", sleepers_wake_with_no_timer),
        trial("threads::run_while_the_screen_library_waits", run_while_the_screen_library_waits),
        trial("threads::ended_ones_take_no_memory", ended_ones_take_no_memory),
        trial("threads::one_that_fills_the_heap_ends_alone", one_that_fills_the_heap_ends_alone),
        trial("threads::only_a_program_that_starts_one_has_ticks", only_a_program_that_starts_one_has_ticks),
    ]
}

fn program(source: &str) -> Program {
    Program::new(&format!("{IMPORTS}{source}"), "")
}

/// The timer starts again after 16.384 seconds, and with no display a second is 25 million cycles.
fn a_sleep_outlasts_the_timer() {
    let sleepers = program(
        "(define (sleeper seconds) (spawn (lambda () (thread-sleep! seconds) (display seconds))))
         (for-each thread-join! (map sleeper '(17 3 16)))",
    );
    let outcome = sleepers.run("--stats --max-cycles 5e8");
    assert!((425_000_000..426_000_000).contains(&outcome.stat("cycles")), "{outcome:?}");
    assert_eq!(outcome.success(), "31617");
}

/// The course's computer has none. One thread never waits, so the machine is never idle.
fn sleepers_wake_with_no_timer() {
    let source = "(define (sleeper n) (spawn (lambda () (thread-sleep! (/ n 50)) (display n))))
                  (spawn (lambda () (do () (#f))))
                  (for-each thread-join! (map sleeper '(3 1 2)))";
    let sleepers = Program::new(&format!("{IMPORTS}{source}"), "--board classic");
    assert_eq!(sleepers.run("--max-cycles 1e8").success(), "123");
}

fn run_while_the_screen_library_waits() {
    let waiters = program("(spawn (lambda () (display 'ran) (exit))) (sleep 10000)");
    assert_eq!(waiters.run("--max-cycles 1e7").success(), "ran");
}

/// Each starts the next, so none may keep the stack or the parameters of the one before it.
fn ended_ones_take_no_memory() {
    let relay = program(
        "(define finished (make-condition-variable))
         (define (relay left) (if (= left 0) (condition-variable-signal! finished) (spawn (lambda () (relay (- left 1))))))
         (relay 6000)
         (display (mutex-unlock! (make-mutex) finished))",
    );
    assert_eq!(relay.run("--max-cycles 1e9").success(), "#t");
}

fn one_that_fills_the_heap_ends_alone() {
    let runaway = program(
        "(define (deeper) (+ 1 (deeper)))
         (define counter (spawn (lambda () (do ((i 0 (+ i 1))) ((= i 16000) i)))))
         (display (guard (e (#t (uncaught-exception-reason e))) (thread-join! (spawn deeper))))
         (display (thread-join! counter))",
    );
    assert_eq!(runaway.run("--max-cycles 1e9").success(), "#<error out of memory>16000");
}

fn only_a_program_that_starts_one_has_ticks() {
    let has_ticks = |source: &str| {
        let source = format!("{IMPORTS}(define (spin) (spin)) {source}");
        rsc(&["--expand", "-"], source).success().contains("%ticks-left (")
    };
    assert!(has_ticks("(spawn spin)"));
    assert!(!has_ticks("(mutex-lock! (make-mutex)) (call/cc (lambda (k) (k (spin))))"));
}
