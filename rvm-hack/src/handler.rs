//! Handlers as sequences of steps, and the lines of assembly that ask for a fused one.

use hack_assembler::Board;

use crate::graph::Value;
use crate::op::{Op, Operand};

/// One operation in a handler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub op: Op,
    /// An operand that is part of the handler, and not of the rib.
    pub fixed: Option<Value>,
}

impl Step {
    pub fn uses_rib(self) -> bool {
        self.fixed.is_none() && self.op.operand() != Operand::None
    }
}

/// Makes a handler call a symbol's value instead, once that is no longer the built-in procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Guard {
    /// The symbol.
    pub symbol: Value,
    /// The built-in procedure.
    pub original: Value,
    /// Whether the operation has a second operand, in `RIGHT`.
    pub binary: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handler {
    pub steps: Vec<Step>,
    pub guard: Option<Guard>,
}

const JUMP_WORDS: usize = 2;
const FIXED_OPERAND_WORDS: usize = 2;
const GUARD_WORDS: usize = 9;

/// The words that fetch the rib's operand for a step. On the classic board, they count the way into the handler too.
fn operand_words(board: Board, is_first: bool) -> usize {
    match (board, is_first) {
        (_, true) => 2,
        (Board::Flat, false) => 5,
        (Board::Classic, false) => 6,
    }
}

/// The line that puts a value in D.
pub fn load(value: Value, expression: String) -> String {
    format!("{} {expression}", if value.is_integer() { "high_number" } else { "number" })
}

impl Handler {
    pub fn single(op: Op) -> Self {
        Handler { steps: vec![Step { op, fixed: None }], guard: None }
    }

    /// Whether the assembly has it already.
    pub fn is_built_in(&self) -> bool {
        matches!((&self.steps[..], self.guard), ([Step { fixed: None, .. }], None))
    }

    /// Whether, on the classic board, it needs the rib's operand later than at its start.
    pub fn saves_operand(&self) -> bool {
        self.steps
            .iter()
            .enumerate()
            .any(|(index, step)| step.uses_rib() && (index > 0 || step.op.is_branch()))
    }

    pub fn is_possible(&self) -> bool {
        let Some((last, first)) = self.steps.split_last() else { return false };
        first.iter().all(|step| step.op.step_words().is_some())
            && self.steps.iter().filter(|step| step.uses_rib()).count() <= 1
            && self.steps.iter().all(|step| step.fixed.is_none() || step.op.operand() == Operand::InRegister)
            && (self.guard.is_none() || matches!(last.op.operand(), Operand::None | Operand::Then))
    }

    /// How many steps it does itself before it can jump to another fused handler for the rest, if it can.
    pub fn shared_tail(&self, exists: impl Fn(&[Step]) -> bool) -> Option<usize> {
        // A handler that reads its operand first relies on the address that dispatch leaves in D.
        (1..self.steps.len().saturating_sub(1))
            .find(|&own| self.guard.is_none() && !self.steps[own].uses_rib() && exists(&self.steps[own..]))
    }

    /// The words of the `step.` macro, if the handler is one such step with a fixed operand. It then does the
    /// step itself, and is as fast as the handler that reads the operand from the rib.
    fn lone_step_words(&self) -> Option<usize> {
        if let [Step { op, fixed: Some(_) }] = self.steps[..] { op.step_words() } else { None }
    }

    /// The words of ROM that it adds to the VM.
    pub fn words(&self, board: Board, shared_tail: Option<usize>) -> usize {
        if self.is_built_in() {
            return 0;
        }
        let own = shared_tail.unwrap_or(self.steps.len() - 1);
        let steps = self.steps[..own].iter().enumerate().map(|(index, step)| {
            let operand = match step.fixed {
                Some(_) => FIXED_OPERAND_WORDS,
                None if !step.uses_rib() => 0,
                None => operand_words(board, index == 0),
            };
            operand + step.op.step_words().unwrap_or(0)
        });
        let last_is_fixed = shared_tail.is_none() && self.steps[own].fixed.is_some();
        let ends_with_operand =
            board == Board::Classic && self.steps[own..].iter().any(|step| step.uses_rib());
        steps.sum::<usize>()
            + usize::from(ends_with_operand) * 2 * JUMP_WORDS
            + usize::from(last_is_fixed) * FIXED_OPERAND_WORDS
            + usize::from(self.guard.is_some()) * GUARD_WORDS
            + self.lone_step_words().unwrap_or(0)
            + JUMP_WORDS
    }

    /// Its body, as calls of the macros in `asm/steps.asm`. `tail` is [`Self::shared_tail`] with that handler's label.
    pub fn lines(&self, tail: Option<(usize, String)>, expression: impl Fn(Value) -> String) -> Vec<String> {
        let load = |value: Value| load(value, expression(value));
        let own = tail.as_ref().map_or(self.steps.len() - 1, |tail| tail.0);
        let mut lines = Vec::new();
        for (index, step) in self.steps[..own].iter().enumerate() {
            lines.extend(step.fixed.map(load));
            if step.uses_rib() {
                lines.push(if index == 0 { "operand_at_start" } else { "operand" }.into());
            }
            lines.push(format!("step.{}", step.op.label()));
        }

        let last = self.steps[own];
        let label = last.op.label();
        match (tail, self.guard, last.fixed) {
            (Some((_, rest)), ..) => lines.push(format!("goto {rest}")),
            (_, Some(guard), _) => {
                let routine = if last.op.is_branch() { "test" } else { "redefined" };
                let count = if guard.binary { "two" } else { "one" };
                let (symbol, original) = (expression(guard.symbol), expression(guard.original));
                lines.push(format!("guard {symbol}, {original}, {label}, {routine}_with_{count}"));
            }
            (.., Some(value)) if self.lone_step_words().is_some() => {
                lines.extend([load(value), format!("step.{label}"), "goto next".into()])
            }
            (.., Some(value)) => lines.extend([load(value), format!("goto {label} + WITH_OPERAND")]),
            _ if last.uses_rib() && !last.op.is_branch() => {
                lines.push(format!("goto {label} - WITHOUT_ADDRESS"))
            }
            _ => lines.push(format!("goto {label}")),
        }
        lines
    }
}
