//! A case is a Scheme file that holds its own expected output: one line after each `;=> `.
//!
//! Lines that start with `;;; ` may say how to run it:
//!
//! | Line | Meaning |
//! |---|---|
//! | `kind: session` | It is piped into a REPL, and never compiled |
//! | `kind: errors` | Each line is an expression that fails, compiled and at the REPL |
//! | `status: N` | The compiled program's exit status, if not 0 |
//! | `only: hack-repl` | The one way to run it: a host's name, then `-repl` or `-compiled` |
//! | `not on: hack` | It needs what the Hack machine lacks |
//! | `heavy` | Too long to run with a collection at every allocation |
//! | `outside: no, REASON` | Another Scheme would print something else |
//!
//! The cases under `r7rs/` use that library, and may import the `.sld` files in `r7rs/example/`.
//! For those under `sicp/`, Guile first gets the textbook names.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::commands::project_path;

const EXPECTATION: &str = ";=> ";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Program,
    Session,
    Errors,
}

pub struct Case {
    pub name: String,
    pub source: String,
}

impl Case {
    pub fn all() -> Vec<Case> {
        let root = project_path("tests/cases");
        let mut paths = scheme_files(&root);
        paths.sort();
        let read = |path: &PathBuf| Case {
            name: path.strip_prefix(&root).unwrap().with_extension("").to_string_lossy().replace('\\', "/"),
            source: fs::read_to_string(path).unwrap(),
        };
        paths.iter().map(read).collect()
    }

    fn setting(&self, name: &str) -> Option<&str> {
        self.source.lines().find_map(|line| line.strip_prefix(";;; ")?.strip_prefix(name))
    }

    pub fn kind(&self) -> Kind {
        match self.setting("kind: ") {
            None => Kind::Program,
            Some("session") => Kind::Session,
            Some("errors") => Kind::Errors,
            Some(other) => panic!("{}: unknown kind {other}", self.name),
        }
    }

    pub fn status(&self) -> i32 {
        self.setting("status: ").map_or(0, |status| status.parse().unwrap())
    }

    pub fn only(&self) -> Option<&str> {
        self.setting("only: ")
    }

    pub fn is_r7rs(&self) -> bool {
        self.name.starts_with("r7rs/")
    }

    pub fn is_from_sicp(&self) -> bool {
        self.name.starts_with("sicp/")
    }

    /// The options that choose its library.
    pub fn flags(&self) -> &'static [&'static str] {
        if self.is_r7rs() { &["-l", "r7rs"] } else { &[] }
    }

    /// R7RS's `eval` fits the Hack machine's ROM only without the number tower.
    pub fn runs_on_hack(&self, way: &str) -> bool {
        self.setting("not on: hack").is_none() && !(self.is_r7rs() && way == "repl")
    }

    /// Puts the files that it may import in the folder where it runs.
    pub fn provide_libraries(&self, folder: &Path) {
        if self.is_r7rs() {
            fs::create_dir_all(folder.join("example")).unwrap();
            for entry in fs::read_dir(project_path("tests/cases/r7rs/example")).unwrap().map(Result::unwrap) {
                fs::copy(entry.path(), folder.join("example").join(entry.file_name())).unwrap();
            }
        }
    }

    pub fn is_heavy(&self) -> bool {
        self.setting("heavy").is_some() || self.is_r7rs()
    }

    pub fn suits_other_schemes(&self) -> bool {
        self.kind() == Kind::Program && self.setting("outside: no").is_none()
    }

    /// Each line of output, with the source text before its `;=>`.
    pub fn expectations(&self) -> Vec<(&str, &str)> {
        let found: Vec<_> = self.source.lines().filter_map(|line| line.split_once(EXPECTATION)).collect();
        assert!(!found.is_empty(), "{} expects no output", self.name);
        found
    }

    pub fn expected_output(&self) -> String {
        self.expectations().iter().map(|(_, output)| format!("{output}\n")).collect()
    }
}

fn scheme_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { scheme_files(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|extension| extension == "scm"))
        .collect()
}
