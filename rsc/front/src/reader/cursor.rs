//! Moving through the text, and past everything that lies between data.

use super::Reader;
use crate::error::{Diagnostic, Result};
use crate::source::Span;

/// White space, with the marks that editors leave: a byte-order mark, and the Ctrl-Z that ends a DOS file.
#[inline(always)]
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\x1a')
}

#[inline(always)]
pub fn is_delimiter(character: char) -> bool {
    matches!(character, '(' | ')' | '[' | ']' | '"' | ';' | '|') || is_blank(character)
}

/// The length of the longest start of the text whose characters are all wanted. The whole library passes through here
/// at every start, and it is nearly all ASCII, which needs no decoding.
#[inline(always)]
pub fn prefix_length(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    let (bytes, mut length) = (text.as_bytes(), 0);
    while length < bytes.len() && bytes[length].is_ascii() {
        if !wanted(bytes[length].into()) {
            return length;
        }
        length += 1;
    }
    text[length..].find(|character| !wanted(character)).map_or(text.len(), |more| length + more)
}

impl<'a> Reader<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        match self.text.as_bytes().get(self.offset) {
            Some(&byte) if byte.is_ascii() => Some(byte.into()),
            _ => self.rest().chars().next(),
        }
    }

    pub(super) fn advance(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.offset += character.len_utf8())
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = prefix_length(rest, wanted);
        self.offset += length;
        &rest[..length]
    }

    /// The text up to the next delimiter.
    pub(super) fn peek_token(&self) -> &'a str {
        let rest = self.rest();
        &rest[..prefix_length(rest, |character| !is_delimiter(character))]
    }

    pub(super) fn span_from(&self, start: usize) -> Span {
        self.span(start, self.offset)
    }

    pub(super) fn span(&self, start: usize, end: usize) -> Span {
        Span {
            file: self.base.file,
            start: self.base.start + start as u32,
            end: self.base.start + end as u32,
        }
    }

    pub(super) fn error_at_character(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span(self.offset, self.offset + self.peek().map_or(0, char::len_utf8)), message)
    }

    /// atmosphere = white space | `;` line | `#|` nested `|#` | `#;` datum | `#!` directive | `#lang` name
    pub(super) fn skip_atmosphere(&mut self) -> Result<()> {
        // Counted, not recursive, because `#;#;a b` comments out two data.
        let mut datum_comments = Vec::new();
        loop {
            self.take_while(is_blank);
            match &self.text.as_bytes()[self.offset..] {
                [b';', ..] => self.skip_line(),
                [b'#', b'|', ..] => self.skip_block_comment()?,
                [b'#', b'!', ..] => self.directive()?,
                [b'#', ..] if self.peek_token().eq_ignore_ascii_case("#lang") => self.language()?,
                [b'#', b';', ..] => {
                    datum_comments.push(self.span(self.offset, self.offset + 2));
                    self.offset += 2;
                }
                rest => match datum_comments.pop() {
                    None => return Ok(()),
                    Some(span) if matches!(rest, [] | [b')' | b']', ..]) => {
                        return Err(Diagnostic::at(span, "expected a datum after `#;`"));
                    }
                    Some(_) => drop(self.datum()?),
                },
            }
        }
    }

    fn skip_line(&mut self) {
        self.take_while(|character| !matches!(character, '\n' | '\r'));
    }

    fn skip_block_comment(&mut self) -> Result<()> {
        let opener = self.span(self.offset, self.offset + 2);
        let mut depth = 0_usize;
        loop {
            match &self.text.as_bytes()[self.offset..] {
                [] => return Err(Diagnostic::at(opener, "this `#|` is never closed")),
                [b'#', b'|', ..] => depth += 1,
                [b'|', b'#', ..] => depth -= 1,
                _ => {
                    self.offset += 1;
                    continue;
                }
            }
            self.offset += 2;
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Racket's name for the language of a file. Its `r5rs` folds case, and its `sicp` does not.
    fn language(&mut self) -> Result<()> {
        let start = self.offset;
        self.offset += "#lang".len();
        self.take_while(|character| is_blank(character) && !matches!(character, '\n' | '\r'));
        self.fold_case = match self.take_while(|c| !is_delimiter(c)).to_ascii_lowercase().as_str() {
            "r5rs" => true,
            "sicp" => false,
            _ => {
                return Err(Diagnostic::at(self.span_from(start), "`#lang` must be `sicp` or `r5rs`")
                    .help("if the file is plain Scheme, take this line out"));
            }
        };
        Ok(())
    }

    /// directive = `#!fold-case` | `#!no-fold-case` | `#!r7rs` | a script's first line
    fn directive(&mut self) -> Result<()> {
        let token = self.peek_token();
        match token.to_ascii_lowercase().as_str() {
            "#!fold-case" => self.fold_case = true,
            "#!no-fold-case" | "#!r7rs" => self.fold_case = false,
            _ if self.text[..self.offset].chars().all(is_blank) => {
                self.skip_line();
                return Ok(());
            }
            _ => {
                let span = self.span(self.offset, self.offset + token.len());
                return Err(Diagnostic::at(span, format!("unknown directive `{token}`")));
            }
        }
        self.offset += token.len();
        Ok(())
    }
}
