//! Text to tokens. A token that makes no sense becomes an error only when its statement is assembled.

use std::ops::Range;

use super::TOKEN_LIMIT;
use super::names::{Name, Names};
use super::problem::Problem;

/// A range of bytes within one line of a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Span {
    pub file: u32,
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the first of some tokens to the last that is written beside it. A macro's arguments lie elsewhere.
    pub(super) fn over(tokens: &[Token]) -> Span {
        let first = tokens[0].span;
        let last = tokens.iter().rfind(|token| first.shares_line(token.span));
        Span { end: last.map_or(first.end, |last| last.span.end.max(first.end)), ..first }
    }

    pub(super) fn shares_line(self, other: Span) -> bool {
        (self.file, self.line) == (other.file, other.line)
    }

    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name(Name),
    Number(i64),
    /// Text in double quotes.
    Quoted,
    /// Punctuation, or an operator.
    Mark(&'static str),
    /// These two enclose a macro's argument, so that an expression takes it as one operand.
    ArgumentStart,
    ArgumentEnd,
    /// Something unreadable, and why.
    Invalid(&'static str),
}

/// The longer marks come first, to win over their first halves.
#[rustfmt::skip]
const MARKS: &[&str] = &[
    "<<", ">>", "<=", ">=", "==", "!=", "&&", "||",
    "@", "=", ",", "#", ";", "(", ")", "+", "-", "!", "&", "|", "*", "/", "%", "^", "~", "<", ">", "[", "]",
];

/// Whether `text` is a name that a program can define.
pub(crate) fn is_symbol(text: &str) -> bool {
    text.starts_with(starts_symbol) && text.chars().all(continues_symbol)
}

pub(super) fn starts_symbol(character: char) -> bool {
    character.is_alphabetic() || matches!(character, '_' | '.' | '$' | ':')
}

pub(super) fn continues_symbol(character: char) -> bool {
    character.is_ascii_digit() || starts_symbol(character)
}

/// The tokens of a file, a line at a time. No line is empty.
pub(super) fn lines(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.chunk_by(|left, right| left.span.line == right.span.line)
}

/// All the tokens of a file. It fails only on what is no assembly at all.
pub(super) fn scan(file: u32, text: &str, names: &mut Names) -> Result<Vec<Token>, Problem> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut position, mut line) = (0, 1);
    // The line whose first label is still open.
    let mut label_line = None;
    while let Some(first) = text[position..].chars().next() {
        let rest = &text[position..];
        let span = |length| Span { file, line, start: position as u32, end: (position + length) as u32 };
        if is_blank(first) {
            line += u32::from(first == '\n');
            position += first.len_utf8();
        } else if rest.starts_with("//") {
            position += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let Some(length) = comment.find("*/") else {
                tokens.push(Token { kind: Kind::Invalid("this comment has no `*/`"), span: span(2) });
                break;
            };
            line += comment[..length].matches('\n').count() as u32;
            position += length + "/**/".len();
        } else if first == '\0' {
            return Err(Problem::new(span(1), "this is not a text file: it holds a zero byte"));
        } else if tokens.len() == TOKEN_LIMIT {
            return Err(Problem::new(span(1), format!("the file has more than {TOKEN_LIMIT} tokens")));
        } else {
            let (kind, length) = match first {
                // The `)` of `(it's)` is not inside quotes.
                '"' | '\'' if label_line == Some(line) => (Kind::Invalid("a label has no quoted text"), 1),
                _ => token(&text[..position], rest, first, names),
            };
            match first {
                '(' if tokens.last().is_none_or(|last| last.span.line != line) => label_line = Some(line),
                ')' => label_line = None,
                _ => {}
            }
            tokens.push(Token { kind, span: span(length) });
            position += length;
        }
    }
    Ok(tokens)
}

/// Code that is copied from a web page brings invisible spaces along.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

/// The token at the start of `rest`, and its length.
fn token(before: &str, rest: &str, first: char, names: &mut Names) -> (Kind, usize) {
    let word_end =
        |from: usize| rest[from..].find(|c| !continues_symbol(c)).map_or(rest.len(), |end| from + end);
    // `%x` is a local label, but `n%x` is a remainder.
    let is_local = first == '%'
        && rest[1..].starts_with(starts_symbol)
        && !before.ends_with(|c| continues_symbol(c) || c == ')');
    if is_local || starts_symbol(first) {
        let length = word_end(first.len_utf8());
        (Kind::Name(names.intern(&rest[..length])), length)
    } else if first.is_ascii_digit() {
        let length = word_end(1);
        (number(&rest[..length]), length)
    } else if first == '"' || first == '\'' {
        quoted(rest, first)
    } else if let Some(mark) = MARKS.iter().find(|mark| rest.starts_with(**mark)) {
        (Kind::Mark(mark), mark.len())
    } else if matches!(first, '\u{2010}'..='\u{2015}' | '\u{2212}') {
        (Kind::Invalid("this is a typographic dash: type a plain `-`"), first.len_utf8())
    } else {
        (Kind::Invalid("this character has no meaning in assembly"), first.len_utf8())
    }
}

fn number(word: &str) -> Kind {
    let (radix, digits) = match word.get(..2) {
        Some("0x" | "0X") => (16, &word[2..]),
        Some("0b" | "0B") => (2, &word[2..]),
        _ => (10, word),
    };
    let mut digits = digits.chars().filter(|&digit| digit != '_').peekable();
    if digits.peek().is_none() || !digits.clone().all(|digit| digit.is_digit(radix)) {
        return Kind::Invalid("this is not a number, and a name cannot start with a digit");
    }
    let value = digits.try_fold(0i64, |value, digit| {
        value.checked_mul(radix.into())?.checked_add(digit.to_digit(radix)?.into())
    });
    value.map_or(Kind::Invalid("this number is too large"), Kind::Number)
}

/// A string, or a character in single quotes.
fn quoted(rest: &str, quote: char) -> (Kind, usize) {
    let mut is_escaped = false;
    let end = rest[1..].find(|character| {
        let ends = character == '\n' || character == quote && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        ends
    });
    let end = end.map_or(rest.len(), |end| end + 1);
    if !rest[end..].starts_with(quote) {
        return (Kind::Invalid("this quote is never closed"), end);
    }
    let kind = match unquote(&rest[..=end]) {
        None => Kind::Invalid(r#"unknown escape: there are \n, \r, \t, \0, \\, \' and \""#),
        Some(_) if quote == '"' => Kind::Quoted,
        Some(text) => match text.parse::<char>() {
            Ok(character) => Kind::Number(u32::from(character).into()),
            Err(_) => Kind::Invalid("single quotes hold exactly one character"),
        },
    };
    (kind, end + 1)
}

/// The text between a token's quotes, with its escapes replaced.
pub(super) fn unquote(token: &str) -> Option<String> {
    let mut characters = token[1..token.len() - 1].chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        text.push(match character {
            '\\' => match characters.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                itself @ ('\\' | '\'' | '"') => itself,
                _ => return None,
            },
            _ => character,
        });
    }
    Some(text)
}

/// Splits at the commas that are outside all parentheses. No tokens give no items.
pub(super) fn split_list(tokens: &[Token]) -> Vec<&[Token]> {
    if tokens.is_empty() {
        return Vec::new();
    }
    let mut depth = 0;
    let items = tokens.split(|token| {
        match token.kind {
            Kind::Mark("(") => depth += 1,
            Kind::Mark(")") => depth -= 1,
            _ => {}
        }
        depth <= 0 && token.kind == Kind::Mark(",")
    });
    items.collect()
}

impl Token {
    pub(super) fn is_written(&self) -> bool {
        !matches!(self.kind, Kind::ArgumentStart | Kind::ArgumentEnd)
    }
}
