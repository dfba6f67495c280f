//! Loops. Nearly all hold nothing but `ticktock`, and the engine takes those in one piece.

use std::ops::Range;

use super::{Break, Runner};
use crate::script::Failure;
use crate::script::computer::Alarm;
use crate::script::parser::{Action, Command, Condition, Operand};
use crate::script::variable::Variable;

/// The cycles that one loop with no count may run.
const OPEN_LOOP_LIMIT: u64 = 50_000_000;

impl<'a> Runner<'a> {
    pub(super) fn open_loop(
        &mut self,
        run: impl FnOnce(&mut Self) -> Result<(), Break>,
    ) -> Result<(), Break> {
        let outer = self.last_cycle;
        self.last_cycle = self.options.max_cycles.unwrap_or(outer.min(self.cycles + OPEN_LOOP_LIMIT));
        run(self)?;
        self.last_cycle = outer;
        Ok(())
    }

    pub(super) fn repeat(
        &mut self,
        count: u64,
        body: &'a [Command],
        span: &Range<usize>,
    ) -> Result<(), Break> {
        if !body.is_empty() && body.iter().all(|command| matches!(command.action, Action::Ticktock)) {
            return self.tick(count.saturating_mul(body.len() as u64), None, span);
        }
        for _ in 0..count {
            self.count_command(span)?;
            self.block(body)?;
        }
        Ok(())
    }

    pub(super) fn repeat_while(
        &mut self,
        condition: &Condition,
        body: &'a [Command],
        span: &Range<usize>,
    ) -> Result<(), Break> {
        let only_ticks = matches!(body, [Command { action: Action::Ticktock, .. }]);
        let alarm = alarm(condition).filter(|_| only_ticks);
        while self.holds(condition).map_err(|message| self.script.error(span, message))? {
            self.count_command(span)?;
            match alarm {
                Some(_) => self.tick(u64::MAX, alarm, span)?,
                None => self.block(body)?,
            }
        }
        Ok(())
    }

    /// Runs `count` instructions; with an alarm, any number up to the one that sets it off.
    pub(super) fn tick(
        &mut self,
        mut count: u64,
        alarm: Option<Alarm>,
        span: &Range<usize>,
    ) -> Result<(), Break> {
        while count > 0 {
            let stride =
                if self.breakpoints.is_empty() { count } else { 1 }.min(self.last_cycle - self.cycles);
            if stride == 0 {
                return Err(Break::OutOfCycles(span.clone()));
            }
            let done = self
                .computer
                .tick(stride, alarm)
                .map_err(|fault| Failure::in_run(self.script.mark(fault, span, "while this ran"), None))?;
            self.cycles += done;
            self.idle_commands = 0;
            count = if alarm.is_some() { 0 } else { count - done };
            self.check_breakpoints()?;
        }
        Ok(())
    }

    fn holds(&self, condition: &Condition) -> Result<bool, String> {
        let value = |operand| match operand {
            Operand::Variable(variable) => self.computer.get(variable),
            Operand::Number(number) => Ok(number),
        };
        Ok((condition.holds)(value(condition.left)?.cmp(&value(condition.right)?)))
    }
}

/// The only event that can end a loop, if there is just one.
fn alarm(condition: &Condition) -> Option<Alarm> {
    let is_inequality = [-1, 1].iter().all(|side| (condition.holds)(side.cmp(&0)));
    match (condition.left, condition.right) {
        (Operand::Variable(Variable::Ram(address)), Operand::Number(_)) => Some(Alarm::Touch(address)),
        (Operand::Variable(Variable::Pc), Operand::Number(address)) if is_inequality => {
            Some(Alarm::Arrival(address as u16))
        }
        _ => None,
    }
}
