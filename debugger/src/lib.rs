//! The debugger itself: commands in, and answers out. All that it needs of the world comes through a [`Host`].
//!
//! [`commands::execute`] takes a line, and gives an [`Answer`], which can be looked into or put into words.

#![allow(missing_docs, reason = "a part of the commands, whose manual is the documented interface")]

mod answer;
mod assign;
mod breakpoints;
pub mod commands;
mod displays;
pub mod examine;
mod expression;
pub mod frames;
mod functions;
mod help;
mod keys;
pub mod listing;
mod margin;
mod motion;
pub mod observe;
mod probe;
mod restart;
pub mod scheme;
mod script;
mod target;
mod wording;

use std::rc::Rc;

use anyhow::Context;
use hack_emulator::Machine;
use hack_emulator::debug::Timeline;
use hack_emulator::script::Stepper;

pub use self::answer::{Answer, Arrival, Cause, Displayed, Hit, Reason};
use self::breakpoints::Points;
use self::displays::Displays;
use self::listing::Focus;
pub use self::margin::Marker;
pub use self::target::Target;

/// What the debugger asks of whoever runs it, in the course of one command.
pub trait Host {
    /// Shows an answer, or the part of one that cannot wait for the command's end.
    fn tell(&mut self, debugger: &Debugger, answer: Answer);

    /// Shows what the machine has sent to its TTY.
    fn tty(&mut self, bytes: &[u8]);

    /// Whether a person sees the screen and can press keys while the machine runs.
    fn is_watched(&self) -> bool;

    /// The cycle that a machine, which is now at `cycle`, may run to. `None` if it may run at full speed.
    fn due(&mut self, cycle: u64) -> Option<u64>;

    /// Is called often while the machine runs, to show it and give it keys. Says whether it must stop.
    fn attend(&mut self, debugger: &mut Debugger, rest: Rest) -> anyhow::Result<bool>;

    /// Whether the user has asked to stop, at a time when the machine is in no state to be shown.
    fn is_interrupted(&mut self) -> bool;

    /// The screen's pixels as rows of text.
    fn draw_screen(&self, machine: &Machine) -> Vec<String>;

    /// The keys that type a character.
    fn character_keys(&self, character: char) -> Vec<u16>;

    /// The code that the machine gets for a key.
    fn key_code(&self, code: u16) -> u16;

    /// A machine with the program, just switched on.
    fn new_machine(&mut self) -> anyhow::Result<Machine>;

    /// The program as its files have it now, and a machine for it.
    fn read_again(&mut self) -> anyhow::Result<(Loaded, Machine)>;
}

/// What has been read from the file that is to be debugged.
pub struct Loaded {
    pub target: Target,
    pub script: Option<Stepper>,
    pub warnings: Vec<String>,
}

/// How long a running machine can do without the host's time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    None,
    Brief,
    UntilKey,
}

pub struct Debugger {
    pub target: Rc<Target>,
    pub timeline: Timeline,
    script: Option<Stepper>,
    max_cycles: Option<u64>,
    points: Points,
    displays: Displays,
    /// Where a `list` with no argument goes on.
    next_listing: Option<Focus>,
    /// The move that the host has interrupted.
    unfinished: Option<motion::Goal>,
    /// The address that the last `x` started at.
    pub examined: u16,
    pub has_quit: bool,
}

impl Debugger {
    /// Gives the debugger, and what the script has to say at its start if there is one.
    pub fn new(
        target: Target,
        script: Option<Stepper>,
        machine: Machine,
        max_cycles: Option<u64>,
    ) -> (Self, Vec<Answer>) {
        let mut debugger = Debugger {
            target: Rc::new(target),
            script,
            timeline: Timeline::new(machine),
            max_cycles,
            points: Points::default(),
            displays: Displays::default(),
            next_listing: None,
            unfinished: None,
            examined: 0,
            has_quit: false,
        };
        let answers = debugger.start_script();
        (debugger, answers)
    }

    pub fn has_script(&self) -> bool {
        self.script.is_some()
    }

    pub fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    /// Whether the machine has gone back, and has not yet caught up.
    pub fn is_in_the_past(&self) -> bool {
        self.machine().cycles() < self.machine().frontier()
    }

    pub fn flush_disk(&mut self) -> anyhow::Result<()> {
        self.timeline.machine_mut().flush_disk().context("cannot write to the disk")
    }
}
