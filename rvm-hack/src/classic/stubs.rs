//! Chooses how each threaded instruction hands its operand over. `asm/classic/dispatch.asm` shows the ways.

use std::collections::{BTreeMap, BTreeSet};

use super::inline::WORDS_FOR_A_STEP;
use super::{Ending, SLOT_WORDS};
use crate::graph::Value;
use crate::huffman::tally;
use crate::link::Linked;

/// An instruction with an operand takes two slots. Written out once, it takes those and one for each use.
const LEAST_USES_TO_SHARE: usize = 3;
/// Each word of a ramp takes a cycle, which is the reason for a limit.
const LONGEST_RAMP: usize = 48;
const WORDS_AFTER_A_RAMP: usize = 4;
/// Every shorter instruction brings others within reach.
const ROUNDS: usize = 4;

/// One of [`Linked`]'s handlers, or with `None` the VM's `jump`.
pub type Destination = Option<usize>;

/// The jump to a handler that is a threaded instruction.
#[derive(Clone, Copy, Debug)]
pub struct Stub {
    pub handler: Destination,
    pub operand: Option<Value>,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It has no operand.
    Plain,
    /// It takes two slots.
    Long,
    /// It jumps to where it is written out for all its uses.
    Shared,
    /// It jumps this far up a ramp.
    Counted(Ramp, usize),
}

/// What a ramp counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ramp {
    /// The operand itself.
    Number,
    /// The slots to an instruction that lies ahead, or behind.
    Ahead,
    Behind,
}

#[derive(Default)]
pub struct Stubs {
    /// For each instruction: its own stub and that of its [`Ending`]. One in line has none.
    pub of_instruction: Vec<Vec<Stub>>,
    /// Those that are written out once, each with a number for its label. Code in line uses the jumps too.
    pub shared: BTreeMap<(Destination, Value), usize>,
    /// The length of each ramp.
    pub ramps: BTreeMap<(Destination, Ramp), usize>,
    /// The handlers that some stub of two slots jumps to.
    pub long_handlers: BTreeSet<Destination>,
}

/// A stub that a ramp could serve: where it is in [`Stubs::of_instruction`], and how far up it would jump.
struct Candidate {
    place: (usize, usize),
    count: usize,
}

impl Stub {
    fn slots(&self) -> usize {
        if self.form == Form::Long { 2 } else { 1 }
    }
}

impl Stubs {
    pub fn of(linked: &Linked, order: &[(usize, Ending)]) -> Self {
        let stub = |handler, operand: Option<Value>| Stub { handler, operand, form: Form::Plain };
        let own =
            |index: usize| stub(Some(linked.code[index].fused.handler), linked.code[index].fused.operand);
        let mut stubs = Stubs { of_instruction: vec![Vec::new(); linked.code.len()], ..Stubs::default() };
        for &(index, ending) in order.iter().filter(|placed| !linked.code[placed.0].is_inline) {
            let second = match ending {
                Ending::None => None,
                Ending::Jump(_) => Some(stub(None, linked.code[index].fused.next.map(Value::Code))),
                Ending::Copy(next) => Some(own(next)),
            };
            stubs.of_instruction[index] = [own(index)].into_iter().chain(second).collect();
        }

        let uses = tally(stubs.of_instruction.iter().flatten().map(|stub| (stub.handler, stub.operand)));
        for stub in stubs.of_instruction.iter_mut().flatten().filter(|stub| stub.operand.is_some()) {
            let is_common = uses[&(stub.handler, stub.operand)] >= LEAST_USES_TO_SHARE;
            stub.form = if is_common { Form::Shared } else { Form::Long };
        }
        for round in 0..=ROUNDS {
            for ((_, ramp), candidates) in stubs.candidates(linked, order) {
                let saving = |stub: &Stub| (4.0 / uses[&(stub.handler, stub.operand)] as f64).min(2.0);
                // The last round only takes the distances once more.
                let length = (round < ROUNDS).then(|| stubs.best_length(&candidates, saving)).flatten();
                for Candidate { place: (index, part), count } in candidates {
                    let form = &mut stubs.of_instruction[index][part].form;
                    if matches!(form, Form::Counted(..)) || length.is_some_and(|length| count <= length) {
                        *form = Form::Counted(ramp, count);
                    }
                }
            }
        }
        stubs.list_entries(linked);
        stubs
    }

    fn candidates(
        &self,
        linked: &Linked,
        order: &[(usize, Ending)],
    ) -> BTreeMap<(Destination, Ramp), Vec<Candidate>> {
        let (mut starts, mut slot) = (vec![0; linked.code.len()], 0);
        for &(index, _) in order {
            starts[index] = slot;
            // Only the assembler knows the size of code in line, so no ramp reaches across any.
            let inline_slots = usize::from(linked.code[index].is_inline) * (LONGEST_RAMP + 1);
            slot += inline_slots + self.of_instruction[index].iter().map(Stub::slots).sum::<usize>();
        }

        let mut candidates = BTreeMap::<_, Vec<_>>::new();
        for (index, stubs) in self.of_instruction.iter().enumerate() {
            for (part, stub) in stubs.iter().enumerate() {
                let own = starts[index] + stubs[..part].iter().map(Stub::slots).sum::<usize>();
                let (ramp, count) = match (stub.operand, linked.target(stub.operand)) {
                    (Some(Value::Bare(number)), _) => (Ramp::Number, number.into()),
                    (_, Some(target)) if starts[target] > own => (Ramp::Ahead, starts[target] - own),
                    (_, Some(target)) => (Ramp::Behind, own - starts[target]),
                    _ => continue,
                };
                if count <= LONGEST_RAMP {
                    candidates
                        .entry((stub.handler, ramp))
                        .or_default()
                        .push(Candidate { place: (index, part), count });
                }
            }
        }
        candidates
    }

    /// The length of ramp that saves the most words, if any saves some.
    fn best_length(&self, candidates: &[Candidate], saving: impl Fn(&Stub) -> f64) -> Option<usize> {
        let mut savings = [0.0; LONGEST_RAMP + 1];
        for &Candidate { place: (index, part), count } in candidates {
            savings[count] += saving(&self.of_instruction[index][part]);
        }
        let (mut best, mut most, mut saved) = (None, 0.0, 0.0);
        for (length, more) in savings.into_iter().enumerate() {
            saved += more;
            let gain = saved - (length + WORDS_AFTER_A_RAMP) as f64;
            if gain > most {
                (best, most) = (Some(length), gain);
            }
        }
        best
    }

    fn list_entries(&mut self, linked: &Linked) {
        let inline = linked.code.iter().filter(|laid| laid.is_inline);
        let mut shared: BTreeSet<(Destination, Value)> = inline
            .flat_map(|laid| laid.fused.next.map(Value::Code).into_iter().chain(laid.fused.operand))
            .filter(|&value| linked.target(Some(value)).is_some_and(|target| !linked.code[target].is_inline))
            .map(|target| (None, target))
            .collect();
        for stub in self.of_instruction.iter().flatten() {
            match stub.form {
                Form::Plain => {}
                Form::Long => _ = self.long_handlers.insert(stub.handler),
                Form::Shared => shared.extend(stub.operand.map(|operand| (stub.handler, operand))),
                Form::Counted(ramp, count) => {
                    let length = self.ramps.entry((stub.handler, ramp)).or_default();
                    *length = count.max(*length);
                }
            }
        }
        self.shared = shared.into_iter().zip(0..).collect();
    }

    /// The ROM that an instruction takes, which for one in line is a guess.
    pub fn words(&self, index: usize) -> usize {
        match &self.of_instruction[index][..] {
            [] => WORDS_FOR_A_STEP,
            stubs => SLOT_WORDS * stubs.iter().map(Stub::slots).sum::<usize>(),
        }
    }

    /// The ROM that the ramps and the shared stubs take.
    pub fn common_words(&self) -> usize {
        2 * SLOT_WORDS * self.shared.len()
            + self.ramps.values().map(|length| length + WORDS_AFTER_A_RAMP).sum::<usize>()
    }
}
