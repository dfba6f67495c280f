//! The host learns that a program is waiting, and that changes no result.

use hack_emulator::{Machine, Stop, Timer, Wait};

use crate::{classic, delay, flat};

const POLL: &str = "(POLL) @KBD D=M @POLL D;JEQ (END) @END 0;JMP";

fn first_wait(machine: &mut Machine, limit: u64) -> Option<Wait> {
    loop {
        match machine.run(limit) {
            Stop::Waiting(wait) => return Some(wait),
            Stop::KeyWanted => {}
            _ => return None,
        }
    }
}

#[test]
fn a_loop_that_only_a_key_can_end_is_found_soon() {
    for make in [classic, flat] {
        let mut machine = make(POLL);
        assert_eq!(first_wait(&mut machine, 1000), Some(Wait::Key));
        machine.type_key(65);
        assert_eq!(machine.run(2000), Stop::Halted);
    }
}

#[test]
fn a_loop_that_counts_is_only_probably_waiting() {
    let mut machine = flat("(POLL) @0 M=M+1 @KBD D=M @POLL 0;JMP");
    assert_eq!(first_wait(&mut machine, 100_000), Some(Wait::Polling));
}

#[test]
fn a_program_that_works_between_its_polls_is_not_waiting() {
    for work in
        [format!("@0 M=M+1 {}", delay("WORK", 2000)), "@SCREEN M=M+1".to_owned(), "@KBD M=1".to_owned()]
    {
        let mut machine = flat(&format!("(POLL) {work} @KBD D=M @POLL 0;JMP"));
        assert_eq!(first_wait(&mut machine, 10_000_000), None, "{work}");
    }
}

#[test]
fn sleeping_on_the_timer_is_a_wait_only_in_real_time() {
    let sleep = "(SLEEP) @0x7EA D=M @SLEEP 0;JMP";
    assert_eq!(first_wait(&mut flat(sleep), 1_000_000), None);
    let mut machine = flat(sleep);
    machine.set_timer(Timer::RealTime);
    assert!((0..1000).any(|_| first_wait(&mut machine, u64::MAX) == Some(Wait::Timer)));
}

#[test]
fn a_loop_on_the_key_and_the_cycle_timer_is_not_skipped() {
    let mut machine = flat("(SLEEP) @KBD D=M @0x7EA D=M @SLEEP D;JEQ (END) @END 0;JMP");
    assert_eq!((machine.run_unattended(1_000_000), machine.cycles()), (Stop::Halted, 25_012));
}

#[test]
fn skipping_an_endless_wait_gives_the_same_machine() {
    let program = "(POLL) @0 M=!M @KBD D=M @POLL 0;JMP";
    for make in [classic, flat] {
        let (mut patient, mut hasty) = (make(program), make(program));
        while patient.run(100_003) != Stop::Limit {}
        assert_eq!(hasty.run_unattended(100_003), Stop::Limit);
        assert_eq!(hasty.snapshot(), patient.snapshot());
        assert_eq!((hasty.run_unattended(1 << 60), hasty.cycles()), (Stop::Limit, 1 << 60));
    }
}

#[test]
fn a_wait_is_found_through_breakpoints_but_never_skipped_past_one() {
    let mut machine = classic(POLL);
    machine.set_breakpoints(&[0]);
    assert!((0..100).any(|_| machine.run(u64::MAX) == Stop::Waiting(Wait::Key)));
    for _ in 0..100 {
        let before = machine.cycles();
        assert_eq!(machine.run_unattended(1 << 40), Stop::Breakpoint);
        assert!(machine.cycles() - before <= 4);
    }
}
