//! The standard streams of every host: full, closed and busy ones, Ctrl-C, and where an error goes.

use std::ffi::OsString;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command};
use std::time::Duration;
use std::{fs, thread};

use libtest_mimic::Trial;
use tempfile::TempDir;

use crate::build::{Build, REPL, assert_contains};
use crate::support::commands::{Outcome, PATIENCE, RSC, run};
use crate::support::tools::{is_full_matrix, share, trial_needing};

/// The targets, with `run` for `rsc run`, and the tool that each needs.
const TARGETS: [(&str, &str); 6] =
    [("asm", "nasm"), ("c", "cc"), ("js", "node"), ("py", "python3"), ("wasm", "node"), ("run", "sh")];

const FULL_DEVICE: &str = "/dev/full";
const LINES: usize = 20_000;

/// What it does depends on its input, so that one build serves several tests.
const PRINTER: &str = r#"
(case (read-char)
  ((#\c) (do ((i 0 (+ i 1))) ((= i 20000)) (display i) (newline)))
  ((#\e) (display "before") (error "wrong:" 1 "two"))
  ((#\l) (let loop () (display "y") (loop)))
  (else (display "y")))"#;

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (target, tool) in TARGETS {
        let ways: &[&str] = if target == "run" { &["", "-l r7rs"] } else { &["", "-m -l r7rs"] };
        // Nothing packs as these two do, and each has code of its own for it.
        let packed = ["-m"].iter().filter(|_| matches!(target, "asm" | "js"));
        for &flags in share(ways.iter().chain(packed)) {
            let name = format!("{target}::console {flags}");
            trials.push(trial_needing(&[tool, FULL_DEVICE], format!("{name} compiled"), move || {
                let program = Program::new(PRINTER, target, flags);
                prints_all_of_a_long_run(&program);
                reports_a_failed_write(&program);
                sends_its_error_to_standard_error(&program);
            }));
            trials.push(trial_needing(&[tool, "script"], format!("{name} repl"), move || {
                let program = Program::new(REPL, target, flags);
                for blocks in [true, false] {
                    let mut session = Session::start(program.command(), blocks);
                    waits_for_a_full_output(&mut session);
                    outlives_ctrl_c(&mut session);
                    session.end();
                }
                drops_the_rest_of_a_typed_line(Session::start(program.on_a_terminal(), true));
            }));
        }
        if target == "run" || is_full_matrix() {
            trials.push(trial_needing(&[tool], format!("{target}::console threads"), move || {
                ctrl_c_ends_the_threads(Session::start(
                    Program::new(REPL, target, "-l r7rs").command(),
                    true,
                ));
            }));
        }
        trials.push(trial_needing(&[tool], format!("{target}::console tiny"), move || {
            let flags = if target == "run" { "-l r4rs/tiny" } else { "-l r4rs/tiny -m" };
            let outcome = run(&mut Program::new(PRINTER, target, flags).command(), "e");
            assert_eq!(outcome.stdout, "before");
            assert_eq!(outcome.failure(1), "error: wrong: 1 \"two\"\n");
        }));
    }
    trials
}

struct Program {
    words: Vec<OsString>,
    target: &'static str,
    _folder: TempDir,
}

impl Program {
    fn new(source: &str, target: &'static str, flags: &str) -> Self {
        let (words, path, folder) = if target == "run" {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("program.scm");
            fs::write(&path, source).unwrap();
            ([RSC, "run"].into_iter().chain(flags.split_whitespace()).collect(), path, folder)
        } else {
            let Build { folder, path } = Build::new(source, &format!("-t {target} -x {flags}"));
            // With this flag V8 optimises at the same point in every run.
            (
                if target == "js" { vec!["node", "--no-concurrent-recompilation"] } else { vec![] },
                path,
                folder,
            )
        };
        Self {
            words: words.into_iter().map(OsString::from).chain([path.into()]).collect(),
            target,
            _folder: folder,
        }
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]);
        command
    }

    fn on_a_terminal(&self) -> Command {
        let words: Vec<String> = self.words.iter().map(|word| format!("'{}'", word.display())).collect();
        let mut command = Command::new("script");
        command.args(["-qefc", &format!("exec {}", words.join(" ")), "/dev/null"]);
        command
    }

    /// The script has the program as `"$@"`.
    fn in_shell(&self, script: &str, input: &str) -> Outcome {
        run(Command::new("sh").args(["-c", script, "sh"]).args(&self.words), input)
    }
}

fn prints_all_of_a_long_run(program: &Program) {
    let output = run(&mut program.command(), "c").success();
    assert!(output.lines().eq((0..LINES).map(|line| line.to_string())), "{} lines", output.lines().count());
}

fn reports_a_failed_write(program: &Program) {
    for input in ["once", "loop"] {
        let message = program.in_shell(&format!("exec \"$@\" >{FULL_DEVICE}"), input).failure(1);
        assert!(message.starts_with("error: ") && message.lines().count() == 1, "{message}");
    }
    // Only these two can tell that SIGPIPE was ignored. The others end quietly, as it would have them do.
    let outcome = program.in_shell("trap '' PIPE; { \"$@\"; echo $? >&2; } | head -c 1", "loop");
    assert_eq!(outcome.stdout, "y");
    if matches!(program.target, "asm" | "c") {
        assert_eq!(outcome.stderr, "error: cannot write the output\n1\n");
    }
}

fn sends_its_error_to_standard_error(program: &Program) {
    let outcome = run(&mut program.command(), "e");
    assert_eq!(outcome.stdout, "before");
    assert_eq!(outcome.failure(1), "\nerror: wrong: 1 \"two\"\n");
    assert_eq!(program.in_shell("\"$@\" 2>&1", "e").stdout, "before\nerror: wrong: 1 \"two\"\n");
}

/// A REPL that is typed at, over sockets because those can be made not to block.
struct Session {
    child: Child,
    input: UnixStream,
    output: UnixStream,
    /// The REPL's own end of `output`.
    its_output: UnixStream,
    blocks: bool,
}

impl Session {
    fn start(mut command: Command, blocks: bool) -> Self {
        let (input, its_input) = UnixStream::pair().unwrap();
        let (output, its_output) = UnixStream::pair().unwrap();
        its_input.set_nonblocking(!blocks).unwrap();
        its_output.set_nonblocking(!blocks).unwrap();
        output.set_read_timeout(Some(PATIENCE)).unwrap();
        command.stdin(OwnedFd::from(its_input)).stdout(OwnedFd::from(its_output.try_clone().unwrap()));
        let mut session = Self { child: command.spawn().unwrap(), input, output, its_output, blocks };
        session.up_to_prompt();
        session
    }

    /// The nap lets the REPL get as far as it can. Were it too short, a test would only prove less.
    fn send(&mut self, text: &str) {
        self.input.write_all(text.as_bytes()).unwrap();
        thread::sleep(Duration::from_millis(100));
    }

    fn up_to(&mut self, end: &str) -> String {
        let mut bytes = Vec::new();
        while !bytes.ends_with(end.as_bytes()) {
            let mut byte = [0];
            let outcome = self.output.read_exact(&mut byte);
            assert!(outcome.is_ok(), "no {end:?} after {:?}", String::from_utf8_lossy(&bytes));
            bytes.extend(byte);
        }
        String::from_utf8_lossy(&bytes[..bytes.len() - end.len()]).into_owned()
    }

    fn up_to_prompt(&mut self) -> String {
        self.up_to("> ")
    }

    /// Writes until the REPL's output has no more room, and gives what it wrote.
    fn fill_output(&mut self) -> String {
        self.its_output.set_nonblocking(true).unwrap();
        let count = std::iter::from_fn(|| self.its_output.write(&[b'.'; 1024]).ok()).sum();
        self.its_output.set_nonblocking(!self.blocks).unwrap();
        ".".repeat(count)
    }

    fn press_ctrl_c(&mut self) {
        run(Command::new("sh").args(["-c", "kill -INT $0", &self.child.id().to_string()]), "").success();
    }

    fn end(mut self) {
        self.send("(exit 7)\n");
        assert_eq!(self.child.wait().unwrap().code(), Some(7));
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn waits_for_a_full_output(session: &mut Session) {
    let filler = session.fill_output();
    session.send("(display (make-string 9000 #\\a))\n");
    assert!(session.up_to_prompt() == format!("{filler}{}\n", "a".repeat(9000)), "output was lost");

    // This fills the output by itself. A signal in the middle of a write loses nothing either.
    session.send("(do ((i 0 (+ i 1))) (#f) (display i) (newline))\n");
    session.up_to("0\n");
    session.send("");
    session.press_ctrl_c();
    let output = session.up_to("error: interrupted\n> ");
    // The last line may have been cut short.
    let whole_lines = output.trim_end().rsplit_once('\n').map_or("", |(whole, _)| whole).lines();
    assert!(whole_lines.zip(1..).all(|(line, number)| line == format!("{number}")), "output was lost");
}

fn drops_the_rest_of_a_typed_line(mut session: Session) {
    session.send("(do ((i 0 (+ i 1))) (#f) (if (= i 0) (begin (display (* 11 11)) (newline)))) (list 5\n");
    session.up_to("121\r\n");
    session.send("\x03");
    assert_eq!(session.up_to_prompt(), "^C\r\nerror: interrupted\r\n");
    session.send("(* 6 7)\n");
    assert_eq!(session.up_to_prompt(), "(* 6 7)\r\n42\r\n");
    session.end();
}

fn outlives_ctrl_c(session: &mut Session) {
    session.send("(define kept 42)\n");
    session.up_to_prompt();
    // Each has the REPL print something, which shows that it has taken all of the text: to see where `ready`
    // ends, it must take the start of the next form.
    for (line, shown) in [
        ("(let loop ((first #t)) (if first (display (make-string 20000 #\\a))) (loop #f))\n", "a"),
        ("'ready(", "ready\n> "),
        ("'ready\"", "ready\n> "),
        ("'ready\n", "ready\n> "),
    ] {
        session.send(line);
        session.up_to(shown);
        session.press_ctrl_c();
        assert_contains(&session.up_to_prompt(), "error: interrupted\n");
        session.send("(+ kept 1)\n");
        assert_eq!(session.up_to_prompt(), "43\n", "after {line}");
    }
}

/// First while every thread sleeps, and then while one runs.
fn ctrl_c_ends_the_threads(mut session: Session) {
    session.send("(import (srfi 18))\n");
    session.up_to_prompt();
    for work in ["(thread-sleep! 1000)", "(let loop () (loop))"] {
        let thunk = format!("(lambda () (display 'started) (flush-output-port) {work})");
        session
            .send(&format!("(define worker (make-thread {thunk})) (thread-join! (thread-start! worker))\n"));
        session.up_to("started");
        session.press_ctrl_c();
        assert_contains(&session.up_to_prompt(), "error: interrupted\n");
        session.send(
            "(with-exception-handler terminated-thread-exception? (lambda () (thread-join! worker)))\n",
        );
        assert_eq!(session.up_to_prompt(), "#t\n", "after {work}");
    }
    session.end();
}
