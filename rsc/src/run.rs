//! Runs a program in this process, on the Rust VM.

use std::io::{self, BufWriter, IsTerminal, LineWriter, Read, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rsc_vm::bare_ribn::Program;
use rsc_vm::{Machine, Stop, System};

use crate::pipeline::compile_to_run;
use crate::system::AllFiles;
use crate::{Error, Options, Source};

/// A program that is compiled for the Rust VM.
pub struct Runnable(Program);

impl Runnable {
    /// Compiles a program, or decodes a bare RIBN. The target in `options` is ignored.
    pub fn compile(source: Source, options: &Options) -> Result<Runnable, Error> {
        compile_to_run(source, options).map(Runnable)
    }

    /// Whether it holds `eval`, and so may be a REPL, which Ctrl-C should not end.
    pub fn has_eval(&self) -> bool {
        self.0.image.library.iter().any(|(name, _)| name == "eval")
    }

    /// Runs it with the process's console, files and environment, and gives its exit status.
    /// Setting `interrupt` raises the error that Ctrl-C should. An `Err` is what Scheme could not report.
    pub fn run(self, command_line: Vec<String>, interrupt: Arc<AtomicBool>) -> io::Result<i32> {
        self.run_with_console(io::stdin(), io::stdout(), io::stderr(), command_line, interrupt)
    }

    /// The same, with other ways to reach the three standard streams. If `input` fails with
    /// [`io::ErrorKind::Interrupted`] while `interrupt` is set, Ctrl-C ends the wait for input too.
    pub fn run_with_console(
        self,
        input: impl Read + Send + 'static,
        output: impl Write + Send + 'static,
        errors: impl Write + Send + 'static,
        command_line: Vec<String>,
        interrupt: Arc<AtomicBool>,
    ) -> io::Result<i32> {
        let mut system = System::default();
        system.set_input(io::Cursor::new(self.0.input).chain(input));
        system.set_errors(LineWriter::new(errors));
        if io::stdout().is_terminal() {
            system.set_output(output);
        } else {
            system.set_output(BufWriter::new(output));
        }
        system.files = Some(Box::new(AllFiles));
        rsc_embed::connect_time(&mut system);
        system.library_text = Some(rsc_embed::library_text);
        system.command_line = command_line;
        system.environment = std::env::vars_os()
            .map(|(name, value)| format!("{}={}", name.display(), value.display()))
            .collect();

        let (mut machine, start) = Machine::new(self.0.image, system);
        machine.counts = self.0.counts;
        machine.interrupt = interrupt;
        machine.run_program(start).map_err(|stop| match stop {
            Stop::Output(error) => error,
            other => io::Error::other(other.message()),
        })
    }
}
