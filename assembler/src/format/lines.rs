//! `.hack` and `.hex` files: one word a line.

use std::ops::Range;

use crate::error::{ERROR_LIMIT, too_large};
use crate::{Board, Diagnostic, Error, Image};

/// How a word is written.
pub(super) struct Notation {
    name: &'static str,
    bits_a_digit: u32,
}

pub(super) const BINARY: Notation = Notation { name: "binary", bits_a_digit: 1 };
pub(super) const HEXADECIMAL: Notation = Notation { name: "hexadecimal", bits_a_digit: 4 };

impl Notation {
    pub(super) fn write(&self, words: &[u16]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for &word in words {
            let digit = |place| usize::from(word >> (place * self.bits_a_digit)) % self.radix() as usize;
            bytes.extend((0..self.width()).rev().map(|place| b"0123456789abcdef"[digit(place)]));
            bytes.push(b'\n');
        }
        bytes
    }

    /// Blank lines, spaces and `//` comments are skipped.
    pub(super) fn read(&self, name: &str, text: &str, board: Board) -> Result<Image, Error> {
        let mut words = Vec::new();
        let mut error = Error { diagnostics: Vec::new(), excess_words: None };
        let mut overflow = None;
        let mut start = 0;
        for line in text.split_inclusive('\n') {
            let code = line.split_once("//").map_or(line, |(code, _)| code).trim_end();
            let place = |span: Range<usize>| start + span.start..start + span.end;
            if !code.is_empty() {
                if words.len() == board.rom_capacity() {
                    overflow = Some(place(0..code.len()));
                }
                words.push(self.word(code).unwrap_or_else(|(diagnostic, span)| {
                    error.diagnostics.push(diagnostic.at(name, text, place(span), ""));
                    0
                }));
            }
            if error.diagnostics.len() == ERROR_LIMIT {
                error.diagnostics.push(Diagnostic::error(format!("stopped after {ERROR_LIMIT} errors")));
                return Err(error);
            }
            start += line.len();
        }
        if let Some(span) = overflow {
            error.excess_words = Some(words.len() - board.rom_capacity());
            let diagnostic = Diagnostic::error(too_large(words.len(), board.rom_capacity()));
            error.diagnostics.push(diagnostic.at(name, text, span, "").help("the ROM is full at this line"));
        }
        if error.diagnostics.is_empty() { Ok(Image::new(board, words)) } else { Err(error) }
    }

    fn word(&self, code: &str) -> Result<u16, (Diagnostic, Range<usize>)> {
        let (mut word, mut digits) = (0u16, 0);
        for (index, character) in code.char_indices().filter(|(_, character)| !character.is_whitespace()) {
            let Some(digit) = character.to_digit(self.radix()) else {
                let mut diagnostic = Diagnostic::error(format!("{character:?} is not a {} digit", self.name));
                if code.contains(['@', '=', ';', '(']) {
                    diagnostic = diagnostic.help("this looks like assembly, which belongs in a .asm file");
                }
                return Err((diagnostic, index..index + character.len_utf8()));
            };
            word = word << self.bits_a_digit | digit as u16;
            digits += 1;
        }
        if digits != self.width() {
            let message =
                format!("a word has {} {} digits, and this line has {digits}", self.width(), self.name);
            return Err((Diagnostic::error(message), 0..code.len()));
        }
        Ok(word)
    }

    fn radix(&self) -> u32 {
        1 << self.bits_a_digit
    }

    fn width(&self) -> u32 {
        u16::BITS / self.bits_a_digit
    }
}
