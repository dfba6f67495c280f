//! Compiling one program, and writing the result.

use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use rsc::Source;

use crate::arguments::Arguments;

/// More than the compiler takes, so that it is the compiler that refuses an endless input.
const MOST_INPUT_BYTES: u64 = 32 << 20;

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let input = arguments.input.as_deref().map(read_input).transpose()?.unwrap_or_default();
    let piped = arguments.reads_standard_input().then(|| read(io::stdin()));
    let piped = piped.transpose().context("cannot read standard input")?;
    let source = match &piped {
        Some(bytes) => Source::Text { name: "<stdin>", bytes },
        None => Source::File(&arguments.file),
    };
    // Nothing is written unless all of it can be made.
    let jobs = arguments.jobs();
    let outputs = jobs.iter().map(|job| compile(job, source, &input)).collect::<Result<Vec<_>>>()?;
    if let Some(output) = outputs.last() {
        let report = output.report.lines().filter(|_| arguments.verbose > 0);
        for line in output.warnings.iter().map(String::as_str).chain(report) {
            // Nobody is listening if this fails, and the output matters more.
            let _ = writeln!(io::stderr(), "{line}");
        }
    }
    for (job, output) in jobs.iter().zip(outputs) {
        match job.output() {
            None => print(&output.bytes)?,
            Some(path) => write(&path, &output.bytes, job.executable)
                .with_context(|| format!("cannot write {}", path.display()))?,
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn compile(arguments: &Arguments, source: Source, input: &[u8]) -> Result<rsc::Output> {
    let mut options = arguments.options();
    options.input = input.to_vec();
    let output =
        if arguments.expand { rsc::expand(source, &options) } else { rsc::compile(source, &options) }?;
    if let Some(path) = arguments.output() {
        let mut inputs = output.inputs.iter().chain(&options.host_file).chain(&arguments.input);
        if inputs.any(|input| same_file::is_same_file(input, &path).unwrap_or(false)) {
            bail!(
                "{} is an input too, and would be overwritten; choose another output with -o",
                path.display()
            );
        }
    }
    Ok(output)
}

fn read_input(path: &Path) -> Result<Vec<u8>> {
    let bytes = std::fs::File::open(path)
        .and_then(read)
        .with_context(|| format!("cannot read {}", path.display()))?;
    if bytes.len() as u64 == MOST_INPUT_BYTES {
        bail!("{} is too large to append: it must be under {} MiB", path.display(), MOST_INPUT_BYTES >> 20);
    }
    Ok(bytes)
}

pub fn read(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MOST_INPUT_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn print(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout().lock();
    if out.is_terminal() && std::str::from_utf8(bytes).is_err() {
        bail!("the output is not text; name a file for it with -o");
    }
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

fn write(path: &Path, bytes: &[u8], executable: bool) -> io::Result<()> {
    std::fs::write(path, bytes)?;
    if executable && path.is_file() { allow_execution(path) } else { Ok(()) }
}

/// Whoever may read the file may run it.
#[cfg(unix)]
fn allow_execution(path: &Path) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let mode = path.metadata()?.permissions().mode();
    std::fs::set_permissions(path, PermissionsExt::from_mode(mode | (mode & 0o444) >> 2))
}

#[cfg(not(unix))]
fn allow_execution(_: &Path) -> io::Result<()> {
    Ok(())
}
