//! `hack debug`. docs/debugger.md is its manual.

mod files;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use crate::options::MachineOptions;
use crate::report::Report;
use hack_debugger::{Answer, Debugger, Loaded};
use hack_views::debug::{Session, full_screen, plain};
use hack_views::streams;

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
        let mut files = files::Files { file: &self.file, options, program };
        let mut session = Session::open(&mut files, options.settings(&machine), &machine, is_full_screen)?;
        let (mut debugger, answers) =
            Debugger::new(target, script, session.with_timer(machine), options.max_cycles);
        for warning in warnings {
            if is_full_screen {
                session.greetings.push(Answer::Text(warning));
            } else {
                writeln!(io::stderr(), "{warning}").ok();
            }
        }
        session.greetings.extend(answers);

        let start = Instant::now();
        let run = if is_full_screen { full_screen::run } else { plain::run };
        let result = run(&mut debugger, &mut session);
        let flushed = debugger.flush_disk();
        let reported = report.write(debugger.machine(), start.elapsed(), false);
        result.and(flushed).and(reported).map(|()| ExitCode::SUCCESS)
    }
}
