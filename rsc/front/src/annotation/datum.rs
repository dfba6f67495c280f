//! The Scheme data inside an annotation.
//!
//! Every atom is read as a symbol, spelled as written, because the pattern of a `replace` is taken literally.

use std::rc::Rc;

use crate::ir::Constant;

const MAX_DEPTH: usize = 50;

/// What follows an `@@(`.
pub struct Arguments {
    pub items: Vec<Constant>,
    /// The offset in the line just past the annotation.
    pub end: usize,
    /// It ended with `)@@`, so it governs its own line and opens no block.
    pub closed: bool,
}

/// An offset in the line, and what is wrong there.
type Failure = (usize, String);

/// Reads the annotation whose first item is at `start`.
pub fn read_arguments(line: &str, start: usize) -> Result<Arguments, Failure> {
    let mut reader = Reader { line, position: start };
    let mut items = Vec::new();
    loop {
        let end = reader.position;
        let rest = reader.skip_spaces();
        if rest.is_empty() || rest.starts_with(';') {
            return Ok(Arguments { items, end, closed: false });
        } else if rest.starts_with("@@(") {
            return Err((reader.position, "a line holds at most one `@@(`".into()));
        } else if rest.starts_with("@@") {
            return Ok(Arguments { items, end: reader.position + 2, closed: false });
        } else if rest.starts_with(')') {
            // Ribbit's own compiler lets surplus parentheses pass, so host files may have them.
            let surplus = rest.len() - rest.trim_start_matches([')', ' ']).len();
            let closed = rest[..surplus].ends_with(')') && rest[surplus..].starts_with("@@");
            let length = if closed { surplus + 2 } else { 1 };
            return Ok(Arguments { items, end: reader.position + length, closed });
        }
        items.push(reader.datum(0)?);
    }
}

struct Reader<'a> {
    line: &'a str,
    position: usize,
}

impl<'a> Reader<'a> {
    fn skip_spaces(&mut self) -> &'a str {
        let rest = self.line[self.position..].trim_start();
        self.position = self.line.len() - rest.len();
        rest
    }

    fn next(&mut self) -> Option<char> {
        let character = self.line[self.position..].chars().next()?;
        self.position += character.len_utf8();
        Some(character)
    }

    fn datum(&mut self, depth: usize) -> Result<Constant, Failure> {
        let rest = self.skip_spaces();
        let start = self.position;
        if depth > MAX_DEPTH {
            return Err((start, format!("data nested more than {MAX_DEPTH} deep")));
        }
        match self.next() {
            Some('(') => self.list(start, depth),
            Some('"') => self.string(start),
            Some('\'') => Ok(list(vec![Constant::Symbol("quote".into()), self.datum(depth + 1)?])),
            Some(')') | None => Err((start, "a datum is missing here".into())),
            Some(_) => {
                if rest.starts_with("#\\") {
                    self.next();
                    self.next();
                }
                let ends = |rest: &str| {
                    rest.starts_with("@@")
                        || rest.starts_with(|c: char| c.is_whitespace() || "()\";".contains(c))
                };
                while !ends(&self.line[self.position..]) && self.next().is_some() {}
                Ok(Constant::Symbol(self.line[start..self.position].into()))
            }
        }
    }

    fn list(&mut self, start: usize, depth: usize) -> Result<Constant, Failure> {
        let mut items = Vec::new();
        loop {
            let rest = self.skip_spaces();
            if rest.is_empty() || rest.starts_with("@@") {
                return Err((start, "this list is not closed".into()));
            } else if rest.starts_with(')') {
                self.position += 1;
                return Ok(list(items));
            }
            items.push(self.datum(depth + 1)?);
        }
    }

    fn string(&mut self, start: usize) -> Result<Constant, Failure> {
        let unclosed = || (start, "this string is not closed".to_owned());
        let mut codes = Vec::new();
        loop {
            let character = match self.next().ok_or_else(unclosed)? {
                '"' => return Ok(Constant::String(codes.into())),
                '\\' => match self.next().ok_or_else(unclosed)? {
                    'n' => '\n',
                    't' => '\t',
                    'r' => '\r',
                    'a' => '\x07',
                    'b' => '\x08',
                    'x' => self.hexadecimal_escape()?,
                    other => other,
                },
                other => other,
            };
            codes.push(character.into());
        }
    }

    fn hexadecimal_escape(&mut self) -> Result<char, Failure> {
        let digits = self.line[self.position..].split_once(';').map_or("", |(digits, _)| digits);
        let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        let character = character.ok_or((self.position, "expected an escape such as `\\x41;`".to_owned()))?;
        self.position += digits.len() + 1;
        Ok(character)
    }
}

/// A proper list.
pub fn list(items: Vec<Constant>) -> Constant {
    if items.is_empty() { Constant::Nil } else { Constant::List(items.into(), Rc::new(Constant::Nil)) }
}

/// The elements of a proper list.
pub fn elements(datum: &Constant) -> Option<&[Constant]> {
    match datum {
        Constant::Nil => Some(&[]),
        Constant::List(items, tail) if **tail == Constant::Nil => Some(items),
        _ => None,
    }
}

/// The head and the arguments of a list that starts with a symbol.
pub fn form(datum: &Constant) -> Option<(&str, &[Constant])> {
    match elements(datum)? {
        [Constant::Symbol(head), arguments @ ..] => Some((head, arguments)),
        _ => None,
    }
}

/// A Scheme string.
pub fn string_constant(text: &str) -> Constant {
    Constant::String(text.chars().map(u32::from).collect())
}

/// A string, symbol, character, number or boolean as it goes into a host's source.
pub fn text_of(datum: &Constant) -> Option<String> {
    match datum {
        Constant::String(codes) => codes.iter().map(|&code| char::from_u32(code)).collect(),
        Constant::Character(code) => char::from_u32(*code).map(String::from),
        Constant::Symbol(name) => Some(name.to_string()),
        Constant::Fixnum(number) => Some(number.to_string()),
        Constant::Bignum(number) => Some(number.to_string()),
        Constant::Number(number) => Some(number.to_string()),
        Constant::Boolean(value) => Some(if *value { "#t" } else { "#f" }.to_owned()),
        _ => None,
    }
}
