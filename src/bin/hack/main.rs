//! The `hack` command.

mod assemble;
mod debug;
mod observe;
mod options;
mod program;
mod report;
mod run;
mod status;
mod test_scripts;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// The Hack computer of nand2tetris, and a Scheme that runs on it.
#[derive(Parser)]
#[command(name = "hack", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten, next_help_heading = "With no command, the same as `hack repl`")]
    repl: run::Repl,
}

#[derive(Subcommand)]
enum Command {
    /// Boot the Scheme REPL, and load the files
    Repl(run::Repl),
    /// Run a program, or list those that ship
    Run(run::Run),
    /// Step through a program, forwards and backwards
    Debug(debug::Debug),
    /// Assemble a program
    Asm(assemble::Assemble),
    /// Turn a program back into assembly
    Disasm(assemble::Disassemble),
    /// Run test scripts of the course's CPU emulator
    Test(test_scripts::Test),
}

fn dispatch(cli: Cli) -> anyhow::Result<ExitCode> {
    match cli.command.unwrap_or(Command::Repl(cli.repl)) {
        Command::Repl(command) => command.run(),
        Command::Run(command) => command.run(),
        Command::Debug(command) => command.run(),
        Command::Asm(command) => command.run(),
        Command::Disasm(command) => command.run(),
        Command::Test(command) => command.run(),
    }
}

fn main() -> ExitCode {
    dispatch(Cli::parse()).unwrap_or_else(|error| {
        let message = format!("{error:#}");
        // Diagnostics that point into a source file bring their own heading, perhaps in colour.
        let heading = if ["error", "warning", "\x1B"].iter().any(|start| message.starts_with(start)) {
            ""
        } else {
            "error: "
        };
        writeln!(io::stderr(), "{heading}{}", message.trim_end()).ok();
        ExitCode::from(status::BAD_INPUT)
    })
}
