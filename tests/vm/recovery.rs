//! The REPL after Ctrl-C, or running out of memory, at any point of its own work.

use std::sync::LazyLock;

use fastrand::Rng;
use hack_assembler::Image;
use hack_emulator::{Machine, Stop, key};
use libtest_mimic::Trial;
use rsc::{Options, Source};

use crate::support::commands::project_path;
use crate::support::tools::trial;

/// Far more cycles than any line here needs.
const PATIENCE: u64 = 2_000_000_000;

/// One line that takes the editor, the reader, the expander, bignums, `call/cc`, the disk and the printer.
const WORK: &str = "(let-syntax ((twice (syntax-rules () ((_ x) (list x x))))) \
    (write (twice (call/cc (lambda (k) (k (expt (+ 7 (random 1)) 30)))))) `(fresh-name ,(make-vector 9 \"s\")))";
const CHECK: &str = "(list kept (eq? 'fresh-name (string->symbol \"fresh-name\")) (* 1000 1000) (random 1))";
const CHECKED: &str = "((1 2 3) #t 1000000 0)\n> ";

static REPL: LazyLock<Image> = LazyLock::new(|| {
    rsc::compile_rom(Source::File(&project_path("roms/repl.scm")), &Options::default()).unwrap()
});

pub fn trials() -> Vec<Trial> {
    vec![
        trial("recovery::from_ctrl_c", from_ctrl_c),
        trial("recovery::from_half_a_file_name", from_half_a_file_name),
        trial("recovery::from_a_full_heap", from_a_full_heap),
        trial("recovery::from_whatever_the_prompt_keeps", from_whatever_the_prompt_keeps),
        trial("recovery::from_noise_in_ram", from_noise_in_ram),
        trial("recovery::from_filling_it_again_and_again", from_filling_it_again_and_again),
    ]
}

fn boot() -> Machine {
    let mut machine = Machine::new(&REPL);
    enter(&mut machine, "(define kept (list 1 2 3))");
    machine
}

fn type_line(machine: &mut Machine, line: &str) {
    line.bytes().map(u16::from).chain([key::ENTER]).for_each(|code| machine.type_key(code));
}

/// Runs until the REPL waits, and gives what it printed.
fn settle(machine: &mut Machine) -> String {
    let limit = machine.cycles() + PATIENCE;
    loop {
        match machine.run(limit) {
            Stop::Waiting(_) if machine.pending_keys() == 0 => break,
            Stop::Waiting(_) | Stop::KeyWanted => {}
            stop => panic!("{stop:?} after {}", String::from_utf8_lossy(&machine.take_output())),
        }
    }
    String::from_utf8(machine.take_output()).unwrap()
}

fn enter(machine: &mut Machine, line: &str) -> String {
    type_line(machine, line);
    settle(machine)
}

fn from_ctrl_c() {
    let mut machine = boot();
    let start = machine.cycles();
    enter(&mut machine, WORK);
    let length = machine.cycles() - start;

    let mut random = Rng::with_seed(3);
    for _ in 0..150 {
        // The early part, with the editor and the reader, is short but has the most state.
        let longest = if random.bool() { length } else { length / 16 };
        let moment = start + random.u64(..longest);
        let mut machine = boot();
        type_line(&mut machine, WORK);
        while machine.run(moment) != Stop::Limit {}
        machine.interrupt();
        // What is left of the line may be anything, so a second Ctrl-C abandons that.
        settle(&mut machine);
        machine.interrupt();
        assert!(settle(&mut machine).ends_with("error: interrupted\n> "), "at cycle {moment}");
        assert_eq!(enter(&mut machine, CHECK), CHECKED, "at cycle {moment}");
    }
}

/// This is how Ctrl-C can leave the disk.
fn from_half_a_file_name() {
    let mut machine = boot();
    enter(&mut machine, "(poke 2027 65)");
    assert_eq!(enter(&mut machine, CHECK), CHECKED);
}

fn from_filling_it_again_and_again() {
    let mut machine = boot();
    enter(&mut machine, "(define hoard '()) (define (grow) (set! hoard (cons 0 hoard)) (grow))");
    for _ in 0..40 {
        assert_eq!(enter(&mut machine, "(grow)").trim_start(), "error: out of memory\n> ");
        assert_eq!(enter(&mut machine, "(+ (car hoard) 1000)"), "1000\n> ");
    }
    // What is left of a line that has no room must not be taken for expressions.
    let long = format!("(display \"{} (display 'fragment) \")", "x".repeat(600));
    assert_eq!(enter(&mut machine, &long).trim_start(), "error: out of memory\n> ");
    assert_eq!(enter(&mut machine, "(set! hoard 0)"), "> ");
    assert_eq!(enter(&mut machine, CHECK), CHECKED);
}

fn from_a_full_heap() {
    let mut failures = 0;
    for room in (0..1500).step_by(25) {
        let mut machine = boot();
        enter(&mut machine, &format!("(define hoard '()) (define spare (make-vector {room}))"));
        enter(&mut machine, "(let grow () (set! hoard (cons 0 hoard)) (grow))");
        enter(&mut machine, "(set! spare 0)");
        failures += usize::from(enter(&mut machine, WORK).contains("error: out of memory"));
        assert_eq!(enter(&mut machine, "(set! hoard 0)"), "> ", "with room for {room}");
        assert_eq!(enter(&mut machine, CHECK), CHECKED, "with room for {room}");
    }
    assert!((10..60).contains(&failures), "{failures} of 60 ran out of memory");
}

/// Each of these lines leaves something in the heap without any of the user's code allocating.
fn from_whatever_the_prompt_keeps() {
    let lines = [
        "(define vN N)",
        "(define (fN x) (list x N))",
        "(define-syntax mN (syntax-rules () ((_) N)))",
        "(vector-set! slots N '(N \"text\"))",
        "(vector-set! slots N 'nameN)",
        "(if) ; N, with a long comment that only the history keeps",
    ];
    for line in lines {
        for last in ["(set! hoard 0)", "(exit 7)"] {
            let mut machine = boot();
            enter(&mut machine, "(define slots (make-vector 150)) (define hoard '())");
            enter(&mut machine, "(define (grow) (set! hoard (cons 0 hoard)) (grow)) (grow)");
            for number in 0..150 {
                enter(&mut machine, &line.replace('N', &number.to_string()));
                if number % 40 == 0 {
                    enter(&mut machine, "(grow)");
                }
            }
            if last == "(exit 7)" {
                type_line(&mut machine, last);
                assert_eq!(
                    (machine.run_unattended(u64::MAX), machine.exit_status()),
                    (Stop::Halted, 7),
                    "{line}"
                );
            } else {
                assert_eq!(enter(&mut machine, last), "> ", "{line}");
                assert_eq!(enter(&mut machine, CHECK), CHECKED, "{line}");
            }
        }
    }
}

fn from_noise_in_ram() {
    let session = |machine: &mut Machine| {
        let printed = [WORK, "(length (vector->list (make-vector 4000)))", "(car 1)", WORK]
            .map(|line| enter(machine, line));
        (printed, machine.memory()[0x400..0x7E8].to_vec())
    };
    let expected = session(&mut Machine::new(&REPL));
    for seed in 0..8 {
        let (mut machine, mut random) = (Machine::new(&REPL), Rng::with_seed(seed));
        // All of RAM, with the screen, the exit status and the break flag.
        for address in (0..=0x7E9).chain(0x8000..=0xFFFF) {
            machine.write(address, if seed == 0 { 0xFFFF } else { random.u16(..) }).unwrap();
        }
        assert_eq!(session(&mut machine), expected, "seed {seed}");
    }
}
