//! The machine as a script sees it: a clock that never stops for a halt.

use std::rc::Rc;

use hack_assembler::{Diagnostic, Image};

use super::parser::{Condition, Operand};
use super::variable::Variable;
use crate::{Engine, Machine, Stop, Watchpoint};

/// What ends a run early.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Alarm {
    /// The PC comes to this address.
    Arrival(u16),
    /// The word at this address may have changed.
    Touch(u16),
}

pub(super) struct Computer {
    pub machine: Machine,
    image: Rc<Image>,
    engine: Engine,
    /// The alarm and the program's end, as the machine was last told to stop at them.
    stops: Option<(Option<Alarm>, u16)>,
    /// Whether the PC has come to the program's end, and so has a right to be in the zeros after it.
    has_ended: bool,
    /// Where the last run left the PC.
    last_pc: u16,
}

impl Computer {
    pub(super) fn new(image: Rc<Image>, engine: Engine) -> Self {
        let mut machine = Machine::new(&image);
        machine.set_engine(engine);
        machine.allow_running_off_the_end();
        let last_pc = machine.cpu().pc;
        let has_ended = image.words.is_empty();
        Computer { machine, image, engine, stops: None, has_ended, last_pc }
    }

    /// As in the course's emulator, a new program finds the RAM as the old one left it.
    pub(super) fn load(&mut self, image: Rc<Image>) {
        let old = std::mem::replace(self, Computer::new(image, self.engine)).machine;
        let design = old.board().design();
        if old.board() == self.machine.board() && !design.has_one_address_space {
            for (address, &word) in
                (0..=design.last_address).zip(old.memory()).filter(|(_, word)| **word != 0)
            {
                self.machine.write(address, word).expect("the boards are alike");
            }
        }
    }

    /// Runs `count` instructions, or fewer if the condition may have failed, and says how many.
    pub(super) fn tick(&mut self, count: u64, condition: Option<Condition>) -> Result<u64, Diagnostic> {
        let alarm = condition.and_then(alarm);
        let count = if condition.is_some() && alarm.is_none() { 1 } else { count };
        let program_end = self.machine.program_end();
        if self.machine.cpu().pc != self.last_pc {
            self.has_ended = self.machine.cpu().pc == program_end;
        }
        if self.stops.replace((alarm, program_end)) != Some((alarm, program_end)) {
            let (breakpoint, watchpoint) = match alarm {
                None => (None, None),
                Some(Alarm::Arrival(address)) => (Some(address), None),
                // Reading a device changes its word too.
                Some(Alarm::Touch(address)) => (
                    None,
                    Some(Watchpoint {
                        address,
                        read: self.image.board.design().devices.is_some(),
                        write: true,
                    }),
                ),
            };
            self.machine.set_breakpoints(&[breakpoint.as_slice(), &[program_end]].concat());
            self.machine.set_watchpoints(watchpoint.as_slice());
        }
        let (start, cycles) = (self.machine.instructions(), self.machine.cycles_per_instruction());
        let mut end = start.saturating_add(count).saturating_mul(cycles);
        let done = loop {
            let stop = self.machine.run_unattended(end);
            let pc = self.machine.cpu().pc;
            self.has_ended |= pc == program_end;
            match stop {
                // Even the zeros have run out, so the rest of the time passes with nothing to do.
                Stop::Fault(fault) if fault.is_end() && self.has_ended => break count,
                Stop::Fault(fault) if fault.is_end() => {
                    let message =
                        "the PC left the program by a jump, and has run through the zeros to the ROM's end";
                    return Err(Diagnostic::error(message));
                }
                Stop::Fault(fault) => return Err(fault.diagnostic(&self.image, &self.machine)),
                Stop::Limit => break count,
                Stop::Breakpoint if alarm != Some(Alarm::Arrival(pc)) => {}
                // A halt is a loop of one or two instructions, so whole turns of it can be left out.
                Stop::Halted if alarm != Some(Alarm::Arrival(pc)) => {
                    end = self.machine.cycles() + (end - self.machine.cycles()) % (2 * cycles);
                }
                _ => break self.machine.instructions() - start,
            }
        };
        self.machine.take_output();
        self.last_pc = self.machine.cpu().pc;
        Ok(done)
    }
}

/// The only event that can end a loop, if there is just one.
fn alarm(condition: Condition) -> Option<Alarm> {
    let is_inequality = [-1, 1].iter().all(|side| (condition.holds)(side.cmp(&0)));
    match (condition.left, condition.right) {
        (Operand::Variable(Variable::Ram(address)), Operand::Number(_)) => Some(Alarm::Touch(address)),
        (Operand::Variable(Variable::Pc), Operand::Number(address)) if is_inequality => {
            Some(Alarm::Arrival(address as u16))
        }
        _ => None,
    }
}
