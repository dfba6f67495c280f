//! Compiles a program in a folder of its own, and runs the result.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::support::commands::{Outcome, rsc_in, run};

pub const SAMPLER: &str = include_str!("sampler.scm");
pub const REPL: &str = include_str!("../../roms/repl.scm");

/// A short session that every library's REPL can hold.
pub const SESSION: &str = "(define (f n) (if (< n 2) 1 (* n (f (- n 1)))))\n(cons (f 5) (list 'a \"b\"))\n";
pub const SESSION_ANSWER: &str = "(120 a \"b\")\n";

/// The targets whose output is a script, and what runs it.
pub const SCRIPTS: [(&str, &str); 2] = [("js", "node"), ("py", "python3")];

pub struct Build {
    pub folder: TempDir,
    pub path: PathBuf,
}

impl Build {
    /// `flags` are words with spaces between them.
    #[track_caller]
    pub fn new(source: &str, flags: &str) -> Self {
        Self::named("program", source, flags)
    }

    #[track_caller]
    pub fn named(output: &str, source: &str, flags: &str) -> Self {
        let (build, outcome) = Self::attempt(output, source, flags);
        outcome.success();
        build
    }

    /// The message of a compilation that must fail.
    #[track_caller]
    pub fn refusal(source: &str, flags: &str) -> String {
        Self::attempt("program", source, flags).1.failure(2)
    }

    /// What the compiler writes to standard error.
    pub fn warnings(source: &str, flags: &str) -> String {
        Self::attempt("program", source, flags).1.stderr
    }

    /// `rsc` runs beside the tests' host files.
    fn attempt(output: &str, source: &str, flags: &str) -> (Self, Outcome) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(output);
        let arguments: Vec<&str> =
            flags.split_whitespace().chain(["-o", path.to_str().unwrap(), "-"]).collect();
        let outcome = rsc_in(&crate::support::commands::project_path("tests/hosts"), &arguments, source);
        (Self { folder, path }, outcome)
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.path).unwrap()).into_owned()
    }

    pub fn run_with(&self, interpreter: &str, input: &str) -> Outcome {
        run(Command::new(interpreter).arg(&self.path).current_dir(&self.folder), input)
    }

    pub fn execute(&self) -> Outcome {
        run(&mut Command::new(&self.path), "")
    }
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}
