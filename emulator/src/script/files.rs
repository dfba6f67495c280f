//! The files that a script names.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// The endings of the files that people write, which an `output-file` must never replace.
const INPUT_ENDINGS: [&str; 8] = ["asm", "hack", "hex", "rom", "tst", "cmp", "vm", "hdl"];

/// The path of a file beside the script. The course's own folders were made where case does not count,
/// so `mult.asm` will do for `Mult.asm`.
pub fn beside(script: &Path, name: &str) -> PathBuf {
    let path = script.with_file_name(name.replace('\\', "/"));
    if path.exists() {
        return path;
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let alike: Vec<_> =
        names.filter(|other| path.file_name().is_some_and(|name| other.eq_ignore_ascii_case(name))).collect();
    match &alike[..] {
        [only] => path.with_file_name(only),
        _ => path,
    }
}

pub(super) struct OutputFile {
    path: PathBuf,
    writer: BufWriter<File>,
}

impl OutputFile {
    /// Creates the file, unless it is one of `inputs` or looks like one.
    pub(super) fn create(path: PathBuf, inputs: &[PathBuf]) -> Result<Self, String> {
        let real = path.canonicalize().ok();
        let ending = real.as_deref().and_then(Path::extension).unwrap_or_default();
        if INPUT_ENDINGS.iter().any(|input| ending.eq_ignore_ascii_case(input))
            || real.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == real)
        {
            return Err(format!("the output would replace {}, which is a script's input", path.display()));
        }
        let file = File::create(&path).map_err(|error| complaint(&path, error))?;
        Ok(OutputFile { path, writer: BufWriter::new(file) })
    }

    pub(super) fn write(&mut self, row: &str) -> Result<(), String> {
        writeln!(self.writer, "{row}").map_err(|error| complaint(&self.path, error))
    }

    pub(super) fn close(mut self) -> Result<(), String> {
        self.writer.flush().map_err(|error| complaint(&self.path, error))
    }
}

fn complaint(path: &Path, error: io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}
