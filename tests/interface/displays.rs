//! The real window under Xvfb, and the terminal display in tmux.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use libtest_mimic::Trial;
use tempfile::TempDir;

use crate::support::commands::{HACK, run};
use crate::support::tools::trial_needing;

pub fn all() -> Vec<Trial> {
    const X11: &[&str] = &["Xvfb", "xdotool"];
    vec![
        trial_needing(X11, "displays::the_window_runs_the_repl", the_window_runs_the_repl),
        trial_needing(X11, "displays::the_window_holds_a_classic_key", the_window_holds_a_classic_key),
        trial_needing(
            X11,
            "displays::a_watched_window_outlasts_the_program",
            a_watched_window_outlasts_the_program,
        ),
        trial_needing(&["tmux"], "displays::the_terminal_runs_the_repl", the_terminal_runs_the_repl),
        trial_needing(&["tmux"], "displays::a_hang_up_ends_the_run", a_hang_up_ends_the_run),
    ]
}

const FIB: &str = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";

/// Waits until `look` gives a text that has `wanted` in it.
#[track_caller]
fn await_text(wanted: &str, look: impl Fn() -> String) {
    for _ in 0..1200 {
        if look().contains(wanted) {
            return;
        }
        thread::sleep(Duration::from_millis(50));
    }
    panic!("{wanted:?} never came:\n{}", look());
}

/// A process that ends with the test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

/// `hack` in a window, on an X server of its own.
struct Desktop {
    hack: Process,
    _server: Process,
    display: String,
    window: String,
    folder: TempDir,
}

impl Desktop {
    fn start(arguments: &[&str], folder: TempDir) -> Self {
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1024x768x24"]);
        let mut server = Process(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        let display = format!(":{number}");

        let mut hack = Command::new(HACK);
        hack.args(arguments).args(["--display", "window"]).current_dir(&folder);
        hack.env("DISPLAY", &display).env("WAYLAND_DISPLAY", folder.path().join("no-wayland"));
        let output = File::create(folder.path().join("output")).unwrap();
        let hack = Process(hack.stdin(Stdio::null()).stdout(output).spawn().unwrap());

        let mut desktop = Desktop { hack, _server: server, display, window: String::new(), folder };
        desktop.window = desktop.xdotool(&["search", "--sync", "--name", "^Hack: "]).trim().to_owned();
        desktop.xdotool(&["windowfocus", "--sync", &desktop.window]);
        desktop
    }

    fn xdotool(&self, arguments: &[&str]) -> String {
        run(Command::new("xdotool").args(arguments).env("DISPLAY", &self.display), "").success()
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.folder.path().join(file)).unwrap()
    }

    fn await_title(&self, wanted: &str) {
        await_text(wanted, || self.xdotool(&["getwindowname", &self.window]).replace("  ", " "));
    }

    fn await_exit(&mut self, status: i32) {
        let hack = std::cell::RefCell::new(&mut self.hack.0);
        await_text(&format!("Some({status})"), || {
            format!("{:?}", hack.borrow_mut().try_wait().unwrap().map(|status| status.code()))
        });
    }
}

fn the_window_runs_the_repl() {
    let mut desktop = Desktop::start(&["--dump-screen", "screen"], tempfile::tempdir().unwrap());
    desktop.xdotool(&["type", "--delay", "1", &format!("{FIB}\n(fib 2)")]);
    desktop.xdotool(&["key", "Escape", "Left", "0", "Return"]);
    await_text("6765\n", || desktop.read("output"));

    desktop.xdotool(&["type", "(begin (display \"Looping\") (let loop () (loop)))\n"]);
    await_text("Looping", || desktop.read("output"));
    desktop.xdotool(&["key", "ctrl+c"]);
    await_text("error: interrupted", || desktop.read("output"));

    desktop.xdotool(&["key", "ctrl+d"]);
    desktop.await_exit(0);
    assert!(
        desktop.read("screen").contains(&format!("\n> {FIB}\n> (fib 20)\n6765\n")),
        "{}",
        desktop.read("screen")
    );
}

fn the_window_holds_a_classic_key() {
    // Stores the first key, and halts when it has been down for 2,000 looks in a row.
    let program = "(UP)\n@2000\nD=A\n@1\nM=D\n(DOWN)\n@KBD\nD=M\n@UP\nD;JEQ\n@0\nM=D\n@1\nMD=M-1\n@DOWN\nD;JGT\n\
                   (END)\n@END\n0;JMP\n";
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("hold.asm"), program).unwrap();
    let mut desktop = Desktop::start(&["run", "hold.asm", "--dump", "0"], folder);
    for (keys, title) in
        [("Shift_L", "| 4 MHz |"), ("ctrl+p", "paused"), ("Pause", "4 MHz"), ("ctrl+Up", "8 MHz")]
    {
        desktop.xdotool(&["key", keys]);
        desktop.await_title(title);
    }
    desktop.xdotool(&["keydown", "a"]);
    desktop.await_exit(0);
    assert_eq!(desktop.read("output"), "0: 65\n");
}

fn a_watched_window_outlasts_the_program() {
    for (ending, reason, status) in [
        ("(END)\n@END\n0;JMP\n", "stopped: halted", 0),
        ("", "stopped: ran off its end", 0),
        ("@30000\nM=1\n", "stopped: fault: write to address 30000", 1),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("a.asm"), format!("(WAIT)\n@KBD\nD=M\n@WAIT\nD;JEQ\n{ending}")).unwrap();
        let mut desktop = Desktop::start(&["run", "a.asm"], folder);
        desktop.xdotool(&["key", "a", "b", "c"]);
        desktop.await_title(reason);
        desktop.xdotool(&["keydown", "Escape"]);
        desktop.await_exit(status);
    }
}

/// A tmux server of the test's own, by its socket.
struct Tmux(PathBuf);

impl Tmux {
    fn command(&self) -> Command {
        let mut command = Command::new("tmux");
        command.args(["-u", "-f", "/dev/null", "-S"]).arg(&self.0);
        command
    }

    fn run(&self, arguments: &[&str]) -> String {
        run(self.command().args(arguments), "").success()
    }

    #[track_caller]
    fn await_text(&self, wanted: &str) {
        await_text(wanted, || self.run(&["capture-pane", "-p"]));
    }
}

impl Drop for Tmux {
    fn drop(&mut self) {
        self.command().arg("kill-server").output().ok();
    }
}

fn the_terminal_runs_the_repl() {
    let folder = tempfile::tempdir().unwrap();
    let tmux = Tmux(folder.path().join("socket"));
    let script = "\"$0\" --display terminal; echo status $?; read line; echo \"got $line\"; read line";
    tmux.run(&["new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", script, HACK]);
    tmux.await_text("> ▌");

    tmux.run(&["send-keys", FIB, "Enter", "(fib 10)", "Enter", "Up", "Left", "Left", "BSpace", "2"]);
    tmux.await_text("55\n> (fib 2▌0)");
    tmux.run(&["send-keys", "End"]);
    tmux.await_text("> ►fib 20)▌");
    tmux.run(&["send-keys", "Enter"]);
    tmux.await_text("6765\n> ▌");

    // The terminal is a row short, and must still show the prompt at the bottom.
    tmux.run(&["send-keys", "(do ((i 0 (+ i 1))) (#f) (if (< i 40) (begin (write i) (newline))))", "Enter"]);
    tmux.await_text("39\n");
    tmux.run(&["send-keys", "C-c"]);
    tmux.await_text("39\nerror: interrupted\n> ▌");

    tmux.run(&["send-keys", "C-d"]);
    tmux.await_text("status 0");
    tmux.run(&["send-keys", "echo", "Enter"]);
    tmux.await_text("echo\ngot echo");
}

fn a_hang_up_ends_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let (tmux, screen) = (Tmux(folder.path().join("socket")), folder.path().join("screen"));
    tmux.run(&[
        "new-session",
        "-d",
        HACK,
        "--display",
        "terminal",
        "--dump-screen",
        screen.to_str().unwrap(),
    ]);
    tmux.await_text("> ▌");
    drop(tmux);
    await_text("> ▌", || fs::read_to_string(&screen).unwrap());
}
