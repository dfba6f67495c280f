//! A script's text as words, strings and marks.

use std::ops::Range;

use hack_assembler::Diagnostic;

use super::Script;

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    /// A string's is without its quotes.
    pub text: &'a str,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Quoted,
    /// `,` `;` or `!`. They differ only in where the course's window pauses.
    Terminator,
    Open,
    Close,
    Comparison,
}

const COMPARISON_MARKS: [char; 3] = ['<', '>', '='];

pub(super) fn scan<'a>(script: &'a Script) -> Result<Vec<Token<'a>>, Diagnostic> {
    let mut tokens = Vec::new();
    let mut rest = script.text.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = script.text.len() - rest.len();
        let refuse = |message| script.error(&(start..start + 1), message);
        let (kind, length) = match first {
            '/' if rest.starts_with("//") => (None, rest.find('\n').unwrap_or(rest.len())),
            '/' if rest.starts_with("/*") => {
                (None, rest[2..].find("*/").ok_or_else(|| refuse("this comment has no `*/`"))? + "/**/".len())
            }
            '"' => {
                let length =
                    rest[1..].find(['"', '\n']).filter(|&length| rest[1 + length..].starts_with('"'));
                (Some(Kind::Quoted), length.ok_or_else(|| refuse("this quote is never closed"))? + 2)
            }
            '\0' => return Err(refuse("this is not a text file: it holds a zero byte")),
            '!' if rest.starts_with("!=") => (Some(Kind::Comparison), 2),
            ',' | ';' | '!' => (Some(Kind::Terminator), 1),
            '{' => (Some(Kind::Open), 1),
            '}' => (Some(Kind::Close), 1),
            '<' | '>' | '=' => {
                (Some(Kind::Comparison), rest.len() - rest.trim_start_matches(COMPARISON_MARKS).len())
            }
            _ => (Some(Kind::Word), word_length(rest)),
        };
        if let Some(kind) = kind {
            tokens.push(Token { kind, text: rest[..length].trim_matches('"'), span: start..start + length });
        }
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// Spaces between brackets belong to the word, as in `RAM[ 0 ]`.
fn word_length(text: &str) -> usize {
    let mut in_brackets = false;
    let end = text.char_indices().find(|&(index, character)| {
        in_brackets = character == '[' || in_brackets && character != ']';
        character.is_whitespace() && !(in_brackets && character == ' ')
            || ",;!{}<>=\"\0".contains(character)
            || text[index..].starts_with("//")
            || text[index..].starts_with("/*")
    });
    end.map_or(text.len(), |(index, _)| index)
}
