//! Standard output as the shell's other tools treat it.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::Context;

use crate::utf8_console::Utf8Console;

/// Whether a stream is a terminal whose user wants colours.
pub fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no error.
pub fn print(contents: impl AsRef<[u8]>) -> anyhow::Result<()> {
    let mut stdout = Utf8Console::new(io::stdout().lock());
    match stdout.write_all(contents.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// The terminal's columns and rows.
pub fn terminal_size() -> io::Result<(u16, u16)> {
    crossterm::terminal::size()
}
