//! The loop that runs instructions.

use super::call::Call;
use super::heap::Heap;
use super::instruction::{Code, Source, opcode};
use super::operations::operate;
use super::primitive::{Fault, Primitive};
use super::word::{Rib, Word, tag};
use super::{Machine, Stop};

/// The state that changes at every instruction. It is passed by value, to stay in the CPU's registers.
#[derive(Clone, Copy)]
pub struct Registers {
    pub pc: Word,
    /// A list of values, with a continuation `[caller's stack, procedure, return instruction]` in each frame.
    pub stack: Word,
}

impl Heap {
    /// The rib whose field 0 is a variable: a symbol, or a cell of the stack.
    #[inline(always)]
    fn variable(&self, operand: Word, stack: Word) -> Word {
        if operand.is_rib() { operand } else { self.tail(stack, operand.value().max(0) as usize) }
    }

    #[inline(always)]
    pub(super) fn pop(&self, stack: &mut Word) -> Word {
        let [top, below, _] = self.rib(*stack);
        *stack = below;
        top
    }

    /// The continuation of the running procedure.
    #[inline(always)]
    pub(super) fn continuation(&self, mut stack: Word) -> Rib {
        loop {
            let rib = self.rib(stack);
            if rib[2] != tag::PAIR {
                return rib;
            }
            stack = rib[1];
        }
    }

    /// Gives a result to the instruction `next`, or to the continuation if there is none.
    #[inline(always)]
    pub(super) fn deliver(&mut self, value: Word, stack: Word, next: Word) -> Registers {
        let [stack, _, pc] = if next.is_rib() { [stack, next, next] } else { self.continuation(stack) };
        Registers { pc, stack: self.cons(value, stack) }
    }

    #[inline(always)]
    fn fetch(&self, source: Source, constant: Word, frame: Word, stack: &mut Word) -> Word {
        match source {
            Source::Stack => self.pop(stack),
            Source::Constant => constant,
            Source::Local(slot) => self.rib(self.tail(frame, slot))[0],
        }
    }
}

impl Machine {
    /// Runs until there is something for the caller to do.
    pub fn run(&mut self, mut registers: Registers) -> Stop {
        loop {
            match self.step(registers) {
                Ok(next) => registers = next,
                Err(Stopped) => return self.stop.take().unwrap_or(Stop::Corrupted),
            }
        }
    }

    #[inline(always)]
    fn step(&mut self, Registers { pc, mut stack }: Registers) -> Step {
        let heap = &mut self.heap;
        let instruction @ [code, operand, next] = heap.rib(pc);
        let code = Code(code);
        let branch = |test| if test == Word::FALSE { next } else { operand };

        // The commonest primitives get an arm each, in which the compiler keeps only their own code.
        macro_rules! dispatch {
            ($($primitive:ident)*; $($arms:tt)*) => {{
                struct Operate;
                #[allow(non_upper_case_globals)]
                impl Operate { $(const $primitive: u32 = opcode::OPERATE + Primitive::$primitive as u32;)* }
                match code.opcode() {
                    $(Operate::$primitive => self.operation(Primitive::$primitive, instruction, stack),)*
                    $($arms)*
                }
            }};
        }
        dispatch! {
            Id Arg2 Close Field0 Field1 Same Cons IsPair IsNull IsTagged IsFixnum Not Car Cdr
            Add Subtract Multiply Equal Less Greater AtMost AtLeast VectorRef;
            opcode::CALL_COUNTED => {
                let variable = heap.variable(operand, stack);
                let call = Call { procedure: heap.rib(variable)[0], count: code.first(), stack, next };
                self.call(call, variable)
            }
            opcode::GET_LOCAL => {
                let value = heap.rib(heap.variable(operand, stack))[0];
                Ok(Registers { pc: next, stack: heap.cons(value, stack) })
            }
            opcode::GET_GLOBAL => match heap.rib(operand)[0] {
                Word::UNBOUND => self.fault(Fault::UnboundVariable, &[operand], stack, next),
                value => Ok(Registers { pc: next, stack: heap.cons(value, stack) }),
            },
            opcode::PUSH => Ok(Registers { pc: next, stack: heap.cons(operand, stack) }),
            opcode::IF_LOCAL => Ok(Registers { pc: branch(heap.rib(heap.tail(stack, code.first()))[0]), stack }),
            opcode::IF => Ok(Registers { pc: branch(heap.pop(&mut stack)), stack }),
            opcode::SET => {
                let variable = heap.variable(operand, stack);
                let value = heap.pop(&mut stack);
                heap.set(variable, 0, value);
                Ok(Registers { pc: next, stack })
            }
            opcode::GET | opcode::CONST => {
                self.fuse(pc);
                Ok(Registers { pc, stack })
            }
            opcode::CALL => {
                let variable = heap.variable(operand, stack);
                let Some(count) = heap.pop(&mut stack).as_count() else { return self.stop(Stop::Corrupted) };
                let call = Call { procedure: heap.rib(variable)[0], count, stack, next };
                self.unusual_call(call, variable)
            }
            opcode::HALT => {
                let value = heap.pop(&mut stack);
                self.stop(Stop::Halted { value, label: operand })
            }
            _ => match code.primitive() {
                Some(primitive) => self.any_operation(primitive, instruction, stack),
                None => self.stop(Stop::Corrupted),
            },
        }
    }

    #[inline(never)]
    fn any_operation(&mut self, primitive: Primitive, instruction: Rib, stack: Word) -> Step {
        self.operation(primitive, instruction, stack)
    }

    /// A fused call of a primitive.
    #[inline(always)]
    fn operation(&mut self, primitive: Primitive, [code, guard, next]: Rib, frame: Word) -> Step {
        let heap = &mut self.heap;
        let code = Code(code);
        let [symbol, expected, constant] = heap.rib(guard);
        let (first, second) = code.sources();
        let mut stack = frame;
        let last = heap.fetch(second, constant, frame, &mut stack);
        let arguments = match primitive.arity() {
            1 => [last; 3],
            2 => [heap.fetch(first, constant, frame, &mut stack), last, last],
            _ => {
                let middle = heap.pop(&mut stack);
                [heap.pop(&mut stack), middle, last]
            }
        };
        if heap.rib(symbol)[0] == expected
            && let Some(value) = operate(heap, primitive, arguments, stack)
        {
            if code.branches() {
                let [_, consequent, alternative] = heap.rib(next);
                return Ok(Registers {
                    pc: if value == Word::FALSE { alternative } else { consequent },
                    stack,
                });
            }
            return Ok(heap.deliver(value, stack, next));
        }
        let [a, b, c] = arguments;
        self.call_global(symbol, &[a, b, c][..primitive.arity()], stack, next)
    }

    pub(super) fn stop(&mut self, stop: Stop) -> Step {
        self.stop = Some(stop);
        Err(Stopped)
    }
}

/// The machine's `stop` field says why. Keeping the reason out of [`Step`] keeps that small.
pub struct Stopped;

/// The outcome of one instruction.
pub type Step = Result<Registers, Stopped>;
