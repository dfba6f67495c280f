//! Calling procedures.
//!
//! A call pops the arguments and builds the callee's stack on top of the procedure itself:
//!
//! ```text
//! first argument -> ... -> last -> [caller's stack, procedure, return instruction]
//!                                                      `-> [code, captured stack, 1]
//! ```

use super::heap::Heap;
use super::operations::operate;
use super::primitive::{ERROR, Fault, Primitive};
use super::run::{Registers, Step};
use super::services::Refusal;
use super::word::{Word, tag};
use super::{FOREIGN, Machine, Stop};

/// A call whose arguments are on the stack, the last on top.
#[derive(Clone, Copy)]
pub struct Call {
    pub procedure: Word,
    pub count: usize,
    pub stack: Word,
    /// The instruction to return to, or an integer for a tail call.
    pub next: Word,
}

impl Heap {
    /// Builds the frame of a procedure that takes `call.count` arguments.
    #[inline(always)]
    fn frame(&mut self, Call { procedure, count, mut stack, next }: Call) -> Word {
        let continuation = self.allocate([Word::ZERO, procedure, next]);
        let mut frame = continuation;
        for _ in 0..count {
            let argument = self.pop(&mut stack);
            frame = self.cons(argument, frame);
        }
        if !next.is_rib() {
            let [caller, _, resume] = self.continuation(stack);
            self.set(continuation, 2, resume);
            stack = caller;
        }
        self.set(continuation, 0, stack);
        frame
    }

    /// Replaces all but the first `required` arguments by a list of them.
    fn gather_rest(&mut self, mut call: Call, required: usize) -> Call {
        let mut rest = Word::NIL;
        for _ in required..call.count {
            let argument = self.pop(&mut call.stack);
            rest = self.cons(argument, rest);
        }
        Call { count: required + 1, stack: self.cons(rest, call.stack), ..call }
    }

    pub(super) fn push_arguments(
        &mut self,
        procedure: Word,
        arguments: &[Word],
        stack: Word,
        next: Word,
    ) -> Call {
        let stack = arguments.iter().fold(stack, |stack, &argument| self.cons(argument, stack));
        Call { procedure, count: arguments.len(), stack, next }
    }
}

impl Machine {
    /// `variable` is where the procedure was found, for the message if it is unbound.
    #[inline(always)]
    pub(super) fn call(&mut self, call: Call, variable: Word) -> Step {
        if let Some((code, _)) = self.heap.open(call.procedure, tag::PROCEDURE)
            && let Some(&[parameters, _, body]) = self.heap.ribs.get(code.index())
            && parameters == Word::integer(2 * call.count as i32)
        {
            return self.enter(call, body);
        }
        self.unusual_call(call, variable)
    }

    /// Every loop passes through here, so this is where limits are checked and garbage is collected.
    #[inline(always)]
    fn enter(&mut self, call: Call, body: Word) -> Step {
        let registers = Registers { pc: body, stack: self.heap.frame(call) };
        if self.fuel == 0 || self.heap.ribs.len() > self.threshold {
            return self.pause(registers);
        }
        self.fuel -= 1;
        Ok(registers)
    }

    /// Any call at all: of a primitive, with a rest parameter, or in error.
    #[inline(never)]
    pub(super) fn unusual_call(&mut self, mut call: Call, variable: Word) -> Step {
        loop {
            let Call { procedure, count, stack, next } = call;
            if count > self.heap.ribs.len() {
                return self.stop(Stop::Corrupted);
            }
            let Some((code, foreign_number)) = self.heap.open(procedure, tag::PROCEDURE) else {
                let stack = self.heap.tail(stack, count);
                return match procedure {
                    Word::UNBOUND if self.heap.open(variable, tag::SYMBOL).is_some() => {
                        self.fault(Fault::UnboundVariable, &[variable], stack, next)
                    }
                    _ => self.fault(Fault::NotAProcedure, &[procedure], stack, next),
                };
            };
            if code == FOREIGN {
                let frame = self.heap.frame(call);
                let arguments = (0..count).scan(frame, |frame, _| Some(self.heap.pop(frame))).collect();
                let continuation = self.heap.tail(frame, count);
                return self.stop(Stop::Foreign {
                    number: foreign_number.value() as usize,
                    arguments,
                    continuation,
                });
            }
            if code.is_rib() {
                let [parameters, _, body] = self.heap.rib(code);
                let (required, has_rest) = (parameters.value() as usize / 2, parameters.value() % 2 == 1);
                if has_rest && count >= required {
                    let call = self.heap.gather_rest(call, required);
                    return self.enter(call, body);
                } else if count == required {
                    return self.enter(call, body);
                }
            }
            match code.as_count().and_then(Primitive::numbered) {
                Some(Primitive::Apply) if count == 2 => {
                    let list = self.heap.pop(&mut call.stack);
                    let procedure = self.heap.pop(&mut call.stack);
                    let Some(arguments) = self.heap.elements(list) else {
                        return self.stop(Stop::BadArgument(Primitive::Apply));
                    };
                    call = self.heap.push_arguments(procedure, &arguments, call.stack, next);
                }
                Some(primitive) if primitive.arity() == count => return self.call_primitive(primitive, call),
                _ => {
                    let culprits = [procedure, Word::integer(count as i32)];
                    return self.fault(
                        Fault::WrongArgumentCount,
                        &culprits,
                        self.heap.tail(stack, count),
                        next,
                    );
                }
            }
        }
    }

    fn call_primitive(&mut self, primitive: Primitive, mut call: Call) -> Step {
        if primitive == Primitive::Arg1 && call.next.is_rib() {
            // What lies under the dropped value may be a variable or a continuation, so it is not copied.
            return Ok(Registers { pc: call.next, stack: self.heap.tail(call.stack, 1) });
        } else if primitive == Primitive::FilledSequence {
            // The one primitive that can ask for any amount of memory.
            let length = self.heap.rib(self.heap.tail(call.stack, 2))[0].as_count().unwrap_or(0);
            if self.heap.ribs.len() + length > self.threshold {
                let registers = self.collect(Registers { pc: call.next, stack: call.stack }, length)?;
                (call.next, call.stack) = (registers.pc, registers.stack);
            }
        }
        let Call { count, mut stack, next, .. } = call;
        let mut arguments = [Word::ZERO; 3];
        for argument in arguments[..count].iter_mut().rev() {
            *argument = self.heap.pop(&mut stack);
        }
        let result = if primitive.is_operation() {
            operate(&mut self.heap, primitive, arguments, stack).ok_or(Refusal::BadArgument)
        } else {
            self.service(primitive, arguments)
        };
        match (result, self.slow_paths[primitive as usize]) {
            (Ok(value), _) => Ok(self.heap.deliver(value, stack, next)),
            (Err(Refusal::BadArgument), Some(slow_path)) => {
                let procedure = self.heap.rib(self.library.at(slow_path))[0];
                Ok(self.prepare_call(procedure, &arguments[..count], stack, next))
            }
            (Err(Refusal::BadArgument), None) => self.stop(Stop::BadArgument(primitive)),
            (Err(Refusal::Failed(error)), _) => match self.library_procedure(ERROR) {
                Some(report) => {
                    let message = self.heap.string(error.to_string().chars().map(u32::from));
                    Ok(self.prepare_call(report, &[Word::FALSE, message], stack, next))
                }
                None => self.stop(Stop::Output(error)),
            },
            (Err(Refusal::Stop(stop)), _) => self.stop(stop),
        }
    }

    /// Calls whatever a global holds now.
    #[cold]
    pub(super) fn call_global(&mut self, symbol: Word, arguments: &[Word], stack: Word, next: Word) -> Step {
        let call = self.heap.push_arguments(self.heap.rib(symbol)[0], arguments, stack, next);
        self.unusual_call(call, symbol)
    }

    /// Has the library report a fault, if it can yet.
    #[cold]
    pub(super) fn fault(&mut self, fault: Fault, culprits: &[Word], stack: Word, next: Word) -> Step {
        match self.library_procedure(fault.handler()) {
            Some(handler) => Ok(self.prepare_call(handler, culprits, stack, next)),
            None => self.stop(Stop::Fault(fault)),
        }
    }
}
