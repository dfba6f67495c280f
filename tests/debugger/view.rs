//! The debugger in a real terminal.

use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use crate::support::commands::{HACK, run};

/// Shows the last key in the top left corner, and never waits.
const PROGRAM: &str = "\
.board flat
.var turns
(POLL)
    @turns
    M=M+1       // a comment to be seen
    @KBD
    D=M
    @POLL
    D;JEQ
    @SCREEN
    M=D
    @POLL
    0;JMP
";

/// A tmux server of its own, with one window.
struct Terminal(tempfile::TempDir);

impl Terminal {
    fn start(option: &str) -> Self {
        let terminal = Terminal(tempfile::tempdir().unwrap());
        fs::write(terminal.0.path().join("keys.asm"), PROGRAM).unwrap();
        let script = "\"$0\" debug keys.asm --display terminal $1; echo \"status $?\"; read line";
        // The trap keeps the shell alive through a Ctrl-C that is meant for the debugger.
        terminal.tmux(&[
            "new-session",
            "-d",
            "-x",
            "100",
            "-y",
            "30",
            "sh",
            "-c",
            &format!("trap : INT; {script}"),
            HACK,
            option,
        ]);
        terminal
    }

    fn command(&self) -> Command {
        let mut command = Command::new("tmux");
        command.current_dir(self.0.path()).args(["-u", "-f", "/dev/null", "-S", "socket"]);
        command
    }

    fn tmux(&self, arguments: &[&str]) -> String {
        run(self.command().args(arguments), "").success()
    }

    /// Sends keys, and waits until the terminal shows all of `expected`.
    #[track_caller]
    fn expect(&self, keys: &[&str], expected: &[&str]) {
        self.tmux(&[&["send-keys"], keys].concat());
        let mut shown = String::new();
        for _ in 0..600 {
            shown = self.tmux(&["capture-pane", "-p"]);
            if expected.iter().all(|part| shown.contains(part)) {
                return;
            }
            thread::sleep(Duration::from_millis(100));
        }
        panic!("expected {expected:?} in:\n{shown}");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        run(self.command().arg("kill-server"), "");
    }
}

pub fn full_screen() {
    let terminal = Terminal::start("");
    terminal.expect(&[""], &["(POLL)", "// a comment to be seen", "PC=2048", "turns", "screen", "(hack)"]);
    terminal.expect(&["step 2", "Enter"], &["cycles=4", "1 was 0"]);
    terminal.expect(&["Up", "Enter", "Enter"], &["cycles=12"]);
    terminal.expect(&["back", "Enter"], &["cycles=10 (2 back)"]);
    terminal.expect(&["help", "Enter"], &["step [N]", "Formats:"]);
    terminal.expect(&["continue", "Enter"], &["Running"]);
    // Keys in a run's first moments are kept for the prompt.
    thread::sleep(Duration::from_millis(300));
    terminal.expect(&["%"], &["\n%"]);
    terminal.expect(&["C-c"], &["Interrupted."]);
    terminal.expect(&["C-d"], &["status 0"]);
}

pub fn plain() {
    let terminal = Terminal::start("--plain");
    terminal.expect(&[""], &["(hack)"]);
    terminal.expect(&["continue", "Enter"], &["(hack) continue"]);
    thread::sleep(Duration::from_millis(300));
    terminal.expect(&["C-c"], &["Interrupted."]);
    terminal.expect(&["quit", "Enter"], &["status 0"]);
}

/// The screen is written out when a session ends.
pub fn hang_up() {
    let terminal = Terminal::start("--dump-screen=last");
    terminal.expect(&[""], &["(hack)"]);
    terminal.expect(&["set SCREEN 'Z'", "Enter"], &["\nZ"]);
    terminal.tmux(&["kill-server"]);
    let is_written =
        || fs::read_to_string(terminal.0.path().join("last")).is_ok_and(|text| text.starts_with('Z'));
    assert!((0..600).any(|_| {
        thread::sleep(Duration::from_millis(100));
        is_written()
    }));
}
