//! The `hack` command.

mod assemble;
mod status;
mod streams;
mod test_scripts;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// The Hack computer of nand2tetris, and a Scheme that runs on it.
#[derive(Parser)]
#[command(name = "hack", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Assemble a program
    Asm(assemble::Assemble),
    /// Turn a program back into assembly
    Disasm(assemble::Disassemble),
    /// Run test scripts of the course's CPU emulator
    Test(test_scripts::Test),
}

fn dispatch(cli: Cli) -> anyhow::Result<ExitCode> {
    match cli.command {
        Command::Asm(command) => command.run(),
        Command::Disasm(command) => command.run(),
        Command::Test(command) => command.run(),
    }
}

fn main() -> ExitCode {
    dispatch(Cli::parse()).unwrap_or_else(|error| {
        let message = format!("{error:#}");
        // Diagnostics that point into a source file bring their own heading.
        let heading = if message.starts_with("error") { "" } else { "error: " };
        writeln!(io::stderr(), "{heading}{}", message.trim_end()).ok();
        ExitCode::from(status::BAD_INPUT)
    })
}
