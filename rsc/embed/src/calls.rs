//! Calls from Rust into Scheme, and back.
//!
//! The machine stops at each call of a closure, so the closure is free to run it again. Each such
//! run halts at a continuation that is labelled with its depth. Halting at the label of a run further
//! out means that Scheme has jumped past the closure, which is then made to return.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Error, FromScheme, Interpreter, IntoScheme, Result, Symbol, Value};
use rsc_vm::entry;
use rsc_vm::{Fault, Registers, Stop, Word, tag};

/// How deep Rust and Scheme may call each other, which unlike plain recursion uses the thread's stack.
const DEPTH_LIMIT: usize = 100;

impl Interpreter {
    pub(super) fn apply(&mut self, procedure: &Value, arguments: &Value) -> Result<Value> {
        if let Some((_, outcome)) = &self.unwinding {
            return Err(unwinding_error(outcome));
        } else if self.depth == DEPTH_LIMIT {
            return Err(format!("calls between Rust and Scheme are more than {DEPTH_LIMIT} deep").into());
        }
        let nested = self.depth > 0;
        let arguments = match self.word(arguments)? {
            Word::UNSPECIFIED => Word::NIL,
            list if self.machine.heap.elements(list).is_some() => list,
            _ => return Err(Error::Conversion("the arguments are not a tuple, a Vec or a list".into())),
        };
        let entry = self.entry_point(if nested { entry::CALLBACK } else { entry::CALL })?;
        let (entry, operands) = (self.word(&entry)?, [self.word(procedure)?, arguments]);
        if !nested {
            self.machine.limit_steps(self.step_limit.unwrap_or(u64::MAX));
        }

        self.depth += 1;
        let continuation = self.machine.halting_continuation(Word::integer(self.depth as i32));
        let start = self.machine.call_with(entry, &operands, continuation);
        let outcome = self.run(start);
        self.depth -= 1;

        let flushed = if nested { Ok(()) } else { self.machine.system.flush_all() };
        outcome
            .and_then(|value| flushed.map(|()| value).map_err(|error| Stop::Output(error).message().into()))
    }

    fn run(&mut self, mut registers: Registers) -> Result<Value> {
        loop {
            let (depth, outcome) = match self.machine.run(registers) {
                Stop::Foreign { number, arguments, continuation } => {
                    let continuation = self.hold(continuation);
                    let result = self.call_closure(number, arguments);
                    match self.unwinding.take() {
                        Some(ending) => ending,
                        None => {
                            registers = self.resume(number, result, &continuation)?;
                            continue;
                        }
                    }
                }
                Stop::Halted { value, label } => (label.as_count().unwrap_or(0).max(1), self.outcome(value)),
                // No closure in between can hide that a limit was reached.
                stop => {
                    self.recover();
                    (1, Err(stop_error(stop)))
                }
            };
            if depth >= self.depth {
                return outcome;
            }
            let error = unwinding_error(&outcome);
            self.unwinding = Some((depth, outcome));
            return Err(error);
        }
    }

    /// Has the library tidy up, free of limits, as it may have been stopped anywhere.
    fn recover(&mut self) {
        let Some(recover) = self.machine.library_procedure(entry::RECOVER) else { return };
        let continuation = self.machine.halting_continuation(Word::ZERO);
        let start = self.machine.call_with(recover, &[], continuation);
        self.machine.run_without_limits(start);
    }

    /// Opens `(#t . result)` or `(#f condition . message)`.
    fn outcome(&mut self, outcome: Word) -> Result<Value> {
        let open = |pair| self.machine.heap.open(pair, tag::PAIR).ok_or_else(|| stop_error(Stop::Corrupted));
        match open(outcome)? {
            (Word::TRUE, result) => Ok(self.hold(result)),
            (_, failure) => {
                let (condition, message) = open(failure)?;
                let (condition, message) = (self.hold(condition), self.hold(message));
                Err(Error::Raised { message: String::from_scheme(&message, self)?, condition })
            }
        }
    }

    fn call_closure(&mut self, number: usize, arguments: Vec<Word>) -> Result<Value> {
        let (_, closure) = self.closures.get(number).cloned().ok_or_else(|| stop_error(Stop::Corrupted))?;
        let arguments = self.machine.heap.list(arguments, Word::NIL);
        let (arguments, depth) = (self.hold(arguments), self.depth);
        let result = catch_unwind(AssertUnwindSafe(|| closure(self, &arguments))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            Err(format!("panicked: {}", text.unwrap_or("with no message")).into())
        });
        self.depth = depth;
        result.and_then(|value| self.word(&value).map(|_| value))
    }

    /// Returns the closure's result to Scheme, or raises its error there.
    fn resume(&mut self, number: usize, result: Result<Value>, continuation: &Value) -> Result<Registers> {
        let (procedure, arguments) = match result {
            Ok(value) => return Ok(self.machine.return_with(self.word(&value)?, self.word(continuation)?)),
            Err(Error::Raised { condition, .. }) if self.word(&condition).is_ok() => {
                (entry::RAISE, vec![condition])
            }
            Err(error) => {
                let name = self.closures.get(number).map_or(String::new(), |(name, _)| name.clone());
                (entry::ERROR, vec![Symbol(name).into_scheme(self)?, error.to_string().into_scheme(self)?])
            }
        };
        let procedure = self.entry_point(procedure)?;
        let arguments = arguments.iter().map(|value| self.word(value)).collect::<Result<Vec<_>>>()?;
        Ok(self.machine.call_with(self.word(&procedure)?, &arguments, self.word(continuation)?))
    }
}

fn stop_error(stop: Stop) -> Error {
    match stop {
        Stop::Exited(status) => Error::Exited(status),
        Stop::OutOfSteps => Error::OutOfSteps,
        Stop::Fault(Fault::OutOfMemory) => Error::OutOfMemory,
        other => Error::Other(other.message()),
    }
}

/// What the calls in between get, when one further out has already ended.
fn unwinding_error(outcome: &Result<Value>) -> Error {
    match outcome {
        Ok(_) | Err(Error::Raised { .. }) => "a continuation has left this call".into(),
        Err(error) => error.clone(),
    }
}
