//! The second pass: variables get their addresses, and expressions their values.

use std::mem;
use std::ops::RangeInclusive;

use super::Assembler;
use super::expression::{Expression, Failure};
use super::lexer::Span;
use super::names::Name;
use super::problem::{Context, Problem};
use super::symbols::{Request, Value};
use crate::error::too_large;
use crate::{Assembly, Diagnostic, Error};

/// The values that `@` can load.
pub(super) const LOADABLE: RangeInclusive<i64> = 0..=0x7FFF;

/// An expression that waits for all names to be known.
pub(super) struct Deferred {
    pub task: Task,
    pub expression: Expression,
    /// If the expression is a loose name such as `n-1`: the same text as a formula, or why it is none.
    pub other_reading: Option<Box<Result<Expression, Problem>>>,
    pub context: Context,
}

/// What an expression's value is for.
pub(super) enum Task {
    /// The A-instruction with this index in the ROM.
    Load(usize),
    /// The data word with this index.
    Data(usize),
    /// An assertion, with the message for its failure.
    Assert(String),
    /// A constant that looks ahead. Its mistakes are told even if nothing uses it.
    Constant(Name),
}

impl Assembler<'_> {
    pub(super) fn defer(&mut self, task: Task, expression: Expression) {
        self.deferred.push(Deferred { task, expression, other_reading: None, context: self.context });
    }

    pub(super) fn finish(mut self) -> Result<Assembly, Error> {
        let capacity = self.image.board.rom_capacity();
        let mut excess_words = None;
        if !self.problems.must_stop() {
            if let Some((span, context)) = self.overflow {
                excess_words = Some(self.length - capacity);
                let problem =
                    Problem::new(span, too_large(self.length, capacity)).help("the ROM is full at this line");
                self.problems.add(problem, context);
            }
            self.resolve();
        }
        let mut diagnostics = self.problems.into_diagnostics(&self.image.sources);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Error { diagnostics, excess_words });
        }
        if self.length == 0 {
            diagnostics
                .push(Diagnostic::warning(format!("{} has no instructions", self.image.sources[0].name)));
        }
        self.image.symbols = self.symbols.export(&self.names);
        Ok(Assembly { image: self.image, warnings: diagnostics })
    }

    fn resolve(&mut self) {
        let mut deferred = mem::take(&mut self.deferred);
        self.choose_readings(&mut deferred);
        if self.image.board.design().makes_variables {
            deferred.iter().for_each(|item| self.declare_if_new(item));
        }
        while let Err((failure, context)) = self.symbols.place_variables() {
            self.context = context;
            self.report_failure(failure);
            self.symbols.skip_variable();
        }
        for item in deferred {
            self.context = item.context;
            match self.symbols.evaluate(&item.expression) {
                // Past the ROM's end, addresses are out of range through no fault of the lines that use them.
                Ok(_) if self.overflow.is_some() => {}
                Ok(value) => self.complete(&item, value).unwrap_or_else(|problem| self.report(problem)),
                Err(failure) => {
                    self.report_failure(failure);
                    if let Task::Constant(name) = item.task {
                        self.symbols.set(name, Value::Broken);
                    }
                }
            }
        }
    }

    /// In the course's language, `@name` makes a variable of a name that is nothing else.
    fn declare_if_new(&mut self, item: &Deferred) {
        if let (Task::Load(_), Some(name)) = (&item.task, item.expression.as_name())
            && self.symbols.kind(name).is_none()
            && !(self.has_directive && self.names.is_local(name))
        {
            let place = item.expression.span;
            self.context = item.context;
            self.check_new_variable(name, place);
            let request = Request { name, place, size: None, context: item.context };
            self.symbols.declare(&self.names, request).unwrap_or_else(|problem| self.report(problem));
        }
    }

    fn complete(&mut self, item: &Deferred, value: i64) -> Result<(), Problem> {
        let span = item.expression.span;
        match item.task {
            Task::Load(index) if LOADABLE.contains(&value) => {
                self.image.words[index] = value as u16;
                self.check_jump_target(index, &item.expression);
            }
            Task::Load(_) => return Err(unloadable(span, value)),
            Task::Data(index) if (-0x8000..=0xFFFF).contains(&value) => {
                self.image.words[index] = value as u16
            }
            Task::Data(_) => {
                return Err(Problem::new(span, format!("{value} does not fit in a word"))
                    .help("the range is -32768 to 65535"));
            }
            Task::Assert(ref message) if value == 0 => return Err(Problem::new(span, message)),
            Task::Assert(_) | Task::Constant(_) => {}
        }
        Ok(())
    }

    fn report_failure(&mut self, failure: Failure) {
        match failure {
            _ if self.problems.must_stop() => {}
            Failure::Unknown(name, span) => self.report(self.undefined(name, span)),
            Failure::Invalid(problem) => self.report(problem),
            Failure::Reported => {}
        }
    }
}

fn unloadable(span: Span, value: i64) -> Problem {
    Problem::new(span, format!("`@` cannot load {value}: its range is 0 to 32767")).help(match value {
        -1 => "write `A=-1`, or `D=-1`".to_owned(),
        -0x7FFF..0 => format!("write `@{}` and then `A=-A`", -value),
        -0x8000 | 0x8000..=0xFFFF => format!("write `@{}` and then `A=!A`", !(value as u16)),
        _ => "a word has only 16 bits".to_owned(),
    })
}
