//! `hack debug`. docs/debugger.md is its manual.
//!
//! `logic` is the debugger itself. `plain` and `view` are its two ways to use a terminal, and `system` gives it
//! the rest of the computer: files, the clock, signals and a window.

mod logic;
mod plain;
mod system;
mod view;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use self::logic::Debugger;
use self::system::System;
use crate::options::MachineOptions;
use crate::report::Report;

#[derive(clap::Args)]
pub struct Debug {
    /// A .scm, .asm, .hack or .rom file, a .tst script, or the name of a program that ships, such as repl
    file: PathBuf,
    /// In a terminal, give a plain prompt and not the full-screen view
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    options: MachineOptions,
}

impl Debug {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let options = &self.options;
        let is_full_screen = !self.plain
            && io::stdin().is_terminal()
            && io::stdout().is_terminal()
            && std::env::var_os("TERM").is_none_or(|name| name != "dumb");

        let (program, target) = system::read(&self.file, options)?;
        let machine = options.build(&program)?;
        let report = Report::prepare(options, &program, &machine)?;
        let mut system = System::open(&self.file, options, program, &machine, is_full_screen)?;
        let mut debugger = Debugger::new(target, system.with_timer(machine), options.max_cycles);

        let start = Instant::now();
        let run = if is_full_screen { view::run } else { plain::run };
        let result = run(&mut debugger, &mut system);
        let flushed = debugger.flush_disk();
        let reported = report.write(debugger.machine(), start.elapsed(), false);
        result.and(flushed).and(reported).map(|()| ExitCode::SUCCESS)
    }
}
