//! A student's own programs: the frames of the course's VM, and editing while the debugger runs.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use crate::scheme::assert_in_order;
use crate::support::commands::{HACK, hack_in};

pub const CALLS: &str = include_str!("calls.asm");

const STACK: &str = "\
SP=270 LCL=267 ARG=261 THIS=3000 THAT=0
#0 Main.double
  269                 0
  268                21
  267 local 0         0
  266 saved THAT      0
  265 saved THIS   3000
  264 saved ARG     256
  263 saved LCL     261
  262 return to 94 <Sys.init$ret.1>
  261 argument 0     21
#1 Sys.init
  260 saved THAT      0
  259 saved THIS   3000
  258 saved ARG       0
  257 saved LCL       0
  256 return to 46 <Bootstrap$ret.0>
";

fn session(program: &str, commands: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("calls.asm"), program).unwrap();
    hack_in(folder.path(), &["debug", "calls.asm", "--set", "THIS=3000"], commands).success()
}

pub fn frames() {
    let text = session(CALLS, "continue\nstack\nbacktrace\nstack 1\n");
    assert_in_order(
        &text,
        &[
            STACK,
            "#0  Main.double(21) [0] at 113 <Main.double$STOP>, calls.asm:",
            "\n#1  Sys.init() at 94 <Sys.init$ret.1>, calls.asm:",
            "\n#2  at 46 <Bootstrap$ret.0>, calls.asm:",
            "  269                 0\n... and 13 more\n",
        ],
    );
}

/// With no comment and no dot in its name, a function is known by its call, and its locals by its first pushes.
pub fn frames_without_comments() {
    let program = CALLS.replace("// function", "//").replace("Main.double", "twice");
    assert_in_order(&session(&program, "continue\nstack\n"), &[&STACK.replace("Main.double", "twice")]);
}

pub fn wild_pointers() {
    let mut random = fastrand::Rng::with_seed(8);
    let mut commands = "continue\n".to_owned();
    for _ in 0..300 {
        let address = [random.u16(..3), random.u16(256..270)][random.usize(..2)];
        let value = [random.u16(..), random.u16(250..275), random.u16(..30)][random.usize(..3)];
        commands += &format!("set {address} {value}\nstack 5\nbacktrace\n");
    }
    assert_eq!(session(CALLS, &commands).matches("\nSP=").count(), 300);
}

pub fn reload() {
    let folder = tempfile::tempdir().unwrap();
    let edit = |text: &str| fs::write(folder.path().join("p.asm"), text).unwrap();
    edit("@sum\nM=1\n(AGAIN)\n@sum\nM=M+1\n(GONE)\nD=M\n(END)\n@END\n0;JMP\n");
    let mut command = Command::new(HACK);
    command.current_dir(folder.path()).args(["debug", "p.asm"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let mut ask = |commands: &str| -> String {
        writeln!(input, "{commands}\nprint 12345").unwrap();
        let lines = output.by_ref().lines().map(Result::unwrap);
        lines.take_while(|line| line != "12345 = 12345").map(|line| line + "\n").collect()
    };
    ask("break AGAIN\nbreak p.asm:5\nbreak 4\nbreak GONE\nwatch sum\ndisplay sum\nstep");

    edit("@sum\nM=?\n");
    assert_eq!(ask("reload\nregs"), "PC=1 A=16 D=0 cycles=1\n");

    edit("// new\n@other\nM=0\n@sum\nM=1\n(AGAIN)\n@sum\nM=M-1\nD=M\n(END)\n@END\n0;JMP\n");
    let listed = "Reloaded p.asm.\n\
                  Breakpoint 1 at 4 <AGAIN>, p.asm:7\n\
                  Breakpoint 2 at 5 <AGAIN+1>, p.asm:8\n\
                  Breakpoint 3 at 6 <AGAIN+2>, p.asm:9\n\
                  Breakpoint 4 is off: `GONE` is not a register or a symbol of the program\n\
                  Watchpoint 5 on 17 <sum>\n";
    assert_in_order(
        &ask("reload\ncontinue\ncontinue\nstep"),
        &[listed, "Breakpoint 1\nWatchpoint 5: 17 <sum> goes from 0 to 1", "Breakpoint 2\n", "1: sum = 0\n"],
    );
    drop(input);
    let errors = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(errors.starts_with("error: ") && errors.contains("p.asm:2:"), "{errors}");
}
