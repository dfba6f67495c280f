//! Loops. Nearly all hold nothing but `ticktock`, and the engine takes those in one piece.

use std::ops::Range;
use std::rc::Rc;

use hack_assembler::Diagnostic;

use super::{Player, Ticks};
use crate::Machine;
use crate::script::parser::{Action, Command, Condition};

/// The cycles that one loop with no count may run.
const OPEN_LOOP_LIMIT: u64 = 50_000_000;

/// A loop's body, or the whole script.
#[derive(Clone)]
pub(super) struct Block {
    pub commands: Rc<[Command]>,
    /// Which of them comes next.
    pub next: usize,
    turns: Turns,
    span: Range<usize>,
    /// The limit on cycles that holds again after it.
    outer_last_cycle: u64,
}

/// How often a block is gone through after this time.
#[derive(Clone, Copy)]
pub(super) enum Turns {
    Left(u64),
    While(Condition),
}

impl Block {
    pub(super) fn whole(commands: Rc<[Command]>) -> Self {
        Block { commands, next: 0, turns: Turns::Left(0), span: 0..0, outer_last_cycle: u64::MAX }
    }
}

impl Player {
    /// A loop is entered at its end, where it is decided whether it takes a turn.
    pub(super) fn enter(&mut self, body: &Rc<[Command]>, turns: Turns, span: &Range<usize>) {
        let (commands, span) = (Rc::clone(body), span.clone());
        self.blocks.push(Block {
            commands,
            next: body.len(),
            turns,
            span,
            outer_last_cycle: self.last_cycle,
        });
    }

    /// The same for a loop that has no count.
    pub(super) fn enter_open(&mut self, body: &Rc<[Command]>, turns: Turns, span: &Range<usize>) {
        self.enter(body, turns, span);
        self.last_cycle = self.max_cycles.unwrap_or(self.last_cycle.min(self.cycles + OPEN_LOOP_LIMIT));
    }

    pub(super) fn end_turn(&mut self, machine: &Machine) -> Result<(), Diagnostic> {
        let Some(block) = self.blocks.last_mut() else { return Ok(()) };
        let (length, span) = (block.commands.len() as u64, block.span.clone());
        let goes_on = match block.turns {
            Turns::Left(left) => left > 0,
            Turns::While(condition) => {
                condition.is_true(machine, self.time).map_err(|message| self.script.error(&span, message))?
            }
        };
        if !goes_on {
            self.last_cycle = block.outer_last_cycle;
            self.blocks.pop();
            return Ok(());
        }

        let only_ticks =
            length > 0 && block.commands.iter().all(|command| matches!(command.action, Action::Ticktock));
        let ticks = |count, condition| Some(Ticks { count, condition, span: span.clone() });
        match &mut block.turns {
            Turns::Left(left) if only_ticks => {
                self.owed = ticks(std::mem::take(left).saturating_mul(length), None)
            }
            Turns::Left(left) => (*left, block.next) = (*left - 1, 0),
            Turns::While(condition) if only_ticks && length == 1 => {
                self.owed = ticks(u64::MAX, Some(*condition))
            }
            Turns::While(_) => block.next = 0,
        }
        self.count_command(&span)
    }
}
