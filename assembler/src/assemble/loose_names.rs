//! Names that the course's assembler takes and the book does not, such as `go-on`, `GO!` and `1st`.
//!
//! Many of them are expressions too, so `@n-1` has two readings. The choice waits for the second pass.

use std::collections::HashMap;

use super::expression::{Expression, Failure};
use super::lexer::{Kind, Span, Token, continues_symbol, starts_symbol};
use super::names::Name;
use super::problem::Problem;
use super::resolve::{Deferred, LOADABLE, Task};
use super::{Assembler, Dialect, NESTING_LIMIT};

impl Assembler<'_> {
    /// All of `tokens` as one name, if they can be one.
    pub(super) fn loose_name(&mut self, tokens: &[Token]) -> Option<(Name, Span)> {
        // An expression that is refused for its depth must not pass for a name.
        if !(1..=NESTING_LIMIT).contains(&tokens.len()) || self.macro_depth > 0 {
            return None;
        }
        // A quote in a name makes the lexer take in the comment after it.
        let last = tokens.iter().position(|token| self.text(token.span).contains("//"));
        let tokens = last.map_or(tokens, |last| &tokens[..=last]);
        let spelling = self.spelling(tokens);
        let written = spelling.split("//").next().unwrap_or_default().trim_end();
        let text = written.replace(char::is_whitespace, "");
        // Spaces are dropped as the course's assembler drops them, but `@i D=M` and `@i # note` are no names.
        let has_spaces =
            text != written || tokens.windows(2).any(|pair| pair[0].span.end != pair[1].span.start);
        let is_allowed = |character: char| match character {
            _ if has_spaces => continues_symbol(character) || "+-!&|".contains(character),
            '(' | ')' | char::REPLACEMENT_CHARACTER => false,
            _ => !character.is_control(),
        };
        let is_name =
            text.chars().all(is_allowed) && !text.contains("/*") && !(has_spaces && self.has_directive);
        is_name.then(|| (self.names.intern(&text), Span::over(tokens)))
    }

    pub(super) fn warn_of_loose_label(&mut self, name: Name, span: Span) {
        let text = self.names.text(name);
        let message = if is_decimal(text) {
            format!("nothing can use this label, since `@{text}` is a number")
        } else {
            format!("`{text}` is not a name that the book allows")
        };
        self.warn_once(Problem::new(span, message).help(advice(text)));
    }

    /// Settles each `@` that has two readings. One that has neither is reported and dropped.
    pub(super) fn choose_readings(&mut self, deferred: &mut Vec<Deferred>) {
        let variables = self.plain_variables(deferred);
        deferred.retain_mut(|item| {
            let (Some(formula), Some(name)) = (item.other_reading.take(), item.expression.as_name()) else {
                return true;
            };
            self.context = item.context;
            let (span, text) = (item.expression.span, self.names.text(name).to_owned());
            match *formula {
                _ if self.symbols.kind(name).is_some() => {}
                Ok(formula) if self.is_meant_as_formula(&formula, &variables) => {
                    if !self.has_directive {
                        let message = format!("the course's assembler would make `{text}` a new variable");
                        self.warn_once(Problem::new(span, message).help(
                            "here it is worked out; `--course` gives the course's bits\n\
                             if the file is not meant for its tools, start with `.board classic`",
                        ));
                    }
                    item.expression = formula;
                }
                Err(problem) if !self.image.board.design().makes_variables => {
                    self.report(problem);
                    return false;
                }
                _ => {
                    let message =
                        format!("`{text}` is a new variable, with a name that the book does not allow");
                    self.warn_once(Problem::new(span, message).help(advice(&text)));
                }
            }
            true
        });
    }

    /// The variables that `@name` makes, with the addresses that they have if no loose name comes between them.
    fn plain_variables(&self, deferred: &[Deferred]) -> HashMap<Name, i64> {
        let mut variables = HashMap::new();
        for item in deferred.iter().filter(|item| matches!(item.task, Task::Load(_))) {
            let expression = item.other_reading.as_deref().map_or(Ok(&item.expression), Result::as_ref);
            if let Some(name) = expression.ok().and_then(Expression::as_name)
                && self.symbols.kind(name).is_none()
            {
                let address = i64::from(self.image.board.design().variables.start) + variables.len() as i64;
                variables.entry(name).or_insert(address);
            }
        }
        variables
    }

    fn is_meant_as_formula(&mut self, formula: &Expression, variables: &HashMap<Name, i64>) -> bool {
        if self.dialect == Dialect::Course {
            return false;
        }
        if !self.image.board.design().makes_variables
            || formula.operands().all(|kind| matches!(kind, Kind::Number(_)))
        {
            return true;
        }
        // In a file of our own language, a slip such as `@BUFER+1` had better stay an error.
        if self.has_directive {
            return formula.operands().any(|kind| match kind {
                Kind::Name(name) => variables.contains_key(&name) || self.symbols.kind(name).is_some(),
                _ => true,
            });
        }
        let value: Result<i64, Failure> = formula.evaluate(|name, span| match variables.get(&name) {
            Some(&address) => Ok(address),
            None => self.symbols.value(name, span, 0),
        });
        value.is_ok_and(|value| LOADABLE.contains(&value))
    }
}

/// Whether the course's assembler reads `text` as a number.
pub(super) fn is_decimal(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn advice(name: &str) -> String {
    let proper = name.replace(|character| !continues_symbol(character), "_");
    let start = if proper.starts_with(starts_symbol) { "" } else { "_" };
    format!("write `{start}{proper}`\na name has letters, digits, `_`, `.`, `$` and `:`, and no digit first")
}
