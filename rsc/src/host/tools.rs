//! Running outside tools, such as a C compiler, in a folder that goes when the work is done.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::Command;

use crate::error::{Diagnostic, Result};

/// A temporary folder.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Result<Self> {
        tempfile::tempdir()
            .map(Self)
            .map_err(|error| Diagnostic::new(format!("cannot make a temporary folder: {error}")))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and gives its path.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.path(name);
        match std::fs::write(&path, content) {
            Ok(()) => Ok(path),
            Err(error) => Err(Diagnostic::new(format!("cannot write {}: {error}", path.display()))),
        }
    }

    /// Reads a file that a tool should have made.
    pub fn read(&self, name: &str) -> Result<Vec<u8>> {
        std::fs::read(self.path(name))
            .map_err(|error| Diagnostic::new(format!("the tool left no file `{name}`: {error}")))
    }
}

/// Runs a tool and gives its standard output. `package` is what to install if the tool is missing.
pub fn run(command: &mut Command, package: &str) -> Result<Vec<u8>> {
    let tool = command.get_program().to_string_lossy().into_owned();
    match command.output() {
        Ok(output) if output.status.success() => Ok(output.stdout),
        Ok(output) => {
            let complaint = String::from_utf8_lossy(&output.stderr);
            Err(Diagnostic::new(format!("`{tool}` failed ({}):\n{}", output.status, complaint.trim_end())))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Err(Diagnostic::new(format!("cannot find `{tool}`"))
                .help(format!("install the package `{package}`")))
        }
        Err(error) => Err(Diagnostic::new(format!("cannot run `{tool}`: {error}"))),
    }
}
