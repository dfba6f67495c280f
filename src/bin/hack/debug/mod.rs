//! `hack debug`. docs/debugger.md is its manual.
//!
//! `logic` is the debugger itself. `plain` and `view` are its two ways to use a terminal, and `system` gives it
//! the rest of the computer: files, the clock, signals and a window.

mod files;
mod logic;
mod plain;
mod system;
mod view;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use self::logic::{Answer, Debugger, Loaded};
use self::system::System;
use crate::options::MachineOptions;
use crate::report::Report;
use crate::streams;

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

        // The view would hide what went to standard error, so it shows the warnings itself.
        let colour = !is_full_screen && streams::takes_colour(&io::stderr());
        let (program, Loaded { target, script, warnings }) = files::read(&self.file, options, colour)?;
        let machine = options.build(&program)?;
        let report = Report::prepare(options, &program, &machine)?;
        let mut system = System::open(&self.file, options, program, &machine, is_full_screen)?;
        let (mut debugger, answers) =
            Debugger::new(target, script, system.with_timer(machine), options.max_cycles);
        for warning in warnings {
            if is_full_screen {
                system.greetings.push(Answer::Text(warning));
            } else {
                writeln!(io::stderr(), "{warning}").ok();
            }
        }
        system.greetings.extend(answers);

        let start = Instant::now();
        let run = if is_full_screen { view::run } else { plain::run };
        let result = run(&mut debugger, &mut system);
        let flushed = debugger.flush_disk();
        let reported = report.write(debugger.machine(), start.elapsed(), false);
        result.and(flushed).and(reported).map(|()| ExitCode::SUCCESS)
    }
}
