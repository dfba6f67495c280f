//! Constant expressions, kept in postfix order until their names are known.

use super::NESTING_LIMIT;
use super::lexer::{Kind, Span, Token};
use super::names::Name;
use super::problem::Problem;
use crate::infix::{self, Parser as _, apply};

#[derive(Clone, Debug)]
pub(super) struct Expression {
    steps: Vec<Token>,
    pub span: Span,
}

/// Why an expression has no value.
pub(super) enum Failure {
    /// It uses a name that has no value, or none yet.
    Unknown(Name, Span),
    Invalid(Problem),
    /// It uses a definition whose error has been told already.
    Reported,
}

/// In postfix order the prefix `-` needs a mark of its own.
const NEGATE: &str = "negate";

impl Expression {
    /// Parses all of `tokens`. If there are none, the error points at `statement`.
    pub(super) fn parse(tokens: &[Token], statement: Span) -> Result<Self, Problem> {
        let span = if tokens.is_empty() { statement } else { Span::over(tokens) };
        let mut parser = Parser { rest: tokens, last: span, steps: Vec::with_capacity(tokens.len()) };
        parser.expression(0, 0)?;
        match parser.rest.first() {
            Some(extra) => {
                Err(Problem::new(extra.span, "expected an operator, or the end of the expression"))
            }
            None => Ok(Expression { steps: parser.steps, span }),
        }
    }

    /// The expression that is one name.
    pub(super) fn of_name(name: Name, span: Span) -> Self {
        Expression { steps: vec![Token { kind: Kind::Name(name), span }], span }
    }

    /// The names and the numbers.
    pub(super) fn operands(&self) -> impl Iterator<Item = Kind> {
        self.steps.iter().map(|step| step.kind).filter(|kind| !matches!(kind, Kind::Mark(_)))
    }

    /// The name that is the whole expression, if one is.
    pub(super) fn as_name(&self) -> Option<Name> {
        match self.steps[..] {
            [Token { kind: Kind::Name(name), .. }] => Some(name),
            _ => None,
        }
    }

    pub(super) fn evaluate(
        &self,
        mut value_of: impl FnMut(Name, Span) -> Result<i64, Failure>,
    ) -> Result<i64, Failure> {
        let mut stack = Vec::new();
        let mut top: i64 = 0;
        for (index, step) in self.steps.iter().enumerate() {
            let invalid = |message| Failure::Invalid(Problem::new(step.span, message));
            if index > 0 && !matches!(step.kind, Kind::Mark(_)) {
                stack.push(top);
            }
            top = match step.kind {
                Kind::Number(value) => value,
                Kind::Name(name) => value_of(name, step.span)?,
                Kind::Mark(NEGATE) => apply("-", 0, top).map_err(invalid)?,
                Kind::Mark("~") => !top,
                Kind::Mark("!") => (top == 0).into(),
                Kind::Mark(operator) => {
                    let left = stack.pop().expect("the parser gives each operator its operands");
                    apply(operator, left, top).map_err(invalid)?
                }
                _ => unreachable!("the parser keeps only operands and operators"),
            };
        }
        Ok(top)
    }
}

struct Parser<'a> {
    rest: &'a [Token],
    /// The place to blame when the tokens run out.
    last: Span,
    steps: Vec<Token>,
}

impl Parser<'_> {
    fn next(&mut self) -> Option<Token> {
        let token = *self.rest.split_off_first()?;
        self.last = token.span;
        Some(token)
    }

    fn group(&mut self, opening: Token, closing: Kind, complaint: &str, depth: usize) -> Result<(), Problem> {
        self.expression(0, depth + 1)?;
        match self.next() {
            Some(token) if token.kind == closing => Ok(()),
            _ => Err(Problem::new(opening.span, complaint)),
        }
    }
}

/// The steps are kept in order, so there is no tree to give.
impl infix::Parser for Parser<'_> {
    type Tree = ();
    type Error = Problem;
    type Mark = Option<Token>;

    // operand = number | name | ("-" | "+" | "~" | "!") operand | "(" expression ")"
    fn operand(&mut self, depth: usize) -> Result<(), Problem> {
        let token =
            self.next().ok_or_else(|| Problem::new(self.last, "expected a number or a name after this"))?;
        if depth > NESTING_LIMIT {
            return Err(Problem::new(
                token.span,
                format!("the expression nests more than {NESTING_LIMIT} deep"),
            ));
        }
        match token.kind {
            Kind::Number(_) | Kind::Name(_) => self.steps.push(token),
            Kind::Mark("+") => self.operand(depth + 1)?,
            Kind::Mark(mark @ ("-" | "~" | "!")) => {
                self.operand(depth + 1)?;
                self.steps.push(Token { kind: Kind::Mark(if mark == "-" { NEGATE } else { mark }), ..token });
            }
            Kind::Mark("(") => self.group(token, Kind::Mark(")"), "this `(` has no `)`", depth)?,
            Kind::ArgumentStart => {
                self.group(token, Kind::ArgumentEnd, "this argument is not an expression", depth)?
            }
            _ => return Err(Problem::new(token.span, "expected a number or a name")),
        }
        Ok(())
    }

    fn peek(&self) -> Option<&str> {
        if let Kind::Mark(mark) = self.rest.first()?.kind { Some(mark) } else { None }
    }

    fn take(&mut self) -> Option<Token> {
        self.next()
    }

    fn join(&mut self, (): (), (_, token): (&'static str, Option<Token>), (): ()) {
        self.steps.extend(token);
    }
}
