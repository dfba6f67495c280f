//! One line: its labels, and then an instruction, data, a directive or a macro call.

use super::Assembler;
use super::conditions::Conditions;
use super::expression::Expression;
use super::lexer::{self, Kind, Span, Token, is_symbol};
use super::loose_names::is_decimal;
use super::names::Name;
use super::problem::Problem;
use super::resolve::{Deferred, Task};
use super::symbols::Value;
use crate::SymbolKind;

impl Assembler<'_> {
    /// Assembles a line that is `written` in a file, or in a macro with other words for its arguments.
    pub(super) fn run_line(&mut self, tokens: &[Token], written: Span, conditions: &mut Conditions) {
        self.statement = written;
        self.context.order += 1;
        if let Err(problem) = self.spend(tokens.len()).and_then(|()| self.line(tokens, conditions)) {
            self.report(problem);
        }
    }

    // line = ("(" name ")")* statement?
    fn line(&mut self, mut tokens: &[Token], conditions: &mut Conditions) -> Result<(), Problem> {
        while let [opening @ Token { kind: Kind::Mark("("), .. }, rest @ ..] = tokens {
            let length = rest.iter().position(|token| token.kind == Kind::Mark(")"));
            if conditions.is_active() {
                let length = length.ok_or_else(|| Problem::new(opening.span, "this label has no `)`"))?;
                self.label(&tokens[..length + 2]).unwrap_or_else(|problem| self.report(problem));
            }
            tokens = length.map_or(&[], |length| &rest[length + 1..]);
        }
        if tokens.is_empty() || self.conditional(tokens, conditions)? || !conditions.is_active() {
            return Ok(());
        }
        self.statement(tokens)
    }

    // statement = "@" expression | "#" datum ("," datum)* | directive | macro-call | c-instruction
    fn statement(&mut self, tokens: &[Token]) -> Result<(), Problem> {
        match tokens[0].kind {
            Kind::Mark("@") => self.load_value(&tokens[1..]),
            Kind::Mark("#") => {
                check_readable(tokens)?;
                self.data(&tokens[1..])?;
                self.use_addition(tokens[0].span, "data words")
            }
            Kind::Name(name) if self.names.text(name).starts_with('.') => {
                check_readable(tokens)?;
                self.directive(name, tokens)
            }
            Kind::Name(name) if let Some(called) = self.macros.get(&name) => {
                check_readable(tokens)?;
                self.expand(&called.clone(), tokens)
            }
            // An argument may be a whole statement.
            Kind::ArgumentStart if is_one_argument(tokens) => self.statement(&tokens[1..tokens.len() - 1]),
            _ => self.c_instruction(tokens),
        }
    }

    fn label(&mut self, tokens: &[Token]) -> Result<(), Problem> {
        let inside = &tokens[1..tokens.len() - 1];
        let (name, span) = match self.join_words(inside).as_ref().map_or(inside, std::slice::from_ref) {
            &[Token { kind: Kind::Name(name), span }] if self.is_proper(name) => (name, span),
            _ => {
                let (name, span) = self.loose_name(inside).ok_or_else(|| {
                    Problem::new(Span::over(tokens), "a label is one name in parentheses")
                        .help("a name is made of letters, digits, `_`, `.`, `$` and `:`, and does not start with a digit")
                })?;
                self.warn_of_loose_label(name, span);
                (name, span)
            }
        };
        let address = self.address() as i64;
        if !self.has_directive
            && let Some(earlier) = self.symbols.move_label((name, span), address)
        {
            let message =
                format!("`{}` is defined twice, and every use means its last place", self.names.text(name));
            let problem = Problem::new(span, message).also(earlier, "this one is ignored");
            self.report(problem.help("give one of the two another name").warning());
            return Ok(());
        }
        self.symbols.define(&self.names, (name, span), SymbolKind::Label, Value::Known(address))
    }

    /// `%done` is a local label only where there can be macros.
    fn is_proper(&self, name: Name) -> bool {
        self.has_directive || !self.names.is_local(name)
    }

    pub(super) fn load_value(&mut self, operand: &[Token]) -> Result<(), Problem> {
        let task = Task::Load(self.length);
        self.emit(0, false);
        let joined = self.join_words(operand);
        let tokens = joined.as_ref().map_or(operand, std::slice::from_ref);
        let formula = check_readable(tokens).and_then(|()| Expression::parse(tokens, self.statement));
        let is_plain = match tokens {
            &[Token { kind: Kind::Name(name), .. }] => self.is_proper(name),
            _ => self.macro_depth > 0 || is_decimal(&self.spelling(operand)),
        };
        if is_plain {
            self.defer(task, formula?);
        } else if let Some((name, span)) = self.loose_name(operand) {
            let (expression, other_reading) = (Expression::of_name(name, span), Some(Box::new(formula)));
            self.deferred.push(Deferred { task, expression, other_reading, context: self.context });
        } else {
            self.defer(task, formula?);
            self.use_addition(Span::over(operand), "expressions")?;
        }
        Ok(())
    }

    // datum = expression | string
    fn data(&mut self, list: &[Token]) -> Result<(), Problem> {
        let items = if list.is_empty() { vec![list] } else { lexer::split_list(list) };
        for item in items {
            if let Some(text) = self.quoted(item) {
                self.spend(text.len())?;
                text.encode_utf16().for_each(|unit| self.emit(unit, true));
            } else {
                let expression = Expression::parse(item, self.statement).map_err(|problem| {
                    problem.help("`#` is followed by data words; a comment starts with `//`")
                })?;
                self.defer(Task::Data(self.length), expression);
                self.emit(0, true);
            }
        }
        Ok(())
    }

    /// The course's assembler drops every space, so `@LOOP 2` is `@LOOP2` there. Here it is too, with a warning.
    fn join_words(&mut self, tokens: &[Token]) -> Option<Token> {
        if tokens.len() < 2
            || !tokens.iter().all(|token| matches!(token.kind, Kind::Name(_) | Kind::Number(_)))
        {
            return None;
        }
        let text: String = tokens.iter().map(|token| self.text(token.span)).collect();
        let kind = if is_symbol(&text) {
            Kind::Name(self.names.intern(&text))
        } else {
            Kind::Number(text.parse().ok()?)
        };
        let span = Span::over(tokens);
        self.report(Problem::new(span, format!("spaces are ignored, so this is `{text}`")).warning());
        Some(Token { kind, span })
    }

    /// The text of a string, if that is all that `tokens` are.
    pub(super) fn quoted(&self, tokens: &[Token]) -> Option<String> {
        match tokens {
            [Token { kind: Kind::Quoted, span }] => lexer::unquote(self.text(*span)),
            _ => None,
        }
    }

    /// The name that `tokens` are, with its place. Otherwise the error shows the statement's `form`.
    pub(super) fn one_name(&self, tokens: &[Token], form: &str) -> Result<(Name, Span), Problem> {
        match tokens {
            &[Token { kind: Kind::Name(name), span }] => Ok((name, span)),
            _ => Err(self.malformed(form)),
        }
    }

    pub(super) fn malformed(&self, form: &str) -> Problem {
        Problem::new(self.statement, format!("expected `{form}`"))
    }
}

pub(super) fn check_readable(tokens: &[Token]) -> Result<(), Problem> {
    tokens.iter().try_for_each(|token| match token.kind {
        Kind::Invalid(reason) => Err(Problem::new(token.span, reason)),
        _ => Ok(()),
    })
}

/// Whether `tokens` are one argument from its start to its end, and not two side by side.
pub(super) fn is_one_argument(tokens: &[Token]) -> bool {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += i32::from(token.kind == Kind::ArgumentStart) - i32::from(token.kind == Kind::ArgumentEnd);
        depth == 0
    });
    tokens.len() > 2 && end == Some(tokens.len() - 1)
}
