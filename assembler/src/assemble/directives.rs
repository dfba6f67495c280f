//! The statements that start with a dot.

use std::path::Path;

use super::expression::{Expression, Failure};
use super::lexer::{self, Kind, Span, Token};
use super::names::Name;
use super::problem::Problem;
use super::resolve::Task;
use super::symbols::{Request, Symbols, Value};
use super::{Assembler, NESTING_LIMIT};
use crate::{Board, SymbolKind};

impl Assembler<'_> {
    /// The word that a statement starts with, if it starts with a dot.
    pub(super) fn directive_name(&self, tokens: &[Token]) -> Option<&str> {
        let Kind::Name(name) = tokens.first()?.kind else { return None };
        Some(self.names.text(name)).filter(|text| text.starts_with('.'))
    }

    pub(super) fn directive(&mut self, name: Name, tokens: &[Token]) -> Result<(), Problem> {
        let (place, operands) = (tokens[0].span, &tokens[1..]);
        match self.names.text(name) {
            ".board" => self.board(operands),
            ".const" => self.constant(operands),
            ".var" => self.variable(operands),
            ".include" => self.include(operands),
            ".assert" => self.assert(operands),
            ".align" => self.align(operands),
            ".end" => Err(Problem::new(place, "`.end` without `.macro`")),
            ".macro" | ".if" | ".else" | ".endif" => Err(Problem::new(place, "this directive must start a line of its own")),
            other => Err(Problem::new(place, format!("there is no directive `{other}`")).help(
                "there are .board, .const, .var, .include, .macro, .end, .if, .else, .endif, .assert and .align",
            )),
        }
    }

    // ".board" ("classic" | "flat")
    fn board(&mut self, operands: &[Token]) -> Result<(), Problem> {
        let (name, place) = self.one_name(operands, ".board flat")?;
        let board: Board =
            self.names.text(name).parse().map_err(|message: String| Problem::new(place, message))?;
        if board == self.image.board {
            return Ok(());
        }
        if self.length > 0 || !self.symbols.is_empty() {
            return Err(
                Problem::new(self.statement, "`.board` must come before every word and definition").fatal()
            );
        }
        self.image.board = board;
        self.symbols = Symbols::new(board, &mut self.names);
        Ok(())
    }

    // ".const" name "=" expression
    fn constant(&mut self, operands: &[Token]) -> Result<(), Problem> {
        let &[Token { kind: Kind::Name(name), span }, Token { kind: Kind::Mark("="), .. }, ref formula @ ..] =
            operands
        else {
            return Err(self.malformed(".const NAME = value"));
        };
        self.symbols.define(&self.names, (name, span), SymbolKind::Constant, Value::Broken)?;
        let formula = Expression::parse(formula, self.statement)?;
        match self.symbols.evaluate(&formula) {
            Ok(value) => self.symbols.set(name, Value::Known(value)),
            Err(_) => {
                self.defer(Task::Constant(name), formula.clone());
                self.symbols.set(name, Value::Formula(formula))
            }
        };
        Ok(())
    }

    // ".var" name ("," expression)?
    fn variable(&mut self, operands: &[Token]) -> Result<(), Problem> {
        const FORM: &str = ".var NAME` or `.var NAME, count";
        let ((name, place), size) = match lexer::split_list(operands)[..] {
            [name] => (self.one_name(name, FORM)?, None),
            [name, size] => (self.one_name(name, FORM)?, Some(Expression::parse(size, self.statement)?)),
            _ => return Err(self.malformed(FORM)),
        };
        self.symbols.declare(&self.names, Request { name, place, size, context: self.context })
    }

    // ".include" string
    fn include(&mut self, operands: &[Token]) -> Result<(), Problem> {
        let written = self.quoted(operands).ok_or_else(|| self.malformed(".include \"file\""))?;
        let place = operands[0].span;
        let includer = Path::new(&self.image.sources[place.file as usize].name);
        let path = includer.parent().unwrap_or(Path::new("")).join(&written).to_string_lossy().into_owned();
        let known = self.image.sources.iter().position(|source| source.name == path).map(|file| file as u32);
        if known.is_some_and(|file| self.open_files.contains(&file)) {
            return Err(Problem::new(place, format!("`{written}` includes itself")));
        }
        if self.open_files.len() > NESTING_LIMIT {
            return Err(Problem::new(place, format!("includes nest more than {NESTING_LIMIT} deep")).fatal());
        }
        let file = match known {
            Some(file) => file,
            None => {
                // Without the file, every use of its names would be one more error.
                let unreadable =
                    |error| Problem::new(place, format!("cannot read `{path}`: {error}")).fatal();
                let text = (self.load)(&path).map_err(unreadable)?;
                self.add_source(path, text)
            }
        };
        self.run_file(file);
        Ok(())
    }

    // ".assert" expression ("," string)?
    fn assert(&mut self, operands: &[Token]) -> Result<(), Problem> {
        let (test, message) = match lexer::split_list(operands)[..] {
            [test] => (test, "assertion failed".to_owned()),
            [test, message] if let Some(message) = self.quoted(message) => {
                (test, format!("assertion failed: {message}"))
            }
            _ => return Err(self.malformed(".assert test, \"message\"")),
        };
        self.defer(Task::Assert(message), Expression::parse(test, self.statement)?);
        Ok(())
    }

    // ".align" expression
    fn align(&mut self, operands: &[Token]) -> Result<(), Problem> {
        let Some(multiple) = self.value_now(operands)? else { return Ok(()) };
        if !(1..=0x8000).contains(&multiple) {
            return Err(Problem::new(
                Span::over(operands),
                format!("cannot align to {multiple}: the range is 1 to 32768"),
            ));
        }
        let padding = self.address().next_multiple_of(multiple as usize) - self.address();
        self.spend(padding)?;
        (0..padding).for_each(|_| self.emit(0, true));
        Ok(())
    }

    /// The value of an expression that decides where words go, and so cannot wait for the second pass.
    /// It is `None` if it depends on a definition whose error has been told.
    pub(super) fn value_now(&mut self, tokens: &[Token]) -> Result<Option<i64>, Problem> {
        let expression = Expression::parse(tokens, self.statement)?;
        // A variable that cannot be placed yet is tried again, and reported, in the second pass.
        let _ = self.symbols.place_variables();
        match self.symbols.evaluate(&expression) {
            Ok(value) => Ok(Some(value)),
            Err(Failure::Reported) => Ok(None),
            Err(Failure::Invalid(problem)) => Err(problem),
            Err(Failure::Unknown(name, span)) => {
                let problem = Problem::new(span, format!("`{}` has no value yet", self.names.text(name)))
                    .help("`.if` and `.align` can use only what is defined above them");
                Err(if span.shares_line(self.statement) {
                    problem
                } else {
                    problem.also(self.statement, "needed here")
                })
            }
        }
    }
}
