//! Runs a program in this process, on the Rust VM.

use std::io::{self, BufWriter, IsTerminal, LineWriter};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::compile::with_compilation;
use crate::error::Error;
use crate::options::{Options, Source};
use crate::vm::{Files, Image, Machine, Stop, System, compile_image};

/// A program that is compiled for the Rust VM.
pub struct Runnable(Image);

impl Runnable {
    /// Compiles a program. The target in `options` is ignored.
    pub fn compile(source: Source, options: &Options) -> Result<Runnable, Error> {
        let options = Options { target: "rust".into(), ..options.clone() };
        with_compilation(source, &options, |compilation| compile_image(compilation, &[])).map(Runnable)
    }

    /// Runs it with the process's console, files and environment, and gives its exit status.
    /// Setting `interrupt` raises the error that Ctrl-C should. An `Err` is what Scheme could not report.
    pub fn run(self, command_line: Vec<String>, interrupt: Arc<AtomicBool>) -> io::Result<i32> {
        let mut system = System::default();
        system.set_input(io::stdin());
        system.set_errors(LineWriter::new(io::stderr()));
        if io::stdout().is_terminal() {
            system.set_output(io::stdout());
        } else {
            system.set_output(BufWriter::new(io::stdout()));
        }
        system.files = Files::All;
        system.command_line = command_line;
        system.environment = std::env::vars_os()
            .map(|(name, value)| format!("{}={}", name.display(), value.display()))
            .collect();

        let (mut machine, start) = Machine::new(self.0, system);
        machine.interrupt = interrupt;
        machine.run_program(start).map_err(|stop| match stop {
            Stop::Output(error) => error,
            other => io::Error::other(other.message()),
        })
    }
}
