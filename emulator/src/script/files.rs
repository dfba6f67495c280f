//! Where a script's files come from, and where its output goes.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hack_assembler::decode_text;

/// The files that a script can reach.
pub trait Files {
    /// A file's bytes.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Whether there is such a file.
    fn exists(&self, path: &Path) -> bool;

    /// The path of a file that a script names.
    fn beside(&self, script: &Path, name: &str) -> PathBuf {
        script.with_file_name(name.replace('\\', "/"))
    }

    /// Creates an `output-file`, or says why not. It must not replace any of the `inputs`.
    fn create(&self, path: &Path, inputs: &[PathBuf]) -> Result<Box<dyn Write>, String>;
}

pub(super) fn read_text(files: &dyn Files, path: &Path) -> Result<String, String> {
    let bytes = files.read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    Ok(decode_text(&bytes))
}

pub(super) struct OutputFile {
    pub path: PathBuf,
    pub writer: Box<dyn Write>,
}

impl OutputFile {
    pub(super) fn write(&mut self, row: &str) -> Result<(), String> {
        writeln!(self.writer, "{row}").map_err(|error| cannot_write(&self.path, error))
    }

    pub(super) fn close(mut self) -> Result<(), String> {
        self.writer.flush().map_err(|error| cannot_write(&self.path, error))
    }
}

pub(super) fn cannot_write(path: &Path, error: io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}
