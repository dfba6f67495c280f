//! Data without parts: symbols, characters and strings.

use super::Reader;
use super::cursor::{is_delimiter, prefix_length};
use super::number::Notation;
use crate::error::{Diagnostic, Result};
use crate::syntax::{Datum, Identifier, RAW_BYTE};

const CHARACTER_NAMES: [(&str, u32); 14] = [
    ("null", 0),
    ("nul", 0),
    ("alarm", 7),
    ("backspace", 8),
    ("tab", 9),
    ("newline", 10),
    ("linefeed", 10),
    ("page", 12),
    ("return", 13),
    ("escape", 27),
    ("altmode", 27),
    ("space", 32),
    ("delete", 127),
    ("rubout", 127),
];

impl Reader<'_> {
    pub(super) fn number_or_symbol(&mut self) -> Result<Datum> {
        if self.peek() == Some('|') {
            let codes = self.quoted_text('|', "symbol")?;
            return Ok(symbol(
                &codes.iter().filter_map(|code| char::from_u32(code & !RAW_BYTE)).collect::<String>(),
            ));
        }
        let start = self.offset;
        let token = self.peek_token();
        let index = prefix_length(token, |character| !is_stray(character));
        if let Some(stray) = token[index..].chars().next() {
            self.offset += index;
            return Err(self.stray_character(stray));
        }
        self.offset += token.len();
        if token == "." {
            Err(Diagnostic::at(self.span_from(start), "unexpected `.`"))
        } else if let Some(number) = self.number(token, Notation::default(), start)? {
            Ok(number)
        } else if self.fold_case
            && prefix_length(token, |character| !character.is_ascii_uppercase()) < token.len()
        {
            // Only ASCII folds, as in the library's `read`, where a string is bytes.
            Ok(symbol(&token.to_ascii_lowercase()))
        } else {
            Ok(symbol(token))
        }
    }

    fn stray_character(&self, stray: char) -> Diagnostic {
        match stray {
            '“' | '”' => {
                self.error_at_character(format!("unexpected `{stray}`")).help("write a straight `\"`")
            }
            '‘' | '’' => {
                self.error_at_character(format!("unexpected `{stray}`")).help("write a straight `'`")
            }
            '{' | '}' => self.error_at_character(format!("unexpected `{stray}`")),
            char::REPLACEMENT_CHARACTER => {
                self.error_at_character("this is not UTF-8").help("save the file as UTF-8")
            }
            _ => self.error_at_character(format!("unexpected control character U+{:04X}", u32::from(stray))),
        }
    }

    /// character = `#\` (any character | name | `x` hexadecimal digit+)
    pub(super) fn character(&mut self) -> Result<Datum> {
        let start = self.offset;
        self.offset += 2;
        let Some(first) = self.advance() else {
            return Err(Diagnostic::at(self.span_from(start), "expected a character after `#\\`"));
        };
        if !first.is_alphanumeric() || self.take_while(|character| !is_delimiter(character)).is_empty() {
            return Ok(Datum::Character(first.into()));
        }
        let name = &self.text[start + 2..self.offset];
        let named = CHARACTER_NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        named
            .map(|&(_, code)| code)
            .or_else(|| name.strip_prefix(['x', 'X']).and_then(code_point))
            .map(Datum::Character)
            .ok_or_else(|| Diagnostic::at(self.span_from(start), format!("unknown character `#\\{name}`")))
    }

    /// The codes of a string or a `|symbol|`.
    pub(super) fn quoted_text(&mut self, quote: char, kind: &str) -> Result<Vec<u32>> {
        let opener = self.span(self.offset, self.offset + 1);
        self.offset += 1;
        let mut codes = Vec::new();
        loop {
            if self.peek() == Some(char::REPLACEMENT_CHARACTER) {
                return Err(self.stray_character(char::REPLACEMENT_CHARACTER));
            }
            match self.advance() {
                None => return Err(Diagnostic::at(opener, format!("this {kind} is never closed"))),
                Some(character) if character == quote => return Ok(codes),
                Some('\\') => codes.extend(self.escape()?),
                Some('\r') if self.peek() == Some('\n') => {}
                Some(character) => codes.push(character.into()),
            }
        }
    }

    /// escape = `\` (letter | punctuation | `x` hexadecimal digit+ `;` | blanks, a line end, blanks)
    fn escape(&mut self) -> Result<Option<u32>> {
        let start = self.offset - 1;
        let is_space = |character| matches!(character, ' ' | '\t');
        let continues = self.rest().trim_start_matches(is_space).starts_with(['\r', '\n']);
        if continues {
            self.take_while(is_space);
            self.offset += if self.rest().starts_with("\r\n") { 2 } else { 1 };
            self.take_while(is_space);
            return Ok(None);
        }
        let code = match self.advance() {
            None => return Ok(None),
            Some('a') => Some(7),
            Some('b') => Some(8),
            Some('t') => Some(9),
            Some('n') => Some(10),
            Some('r') => Some(13),
            Some(itself @ ('"' | '\\' | '|' | '\'')) => Some(itself.into()),
            Some('x' | 'X') => {
                let code = code_point(self.take_while(|digit| digit.is_ascii_hexdigit()));
                let code = code.filter(|_| self.advance() == Some(';'));
                code.map(|code| if (0x80..0x100).contains(&code) { code | RAW_BYTE } else { code })
            }
            Some(_) => None,
        };
        let escape = &self.text[start..self.offset];
        code.map(Some).ok_or_else(|| {
            Diagnostic::at(self.span_from(start), format!("unknown escape `{escape}`"))
                .help(r#"the escapes are \" \\ \| \a \b \t \n \r and \x41;"#)
        })
    }
}

/// Ribbit spells its built-in names both `%%x` and `##x`.
fn symbol(name: &str) -> Datum {
    let name = match name.strip_prefix("%%") {
        Some(rest) if !rest.is_empty() => format!("##{rest}").into(),
        _ => name.into(),
    };
    Datum::Symbol(Identifier { name, alias: 0 })
}

fn is_stray(character: char) -> bool {
    character.is_control()
        || matches!(character, '{' | '}' | '“' | '”' | '‘' | '’' | char::REPLACEMENT_CHARACTER)
}

fn code_point(hexadecimal: &str) -> Option<u32> {
    u32::from_str_radix(hexadecimal, 16).ok().filter(|&code| char::from_u32(code).is_some())
}
