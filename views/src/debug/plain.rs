//! Commands from standard input, and answers on standard output.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::Context;

use super::session::{Front, Session};
use hack_debugger::{Debugger, commands, listing};

pub const PROMPT: &str = "(hack) ";
const LONGEST_LINE: u64 = 1 << 20;
/// How often the window is tended while no command comes.
const PATIENCE: Duration = Duration::from_millis(20);

#[derive(Default)]
struct Plain {
    is_mid_line: bool,
    failure: Option<io::Error>,
}

pub fn run(debugger: &mut Debugger, session: &mut Session) -> anyhow::Result<()> {
    let is_typed = io::stdin().is_terminal();
    let (lines, mut front, mut last) = (read_lines(), Plain::default(), String::new());
    session.greet(debugger, &mut front);
    if is_typed {
        front.say(&listing::position(debugger));
    }
    while front.failure.is_none() && !session.is_over(debugger) {
        if is_typed {
            front.write(PROMPT.as_bytes());
        }
        let Some(line) = next_line(debugger, session, &lines)? else { break };
        // The terminal has echoed the Enter.
        front.is_mid_line &= !is_typed;
        let repeated = commands::repetition(&last).filter(|_| is_typed && line.trim().is_empty());
        last = repeated.map_or(line, str::to_owned);
        if let Err(error) = session.execute(debugger, &last, &mut front) {
            writeln!(io::stderr(), "{}", printable(&error_text(&error))).ok();
        }
    }
    front.end_line();
    match front.failure {
        Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot write to standard output")
        }
        _ => Ok(()),
    }
}

/// A thread reads them, so that the window stays alive meanwhile.
fn read_lines() -> Receiver<io::Result<String>> {
    let (sender, receiver) = mpsc::sync_channel(0);
    thread::spawn(move || {
        loop {
            let mut line = Vec::new();
            let line = match io::stdin().lock().take(LONGEST_LINE).read_until(b'\n', &mut line) {
                Ok(0) => return,
                Ok(length) if length as u64 == LONGEST_LINE => {
                    Err(io::Error::other("a line is longer than 1 MB"))
                }
                result => result.map(|_| line),
            };
            let commands = match line {
                Ok(line) => split_at_returns(line).into_iter().map(Ok).collect(),
                Err(error) => vec![Err(error)],
            };
            if commands.into_iter().any(|command| sender.send(command).is_err()) {
                return;
            }
        }
    });
    receiver
}

/// A lone CR ends a line too.
fn split_at_returns(mut bytes: Vec<u8>) -> Vec<String> {
    // Commands are ASCII, and this is all that sets their UTF-16 apart from it.
    bytes.retain(|byte| ![0, 0xFE, 0xFF].contains(byte));
    hack_assembler::decode_text(&bytes)
        .trim_end_matches(['\r', '\n'])
        .split(['\r', '\n'])
        .map(String::from)
        .collect()
}

fn next_line(
    debugger: &mut Debugger,
    session: &mut Session,
    lines: &Receiver<io::Result<String>>,
) -> anyhow::Result<Option<String>> {
    loop {
        session.tend_window(debugger)?;
        match lines.recv_timeout(PATIENCE) {
            Ok(line) => {
                let line = line.context("cannot read standard input")?;
                // A Ctrl-C at the prompt is not meant for this command.
                return Ok((!session.is_over(debugger)).then_some(line));
            }
            Err(RecvTimeoutError::Timeout) if !session.is_over(debugger) => {}
            Err(_) => return Ok(None),
        }
    }
}

/// A message that points into a source file brings its own heading.
pub fn error_text(error: &anyhow::Error) -> String {
    let message = format!("{error:#}");
    if message.starts_with("error") || message.starts_with("warning") {
        message
    } else {
        format!("error: {message}")
    }
}

/// Source files and Scheme strings may hold anything, and a terminal would obey its control codes.
pub fn printable(text: &str) -> String {
    text.replace('\t', " ").replace(|character: char| character.is_control() && character != '\n', "\u{FFFD}")
}

impl Plain {
    fn write(&mut self, bytes: &[u8]) {
        if let Some(&last) = bytes.last() {
            self.is_mid_line = last != b'\n';
            let mut stdout = io::stdout().lock();
            self.failure =
                self.failure.take().or(stdout.write_all(bytes).and_then(|()| stdout.flush()).err());
        }
    }

    fn end_line(&mut self) {
        if self.is_mid_line {
            self.write(b"\n");
        }
    }
}

impl Front for Plain {
    fn say(&mut self, text: &str) {
        self.end_line();
        self.write((printable(text) + "\n").as_bytes());
    }

    fn tty(&mut self, bytes: &[u8]) {
        self.write(bytes);
    }

    fn attend(
        &mut self,
        debugger: &mut Debugger,
        session: &mut Session,
        patience: Duration,
    ) -> anyhow::Result<bool> {
        thread::sleep(patience);
        session.tend_window(debugger)?;
        Ok(self.is_interrupted())
    }

    /// Here Ctrl-C comes as a signal. But there is no point in running on when nobody reads the output.
    fn is_interrupted(&mut self) -> bool {
        self.failure.is_some()
    }
}
