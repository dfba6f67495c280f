//! Compiles a program for Hack, in a folder of its own.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::support::commands::{Outcome, hack_in, rsc_in};

pub struct Program {
    folder: TempDir,
    name: &'static str,
    pub compilation: Outcome,
}

impl Program {
    /// `name` is the output's, and `flags` are words with spaces between them.
    pub fn attempt(name: &'static str, source: &str, flags: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let arguments: Vec<&str> = flags.split_whitespace().chain(["-o", name, "-"]).collect();
        let compilation = rsc_in(folder.path(), &arguments, source);
        Self { folder, name, compilation }
    }

    #[track_caller]
    pub fn named(name: &'static str, source: &str, flags: &str) -> Self {
        let program = Self::attempt(name, source, flags);
        assert_eq!(program.compilation.status, Some(0), "{}", program.compilation.stderr);
        program
    }

    #[track_caller]
    pub fn new(source: &str, flags: &str) -> Self {
        Self::named("program.rom", source, flags)
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join(self.name)
    }

    pub fn text(&self) -> String {
        fs::read_to_string(self.path()).unwrap()
    }

    pub fn run(&self, options: &str) -> Outcome {
        let arguments: Vec<&str> = ["run", self.name].into_iter().chain(options.split_whitespace()).collect();
        hack_in(self.folder.path(), &arguments, "")
    }
}
