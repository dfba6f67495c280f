//! The outer loop, which carries out the instructions that the inner one has left.

use super::call::Call;
use super::instruction::{Code, opcode};
use super::primitive::{Fault, Primitive};
use super::services::Refusal;
use super::word::{Word, tag};
use super::{Machine, Stop, hot};

/// The state that changes at every instruction.
#[derive(Clone, Copy)]
pub struct Registers {
    pub pc: Word,
    /// A list of values, with a continuation `[caller's stack, procedure, return instruction]` in each frame.
    pub stack: Word,
}

/// Which calls have their number of arguments pushed before them. Only a bare RIBN leaves any out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counts {
    Always,
    NotForPrimitives,
    Never,
}

/// The outcome of one instruction.
pub type Step = Result<Registers, Stop>;

/// The most ribs that one instruction allocates, unless it asks for room itself: a flonum, and its cell on the stack.
pub const INSTRUCTION_RIBS: usize = 3;

impl Machine {
    /// Runs until there is something for the caller to do.
    pub fn run(&mut self, mut registers: Registers) -> Stop {
        loop {
            registers = hot::run(&mut self.heap, registers, &mut self.fuel, self.threshold);
            if !self.heap.has_room(INSTRUCTION_RIBS) {
                self.heap.make_room(INSTRUCTION_RIBS);
                continue;
            }
            match self.step(registers) {
                Ok(next) => registers = next,
                Err(stop) => return stop,
            }
        }
    }

    /// The number of arguments of a call that has no count: as many as the procedure takes.
    fn implied_count(&self, procedure: Word) -> Option<usize> {
        let code = self.heap.rib(procedure)[0];
        match (self.counts, code.as_count().and_then(Primitive::numbered)) {
            (Counts::Always, _) | (Counts::NotForPrimitives, None) => None,
            (_, Some(primitive)) => Some(primitive.arity()),
            (Counts::Never, None) => Some(self.heap.rib(code)[0].as_count().unwrap_or(0) / 2),
        }
    }

    fn step(&mut self, Registers { pc, mut stack }: Registers) -> Step {
        let heap = &self.heap;
        let [code, operand, next] = heap.rib(pc);
        let code = Code(code);
        match code.opcode() {
            opcode::GET | opcode::CONST => {
                self.fuse(pc);
                Ok(Registers { pc, stack })
            }
            opcode::GET_GLOBAL => self.fault(Fault::UnboundVariable, &[operand], stack, next),
            opcode::CALL | opcode::CALL_COUNTED => {
                let variable = heap.variable(operand, stack).or_corrupted()?;
                let procedure = heap.rib(variable)[0];
                let count = match code.opcode() {
                    opcode::CALL => self
                        .implied_count(procedure)
                        .or_else(|| heap.pop(&mut stack)?.as_count())
                        .or_corrupted()?,
                    _ => code.first(),
                };
                self.call(Call { procedure, count, stack, next }, variable)
            }
            opcode::HALT => Err(Stop::Halted { value: heap.pop(&mut stack).or_corrupted()?, label: operand }),
            _ => {
                let (primitive, before) = (code.primitive().or_corrupted()?, Registers { pc, stack });
                let [symbol, expected, constant] = heap.rib(operand);
                let Some(arguments) = heap.arguments(primitive, code, constant, &mut stack) else {
                    heap.open(constant, tag::SYMBOL).or_corrupted()?;
                    return self.fault(Fault::UnboundVariable, &[constant], before.stack, next);
                };
                let (procedure, given) = (heap.rib(symbol)[0], &arguments[..primitive.arity()]);
                if procedure == expected {
                    match self.slower_case(primitive, arguments) {
                        Err(Refusal::NeedsRoom(ribs)) => return self.collect(before, ribs),
                        Err(Refusal::BadArgument) => {}
                        result => return self.finish_primitive(primitive, result, given, stack, next),
                    }
                }
                // A fused primitive that was redefined, or that refuses its arguments, becomes a plain call again.
                let call = self.heap.push_arguments(procedure, given, stack, next);
                self.call(call, symbol)
            }
        }
    }
}

/// For what can only be missing if the raw primitives have been misused.
pub trait OrCorrupted<T> {
    fn or_corrupted(self) -> Result<T, Stop>;
}

impl<T> OrCorrupted<T> for Option<T> {
    fn or_corrupted(self) -> Result<T, Stop> {
        self.ok_or(Stop::Corrupted)
    }
}
