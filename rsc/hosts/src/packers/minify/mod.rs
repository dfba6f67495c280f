//! Makes the source of the JavaScript and Python hosts short: no comments, little space, and short names.
//!
//! The source may hold a program's own host text, so anything doubtful is left as it is.

mod mixer;
mod names;
#[cfg(test)]
mod tests;
mod tokens;

pub use mixer::self_extracting;
use tokens::{Kind, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    JavaScript,
    Python,
}

/// Only names that also occur in `host`, the built-in source, are changed.
pub fn minify(source: &str, host: &str, language: Language) -> String {
    let mut tokens = tokens::split(source, language);
    names::shorten(&mut tokens, &tokens::split(host, language), language);
    match language {
        Language::JavaScript => join_javascript(&tokens),
        Language::Python => join_python(&tokens),
    }
}

fn join_javascript(tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut previous: Option<&Token> = None;
    let mut index = 0;
    while let Some(mut token) = tokens.get(index) {
        let ahead = |count: usize| tokens.get(index + count).map_or("", |token| token.text.as_str());
        let follows =
            |texts: &[&str]| previous.is_some_and(|previous| texts.contains(&previous.text.as_str()));
        // The semicolon of an empty statement must stay, and so must the comma after a hole in an array.
        let is_needless = (token.is(";") && ahead(1) == "}" && !tokens::is_empty_statement(tokens, index))
            || (token.is(",") && ahead(1) == "]" && !follows(&[",", "["]));
        let is_lone_parameter = token.is("(") && ahead(1) != "(" && [ahead(2), ahead(3)] == [")", "=>"];
        let starts_line = token.indentation.is_some();
        if is_lone_parameter {
            token = &tokens[index + 1];
            index += 2;
        }
        index += 1;
        if is_needless {
            continue;
        }
        if let Some(previous) = previous {
            // A line break may be all that ends a statement.
            let may_end = previous.kind != Kind::Punctuation || follows(&[")", "]", "}", "++", "--"]);
            let may_start =
                token.kind != Kind::Punctuation || ["++", "--", "!", "~", "{"].contains(&token.text.as_str());
            if starts_line && ((may_end && may_start) || previous.is("return")) {
                text.push('\n');
            } else if would_merge(previous, token) {
                text.push(' ');
            }
        }
        text += token
            .text
            .strip_prefix('0')
            .filter(|rest| rest.len() > 1 && rest.starts_with('.'))
            .unwrap_or(&token.text);
        previous = Some(token);
    }
    text
}

fn join_python(tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut indentations = vec![0];
    for (index, token) in tokens.iter().enumerate() {
        let next_indentation = tokens.get(index + 1).and_then(|next| next.indentation);
        match token.indentation {
            // A string that is a statement, and not the last of its block, is documentation.
            Some(_) if token.kind == Kind::Text && next_indentation == token.indentation => continue,
            Some(width) => {
                indentations.retain(|&outer| outer < width);
                text.extend((!text.is_empty()).then_some('\n'));
                text += &" ".repeat(indentations.len());
                indentations.push(width);
            }
            None if index > 0 && would_merge(&tokens[index - 1], token) => text.push(' '),
            None => {}
        }
        text += &token.text;
    }
    text
}

/// Whether two tokens would be read differently with nothing between them.
fn would_merge(first: &Token, second: &Token) -> bool {
    let (Some(last), Some(next)) = (first.text.chars().last(), second.text.chars().next()) else {
        return false;
    };
    let both_operators = first.kind == Kind::Punctuation && second.spaced;
    (tokens::is_in_word(last) && tokens::is_in_word(next))
        || (first.kind == Kind::Word && first.text.len() <= 2 && second.kind == Kind::Text)
        || (first.kind == Kind::Number && next == '.')
        || (first.kind == Kind::Text && second.kind != Kind::Punctuation && second.spaced)
        || (both_operators && matches!((last, next), ('+', '+') | ('-', '-') | ('/', '/' | '*') | ('<', '!')))
}
