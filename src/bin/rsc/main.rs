//! The `rsc` command: the Scheme compiler.

mod arguments;
mod compile;
mod run;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use arguments::Arguments;

/// The status for bad usage or a bad file, as with `hack`.
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let runs = std::env::args_os().nth(1).is_some_and(|word| word == "run");
    let outcome = if runs { run::run() } else { compile::run(&Arguments::from_command_line()) };
    outcome.unwrap_or_else(|error| {
        let colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let message = match error.downcast_ref::<rsc::Error>() {
            Some(mistakes) => mistakes.render(colour),
            None => format!("error: {error:#}"),
        };
        let _ = writeln!(std::io::stderr(), "{message}");
        ExitCode::from(BAD_INPUT)
    })
}
