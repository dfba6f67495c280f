//! SRFI 18 in an embedded interpreter.

use rsc::embed::{Error, Interpreter, Value};

fn interpreter() -> Interpreter {
    let mut scheme = Interpreter::new();
    scheme.register("call-back", |scheme, (thunk,): (Value,)| scheme.call::<Value>(&thunk, ())).unwrap();
    let definitions = "(import (srfi 18))
                       (define (spawn thunk) (thread-start! (make-thread thunk 'child)))
                       (define (count-to n) (do ((i 0 (+ i 1))) ((= i n) i)))";
    scheme.eval::<()>(definitions).unwrap();
    scheme
}

#[test]
fn a_thread_goes_on_in_a_later_call() {
    let mut scheme = interpreter();
    scheme.eval::<()>("(define counter (spawn (lambda () (count-to 1000)))) (thread-yield!)").unwrap();
    assert_eq!(scheme.eval::<i64>("(thread-join! counter)").unwrap(), 1000);
}

#[test]
fn a_thread_keeps_its_turn_while_rust_waits_for_it() {
    let mut scheme = interpreter();
    let start =
        "(define counter (spawn (lambda () (call-back (lambda () (count-to 1000)))))) (thread-yield!) 1";
    assert_eq!(scheme.eval::<i64>(start).unwrap(), 1);
    assert_eq!(scheme.eval::<i64>("(thread-join! counter)").unwrap(), 1000);

    let waiting = "(thread-join! (spawn (lambda () (call-back (lambda () (thread-sleep! 1))))))";
    let message = scheme.eval::<()>(waiting).unwrap_err().to_string();
    assert!(message.contains("thread-sleep!: cannot wait inside a call from Rust"), "{message}");
    let joining = "(call-back (lambda () (thread-join! (spawn (lambda () (count-to 500))))))";
    assert_eq!(scheme.eval::<i64>(joining).unwrap(), 500);
}

/// Looking at the clock for a tenth of a second would take far more steps than these.
#[test]
fn a_sleep_takes_few_steps_and_a_limit_ends_every_thread() {
    let mut scheme = interpreter();
    scheme.limit_steps(Some(30_000));
    scheme.eval::<()>("(thread-sleep! 0.1)").unwrap();
    assert!(matches!(scheme.eval::<()>("(thread-sleep! 1000)"), Err(Error::OutOfSteps)));

    let endless = "(define spinner (spawn (lambda () (count-to -1)))) (thread-join! spinner)";
    assert!(matches!(scheme.eval::<()>(endless), Err(Error::OutOfSteps)));
    let fate = "(with-exception-handler terminated-thread-exception? (lambda () (thread-join! spinner)))";
    assert!(scheme.eval::<bool>(fate).unwrap());
}
