//! Fusing: the first time that a `get` or a `const` is reached, it is overwritten with one instruction
//! that does the work of several.
//!
//! ```text
//! get 0, const 2, const 2 (the count), call <, if     becomes     (< slot-0 2) and branch
//! ```
//!
//! The new rib means exactly what the old one did, so other code that leads to it needs no change,
//! code that `eval` makes is treated like any other, and all of it stays in the collected heap.

use super::instruction::{Code, OPERAND_LIMIT, Source, opcode};
use super::primitive::Primitive;
use super::word::{Rib, Word, tag};
use super::{Counts, Machine};

/// The most instructions that go before the call in a fused one: two arguments and their count.
const LOOKAHEAD: usize = 3;

impl Machine {
    /// Replaces the plain `get` or `const` at `place`.
    #[cold]
    pub(super) fn fuse(&mut self, place: Word) {
        let fused = self.fused(place, LOOKAHEAD);
        for (field, word) in fused.into_iter().enumerate() {
            self.heap.set(place, field, word);
        }
    }

    /// The best form of an instruction, given the best form of the one after it.
    fn fused(&mut self, place: Word, lookahead: usize) -> Rib {
        let plain @ [code, operand, next] = self.heap.rib(place);
        let slot = operand.as_count().filter(|&slot| slot < OPERAND_LIMIT);
        let (alone, source) = match Code(code).opcode() {
            _ if lookahead == 0 => return plain,
            opcode::CONST => (opcode::PUSH, Some(Source::CONSTANT)),
            opcode::GET if operand.is_rib() => (opcode::GET_GLOBAL, Some(Source::GLOBAL)),
            opcode::GET => (opcode::GET_LOCAL, slot.map(Source::local)),
            _ => return plain,
        };
        let fused = source.and_then(|source| {
            let following = self.fused(next, lookahead - 1);
            match (Code(following[0]).opcode(), source) {
                (opcode::CALL, Source::CONSTANT) if self.counts == Counts::Always => {
                    self.counted_call(slot?, following)
                }
                (opcode::IF, _) => {
                    Some([Code::new(opcode::IF_LOCAL, source.slot()?).0, following[1], following[2]])
                }
                _ => self.absorb(source, operand, following),
            }
        });
        fused.unwrap_or([Code::new(alone, 0).0, operand, next])
    }

    /// A call with its count, which is no longer pushed.
    fn counted_call(&mut self, count: usize, [_, callee, next]: Rib) -> Option<Rib> {
        let counted = Code::new(opcode::CALL_COUNTED, count).0;
        if let Some(slot) = callee.as_integer() {
            return (slot > 0).then_some([counted, Word::integer(slot - 1), next]);
        }
        let procedure = self.heap.rib(callee)[0];
        let inline = self.primitive_like(procedure).filter(|&p| p != Primitive::Apply && p.arity() == count);
        Some(match inline {
            // It only pops, as does an `if` whose branches are the same.
            Some(Primitive::Arg1) if next.is_rib() => [Code::new(opcode::IF, 0).0, next, next],
            Some(primitive) => {
                let branch = self.heap.rib(next)[0] == Code::new(opcode::IF, 0).0;
                let code = Code::operation(primitive, Source::STACK, Source::STACK, branch);
                [code.0, self.heap.allocate([callee, procedure, Word::ZERO]), next]
            }
            None => [counted, callee, next],
        })
    }

    /// The primitive that a procedure is, or is equivalent to.
    fn primitive_like(&self, procedure: Word) -> Option<Primitive> {
        match self.heap.open(procedure, tag::PROCEDURE)?.0.as_count() {
            Some(number) => Primitive::numbered(number),
            None => self.equivalents.iter().find_map(|&(primitive, global)| {
                (self.heap.rib(self.library.at(global))[0] == procedure).then_some(primitive)
            }),
        }
    }

    /// Makes an operation fetch for itself the last argument that it pops.
    fn absorb(&mut self, source: Source, constant: Word, [code, guard, next]: Rib) -> Option<Rib> {
        let code = Code(code);
        let primitive = code.primitive()?;
        let (first, second) = match (primitive.arity(), (code.first_source(), code.second_source())) {
            (1..=3, (_, Source::STACK)) => (Source::STACK, source),
            (2, (Source::STACK, second)) if second.uses_guard() && !source.uses_guard() => (source, second),
            // The first argument is no longer on the stack when the second is fetched.
            (2, (Source::STACK, second)) => (source, Source::local(second.slot()?.checked_sub(1)?)),
            _ => return None,
        };
        let [symbol, procedure, _] = self.heap.rib(guard);
        let guard =
            if source.uses_guard() { self.heap.allocate([symbol, procedure, constant]) } else { guard };
        Some([Code::operation(primitive, first, second, code.branches()).0, guard, next])
    }
}
