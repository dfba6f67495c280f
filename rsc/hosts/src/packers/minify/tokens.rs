//! Splits JavaScript or Python into tokens, and drops the comments.

use super::Language;

const OPERATORS: [&str; 9] = ["...", "=>", "==", "!=", "<=", ">=", "++", "--", ":="];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    /// A string, a template or a regular expression.
    Text,
    Punctuation,
}

#[derive(Clone)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
    /// Space or a comment came before it.
    pub spaced: bool,
    /// For the first token of a line; in Python, of a line that starts a statement.
    pub indentation: Option<usize>,
    /// The innermost bracket that is open.
    pub inside: Option<char>,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '$'
}

pub fn split(source: &str, language: Language) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut brackets = Vec::new();
    let mut rest = source;
    loop {
        let (gap, code) = rest.split_at(gap_length(rest, language));
        let Some(first) = code.chars().next() else { return tokens };
        let (kind, length) = measure(code, first, tokens.last(), language);
        let line_break = gap.rfind('\n').filter(|&at| !gap[..at].ends_with('\\'));
        let indentation = line_break.map(|at| gap.len() - at - 1).or(tokens.is_empty().then_some(0));
        tokens.push(Token {
            kind,
            text: code[..length].to_owned(),
            spaced: !gap.is_empty(),
            indentation: indentation.filter(|_| language == Language::JavaScript || brackets.is_empty()),
            inside: brackets.last().copied(),
        });
        match first {
            '(' | '[' | '{' => brackets.push(first),
            ')' | ']' | '}' => drop(brackets.pop()),
            _ => {}
        }
        rest = &code[length..];
    }
}

/// Whether the semicolon at `index` is the whole body of an `if`, `else`, `for` or `while`.
pub fn is_empty_statement(tokens: &[Token], index: usize) -> bool {
    let mut depth = 0;
    let before_group = tokens[..index].iter().rev().find(|token| {
        let outside = depth == 0 && !token.is(")");
        depth += i32::from(token.is(")")) - i32::from(token.is("("));
        outside
    });
    before_group.is_some_and(|token| ["if", "else", "for", "while"].contains(&token.text.as_str()))
}

/// The length of the space and comments at the start of `source`.
fn gap_length(source: &str, language: Language) -> usize {
    let mut rest = source;
    loop {
        rest = rest.trim_start();
        let up_to = |end: &str, kept: usize| rest.find(end).map_or("", |at| &rest[at + end.len() - kept..]);
        rest = match language {
            Language::JavaScript if rest.starts_with("//") => up_to("\n", 1),
            Language::JavaScript if rest.starts_with("/*") => up_to("*/", 0),
            Language::Python if rest.starts_with('#') => up_to("\n", 1),
            Language::Python if rest.starts_with("\\\n") => &rest[1..],
            _ => return source.len() - rest.len(),
        };
    }
}

/// The kind and length of the token at the start of `code`.
fn measure(code: &str, first: char, previous: Option<&Token>, language: Language) -> (Kind, usize) {
    let word = code.find(|character| !is_in_word(character)).unwrap_or(code.len());
    let expects_operand = previous.is_none_or(|token| match token.kind {
        Kind::Punctuation => !matches!(token.text.as_str(), ")" | "]" | "++" | "--"),
        _ => matches!(token.text.as_str(), "return" | "typeof" | "case"),
    });
    let is_prefix = word <= 2 && code[..word].chars().all(|letter| "bfruBFRU".contains(letter));
    match language {
        Language::Python if is_prefix && code[word..].starts_with(['"', '\'']) => {
            let is_long = code[word..].starts_with("\"\"\"") || code[word..].starts_with("'''");
            (Kind::Text, word + quoted_length(&code[word..], if is_long { 3 } else { 1 }))
        }
        Language::JavaScript if "\"'`".contains(first) || (first == '/' && expects_operand) => {
            let length = quoted_length(code, 1);
            let flags = if first == '/' {
                code[length..].chars().take_while(char::is_ascii_lowercase).count()
            } else {
                0
            };
            (Kind::Text, length + flags)
        }
        _ if first.is_ascii_digit() => (
            Kind::Number,
            code.find(|character| !is_in_word(character) && character != '.').unwrap_or(code.len()),
        ),
        _ if word > 0 => (Kind::Word, word),
        _ => {
            let operator = OPERATORS.iter().find(|operator| code.starts_with(**operator));
            (Kind::Punctuation, operator.map_or(first.len_utf8(), |operator| operator.len()))
        }
    }
}

/// The length of a literal that ends as it starts, with its first `width` characters.
fn quoted_length(code: &str, width: usize) -> usize {
    let bytes = code.as_bytes();
    // What ends each thing that is open. A template's `${...}` holds code, with literals of its own.
    let mut endings = vec![&bytes[..width]];
    let mut index = width;
    while let Some(&ending) = endings.last().filter(|_| index < bytes.len()) {
        match (ending, bytes[index]) {
            (_, b'\\') => index += 1,
            _ if bytes[index..].starts_with(ending) => {
                endings.pop();
                index += ending.len() - 1;
            }
            (b"`", b'$') if bytes.get(index + 1) == Some(&b'{') => {
                endings.push(b"}");
                index += 1;
            }
            (b"}", b'{') => endings.push(b"}"),
            (b"}", b'"' | b'\'' | b'`') => endings.push(&bytes[index..=index]),
            (b"/", b'[') => endings.push(b"]"),
            _ => {}
        }
        index += 1;
    }
    index.min(bytes.len())
}
