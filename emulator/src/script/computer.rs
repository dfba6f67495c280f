//! The machine as a script sees it: variables, and a clock that never stops for a halt.

use std::rc::Rc;

use hack_assembler::{Board, Diagnostic, Image};

use super::variable::Variable;
use crate::map::classic;
use crate::{Cpu, Engine, Machine, Stop, Watchpoint};

/// What ends a run early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Alarm {
    /// The PC comes to this address.
    Arrival(u16),
    /// The word at this address may have changed.
    Touch(u16),
}

pub(super) struct Computer {
    machine: Machine,
    image: Rc<Image>,
    engine: Engine,
    /// The `ticktock`s since the last `load`.
    time: u64,
    /// The alarm and the program's end, as the machine was last told to stop at them.
    stops: Option<(Option<Alarm>, u16)>,
    /// Whether the PC has come to the program's end, and so has a right to be in the zeros after it.
    has_ended: bool,
}

impl Computer {
    pub(super) fn new(image: Rc<Image>, engine: Engine) -> Self {
        let mut machine = Machine::new(&image);
        machine.set_engine(engine);
        machine.allow_running_off_the_end();
        Computer { machine, image, engine, time: 0, stops: None, has_ended: false }
    }

    /// As in the course's emulator, a new program finds the RAM as the old one left it.
    pub(super) fn load(&mut self, image: Rc<Image>) {
        let old = std::mem::replace(self, Computer::new(image, self.engine)).machine;
        if old.board() == Board::Classic && self.machine.board() == Board::Classic {
            for (address, &word) in (0..=classic::KEYBOARD).zip(old.memory()).filter(|(_, word)| **word != 0)
            {
                self.machine.write(address, word).expect("the boards are alike");
            }
        }
    }

    pub(super) fn get(&self, variable: Variable) -> Result<i64, String> {
        let cpu = self.machine.cpu();
        let word = match variable {
            Variable::Time => return Ok(self.time as i64),
            Variable::A => cpu.a,
            Variable::D => cpu.d,
            Variable::Pc => cpu.pc,
            Variable::Ram(address) => self.machine.read(address).ok_or_else(|| no_ram(address))?,
            Variable::Rom(address @ ..0x8000) => self.machine.fetch(address),
            Variable::Rom(address) => return Err(no_rom(address)),
        };
        Ok((word as i16).into())
    }

    pub(super) fn set(&mut self, variable: Variable, value: i64) -> Result<(), String> {
        let (cpu, word) = (self.machine.cpu(), value as u16);
        match variable {
            Variable::A => self.machine.set_cpu(Cpu { a: word, ..cpu }),
            Variable::D => self.machine.set_cpu(Cpu { d: word, ..cpu }),
            Variable::Pc if value < 0 => return Err("the PC's range is 0 to 32767".to_owned()),
            Variable::Pc => {
                self.has_ended = word == self.machine.program_end();
                self.machine.set_cpu(Cpu { pc: word, ..cpu });
            }
            Variable::Ram(address) => self.machine.write(address, word).map_err(|_| no_ram(address))?,
            Variable::Rom(address) => self.machine.write_rom(address, word).map_err(|_| no_rom(address))?,
            Variable::Time => unreachable!("the parser refuses to set the time"),
        }
        Ok(())
    }

    pub(super) fn clear_ram(&mut self) {
        self.machine.clear_ram();
    }

    /// Runs `count` instructions, or fewer if the alarm goes off, and says how many.
    pub(super) fn tick(&mut self, count: u64, alarm: Option<Alarm>) -> Result<u64, Diagnostic> {
        let program_end = self.machine.program_end();
        if self.stops.replace((alarm, program_end)) != Some((alarm, program_end)) {
            let (breakpoint, watchpoint) = match alarm {
                None => (None, None),
                Some(Alarm::Arrival(address)) => (Some(address), None),
                // Reading a device changes its word too.
                Some(Alarm::Touch(address)) => {
                    (None, Some(Watchpoint { address, read: self.image.board == Board::Flat, write: true }))
                }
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
        self.time = self.time.saturating_add(done);
        Ok(done)
    }
}

fn no_ram(address: u16) -> String {
    format!("there is no RAM[{address}]: memory ends at 24576, the keyboard")
}

fn no_rom(address: u16) -> String {
    format!("there is no ROM[{address}]")
}
