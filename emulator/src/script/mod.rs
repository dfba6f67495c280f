//! The test scripts of the course's CPU emulator. docs/test-scripts.md describes their language.

mod column;
mod compare;
mod computer;
mod files;
mod lexer;
mod parser;
mod runner;
mod variable;

use std::fmt;
use std::ops::Range;
use std::path::Path;

use hack_assembler::{Diagnostic, read_text};

use crate::Engine;

/// How scripts are run.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The engine that runs the program.
    pub engine: Engine,
    /// How many `ticktock`s a script may run, in place of the usual limits.
    pub max_cycles: Option<u64>,
}

/// What a script has to say while it runs.
#[derive(Debug)]
pub enum Note {
    /// The text of an `echo`, or the news that a breakpoint was reached.
    Text(String),
    /// A warning about a program that was loaded.
    Warning(Diagnostic),
}

/// How a script ended, if it did not fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It ran to its end, and this many rows matched its compare file.
    Matched(usize),
    /// It ran to its end, and has no compare file.
    Finished,
    /// It is meant to be watched: it compares nothing and repeats for ever. It was stopped after so many cycles.
    Endless(u64),
    /// It was not run, because it is for this other tool of the course.
    Foreign(&'static str),
}

/// Why a script failed. `Display` draws it.
#[derive(Debug)]
pub struct Failure {
    diagnostics: Vec<Diagnostic>,
    /// The expected row above the actual one, if they differ.
    rows: Option<String>,
}

impl Failure {
    /// Draws the failure, in a terminal's colours if asked.
    pub fn render(&self, colour: bool) -> String {
        let diagnostics = self.diagnostics.iter().map(|diagnostic| diagnostic.render(colour));
        diagnostics.chain(self.rows.clone()).collect::<Vec<_>>().join("\n")
    }
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Failure { diagnostics, rows: None }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic].into()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Failure {}

/// Runs the script in a file. The files that it names lie beside it.
pub fn run(path: &Path, options: Options, mut notify: impl FnMut(Note)) -> Result<Outcome, Failure> {
    let unreadable = |error| Diagnostic::error(format!("cannot read {}: {error}", path.display()));
    let script = Script { path, text: read_text(path).map_err(unreadable)? };
    let tokens = lexer::scan(&script)?;
    if let Some(tool) = parser::foreign_tool(&tokens) {
        return Ok(Outcome::Foreign(tool));
    }
    runner::run(&script, &parser::parse(&script, &tokens)?, options, &mut notify)
}

struct Script<'a> {
    path: &'a Path,
    text: String,
}

impl Script<'_> {
    fn error(&self, span: &Range<usize>, message: impl Into<String>) -> Diagnostic {
        self.mark(Diagnostic::error(message), span, "")
    }

    fn mark(&self, diagnostic: Diagnostic, span: &Range<usize>, label: &str) -> Diagnostic {
        diagnostic.at(&self.path.to_string_lossy(), &self.text, span.clone(), label)
    }
}
