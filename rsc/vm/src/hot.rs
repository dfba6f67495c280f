//! The inner loop: every instruction's common case, and nothing else.
//!
//! It makes no calls and never grows the heap, so all of its state stays in the CPU's registers.
//! At anything unusual it returns, with that instruction not begun, and `run.rs` takes over.

use super::call::Call;
use super::heap::Heap;
use super::instruction::{Code, Source, opcode};
use super::operations::operate;
use super::primitive::Primitive;
use super::run::Registers;
use super::word::{Word, tag};

/// Runs until an instruction needs more, or until a call finds no `fuel` or the heap past `threshold`.
#[inline(never)]
pub fn run(heap: &mut Heap, mut registers: Registers, fuel: &mut u32, threshold: usize) -> Registers {
    let mut own = std::mem::replace(heap, Heap::of(Vec::new()));
    while let Some(next) = step(&mut own, registers, fuel, threshold) {
        registers = next;
    }
    *heap = own;
    registers
}

#[inline(always)]
fn step(
    heap: &mut Heap,
    Registers { pc, mut stack }: Registers,
    fuel: &mut u32,
    threshold: usize,
) -> Option<Registers> {
    let &[code, operand, next] = heap.get(pc)?;
    let code = Code(code);
    let branch = |test| if test == Word::FALSE { next } else { operand };

    // The commonest primitives get an arm each, in which the compiler keeps only their own code.
    macro_rules! dispatch {
        ($($primitive:ident)*; $($arms:tt)*) => {{
            struct Operate;
            #[allow(non_upper_case_globals)]
            impl Operate { $(const $primitive: u32 = opcode::OPERATE + Primitive::$primitive as u32;)* }
            match code.opcode() {
                $(Operate::$primitive => operation(heap, Primitive::$primitive, code, operand, next, stack),)*
                $($arms)*
            }
        }};
    }
    dispatch! {
        Id Arg2 Close Field0 Field1 Same Cons IsPair IsNull IsTagged IsFixnum Not Car Cdr
        Add Subtract Multiply Equal Less Greater AtMost AtLeast VectorRef VectorSet Rib
        Quotient Remainder Modulo StringCode IsArray ArrayRef;
        opcode::CALL_COUNTED => {
            let (procedure, count) = (heap.get(heap.variable(operand, stack)?)?[0], code.first());
            let &[parameters, _, body] = heap.get(heap.open(procedure, tag::PROCEDURE)?.0)?;
            if parameters != Word::integer(2 * count as i32) || *fuel == 0 || heap.ribs.len() > threshold {
                return None;
            }
            let call = Call { procedure, count, stack, next };
            // With the count known, the loop over the arguments unrolls.
            let stack = match count {
                1 => heap.frame(Call { count: 1, ..call }),
                2 => heap.frame(Call { count: 2, ..call }),
                _ => heap.frame(call),
            }?;
            *fuel -= 1;
            Some(Registers { pc: body, stack })
        }
        opcode::GET_LOCAL | opcode::GET_GLOBAL => {
            let value = heap.get(heap.variable(operand, stack)?)?[0];
            if value == Word::UNBOUND && operand.is_rib() {
                return None;
            }
            Some(Registers { pc: next, stack: heap.push(value, stack)? })
        }
        opcode::PUSH => Some(Registers { pc: next, stack: heap.push(operand, stack)? }),
        opcode::IF_LOCAL => Some(Registers { pc: branch(heap.get(heap.slot(stack, code.first())?)?[0]), stack }),
        opcode::IF => Some(Registers { pc: branch(heap.pop(&mut stack)?), stack }),
        opcode::SET => {
            let variable = heap.variable(operand, stack)?;
            let value = heap.pop(&mut stack)?;
            heap.set(variable, 0, value);
            Some(Registers { pc: next, stack })
        }
        _ => operation(heap, code.primitive()?, code, operand, next, stack),
    }
}

/// A fused call of a primitive.
#[inline(always)]
fn operation(
    heap: &mut Heap,
    primitive: Primitive,
    code: Code,
    guard: Word,
    next: Word,
    mut stack: Word,
) -> Option<Registers> {
    let &[symbol, expected, constant] = heap.get(guard)?;
    if heap.get(symbol)?[0] != expected {
        return None;
    }
    let arguments = heap.arguments(primitive, code, constant, &mut stack)?;
    let value = operate(heap, primitive, arguments, stack)?;
    if code.branches() {
        let &[_, consequent, alternative] = heap.get(next)?;
        return Some(Registers { pc: if value == Word::FALSE { alternative } else { consequent }, stack });
    }
    heap.deliver(value, stack, next)
}

/// The stack. `None` means that it is corrupted, or that the heap has to grow first.
impl Heap {
    #[inline(always)]
    pub(super) fn push(&mut self, value: Word, stack: Word) -> Option<Word> {
        self.allocate_in_place([value, stack, tag::PAIR])
    }

    #[inline(always)]
    pub(super) fn pop(&self, stack: &mut Word) -> Option<Word> {
        let &[top, below, _] = self.get(*stack)?;
        *stack = below;
        Some(top)
    }

    /// The rib whose field 0 is a variable: a symbol, or a cell of the stack.
    #[inline(always)]
    pub(super) fn variable(&self, operand: Word, stack: Word) -> Option<Word> {
        if operand.is_rib() { Some(operand) } else { self.slot(stack, operand.as_count()?) }
    }

    /// The caller's stack and the instruction to return to, from the running procedure's continuation.
    #[inline(always)]
    pub(super) fn continuation(&self, mut stack: Word) -> Option<(Word, Word)> {
        loop {
            let rib = self.get(stack)?;
            if rib[2] != tag::PAIR {
                return Some((rib[0], rib[2]));
            }
            stack = rib[1];
        }
    }

    /// Gives a result to the instruction `next`, or to the continuation if there is none.
    #[inline(always)]
    pub(super) fn deliver(&mut self, value: Word, stack: Word, next: Word) -> Option<Registers> {
        let (stack, pc) = if next.is_rib() { (stack, next) } else { self.continuation(stack)? };
        Some(Registers { pc, stack: self.push(value, stack)? })
    }

    /// The arguments of a fused call of a primitive, padded to three.
    #[inline(always)]
    pub(super) fn arguments(
        &self,
        primitive: Primitive,
        code: Code,
        constant: Word,
        stack: &mut Word,
    ) -> Option<[Word; 3]> {
        if primitive.arity() == 0 {
            return Some([Word::ZERO; 3]);
        }
        let frame = *stack;
        let last = self.fetch(code.second_source(), constant, frame, stack)?;
        Some(match primitive.arity() {
            1 => [last; 3],
            2 => [self.fetch(code.first_source(), constant, frame, stack)?, last, last],
            _ => {
                let middle = self.pop(stack)?;
                [self.pop(stack)?, middle, last]
            }
        })
    }

    #[inline(always)]
    fn fetch(&self, source: Source, constant: Word, frame: Word, stack: &mut Word) -> Option<Word> {
        // In the order of how common they are. A table of jumps would be slower.
        if let Some(slot) = source.slot() {
            Some(self.get(self.slot(frame, slot)?)?[0])
        } else if source == Source::STACK {
            self.pop(stack)
        } else if source == Source::CONSTANT {
            Some(constant)
        } else {
            Some(self.get(constant)?[0]).filter(|&value| value != Word::UNBOUND)
        }
    }
}
