//! Where the bytes of the flat board's TTY go.

use std::io::{self, Stdout, Write};

use crate::utf8_console::Utf8Console;

/// So much is kept of what comes while the terminal is showing the screen.
const MOST_HELD: usize = 1 << 20;

pub struct Tty {
    stdout: Utf8Console<Stdout>,
    /// The bytes that wait until standard output is free, if it is not.
    held: Option<Vec<u8>>,
    last_byte: Option<u8>,
}

impl Tty {
    pub fn new(holds: bool) -> Self {
        Tty { stdout: Utf8Console::new(io::stdout()), held: holds.then(Vec::new), last_byte: None }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Some(&last) = bytes.last() else { return Ok(()) };
        self.last_byte = Some(last);
        let Some(held) = &mut self.held else {
            return self.stdout.write_all(bytes).and_then(|()| self.stdout.flush());
        };
        held.extend_from_slice(bytes);
        if held.len() > MOST_HELD {
            held.drain(..MOST_HELD / 2);
        }
        Ok(())
    }

    /// The bytes that were held back, if any were to be.
    pub fn take_held(&mut self) -> Option<Vec<u8>> {
        self.held.take()
    }

    pub fn is_mid_line(&self) -> bool {
        self.last_byte.is_some_and(|byte| byte != b'\n')
    }
}
