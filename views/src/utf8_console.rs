//! A Windows console refuses bytes that are not UTF-8, and a Scheme program may print any byte.

use std::io::{self, IsTerminal, Write};

/// Passes bytes on, and where they have to be text, turns a stray one into its character of code page 437.
pub struct Utf8Console<W: Write> {
    stream: W,
    needs_text: bool,
    /// The start of a character whose other bytes may yet come.
    unfinished: Vec<u8>,
}

impl<W: Write + IsTerminal> Utf8Console<W> {
    pub fn new(stream: W) -> Self {
        Utf8Console { needs_text: cfg!(windows) && stream.is_terminal(), stream, unfinished: Vec::new() }
    }
}

fn glyphs(bytes: &[u8]) -> String {
    bytes.iter().copied().map(hack_emulator::code_page_character).collect()
}

impl<W: Write> Write for Utf8Console<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.needs_text {
            return self.stream.write(bytes);
        }
        let all = [&std::mem::take(&mut self.unfinished), bytes].concat();
        let mut chunks = all.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            self.stream.write_all(chunk.valid().as_bytes())?;
            let is_cut_short =
                str::from_utf8(chunk.invalid()).is_err_and(|error| error.error_len().is_none());
            if is_cut_short && chunks.peek().is_none() {
                self.unfinished = chunk.invalid().to_vec();
            } else {
                self.stream.write_all(glyphs(chunk.invalid()).as_bytes())?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

impl<W: Write> Drop for Utf8Console<W> {
    fn drop(&mut self) {
        if !self.unfinished.is_empty() {
            // There is no one left to tell of a failure.
            let _ = self.stream.write_all(glyphs(&self.unfinished).as_bytes()).and_then(|()| self.flush());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stray_bytes_become_glyphs_and_split_characters_stay_whole() {
        let mut shown = Vec::new();
        let mut console = Utf8Console { stream: &mut shown, needs_text: true, unfinished: Vec::new() };
        for byte in [&[219, b'a', 176], "é€".as_bytes(), &[219]].concat() {
            console.write_all(&[byte]).unwrap();
        }
        drop(console);
        assert_eq!(str::from_utf8(&shown), Ok("█a░é€█"));
    }
}
