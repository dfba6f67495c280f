//! `-m` and `-x` for a host file from elsewhere, which has scripts for them beside it.

use std::fs::File;
use std::path::Path;
use std::process::Command;

use super::table::Host;
use super::tools::{self, Scratch};
use crate::error::{Diagnostic, Result};
use crate::options::Options;

/// `minify` is a filter, and `mk-exe` takes the source's path and the executable's.
///
/// Without an `mk-exe`, the built-in `host` for the same language makes the executable.
pub fn package(source: String, host_file: &Path, host: Option<&Host>, options: &Options) -> Result<Vec<u8>> {
    let mut source = source.into_bytes();
    if !options.minify && !options.executable {
        return Ok(source);
    }
    let scratch = Scratch::new()?;
    let extension = host_file.extension().map_or("txt".into(), |extension| extension.to_string_lossy());
    let name = format!("program.{extension}");
    let missing = |script: &str, option: &str| {
        Diagnostic::new(format!("`{option}` needs a script `{script}` beside {}", host_file.display()))
    };

    if options.minify {
        let mut minify = script(host_file, "minify").ok_or_else(|| missing("minify", "-m"))?;
        let input =
            File::open(scratch.write(&name, &source)?).map_err(|error| Diagnostic::new(error.to_string()))?;
        source = run(minify.stdin(input))?;
        if source.is_empty() {
            return Err(Diagnostic::new(format!(
                "the script `minify` beside {} wrote nothing",
                host_file.display()
            )));
        }
    }
    match (options.executable, script(host_file, "mk-exe"), host) {
        (false, ..) => Ok(source),
        (true, Some(mut make), _) => {
            run(make.arg(scratch.write(&name, &source)?).arg(scratch.path("program.exe")))?;
            scratch.read("program.exe")
        }
        (true, None, Some(host)) => {
            (host.package)(&String::from_utf8_lossy(&source), &Options { minify: false, ..options.clone() })
        }
        (true, None, None) => Err(missing("mk-exe", "-x")),
    }
}

/// An interpreter's package usually has its name.
fn run(command: &mut Command) -> Result<Vec<u8>> {
    let interpreter =
        Path::new(command.get_program()).file_name().unwrap_or_default().to_string_lossy().into_owned();
    tools::run(command, &interpreter)
}

/// The command that runs a script beside the host file.
///
/// A download or a copy often loses the permission to execute, so the `#!` line is followed here.
fn script(host_file: &Path, name: &str) -> Option<Command> {
    let path = std::path::absolute(host_file.with_file_name(name)).ok()?;
    let content = std::fs::read(&path).ok()?;
    let Ok(text) = str::from_utf8(&content) else { return Some(Command::new(path)) };
    let mut words =
        text.lines().next().and_then(|line| line.strip_prefix("#!")).unwrap_or("sh").split_whitespace();
    let mut command = Command::new(words.next().unwrap_or("sh"));
    command.args(words).arg(path);
    Some(command)
}
