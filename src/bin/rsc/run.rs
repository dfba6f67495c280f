//! `rsc run`: a program, or a REPL, on the Rust VM.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use clap::Parser;
use hack_views::utf8_console::Utf8Console;
use rsc::{Runnable, Source};

use crate::arguments::respell;
use hack_views::console::{Input, Output};

/// Runs a Scheme program at once, on a Ribbit VM that is built into rsc. With no program, it is a REPL.
#[derive(Parser)]
#[command(name = "rsc run", bin_name = "rsc run")]
struct Arguments {
    /// r4rs, r7rs, another library or a file; repeatable [default: r4rs, or r7rs for a program that imports]
    #[arg(short, long)]
    library: Vec<String>,

    /// Look for imported libraries in this folder too; repeatable
    #[arg(short = 'I', long, value_name = "DIR")]
    import_path: Vec<PathBuf>,

    /// Read the library's files from this folder, in place of the built-in ones
    #[arg(short = 'L', long, value_name = "DIR")]
    library_folder: Option<PathBuf>,

    /// Run the program as it is written, without simplifying it
    #[arg(long)]
    no_optimize: bool,

    #[arg(long, hide = true, num_args = 2, allow_hyphen_values = true, value_names = ["FEATURE", "DATUM"])]
    set_feature: Vec<String>,

    /// The program (Scheme or a bare RIBN), or - for standard input, and then the arguments for its (command-line)
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    command_line: Vec<String>,
}

pub fn run() -> Result<ExitCode> {
    let arguments = Arguments::parse_from(respell(std::env::args_os().skip(1).collect()));
    let interrupt = Arc::new(AtomicBool::new(false));
    let options = arguments.options();
    let program = match arguments.command_line.first().map(String::as_str) {
        None => {
            Runnable::compile(Source::Text { name: "the REPL", bytes: arguments.repl().as_bytes() }, &options)
        }
        Some("-") => {
            let bytes = crate::compile::read(io::stdin()).context("cannot read standard input")?;
            Runnable::compile(Source::Text { name: "<stdin>", bytes: &bytes }, &options)
        }
        Some(file) => Runnable::compile(Source::File(Path::new(file)), &options),
    }?;
    let input = Input::new(interrupt.clone());
    if program.has_eval() {
        input.catch_ctrl_c()?;
    }
    let (output, errors) = (Output(Utf8Console::new(io::stdout())), Output(Utf8Console::new(io::stderr())));
    match program.run_with_console(input, output, errors, arguments.command_line, interrupt) {
        Ok(status) => Ok(ExitCode::from(status as u8)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(ExitCode::SUCCESS),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: {error}");
            Ok(ExitCode::FAILURE)
        }
    }
}

impl Arguments {
    fn options(&self) -> rsc::Options {
        let mut options = rsc::Options::default();
        options.libraries.clone_from(&self.library);
        options.library_folder.clone_from(&self.library_folder);
        options.import_paths.clone_from(&self.import_path);
        options.features = self.set_feature.chunks(2).map(|pin| (pin[0].clone(), pin[1].clone())).collect();
        options.optimize = !self.no_optimize;
        options
    }

    /// The source of the REPL. R7RS's looks for libraries while it runs, so it is told where.
    fn repl(&self) -> String {
        let folders = self.import_path.iter().filter(|_| self.library.iter().any(|name| name == "r7rs"));
        let quoted = |folder: &PathBuf| folder.to_string_lossy().replace('\\', "\\\\").replace('"', "\\\"");
        folders.map(|folder| format!("(%add-import-path! \"{}\")\n", quoted(folder))).collect::<String>()
            + "(repl)"
    }
}
