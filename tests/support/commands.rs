//! Runs `hack`, `rsc` and other programs as a user's shell would.

use std::ffi::OsStr;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

/// Only a hang reaches this limit: it is no measure of speed.
pub const PATIENCE: Duration = Duration::from_secs(180);

/// The `hack` command.
pub const HACK: &str = env!("CARGO_BIN_EXE_hack");
/// The `rsc` command.
pub const RSC: &str = env!("CARGO_BIN_EXE_rsc");

/// What a program left behind.
#[derive(Debug)]
pub struct Outcome {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// The standard output of a run that must have exited with 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self.stdout
    }

    /// The standard error of a run that must have exited with `status`.
    #[track_caller]
    pub fn failure(self, status: i32) -> String {
        assert_eq!(self.status, Some(status), "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self.stderr
    }

    /// A whole number that `--stats` printed.
    #[track_caller]
    pub fn stat(&self, name: &str) -> u64 {
        let value = self.stderr.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        value.and_then(|text| text.parse().ok()).unwrap_or_else(|| panic!("no {name} in:\n{}", self.stderr))
    }
}

/// A path from the root of the repository.
pub fn project_path(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Runs `hack` in the root of the repository.
pub fn hack(arguments: &[impl AsRef<OsStr>], input: impl AsRef<[u8]>) -> Outcome {
    hack_in(&project_path(""), arguments, input)
}

/// Runs `hack` in a folder.
pub fn hack_in(folder: &Path, arguments: &[impl AsRef<OsStr>], input: impl AsRef<[u8]>) -> Outcome {
    run(Command::new(HACK).current_dir(folder).args(arguments), input)
}

/// Runs `rsc` in the root of the repository.
pub fn rsc(arguments: &[impl AsRef<OsStr>], input: impl AsRef<[u8]>) -> Outcome {
    rsc_in(&project_path(""), arguments, input)
}

/// Runs `rsc` in a folder.
pub fn rsc_in(folder: &Path, arguments: &[impl AsRef<OsStr>], input: impl AsRef<[u8]>) -> Outcome {
    run(Command::new(RSC).current_dir(folder).args(arguments), input)
}

/// Runs any command to its end, with `input` piped in. One that hangs is killed and fails the test.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // A program may end without reading all its input.
    thread::spawn(move || stdin.write_all(&input).ok());
    let stdout = collect(child.stdout.take().unwrap());
    let stderr = collect(child.stderr.take().unwrap());

    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait().unwrap() {
            break status.code();
        }
        if start.elapsed() > PATIENCE {
            child.kill().and_then(|()| child.wait()).unwrap();
            panic!("{command:?} hangs");
        }
        thread::sleep(Duration::from_millis(2));
    };
    Outcome { status, stdout: stdout.join().unwrap(), stderr: stderr.join().unwrap() }
}

fn collect(mut pipe: impl Read + Send + 'static) -> thread::JoinHandle<String> {
    thread::spawn(move || {
        let mut bytes = Vec::new();
        pipe.read_to_end(&mut bytes).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    })
}
