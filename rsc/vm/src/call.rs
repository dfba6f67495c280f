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
use super::run::{INSTRUCTION_RIBS, OrCorrupted, Registers, Step};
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
    /// Builds the frame of a procedure that takes `count` arguments, if there is room for it.
    #[inline(always)]
    pub(super) fn frame(&mut self, Call { procedure, count, mut stack, next }: Call) -> Option<Word> {
        let continuation = self.allocate_in_place([Word::ZERO; 3])?;
        let mut frame = continuation;
        for _ in 0..count {
            let argument = self.pop(&mut stack)?;
            frame = self.push(argument, frame)?;
        }
        let (caller, resume) = if next.is_rib() { (stack, next) } else { self.continuation(stack)? };
        *self.ribs.get_mut(continuation.index())? = [caller, procedure, resume];
        Some(frame)
    }

    /// Replaces all but the first `required` arguments by a list of them.
    fn gather_rest(&mut self, mut call: Call, required: usize) -> Option<Call> {
        let mut rest = Word::NIL;
        for _ in required..call.count {
            let argument = self.pop(&mut call.stack)?;
            rest = self.cons(argument, rest);
        }
        Some(Call { count: required + 1, stack: self.cons(rest, call.stack), ..call })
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

    /// The stack under a call's arguments.
    fn under(&self, call: Call) -> Result<Word, Stop> {
        self.slot(call.stack, call.count).or_corrupted()
    }
}

impl Machine {
    /// Any call at all. `variable` is where the procedure was found, for the message if it is unbound.
    pub(super) fn call(&mut self, mut call: Call, variable: Word) -> Step {
        loop {
            let Call { procedure, count, next, .. } = call;
            if count > self.heap.ribs.len() {
                return Err(Stop::Corrupted);
            }
            let Some((code, foreign_number)) = self.heap.open(procedure, tag::PROCEDURE) else {
                let (fault, culprit) = match self.heap.open(variable, tag::SYMBOL) {
                    Some((Word::UNBOUND, _)) => (Fault::UnboundVariable, variable),
                    _ => (Fault::NotAProcedure, procedure),
                };
                return self.fault(fault, &[culprit], self.heap.under(call)?, next);
            };
            if let Some(&[parameters, _, body]) = self.heap.get(code) {
                let (required, has_rest) = (parameters.value() as usize / 2, parameters.value() % 2 == 1);
                if has_rest && count >= required {
                    let call = self.heap.gather_rest(call, required).or_corrupted()?;
                    return self.enter(call, body);
                } else if count == required {
                    return self.enter(call, body);
                }
            } else if code == FOREIGN {
                let mut continuation = self.frame(call)?;
                let arguments = (0..count).filter_map(|_| self.heap.pop(&mut continuation)).collect();
                return Err(Stop::Foreign {
                    number: foreign_number.value() as usize,
                    arguments,
                    continuation,
                });
            }
            match code.as_count().and_then(Primitive::numbered) {
                Some(Primitive::Apply) if count == 2 => {
                    let list = self.heap.pop(&mut call.stack).or_corrupted()?;
                    let procedure = self.heap.pop(&mut call.stack).or_corrupted()?;
                    let arguments = self.heap.elements(list).ok_or(Stop::BadArgument(Primitive::Apply))?;
                    self.charge(arguments.len()).map_err(|_| Stop::OutOfSteps)?;
                    call = self.heap.push_arguments(procedure, &arguments, call.stack, next);
                }
                Some(primitive) if primitive.arity() == count => return self.call_primitive(primitive, call),
                _ => {
                    let culprits = [procedure, Word::integer(count as i32)];
                    return self.fault(Fault::WrongArgumentCount, &culprits, self.heap.under(call)?, next);
                }
            }
        }
    }

    fn frame(&mut self, call: Call) -> Result<Word, Stop> {
        self.heap.make_room(call.count + 1);
        self.heap.frame(call).or_corrupted()
    }

    /// Every loop passes through a call, so this is where limits are checked and garbage is collected.
    fn enter(&mut self, call: Call, body: Word) -> Step {
        let registers = Registers { pc: body, stack: self.frame(call)? };
        self.check_limits(registers)
    }

    fn call_primitive(&mut self, primitive: Primitive, call: Call) -> Step {
        if primitive == Primitive::Arg1 && call.next.is_rib() {
            // What lies under the dropped value may be a variable or a continuation, so it is not copied.
            return Ok(Registers { pc: call.next, stack: self.heap.rib(call.stack)[1] });
        }
        let Call { count, mut stack, next, .. } = call;
        let mut arguments = [Word::ZERO; 3];
        for argument in arguments[..count].iter_mut().rev() {
            *argument = self.heap.pop(&mut stack).or_corrupted()?;
        }
        self.heap.make_room(INSTRUCTION_RIBS);
        let result = match operate(&mut self.heap, primitive, arguments, stack) {
            Some(value) => Ok(value),
            None => self.slower_case(primitive, arguments),
        };
        if let Err(Refusal::NeedsRoom(ribs)) = result {
            let Registers { pc: next, stack } =
                self.collect(Registers { pc: next, stack: call.stack }, ribs)?;
            return self.call_primitive(primitive, Call { stack, next, ..call });
        }
        self.finish_primitive(primitive, result, &arguments[..count], stack, next)
    }

    /// Passes on a primitive's result, or has the library deal with its refusal.
    #[inline(always)]
    pub(super) fn finish_primitive(
        &mut self,
        primitive: Primitive,
        result: Result<Word, Refusal>,
        arguments: &[Word],
        stack: Word,
        next: Word,
    ) -> Step {
        match (result, self.slow_paths[primitive as usize]) {
            (Ok(value), _) => {
                self.heap.make_room(1);
                self.heap.deliver(value, stack, next).or_corrupted()
            }
            (Err(Refusal::BadArgument), Some(slow_path)) => {
                let procedure = self.heap.rib(self.library.at(slow_path))[0];
                Ok(self.prepare_call(procedure, arguments, stack, next))
            }
            (Err(Refusal::BadArgument), None) => Err(Stop::BadArgument(primitive)),
            (Err(Refusal::Failed(error)), _) => {
                let message = self.heap.string(error.to_string().chars().map(u32::from));
                let report = self.library_procedure(ERROR).ok_or(Stop::Output(error))?;
                Ok(self.prepare_call(report, &[Word::FALSE, message], stack, next))
            }
            (Err(Refusal::Stop(stop)), _) => Err(stop),
            (Err(Refusal::NeedsRoom(_)), _) => Err(Stop::Fault(Fault::OutOfMemory)),
        }
    }

    /// Has the library report a fault, if it can yet.
    pub(super) fn fault(&mut self, fault: Fault, culprits: &[Word], stack: Word, next: Word) -> Step {
        let handler = self.library_procedure(fault.handler()).ok_or(Stop::Fault(fault))?;
        Ok(self.prepare_call(handler, culprits, stack, next))
    }
}
