//! The debugger in a real terminal.

use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::course::CALLS;
use crate::scheme::figures;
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
        Terminal::sized("100", "30", PROGRAM, option)
    }

    fn sized(columns: &str, rows: &str, program: &str, option: &str) -> Self {
        let terminal = Terminal(tempfile::tempdir().unwrap());
        fs::write(terminal.0.path().join("keys.asm"), program).unwrap();
        let script = "\"$0\" debug keys.asm --display terminal $1; echo \"status $?\"; read line";
        // The trap keeps the shell alive through a Ctrl-C that is meant for the debugger.
        terminal.tmux(&[
            "new-session",
            "-d",
            "-x",
            columns,
            "-y",
            rows,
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

    /// Sends keys, and waits until the terminal shows all of `expected`. Gives all that it shows.
    #[track_caller]
    fn expect(&self, keys: &[&str], expected: &[&str]) -> String {
        self.tmux(&[&["send-keys"], keys].concat());
        let mut shown = String::new();
        for _ in 0..600 {
            shown = self.tmux(&["capture-pane", "-p"]);
            if expected.iter().all(|part| shown.contains(part)) {
                return shown;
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

pub fn small() {
    let terminal = Terminal::sized("80", "24", CALLS, "");
    terminal.expect(&[""], &["(hack)", "0 SP ", "4 THAT "]);
    terminal.expect(&["help", "Enter"], &["step [N], back [N]", "Formats:", "v Scheme.\n"]);
    terminal.expect(
        &["break Main.double$BODY", "Enter", "continue", "Enter"],
        &["stack in Main.double", "local 0"],
    );
    terminal.expect(
        &["backtrace", "Enter"],
        &["\n#0  Main.double(21) [0] at 100 <Main.double$BODY>, keys.asm:", "\n#1  Sys.init() at "],
    );
    let sum = format!("print {}1", "1000 + ".repeat(12));
    terminal.expect(&[&sum, "Enter"], &["1000 + 1000 +\n1000 + 1 = 12001\n"]);
    // A long answer is shown from its top.
    terminal.expect(&["x 100 30", "Enter"], &["\n100: 0\n", "Page Down shows more"]);
    terminal.expect(&["PageDown"], &["\n129: 0\n"]);
    terminal.expect(
        &["memory *ARG", "Enter"],
        &["memory at *ARG", "  261                21", "  100                 0"],
    );
}

/// A slow computer only makes the count smaller.
pub fn pace() {
    for (option, sign) in [("", "Running at 4 MHz"), ("--plain", "(hack) continue")] {
        let terminal = Terminal::sized("80", "24", "(SPIN)\n@turns\nM=M+1\n@SPIN\n0;JMP\n", option);
        terminal.expect(&[""], &["(hack)"]);
        let start = Instant::now();
        terminal.expect(&["continue", "Enter"], &[sign]);
        thread::sleep(Duration::from_millis(300));
        terminal.expect(&["C-c"], &["Interrupted."]);
        let most = 4 * start.elapsed().as_micros() as u64;
        let cycles = figures(&terminal.expect(&["regs", "Enter"], &["\nPC="]), "cycles")[0];
        assert!(cycles <= most, "{cycles} cycles, where 4 MHz allows {most}");
    }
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
