//! Scripts that lie in the system's files.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::files::{Files, cannot_write};
use super::{Failure, Note, Options, Outcome, Stepper, open_in, run_file};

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

/// Runs the script in a file. The files that it names lie beside it.
pub fn run(path: &Path, options: Options, mut notify: impl FnMut(Note)) -> Result<Outcome, Failure> {
    run_file(&SystemFiles, path, None, options, &mut notify)
}

/// Runs a script on programs that lie elsewhere, such as a student's, and writes no file.
///
/// `find` gives the path of a program that the script names, or says why there is none.
pub fn run_against(
    path: &Path,
    find: impl Fn(&str) -> Result<PathBuf, String>,
    options: Options,
    mut notify: impl FnMut(Note),
) -> Result<Outcome, Failure> {
    run_file(&SystemFiles, path, Some(&find), options, &mut notify)
}

/// Reads the script in a file, and the files that it names, for a debugger to step through.
pub fn open(path: &Path, options: Options, notify: impl FnMut(Note)) -> Result<Stepper, Failure> {
    open_in(&SystemFiles, path, options, notify)
}

struct SystemFiles;

impl Files for SystemFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        hack_assembler::read_bytes(path)
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn beside(&self, script: &Path, name: &str) -> PathBuf {
        beside(script, name)
    }

    /// A file that only looks like an input is refused too.
    fn create(&self, path: &Path, inputs: &[PathBuf]) -> Result<Box<dyn Write>, String> {
        let real = path.canonicalize().ok();
        let ending = real.as_deref().and_then(Path::extension).unwrap_or_default();
        if INPUT_ENDINGS.iter().any(|input| ending.eq_ignore_ascii_case(input))
            || real.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == real)
        {
            return Err(format!("the output would replace {}, which is a script's input", path.display()));
        }
        Ok(Box::new(BufWriter::new(File::create(path).map_err(|error| cannot_write(path, error))?)))
    }
}
