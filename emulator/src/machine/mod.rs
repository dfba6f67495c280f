//! A whole computer, and what a host can ask of it.

mod bus;
mod history;
mod idle;
mod input;
mod journal;
mod run;

use std::io;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use hack_assembler::{Board, Console, Image};

pub use history::Snapshot;
pub(crate) use journal::{Question, Reply};

use crate::devices::{Clock, Disk, Folder, Keyboard, Storage};
use crate::engine::{Accelerator, Traps};
use crate::memory::Memory;
use crate::{Cpu, Engine, Screen, Timer};
use idle::IdleDetector;
use journal::Journal;

/// A word of memory at which a run stops, after the instruction that touches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Watchpoint {
    /// The word's address.
    pub address: u16,
    /// Whether a read stops the run.
    pub read: bool,
    /// Whether a write stops the run, even one that leaves the word as it was.
    pub write: bool,
}

/// All that decides what a machine does next, apart from what the host gives it.
#[derive(Clone, PartialEq, Eq)]
struct State {
    cpu: Cpu,
    cycles: u64,
    memory: Memory,
    keyboard: Keyboard,
    disk: Disk,
    /// The instruction that took the PC outside the program, if it is there.
    left_from: Option<u16>,
}

impl State {
    fn new(memory: Memory) -> Self {
        let cpu = Cpu { pc: memory.board.rom_start(), ..Cpu::default() };
        let keyboard = Keyboard::new(memory.board);
        State { cpu, cycles: 0, memory, keyboard, disk: Disk::default(), left_from: None }
    }
}

/// A CPU on one of the two boards, with a program in its ROM.
pub struct Machine {
    state: State,
    traps: Traps,
    accelerator: Accelerator,
    idle: IdleDetector,
    journal: Journal,
    clock: Clock,
    folder: Folder,
    output: Vec<u8>,
    /// Whether the host has heard that the key queue is empty.
    asked_for_key: bool,
}

impl Machine {
    /// A machine that has just been switched on, with the fast engine and no disk folder.
    pub fn new(image: &Image) -> Self {
        let memory = Memory::new(image);
        Machine {
            traps: Traps::new(&memory),
            state: State::new(memory),
            accelerator: Accelerator::new(Engine::default()),
            idle: IdleDetector::default(),
            journal: Journal::default(),
            clock: Clock::start(Timer::default()),
            folder: Folder::default(),
            output: Vec::new(),
            asked_for_key: false,
        }
    }

    /// Switches the machine off and on. Its ROM and settings stay; earlier snapshots are of no more use.
    pub fn reset(&mut self) {
        // There is no program left to tell of a failure; a host that cares flushes first.
        let _ = self.folder.close_all();
        self.state = State::new(Memory::with_rom(self.board(), self.state.memory.rom.clone()));
        self.journal = Journal::default();
        self.idle.reset();
        self.asked_for_key = false;
    }

    /// Chooses how instructions are run. This changes nothing but the speed.
    pub fn set_engine(&mut self, engine: Engine) {
        self.accelerator = Accelerator::new(engine);
    }

    /// Chooses what drives the timer. Do it before the first snapshot.
    pub fn set_timer(&mut self, timer: Timer) {
        self.clock = Clock::start(timer);
        self.idle.reset();
    }

    /// Makes the timer follow a clock of the caller's, which gives the time since any fixed moment.
    pub fn set_clock(&mut self, now: impl Fn() -> Duration + Send + Sync + RefUnwindSafe + 'static) {
        self.clock = Clock::Real(Arc::new(now));
        self.idle.reset();
    }

    /// Lets the PC run through the zeros after the program, as the course's test scripts expect.
    pub fn allow_running_off_the_end(&mut self) {
        self.traps.open_whole_rom(&self.state.memory);
        self.traps_changed();
    }

    /// Replaces the addresses at which a run stops when the PC arrives there.
    pub fn set_breakpoints(&mut self, addresses: &[u16]) {
        if self.traps.set_breakpoints(addresses) {
            self.traps_changed();
        }
    }

    /// Replaces the words at which a run stops when an instruction touches them.
    pub fn set_watchpoints(&mut self, watchpoints: &[Watchpoint]) {
        if self.traps.set_watchpoints(watchpoints) {
            self.traps_changed();
        }
    }

    /// Gives the machine a disk.
    pub fn set_storage(&mut self, storage: impl Storage + 'static) {
        self.folder.mount(Box::new(storage));
    }

    /// Adds a file that the machine can read with or without a disk folder.
    pub fn add_built_in_file(&mut self, name: &str, contents: impl Into<Arc<[u8]>>) {
        self.folder.add_built_in(name, contents.into());
    }

    /// Writes out the files that are still open. Dropping the machine does too, but cannot tell of a failure.
    pub fn flush_disk(&mut self) -> io::Result<()> {
        self.folder.flush()
    }

    /// Takes the bytes that have gone to the TTY since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// The board.
    pub fn board(&self) -> Board {
        self.state.memory.board
    }

    /// The registers.
    pub fn cpu(&self) -> Cpu {
        self.state.cpu
    }

    /// How many clock cycles have passed.
    pub fn cycles(&self) -> u64 {
        self.state.cycles
    }

    /// How many instructions have been completed.
    pub fn instructions(&self) -> u64 {
        self.state.cycles / self.cycles_per_instruction()
    }

    /// 1 on the classic board, and 2 on the flat one, where fetching takes a cycle of the only bus.
    pub fn cycles_per_instruction(&self) -> u64 {
        self.board().design().cycles_per_instruction
    }

    /// The word that M is at an address, if there is one. A device is not disturbed: it shows what it last gave.
    pub fn read(&self, address: u16) -> Option<u16> {
        self.state.memory.exists(address).then(|| self.state.memory.get(address))
    }

    /// The same as [`read`](Self::read) for all 65,536 addresses at once, with 0 where there is no word.
    pub fn memory(&self) -> &[u16] {
        &self.state.memory.words[..]
    }

    /// The word that the CPU would fetch from an address.
    pub fn fetch(&self, address: u16) -> u16 {
        self.state.memory.fetch(address)
    }

    /// The screen.
    pub fn screen(&self) -> Screen<'_> {
        Screen::new(&self.state.memory)
    }

    /// The status that the program has left for the host. On the classic board it is 0, unless there is a console.
    pub fn exit_status(&self) -> i16 {
        let devices = self.board().design().devices.as_ref();
        let address =
            devices.map(|devices| devices.exit_status).or(self.console().map(|console| console.exit_status));
        address.map_or(0, |address| self.state.memory.get(address) as i16)
    }

    /// The text console that the program keeps on the classic board, if it does, as Scheme's ROMs do.
    pub fn console(&self) -> Option<Console> {
        self.state.memory.console()
    }

    /// How many keys are queued that the program has not yet seen.
    pub fn pending_keys(&self) -> usize {
        self.state.keyboard.pending()
    }

    /// The first address after the program.
    pub(crate) fn program_end(&self) -> u16 {
        self.state.memory.program_end()
    }

    fn traps_changed(&mut self) {
        self.accelerator.forget_code();
        self.idle.reset();
    }

    fn rom_changed(&mut self) {
        self.traps.fence_program(&self.state.memory);
        self.traps_changed();
    }
}
