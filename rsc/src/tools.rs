//! Running outside tools, such as a C compiler, in a folder that goes when the work is done.

use std::ffi::OsString;
use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

use rsc_front::error::{Diagnostic, Result};

pub struct SystemTools;

impl rsc_hosts::Tools for SystemTools {
    fn assemble_x86(&self, source: &str) -> Result<Vec<u8>> {
        let scratch = Scratch::new()?;
        scratch.write("rvm.asm", source)?;
        run(
            Command::new("nasm").args(["-f", "bin", "-o", "rvm", "rvm.asm"]).current_dir(scratch.path("")),
            "nasm",
        )?;
        scratch.read("rvm")
    }

    fn compile_c(&self, source: &str, small: bool, arguments: &[OsString]) -> Result<Vec<u8>> {
        let scratch = Scratch::new()?;
        let compiler = std::env::var("CC").unwrap_or_default();
        let mut words = compiler.split_whitespace();
        let mut command = Command::new(words.next().unwrap_or("cc"));
        command.args(words).args(if small { &["-Os", "-s"][..] } else { &["-O2"] });
        command.args(std::env::var("CFLAGS").unwrap_or_default().split_whitespace());
        command.arg("-o").arg(scratch.path("rvm")).arg(scratch.write("rvm.c", source)?);
        command.args(arguments).arg("-lm");
        run(&mut command, "gcc")?;
        scratch.read("rvm")
    }

    fn minify(&self, host_file: &Path, source: &[u8]) -> Option<Result<Vec<u8>>> {
        let mut minify = script(host_file, "minify")?;
        Some(Scratch::new().and_then(|scratch| {
            let input = File::open(scratch.write(&program_name(host_file), source)?);
            run_script(minify.stdin(input.map_err(|error| Diagnostic::new(error.to_string()))?))
        }))
    }

    fn make_executable(&self, host_file: &Path, source: &[u8]) -> Option<Result<Vec<u8>>> {
        let mut make = script(host_file, "mk-exe")?;
        Some(Scratch::new().and_then(|scratch| {
            run_script(
                make.arg(scratch.write(&program_name(host_file), source)?).arg(scratch.path("program.exe")),
            )?;
            scratch.read("program.exe")
        }))
    }
}

fn program_name(host_file: &Path) -> String {
    format!("program.{}", host_file.extension().map_or("txt".into(), |extension| extension.to_string_lossy()))
}

/// An interpreter's package usually has its name.
fn run_script(command: &mut Command) -> Result<Vec<u8>> {
    let interpreter =
        Path::new(command.get_program()).file_name().unwrap_or_default().to_string_lossy().into_owned();
    run(command, &interpreter)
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

/// A temporary folder.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Result<Self> {
        tempfile::tempdir()
            .map(Self)
            .map_err(|error| Diagnostic::new(format!("cannot make a temporary folder: {error}")))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and gives its path.
    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.path(name);
        match std::fs::write(&path, content) {
            Ok(()) => Ok(path),
            Err(error) => Err(Diagnostic::new(format!("cannot write {}: {error}", path.display()))),
        }
    }

    /// Reads a file that a tool should have made.
    fn read(&self, name: &str) -> Result<Vec<u8>> {
        std::fs::read(self.path(name))
            .map_err(|error| Diagnostic::new(format!("the tool left no file `{name}`: {error}")))
    }
}

/// Runs a tool and gives its standard output. `package` is what to install if the tool is missing.
fn run(command: &mut Command, package: &str) -> Result<Vec<u8>> {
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
