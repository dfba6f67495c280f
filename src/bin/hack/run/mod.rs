//! `hack run` and `hack repl`.

mod headless;
mod interactive;
mod session;
mod startup_files;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::Context;
use hack_emulator::Machine;

use crate::observe::ObserveOptions;
use crate::options::MachineOptions;
use crate::program::{self, Program};
use crate::report::{self, Report};
use crate::status;
use hack_views::display::{self, text_screen};
use hack_views::record::Recorder;
use hack_views::signals::Signals;
use hack_views::streams;
use hack_views::tty::Tty;
use hack_views::typing::Typist;
use interactive::Interactive;
use session::{Driver, End, Session};

#[derive(clap::Args)]
pub struct Repl {
    /// Scheme files to load first
    #[arg(value_name = "FILE.scm")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: RunOptions,
}

#[derive(clap::Args)]
pub struct Run {
    /// A .scm, .asm, .hack or .rom file, or the name of a program that ships. Without one, lists the names
    file: Option<PathBuf>,
    #[command(flatten)]
    options: RunOptions,
}

#[derive(clap::Args)]
struct RunOptions {
    #[command(flatten)]
    machine: MachineOptions,
    /// Record the screen as an animation
    #[arg(long, value_name = "FILE.gif")]
    record: Option<PathBuf>,
    /// With no display, type each key of standard input this long, in the machine's time, after it is wanted
    #[arg(long, value_name = "MILLISECONDS")]
    key_delay: Option<u32>,
    #[command(flatten)]
    observe: ObserveOptions,
}

impl Repl {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let mut program = Program::load(Path::new(program::REPL), self.options.machine.board)?;
        program.inputs.extend(self.files.iter().cloned());
        let mut machine = self.options.machine.build(&program)?;
        let disk = self.options.machine.disk_folder(&program);
        let typed = match machine.board().design().devices {
            Some(_) => startup_files::load_commands(&self.files, disk.as_deref(), &mut machine)?,
            None => startup_files::contents(&self.files)?,
        };
        self.options.run(&program, machine, &typed)
    }
}

impl Run {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let Some(file) = &self.file else {
            return streams::print(program::list()).map(|()| ExitCode::SUCCESS);
        };
        let program = Program::load_to_run(file, self.options.machine.board)?;
        let machine = self.options.machine.build(&program)?;
        self.options.run(&program, machine, "")
    }
}

impl RunOptions {
    /// Runs a machine to its end, with `typed` as its first keys.
    fn run(&self, program: &Program, mut machine: Machine, typed: &str) -> anyhow::Result<ExitCode> {
        let taken = program.inputs.iter().chain(Report::files(&self.machine)).chain(&self.record);
        let Some(mut observer) = self.observe.start(program, &mut machine, taken.cloned().collect())? else {
            return self.drive(program, machine, typed, &mut Machine::run);
        };
        let status =
            self.drive(program, machine, typed, &mut |machine, limit| observer.run(machine, limit))?;
        observer.finish().map(|()| status)
    }

    fn drive(
        &self,
        program: &Program,
        machine: Machine,
        typed: &str,
        driver: Driver,
    ) -> anyhow::Result<ExitCode> {
        let options = &self.machine;
        let report = Report::prepare(options, program, &machine)?;
        if let Some(path) = &self.record {
            let taken: Vec<_> = program.inputs.iter().chain(Report::files(options)).cloned().collect();
            report::check_output(path, &taken)?;
        }
        let signals = Signals::catch()?;
        let mut display = display::open(&options.settings(&machine), &machine)?;
        let mut session = Session {
            typist: Typist::new(machine.board(), typed, display.is_none() || !io::stdin().is_terminal()),
            tty: Tty::new(display.as_ref().is_some_and(|display| display.takes_standard_output())),
            recorder: self.record.as_deref().map(|path| Recorder::create(path, &machine)).transpose()?,
            end: None,
            machine,
            program,
            options,
            driver,
            signals,
        };

        let start = Instant::now();
        let ((end, was_typing), recorded_time) = match &mut display {
            Some(display) => (Interactive::new(&mut session, display.as_mut()).run(start)?, start.elapsed()),
            None => {
                let key_delay = self.key_delay.map(|delay| Duration::from_millis(delay.into()));
                ((headless::run(&mut session, key_delay)?, false), headless::machine_time(&session))
            }
        };
        let time = start.elapsed();
        // Whoever asks for a report is waiting for that, and a script has nobody to close a window.
        let is_watched = report.is_empty() && (was_typing || io::stdin().is_terminal());
        let window = display.filter(|display| display.is_window() && is_watched && is_unasked(end, program));

        let flushed = session.machine.flush_disk();
        // A terminal that has gone must not cost the user the files that were asked for.
        let mid_line = finish_output(&mut session);
        let status = explain(end, &session);
        if let Some(recorder) = session.recorder.take() {
            recorder.finish(&session.machine, recorded_time)?;
        }
        report.write(&session.machine, time, matches!(mid_line, Ok(true)))?;
        mid_line?;
        flushed.context("cannot write to the disk")?;
        if let Some(mut window) = window {
            interactive::linger(&session, window.as_mut(), end, was_typing)?;
        }
        Ok(ExitCode::from(status))
    }
}

/// Whether the machine has stopped of itself. The REPL halts only when its user leaves it.
fn is_unasked(end: End, program: &Program) -> bool {
    matches!(end, End::Fault(_)) || matches!(end, End::Halted) && program.name != program::REPL
}

/// Leaves a terminal with the run's result, and the cursor on a line of its own. Gives whether standard
/// output is still in the middle of a line.
fn finish_output(session: &mut Session) -> anyhow::Result<bool> {
    let held = session.tty.take_held();
    // The REPL's TTY lacks what was typed, so its screen is the better record.
    if held.as_ref().is_some_and(|held| held.is_empty() || session.program.name == program::REPL) {
        let width = streams::terminal_size().map_or(80, |size| usize::from(size.0));
        let rows = text_screen::fit(&session.machine, width.max(80), usize::from(u8::MAX));
        let text: String = rows.iter().flat_map(|row| [row.trim_end(), "\n"]).collect();
        let text = text.trim_end();
        return streams::print(if text.is_empty() { String::new() } else { format!("{text}\n") })
            .map(|()| false);
    }
    streams::print(held.unwrap_or_default())?;
    let ends_line = session.tty.is_mid_line() && io::stdout().is_terminal();
    if ends_line {
        streams::print("\n")?;
    }
    Ok(session.tty.is_mid_line() && !ends_line)
}

/// Says why a run has ended, if that is not plain, and gives its exit status.
fn explain(end: End, session: &Session) -> u8 {
    let (message, status) = match end {
        End::Halted => return session.machine.exit_status() as u8,
        End::Closed => return 0,
        End::Stopped(status) => return status,
        End::Fault(fault) => {
            let diagnostic = fault.diagnostic(&session.program.image, &session.machine);
            (
                diagnostic.render(streams::takes_colour(&io::stderr())),
                if fault.is_end() { 0 } else { status::FAILED },
            )
        }
        End::Starved => {
            ("error: the program waits for a key, but standard input has ended".into(), status::FAILED)
        }
        End::CycleLimit => {
            (format!("stopped at the limit of {} cycles", session.limit()), status::CYCLE_LIMIT)
        }
    };
    writeln!(io::stderr(), "{message}").ok();
    status
}
