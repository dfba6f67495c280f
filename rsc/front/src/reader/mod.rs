//! The reader: text to [`Syntax`]. It takes R7RS's lexical syntax, square brackets and Ribbit's `##` names.

mod atom;
mod cursor;
mod number;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::rc::Rc;

use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Datum, Syntax};

/// Which report's lexical syntax to follow, where they disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Symbols fold to lower case.
    R4RS,
    /// Symbols keep their case.
    R7RS,
}

/// Reads every datum of `text`, which lies at `span` in its file.
pub fn read_all(text: &str, span: Span, dialect: Dialect) -> Result<Vec<Syntax>> {
    let mut reader = Reader::new(text, span, dialect);
    std::iter::from_fn(|| reader.next_datum().transpose()).collect()
}

/// Reads one datum at a time.
pub struct Reader<'a> {
    text: &'a str,
    /// Where `text` lies in its file.
    base: Span,
    offset: usize,
    dialect: Dialect,
    fold_case: bool,
    depth: usize,
    /// The labels of the current outermost datum: as written, and renumbered.
    labels: HashMap<&'a str, u32>,
    /// A long table repeats its small integers, and each would take twice the memory of its place in the list.
    small_integers: HashMap<i16, Datum>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, span: Span, dialect: Dialect) -> Self {
        Self {
            text,
            base: span,
            offset: 0,
            dialect,
            fold_case: dialect == Dialect::R4RS,
            depth: 0,
            labels: HashMap::new(),
            small_integers: HashMap::new(),
        }
    }

    /// The next datum, or `None` at the end of the text.
    pub fn next_datum(&mut self) -> Result<Option<Syntax>> {
        self.labels.clear();
        self.skip_atmosphere()?;
        if self.peek().is_none() { Ok(None) } else { self.datum().map(Some) }
    }

    /// datum = list | abbreviation datum | string | `#` syntax | number | symbol
    fn datum(&mut self) -> Result<Syntax> {
        let start = self.offset;
        if self.depth == limits::SOURCE_NESTING {
            return Err(self.error_at_character(format!("nested more than {} deep", limits::SOURCE_NESTING)));
        }
        self.depth += 1;
        let datum = match self.peek() {
            Some('(' | '[') => self.list()?,
            Some(closer @ (')' | ']')) => {
                return Err(self.error_at_character(format!("unexpected `{closer}`")));
            }
            Some('\'') => self.abbreviation("'", "quote")?,
            Some('`') => self.abbreviation("`", "quasiquote")?,
            Some(',') if self.rest().starts_with(",@") => self.abbreviation(",@", "unquote-splicing")?,
            Some(',') => self.abbreviation(",", "unquote")?,
            Some('"') => Datum::String(self.quoted_text('"', "string")?.into()),
            Some('#') if !self.rest().starts_with("##") => self.hash_syntax()?,
            _ => self.number_or_symbol()?,
        };
        self.depth -= 1;
        let small = if let Datum::Integer(value) = &datum { i16::try_from(&**value).ok() } else { None };
        let datum = match small {
            Some(value) => self.small_integers.entry(value).or_insert(datum).clone(),
            None => datum,
        };
        Ok(Syntax { datum, span: self.span_from(start) })
    }

    /// The datum that must follow the prefix that was read from `start` on.
    fn datum_after(&mut self, start: usize) -> Result<Syntax> {
        let (prefix, span) = (&self.text[start..self.offset], self.span_from(start));
        self.skip_atmosphere()?;
        match self.peek() {
            None | Some(')' | ']') => Err(Diagnostic::at(span, format!("expected a datum after `{prefix}`"))),
            Some(_) => self.datum(),
        }
    }

    fn abbreviation(&mut self, prefix: &str, keyword: &str) -> Result<Datum> {
        let start = self.offset;
        self.offset += prefix.len();
        let keyword = Syntax::symbol(keyword, self.span_from(start));
        Ok(Datum::List([keyword, self.datum_after(start)?].into()))
    }

    /// list = `(` datum* `)` | `(` datum+ `.` datum `)`, or the same in square brackets
    fn list(&mut self) -> Result<Datum> {
        let start = self.offset;
        let (opener, closer) = if self.advance() == Some('[') { ('[', ']') } else { ('(', ')') };
        let opener_span = self.span_from(start);
        let mut items = Vec::new();
        let mut tail = None;
        loop {
            self.skip_atmosphere()?;
            match self.peek() {
                None => return Err(self.unclosed(opener, opener_span, &items)),
                Some(found) if found == closer => break,
                Some(found @ (')' | ']')) => {
                    let error = self.error_at_character(format!("expected `{closer}`, found `{found}`"));
                    return Err(error.note(opener_span, "the list starts here"));
                }
                Some(_) if tail.is_some() => {
                    return Err(self.error_at_character("only one datum may follow `.`"));
                }
                Some('.') if !items.is_empty() && self.peek_token() == "." => {
                    self.offset += 1;
                    tail = Some(self.datum_after(self.offset - 1)?);
                }
                Some(_) => items.push(self.datum()?),
            }
        }
        self.offset += 1;
        Ok(match tail {
            None => Datum::List(items.into()),
            Some(tail) => Syntax::dotted(items, tail, opener_span).datum,
        })
    }

    /// A list inside another that starts in the first column shows where the parenthesis was forgotten.
    fn unclosed(&self, opener: char, span: Span, items: &[Syntax]) -> Diagnostic {
        let error = Diagnostic::at(span, format!("this `{opener}` is never closed"));
        let starts_a_line =
            |item: &&Syntax| self.text[..(item.span.start - self.base.start) as usize].ends_with('\n');
        match items.iter().filter(|item| item.as_list().is_some()).find(starts_a_line) {
            Some(item) => error
                .note(Span { end: item.span.start + 1, ..item.span }, "perhaps it should close before this"),
            None => error,
        }
    }

    /// `#(` datum* `)` | `#u8(` byte* `)` | `#\` character | label | boolean | number with a prefix
    fn hash_syntax(&mut self) -> Result<Datum> {
        let rest = self.rest();
        if rest.starts_with("#(") {
            self.elements("#").map(Datum::Vector)
        } else if rest.get(..4).is_some_and(|prefix| prefix.eq_ignore_ascii_case("#u8(")) {
            let bytes = self.elements("#u8")?.iter().map(byte).collect::<Result<_>>()?;
            Ok(Datum::Bytevector(bytes))
        } else if rest.starts_with("#\\") {
            self.character()
        } else if rest[1..].starts_with(|c: char| c.is_ascii_digit()) {
            self.label()
        } else {
            self.boolean_or_number()
        }
    }

    fn elements(&mut self, prefix: &str) -> Result<Rc<[Syntax]>> {
        let start = self.offset;
        self.offset += prefix.len();
        match self.list()? {
            Datum::List(items) => Ok(items),
            _ => Err(Diagnostic::at(self.span_from(start), "a vector cannot have a `.`")),
        }
    }

    /// label = `#` digit+ `=` datum | `#` digit+ `#`
    fn label(&mut self) -> Result<Datum> {
        let start = self.offset;
        self.offset += 1;
        let digits = self.take_while(|c| c.is_ascii_digit());
        match self.advance() {
            Some('=') => {
                let label = self.base.start + start as u32;
                self.labels.insert(digits, label);
                let labeled = self.datum_after(start)?;
                if matches!(labeled.datum, Datum::Reference(_)) {
                    return Err(Diagnostic::at(self.span_from(start), "a label cannot name another label"));
                }
                Ok(Datum::Labeled(label, Rc::new(labeled)))
            }
            Some('#') => self.labels.get(digits).map(|&label| Datum::Reference(label)).ok_or_else(|| {
                Diagnostic::at(self.span_from(start), format!("no `#{digits}=` comes before this reference"))
            }),
            _ => Err(Diagnostic::at(self.span_from(start), format!("expected `#{digits}=` or `#{digits}#`"))),
        }
    }
}

fn byte(item: &Syntax) -> Result<u8> {
    match &item.datum {
        Datum::Integer(value) => u8::try_from(&**value).ok(),
        _ => None,
    }
    .ok_or_else(|| Diagnostic::at(item.span, "a bytevector holds only integers from 0 to 255"))
}
