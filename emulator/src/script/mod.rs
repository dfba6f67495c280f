//! The test scripts of the course's CPU emulator. docs/test-scripts.md describes their language.

mod column;
mod compare;
mod computer;
mod files;
mod lexer;
mod parser;
mod player;
mod runner;
mod stepper;
#[cfg(feature = "system")]
mod system;
mod variable;

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use hack_assembler::{Diagnostic, Dialect};

pub use self::files::Files;
use self::parser::Command;
use self::runner::Runner;
pub use self::stepper::{Stepper, Turn, Write};
#[cfg(feature = "system")]
pub use self::system::{beside, open, run, run_against};
use crate::Engine;

/// How scripts are run.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The engine that runs the program.
    pub engine: Engine,
    /// How many `ticktock`s a script may run, in place of the usual limits.
    pub max_cycles: Option<u64>,
    /// The language that `.asm` files are read in.
    pub dialect: Dialect,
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
#[derive(Clone, Debug)]
pub struct Failure {
    diagnostics: Vec<Diagnostic>,
    /// The expected row above the actual one, if they differ.
    rows: Option<String>,
    is_in_run: bool,
    wrong_word: Option<u16>,
}

impl Failure {
    fn in_run(diagnostic: Diagnostic, rows: Option<String>) -> Self {
        Failure { diagnostics: vec![diagnostic], rows, is_in_run: true, wrong_word: None }
    }

    /// Whether the program ran and went wrong, so that a debugger can help. Otherwise a file is bad.
    pub fn is_in_run(&self) -> bool {
        self.is_in_run
    }

    /// The expected row above the actual one, if they differ.
    pub fn rows(&self) -> Option<&str> {
        self.rows.as_deref()
    }

    /// The address of the first wrong cell of a row, if that is a word of RAM.
    pub fn wrong_word(&self) -> Option<u16> {
        self.wrong_word
    }

    /// The errors and the warnings, with their places.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The first error in one line, without its place.
    pub fn message(&self) -> &str {
        self.diagnostics.iter().find(|diagnostic| diagnostic.is_error()).map_or("", Diagnostic::message)
    }

    /// Draws the failure, in a terminal's colours if asked.
    pub fn render(&self, colour: bool) -> String {
        let diagnostics = self.diagnostics.iter().map(|diagnostic| diagnostic.render(colour));
        diagnostics.chain(self.rows.clone()).collect::<Vec<_>>().join("\n")
    }
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Failure { diagnostics, rows: None, is_in_run: false, wrong_word: None }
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

/// Runs a script that lies among `files`.
pub fn run_in(
    files: &dyn Files,
    path: &Path,
    options: Options,
    mut notify: impl FnMut(Note),
) -> Result<Outcome, Failure> {
    run_file(files, path, None, options, &mut notify)
}

/// Reads a script that lies among `files`, and those that it names, for a debugger to step through.
pub fn open_in(
    files: &dyn Files,
    path: &Path,
    options: Options,
    mut notify: impl FnMut(Note),
) -> Result<Stepper, Failure> {
    match read(files, path)? {
        Reading::Commands(script, commands) => Stepper::new(files, script, commands, options, &mut notify),
        Reading::Foreign(tool) => {
            let message = format!("{} is for the course's {tool}, not its CPU emulator", path.display());
            Err(Diagnostic::error(message).into())
        }
    }
}

type Finder<'a> = &'a dyn Fn(&str) -> Result<PathBuf, String>;

fn run_file(
    files: &dyn Files,
    path: &Path,
    finder: Option<Finder>,
    options: Options,
    notify: &mut dyn FnMut(Note),
) -> Result<Outcome, Failure> {
    match read(files, path)? {
        Reading::Commands(script, commands) => {
            Runner::new(files, &script, &commands, finder, options, notify).run()
        }
        Reading::Foreign(tool) => Ok(Outcome::Foreign(tool)),
    }
}

enum Reading {
    Commands(Rc<Script>, Rc<[Command]>),
    /// The script is for this other tool of the course.
    Foreign(&'static str),
}

fn read(files: &dyn Files, path: &Path) -> Result<Reading, Failure> {
    let script =
        Script { path: path.to_owned(), text: files::read_text(files, path).map_err(Diagnostic::error)? };
    let tokens = lexer::scan(&script)?;
    if let Some(tool) = parser::foreign_tool(&tokens) {
        return Ok(Reading::Foreign(tool));
    }
    let commands = parser::parse(&script, &tokens)?;
    Ok(Reading::Commands(script.into(), commands.into()))
}

struct Script {
    path: PathBuf,
    text: String,
}

impl Script {
    fn error(&self, span: &Range<usize>, message: impl Into<String>) -> Diagnostic {
        self.mark(Diagnostic::error(message), span, "")
    }

    fn mark(&self, diagnostic: Diagnostic, span: &Range<usize>, label: &str) -> Diagnostic {
        diagnostic.at(&self.path.to_string_lossy(), &self.text, span.clone(), label)
    }
}
