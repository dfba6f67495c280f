//! The options and exit statuses of `hack run`.

use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::process::{Command, Stdio};

use libtest_mimic::Trial;
use tempfile::TempDir;

use crate::support::commands::{HACK, Outcome, hack, hack_in, rsc_in};

pub fn all() -> Vec<Trial> {
    crate::trials![
        words_are_set_and_dumped_by_number_or_name,
        the_cycle_limit_is_exact_on_every_engine,
        a_fault_names_its_line_and_still_dumps,
        bad_usage_is_refused_before_the_run,
        a_flat_rom_on_the_classic_board_gets_a_hint,
        the_classic_board_gets_capitals,
        the_end_of_input_is_one_ctrl_d,
        a_wait_that_cannot_end_is_not_a_hang,
        a_closed_pipe_ends_the_run,
        scheme_gives_its_exit_status,
        a_screenshot_has_the_pixels,
        a_recording_has_a_frame_for_each_key,
    ]
}

const ADD: &str = "@x\nD=M\n@R1\nD=D+M\n@sum\nM=D\n(END)\n@END\n0;JMP\n";

/// Stores each key from address 100 on.
const KEY_LOG: &str = "@100\nD=A\n@0\nM=D\n(UP)\n@KBD\nD=M\n@UP\nD;JNE\n(DOWN)\n@KBD\nD=M\n@DOWN\nD;JEQ\n\
                       @0\nM=M+1\nA=M-1\nM=D\n@UP\n0;JMP\n";

fn folder_with(file: &str, text: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(file), text).unwrap();
    folder
}

fn run(file: &str, text: &str, options: &str, input: &str) -> Outcome {
    let arguments: Vec<&str> = ["run", file].into_iter().chain(options.split_whitespace()).collect();
    hack_in(folder_with(file, text).path(), &arguments, input)
}

fn words_are_set_and_dumped_by_number_or_name() {
    let outcome = run("a.asm", ADD, "--set x=-7 --set 1=0x2 --dump sum --dump R0..1 --stats", "");
    assert_eq!((outcome.stat("instructions"), outcome.stat("cycles")), (8, 8));
    assert_eq!(outcome.success(), "17: -5\n0: 0\n1: 2\n");
}

fn the_cycle_limit_is_exact_on_every_engine() {
    for engine in ["step", "decoded", "fast"] {
        let options = format!("--engine {engine} --max-cycles 1e3 --dump 0 --stats");
        let outcome = run("a.asm", "(L)\n@0\nM=M+1\n@L\n0;JMP\n", &options, "");
        assert_eq!((outcome.status, outcome.stat("cycles"), &*outcome.stdout), (Some(3), 1000, "0: 250\n"));
    }
}

fn a_fault_names_its_line_and_still_dumps() {
    let outcome = run("a.asm", "@0\nM=1\n@30000\nM=-1\n", "--dump 0", "");
    assert_eq!(outcome.stdout, "0: 1\n");
    let message = outcome.failure(1);
    assert!(["a.asm:4", "M=-1", "30000"].iter().all(|part| message.contains(part)), "{message}");
}

fn bad_usage_is_refused_before_the_run() {
    for (options, cause) in [
        ("--set nowhere=1", "`nowhere` is not"),
        ("--set 0", "expected ADDR=VALUE"),
        ("--set 0=65536", "does not fit"),
        ("--dump 24577", "no address 24577"),
        ("--dump 5..3", "backwards"),
        ("--clock fast", "such as 4MHz"),
        ("--board flat", "for the classic board"),
        ("--disk nowhere", "nowhere"),
        ("--screenshot nowhere/a.png", "cannot write nowhere/a.png"),
        ("--dump-screen ./a.asm", "would replace a.asm"),
        ("--screenshot out --record out", "would replace out"),
        ("--display terminal", "not a terminal"),
    ] {
        let message = run("a.asm", "(L)\n@0\nM=M+1\n@L\n0;JMP\n", options, "").failure(2);
        assert!(message.contains(cause), "{options}: {message}");
    }
    assert!(hack(&["run", "tetris"], "").failure(2).contains("`hack run` lists them"));
    assert!(hack(&["repl", "nowhere.scm"], "").failure(2).contains("cannot read nowhere.scm"));
}

fn a_flat_rom_on_the_classic_board_gets_a_hint() {
    let folder = folder_with("a.scm", "(display (+ 1 2))");
    fs::write(folder.path().join("b.asm"), ADD).unwrap();
    for (flat, classic) in [("a.hex", "b.hex"), ("a.hack", "b.hack")] {
        rsc_in(folder.path(), &["-o", flat, "a.scm"], "").success();
        assert!(hack_in(folder.path(), &["run", flat], "").failure(1).contains("add `--board flat`"));
        let outcome = hack_in(folder.path(), &["run", flat, "--board", "flat"], "");
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("3", ""));
        hack_in(folder.path(), &["asm", "b.asm", "-o", classic], "").success();
        assert_eq!(hack_in(folder.path(), &["run", classic], "").failure(0), "");
    }
}

fn the_classic_board_gets_capitals() {
    let keys = |options| run("a.asm", KEY_LOG, &format!("--dump 100..104 {options}"), "aa\r\n\x1B[D").stdout;
    assert_eq!(keys(""), "100: 65\n101: 65\n102: 128\n103: 130\n104: 0\n");
    assert!(keys("--keep-case").starts_with("100: 97\n101: 97\n"));
}

fn the_end_of_input_is_one_ctrl_d() {
    let outcome = run("a.asm", &format!(".board flat\n{KEY_LOG}"), "--dump 100..104", "\u{FEFF}aé");
    assert_eq!(outcome.stdout, "100: 97\n101: 451\n102: 425\n103: 4\n104: 0\n");
}

fn a_wait_that_cannot_end_is_not_a_hang() {
    assert!(run("a.asm", KEY_LOG, "", "").failure(1).contains("standard input has ended"));
    let outcome = run("a.asm", KEY_LOG, "--max-cycles 1e10 --stats", "");
    assert_eq!((outcome.status, outcome.stat("cycles")), (Some(3), 10_000_000_000));
}

fn a_closed_pipe_ends_the_run() {
    let folder = folder_with("a.asm", ".board flat\n(L)\n@65\nD=A\n@KBD\nM=D\n@L\n0;JMP\n");
    let mut command = Command::new(HACK);
    command.current_dir(&folder).args(["run", "a.asm", "--max-cycles", "1e9"]);
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

fn scheme_gives_its_exit_status() {
    let outcome = run("a.scm", "(display (read)) (exit 42)", "--dump 1024", "hi");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(42), "hi\n1024: 26984\n"));
}

fn a_screenshot_has_the_pixels() {
    let folder = folder_with("a.asm", ADD);
    hack_in(folder.path(), &["run", "a.asm", "--set", "16417=5", "--screenshot", "a.png"], "").success();
    let file = BufReader::new(File::open(folder.path().join("a.png")).unwrap());
    let mut pixels = vec![0; 512 * 256];
    png::Decoder::new(file).read_info().unwrap().next_frame(&mut pixels).unwrap();
    let ink: Vec<_> = (0..pixels.len()).filter(|&index| pixels[index] != 0).collect();
    assert_eq!(ink, [512 + 16, 512 + 18]);
}

fn a_recording_has_a_frame_for_each_key() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["run", "typewriter", "--key-delay", "200", "--record", "a.gif"];
    hack_in(folder.path(), &arguments, "HH\0H").success();
    let mut decoder = gif::Decoder::new(File::open(folder.path().join("a.gif")).unwrap()).unwrap();
    let mut frames = Vec::new();
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        frames.push((frame.left / 9, frame.width.div_ceil(9), frame.delay));
    }
    assert_eq!(frames, [(0, 80, 20), (0, 1, 20), (1, 1, 40), (2, 1, 300)]);
}
