//! `hack debug`. docs/debugger.md is its manual.

mod breakpoints;
mod commands;
mod examine;
mod expression;
mod keys;
mod listing;
mod motion;
mod plain;
mod probe;
mod scheme;
mod subject;
mod surroundings;
mod view;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::Context;
use hack_emulator::debug::Timeline;
use hack_emulator::{Machine, Timer};

use self::breakpoints::Points;
use self::listing::Focus;
use self::subject::Subject;
use self::surroundings::Surroundings;
use crate::options::MachineOptions;
use crate::program::Program;
use crate::report::Report;

#[derive(clap::Args)]
pub struct Debug {
    /// A .scm, .asm, .hack or .rom file, or the name of a program that ships, such as repl
    file: PathBuf,
    /// In a terminal, give a plain prompt and not the full-screen view
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    options: MachineOptions,
}

/// Where commands come from and answers go: a plain stream, or the full-screen view.
trait Front {
    /// Shows a command's answer.
    fn say(&mut self, text: &str);

    /// Shows what the machine has sent to its TTY.
    fn tty(&mut self, bytes: &[u8]);

    /// Looks after the user while the machine runs, for up to `patience`. Says whether they want it stopped.
    fn attend(&mut self, debugger: &mut Debugger, patience: Duration) -> anyhow::Result<bool>;

    /// Whether the user has asked to stop, at a time when the machine is in no state to be shown.
    fn is_interrupted(&mut self) -> bool;
}

struct Debugger<'a> {
    subject: &'a Subject<'a>,
    options: &'a MachineOptions,
    timeline: Timeline,
    points: Points,
    surroundings: Surroundings,
    /// Where a `list` with no argument goes on.
    next_listing: Option<Focus>,
    /// The address that the last `x` started at.
    examined: u16,
    has_quit: bool,
}

impl Debug {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let options = &self.options;
        let program = Program::load_to_run(&self.file, options.board)?;
        let subject = Subject::new(&program);
        let is_full_screen = !self.plain
            && io::stdin().is_terminal()
            && io::stdout().is_terminal()
            && std::env::var_os("TERM").is_none_or(|name| name != "dumb");

        let machine = options.build(&program)?;
        let report = Report::prepare(options, &program, &machine)?;
        let surroundings = Surroundings::open(options, &machine, is_full_screen)?;
        let mut debugger = Debugger {
            subject: &subject,
            options,
            timeline: start(machine, &surroundings),
            points: Points::default(),
            surroundings,
            next_listing: None,
            examined: 0,
            has_quit: false,
        };

        let start = Instant::now();
        let result = if is_full_screen { view::run(&mut debugger) } else { plain::run(&mut debugger) };
        let flushed = debugger.flush_disk();
        let reported = report.write(debugger.machine(), start.elapsed(), false);
        result.and(flushed).and(reported).map(|()| ExitCode::SUCCESS)
    }
}

fn start(mut machine: Machine, surroundings: &Surroundings) -> Timeline {
    if surroundings.is_watched {
        machine.set_timer(Timer::RealTime);
    }
    Timeline::new(machine)
}

impl Debugger<'_> {
    fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    /// Whether the machine has gone back, and has not yet caught up.
    fn is_in_the_past(&self) -> bool {
        self.machine().cycles() < self.machine().frontier()
    }

    fn flush_disk(&mut self) -> anyhow::Result<()> {
        self.timeline.machine_mut().flush_disk().context("cannot write to the disk")
    }
}
