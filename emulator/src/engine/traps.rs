//! The addresses at which a fast engine must hand over to the plain one.

use std::ops::RangeInclusive;

use hack_assembler::Board;

use crate::Watchpoint;
use crate::cpu::Instruction;
use crate::memory::{Memory, PerAddress, per_address};

const DEVICE_READ: u8 = 1 << 0;
const DEVICE_WRITE: u8 = 1 << 1;
const WATCH_READ: u8 = 1 << 2;
const WATCH_WRITE: u8 = 1 << 3;
const BREAKPOINT: u8 = 1 << 4;
const OUTSIDE: u8 = 1 << 5;

pub(crate) struct Traps {
    flags: PerAddress<u8>,
    breakpoints: Vec<u16>,
    watchpoints: Vec<Watchpoint>,
    whole_rom_is_program: bool,
    /// The word of RAM that a console on the classic board writes its characters to.
    pub tty: Option<u16>,
}

impl Traps {
    pub fn new(memory: &Memory) -> Self {
        let (breakpoints, watchpoints) = Default::default();
        let tty = memory.console().map(|console| console.tty);
        let mut traps =
            Traps { flags: per_address(0), breakpoints, watchpoints, whole_rom_is_program: false, tty };
        tty.into_iter().for_each(|tty| traps.mark(tty..=tty, DEVICE_WRITE));
        traps.mark(Self::not_ram(memory.board, false), DEVICE_READ);
        traps.mark(Self::not_ram(memory.board, true), DEVICE_WRITE);
        traps.fence_program(memory);
        traps
    }

    /// The addresses at which a read, or a write, is not that of plain memory.
    pub fn not_ram(board: Board, writing: bool) -> RangeInclusive<u16> {
        let design = board.design();
        let first = design.devices.as_ref().map_or(design.keyboard.address, |devices| devices.timer);
        match (design.has_one_address_space, writing) {
            // Nothing lies above the keyboard.
            (false, _) => first..=u16::MAX,
            // The ROM follows the keyboard.
            (true, true) => first..=design.rom.end - 1,
            (true, false) => first..=design.keyboard.address,
        }
    }

    pub fn open_whole_rom(&mut self, memory: &Memory) {
        self.whole_rom_is_program = true;
        self.fence_program(memory);
    }

    /// Marks where the PC may not go: the ROM after the program, and on the classic board all after that.
    pub fn fence_program(&mut self, memory: &Memory) {
        self.flags.iter_mut().for_each(|flags| *flags &= !OUTSIDE);
        let design = memory.design();
        let first = if self.whole_rom_is_program { design.rom.end } else { memory.program_end() };
        let last = if design.has_one_address_space { design.rom.end - 1 } else { u16::MAX };
        self.mark(first..=last, OUTSIDE);
    }

    /// Returns whether they have changed.
    pub fn set_breakpoints(&mut self, addresses: &[u16]) -> bool {
        let old = std::mem::replace(&mut self.breakpoints, addresses.to_vec());
        old.iter().for_each(|&address| self.flags[usize::from(address)] &= !BREAKPOINT);
        addresses.iter().for_each(|&address| self.flags[usize::from(address)] |= BREAKPOINT);
        old != addresses
    }

    /// Returns whether they have changed.
    pub fn set_watchpoints(&mut self, watchpoints: &[Watchpoint]) -> bool {
        let old = std::mem::replace(&mut self.watchpoints, watchpoints.to_vec());
        old.iter().for_each(|watch| self.flags[usize::from(watch.address)] &= !(WATCH_READ | WATCH_WRITE));
        for watch in watchpoints {
            self.flags[usize::from(watch.address)] |= watch_flags(watch.read, watch.write);
        }
        old != watchpoints
    }

    /// The instruction at an address, unless a fast engine may not run it, whatever the registers hold.
    pub fn instruction_at(&self, pc: u16, memory: &Memory) -> Option<Instruction> {
        let instruction = Instruction(memory.fetch(pc));
        let runs_off = !instruction.always_jumps() && self.is_outside(pc.wrapping_add(1));
        (!self.stops_fetch(pc) && !runs_off).then_some(instruction)
    }

    pub fn stops_fetch(&self, pc: u16) -> bool {
        self.has(pc, BREAKPOINT | OUTSIDE)
    }

    /// The flags at which an instruction's use of M is for the plain engine.
    #[inline(always)]
    fn flags_that_stop(instruction: Instruction) -> u8 {
        (u8::from(instruction.reads_m()) * (DEVICE_READ | WATCH_READ))
            | (u8::from(instruction.writes_m()) * (DEVICE_WRITE | WATCH_WRITE))
    }

    #[inline(always)]
    pub fn stops(&self, instruction: Instruction, address: u16) -> bool {
        self.has(address, Self::flags_that_stop(instruction))
    }

    /// Whether a jump that is taken is for the plain engine.
    pub fn stops_jump(&self, instruction: Instruction, pc: u16, target: u16, memory: &Memory) -> bool {
        self.is_outside(target) || instruction.only_jumps() && memory.is_halt(pc, target)
    }

    /// The addresses from the first to the last word at which an instruction would meet a watchpoint.
    #[cfg(target_arch = "x86_64")]
    pub fn watched_span(&self, instruction: Instruction) -> Option<RangeInclusive<u16>> {
        let addresses = self.watchpoints.iter().map(|watch| watch.address);
        let met = addresses.filter(|&at| self.is_watched(at, instruction.reads_m(), instruction.writes_m()));
        Some(met.clone().min()?..=met.max()?)
    }

    fn has(&self, address: u16, flags: u8) -> bool {
        self.flags[usize::from(address)] & flags != 0
    }

    pub fn is_outside(&self, address: u16) -> bool {
        self.has(address, OUTSIDE)
    }

    pub fn is_breakpoint(&self, address: u16) -> bool {
        self.has(address, BREAKPOINT)
    }

    pub fn is_watched(&self, address: u16, read: bool, write: bool) -> bool {
        self.has(address, watch_flags(read, write))
    }

    fn mark(&mut self, addresses: RangeInclusive<u16>, flag: u8) {
        let addresses = usize::from(*addresses.start())..usize::from(*addresses.end()) + 1;
        self.flags[addresses].iter_mut().for_each(|flags| *flags |= flag);
    }
}

fn watch_flags(read: bool, write: bool) -> u8 {
    (u8::from(read) * WATCH_READ) | (u8::from(write) * WATCH_WRITE)
}
