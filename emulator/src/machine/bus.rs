//! The plain engine: one instruction, with all that it can do on the bus.
//!
//! This is the definition of the machine. The faster engines run only what needs no more than RAM,
//! and leave every other instruction to it.

use hack_assembler::{Design, Devices};

use super::Machine;
use super::journal::{Access, Reply};
use crate::cpu::Instruction;
use crate::{Fault, FaultKind, Stop};

/// The word that a read gave, and whether the read was a poll that told the program nothing new.
struct Reading {
    word: u16,
    is_poll: bool,
}

/// What answers at an address.
enum Part {
    Ram,
    Rom,
    Keyboard,
    Timer,
    Disk(&'static Devices),
}

impl Part {
    fn at(address: u16, design: &'static Design) -> Part {
        match &design.devices {
            _ if address == design.keyboard.address => Part::Keyboard,
            _ if design.shows_rom(address) => Part::Rom,
            Some(devices) if address == devices.timer => Part::Timer,
            Some(devices) if (devices.disk_name..devices.files.end).contains(&address) => Part::Disk(devices),
            _ => Part::Ram,
        }
    }
}

impl Machine {
    /// Runs one instruction, which ends at cycle `end`, unless there is a reason to stop before it.
    pub(super) fn step(&mut self, end: u64) -> Option<Stop> {
        let (pc, address) = (self.state.cpu.pc, self.state.cpu.a);
        let instruction = Instruction(self.state.memory.fetch(pc));
        if let Some(stop) = self.stop_before(instruction) {
            return Some(stop);
        }

        self.state.cycles = end;
        let old = self.state.memory.get(address);
        let reading = instruction.reads_m().then(|| self.bus_read(address));
        let out = self.state.cpu.execute(instruction, reading.as_ref().map_or(0, |reading| reading.word));
        if instruction.writes_m() {
            self.bus_write(address, out);
        }
        self.state.left_from = self.traps.is_outside(self.state.cpu.pc).then_some(pc);

        let written = instruction.writes_m();
        if self.traps.is_watched(address, instruction.reads_m(), written) {
            Some(Stop::Watchpoint { instruction: pc, address, old, written })
        } else if instruction.only_jumps() && self.state.memory.is_halt(pc, self.state.cpu.pc) {
            Some(Stop::Halted)
        } else if self.traps.is_breakpoint(self.state.cpu.pc) {
            Some(Stop::Breakpoint)
        } else if reading.is_some_and(|reading| reading.is_poll) {
            self.idle.poll(&self.state).map(Stop::Waiting)
        } else {
            None
        }
    }

    fn stop_before(&mut self, instruction: Instruction) -> Option<Stop> {
        let state = &self.state;
        let (pc, address) = (state.cpu.pc, state.cpu.a);
        let fault = |instruction, kind| Some(Stop::Fault(Fault { instruction, kind }));
        if self.traps.is_outside(pc) {
            let ran_off = pc == state.memory.program_end() || state.left_from == Some(pc.wrapping_sub(1));
            let kind = if ran_off { FaultKind::End(pc) } else { FaultKind::Jump(pc) };
            fault(state.left_from.unwrap_or(pc), kind)
        } else if instruction.reads_m() && !state.memory.exists(address) {
            fault(pc, FaultKind::Read(address))
        } else if instruction.writes_m() && !state.memory.exists(address) {
            fault(pc, FaultKind::Write(address))
        } else if instruction.reads_m() && address == state.memory.keyboard() && state.keyboard.is_starved() {
            (!std::mem::replace(&mut self.asked_for_key, true)).then_some(Stop::KeyWanted)
        } else {
            None
        }
    }

    fn bus_read(&mut self, address: u16) -> Reading {
        let state = &mut self.state;
        let reading = match Part::at(address, state.memory.design()) {
            Part::Keyboard => {
                let is_poll = state.keyboard.is_settled();
                if !is_poll {
                    self.idle.reset();
                }
                Reading { word: state.keyboard.read(state.cycles), is_poll }
            }
            Part::Timer => self.read_timer(address),
            Part::Disk(devices) => {
                self.idle.reset();
                let question = self.journal.question(state.cycles, Access::Read);
                Reading {
                    word: state.disk.read(devices, address, &mut self.folder, question),
                    is_poll: false,
                }
            }
            Part::Ram | Part::Rom => Reading { word: state.memory.get(address), is_poll: false },
        };
        self.state.memory.set(address, reading.word);
        reading
    }

    fn read_timer(&mut self, address: u16) -> Reading {
        let (cycles, last) = (self.state.cycles, self.state.memory.get(address));
        if !self.clock.is_real() {
            self.idle.time_passes();
            return Reading { word: self.clock.read(cycles), is_poll: false };
        }
        let tick = || Some(self.clock.read(cycles)).filter(|&now| now != last).map(Reply::Time);
        if let Some(Reply::Time(now)) = self.journal.question(cycles, Access::Read).ask(tick) {
            self.idle.time_passes();
            return Reading { word: now, is_poll: false };
        }
        self.idle.timer_was_polled();
        Reading { word: last, is_poll: true }
    }

    fn bus_write(&mut self, address: u16, value: u16) {
        let state = &mut self.state;
        match Part::at(address, state.memory.design()) {
            Part::Keyboard if state.memory.design().devices.is_some() => self.send(value),
            Part::Disk(devices) => {
                self.idle.reset();
                let question = self.journal.question(state.cycles, Access::Write);
                state.disk.write(devices, address, value, &mut self.folder, question);
            }
            Part::Ram => {
                state.memory.set(address, value);
                if self.traps.tty == Some(address) {
                    self.send(value);
                }
            }
            Part::Rom | Part::Keyboard | Part::Timer => {}
        }
    }

    /// Sends a byte to the TTY, unless the machine is going through its past again.
    fn send(&mut self, value: u16) {
        self.idle.reset();
        if self.state.cycles > self.journal.frontier() {
            self.output.push(value as u8);
        }
    }
}
