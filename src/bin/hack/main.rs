//! The `hack` command.

mod status;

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
enum Command {}

fn dispatch(cli: Cli) -> anyhow::Result<ExitCode> {
    match cli.command {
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
