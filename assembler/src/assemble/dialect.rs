//! Where our language and that of the course's assembler part ways.
//!
//! A file with no directive is probably a student's, and will be graded with the course's tools. So it may use
//! all that those tools take, and is warned of all that they would refuse or read in another way.

use super::Assembler;
use super::lexer::{self, Kind, Span, Token};
use super::problem::Problem;

/// The language that a program is read in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// The course's language, with directives, expressions and data words added.
    #[default]
    Extended,
    /// The course's language alone, in which `@n-1` is a variable of that name.
    Course,
}

impl Assembler<'_> {
    /// Notes whether a file has a directive, which decides how even the lines above it are read.
    pub(super) fn look_for_directive(&mut self, tokens: &[Token]) -> Result<(), Problem> {
        let mut pieces =
            lexer::lines(tokens).flat_map(|line| line.split(|token| token.kind == Kind::Mark(")")));
        let Some(directive) = pieces.find(|piece| self.directive_name(piece).is_some()) else {
            return Ok(());
        };
        self.has_directive = true;
        self.use_addition(directive[0].span, "directives").map_err(Problem::fatal)
    }

    /// Refuses or warns of something that the course's assembler does not take at all.
    pub(super) fn use_addition(&mut self, span: Span, addition: &str) -> Result<(), Problem> {
        if self.dialect == Dialect::Extended && self.has_directive {
            return Ok(());
        }
        let problem = Problem::new(span, format!("the course's assembler refuses {addition}"));
        if self.dialect == Dialect::Course {
            return Err(problem.help("`--course` turns the additions to its language off"));
        }
        self.warn_once(problem.help("if the file is not meant for it, start with `.board classic`"));
        Ok(())
    }

    /// Warns of an instruction that the course's assembler takes, though the book does not have it.
    pub(super) fn warn_of_spelling(&mut self, tokens: &[Token], proper: &str) {
        let message = format!("`{}` is not the book's spelling", self.spelling(tokens));
        self.warn_once(Problem::new(Span::over(tokens), message).help(format!("write {proper}")));
    }

    /// A VM translator makes the same slip on hundreds of lines, and one warning will do for them all.
    pub(super) fn warn_once(&mut self, problem: Problem) {
        self.problems.add_once(problem.warning(), self.context);
    }
}
