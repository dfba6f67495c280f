//! `.if`, `.else` and `.endif`. Each file and each macro closes its own.

use super::Assembler;
use super::lexer::{Span, Token};
use super::problem::Problem;
use super::statement::check_readable;

/// The `.if`s that are open, the innermost last.
#[derive(Default)]
pub(super) struct Conditions(Vec<Condition>);

struct Condition {
    place: Span,
    is_active: bool,
    /// Whether the `.else` part is to be assembled; `None` once it has begun.
    takes_else: Option<bool>,
}

impl Conditions {
    pub(super) fn is_active(&self) -> bool {
        self.0.last().is_none_or(|condition| condition.is_active)
    }
}

impl Assembler<'_> {
    /// Handles the statement if it is one of the three, and says whether it was.
    pub(super) fn conditional(
        &mut self,
        tokens: &[Token],
        conditions: &mut Conditions,
    ) -> Result<bool, Problem> {
        let place = tokens[0].span;
        match self.directive_name(tokens) {
            Some(".if") => {
                // When the test has no value neither part is assembled, so that no errors follow from a guess.
                let value = conditions
                    .is_active()
                    .then(|| check_readable(tokens).and_then(|()| self.value_now(&tokens[1..])));
                let test = match value {
                    Some(Ok(Some(value))) => Some(value != 0),
                    _ => None,
                };
                conditions.0.push(Condition {
                    place,
                    is_active: test == Some(true),
                    takes_else: Some(test == Some(false)),
                });
                return value.transpose().map(|_| true);
            }
            Some(".else") => {
                let condition =
                    conditions.0.last_mut().ok_or_else(|| Problem::new(place, "`.else` without `.if`"))?;
                condition.is_active = condition.takes_else.take().ok_or_else(|| {
                    Problem::new(place, "a second `.else`").also(condition.place, "for this `.if`")
                })?;
            }
            Some(".endif") => {
                conditions.0.pop().ok_or_else(|| Problem::new(place, "`.endif` without `.if`"))?;
            }
            _ => return Ok(false),
        }
        match tokens.get(1) {
            Some(extra) => Err(Problem::new(extra.span, "expected the end of the line")),
            None => Ok(true),
        }
    }

    pub(super) fn close_conditions(&mut self, conditions: Conditions) {
        for condition in conditions.0 {
            self.report(Problem::new(condition.place, "this `.if` has no `.endif`"));
        }
    }
}
