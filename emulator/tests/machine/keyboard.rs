//! No key is lost or doubled, whatever the program's habits and however busy it is.

use hack_emulator::{Machine, Stop, key};

use crate::{classic, delay, flat, on_each_engine};

const KEYS: [u16; 8] = [65, 65, 65, 66, key::ENTER, key::ENTER, 66, key::ESCAPE];

const AWAIT_PRESS: &str = "(PRESS) @KBD D=M @PRESS D;JEQ";
const AWAIT_RELEASE: &str = "(RELEASE) @KBD D=M @RELEASE D;JNE";
/// Appends D to a list that starts at 101.
const KEEP: &str = "@0 AM=M+1 M=D";

const BREAK_FLAG: u16 = 0x7E9;

fn keys_seen(make: fn(&str) -> Machine, turn: &str) -> Vec<u16> {
    let mut machine = make(&format!("(TURN) {turn} @TURN 0;JMP"));
    machine.write(0, 100).unwrap();
    KEYS.into_iter().for_each(|code| machine.type_key(code));
    assert_eq!(machine.run_unattended(5_000_000), Stop::Limit);
    machine.memory()[101..=machine.read(0).unwrap().into()].to_vec()
}

#[test]
fn a_program_that_waits_for_press_and_release_sees_each_key_once() {
    let busy = delay("BUSY", 30_000);
    let pause = delay("PAUSE", 200);
    for turn in [
        format!("{AWAIT_PRESS} {KEEP} {AWAIT_RELEASE}"),
        format!("{AWAIT_PRESS} {KEEP} {busy} {AWAIT_RELEASE}"),
        format!("{AWAIT_PRESS} {KEEP} {AWAIT_RELEASE} {busy}"),
        format!("{AWAIT_RELEASE} {AWAIT_PRESS} {KEEP} {busy}"),
        format!("{AWAIT_PRESS} {pause} @KBD D=M {KEEP} {AWAIT_RELEASE}"),
        format!("{busy} @KBD D=M @TURN D;JEQ {KEEP}"),
    ] {
        assert_eq!(keys_seen(classic, &turn), KEYS, "classic: {turn}");
        assert_eq!(keys_seen(flat, &turn), KEYS, "flat: {turn}");
    }
}

#[test]
fn jack_code_may_be_slow_to_read_again_and_may_wait_for_release_twice() {
    let call = delay("CALL", 1500);
    let turn = format!("(DRAIN) @KBD D=M @DRAIN D;JNE {AWAIT_PRESS} {call} @KBD D=M {KEEP} {AWAIT_RELEASE}");
    assert_eq!(keys_seen(classic, &turn), KEYS);
}

#[test]
fn a_held_key_stays_down_until_it_is_released() {
    for make in [classic, flat] {
        let mut machine = make("(LOOP) @KBD D=M @0 M=D @LOOP 0;JMP");
        machine.press_key(key::LEFT);
        machine.run_unattended(1_000_000);
        assert_eq!(machine.read(0), Some(key::LEFT));
        machine.press_key(key::RIGHT);
        machine.run_unattended(2_000_000);
        assert_eq!(machine.read(0), Some(key::RIGHT));
        machine.release_key();
        machine.run_unattended(2_000_100);
        assert_eq!(machine.read(0), Some(0));
    }
}

#[test]
fn a_tap_between_two_polls_is_still_seen() {
    let mut machine = flat(&format!("{AWAIT_PRESS} (END) @END 0;JMP"));
    machine.press_key(65);
    machine.release_key();
    assert_eq!((machine.run(1000), machine.cpu().d), (Stop::Halted, 65));
}

#[test]
fn the_host_can_set_the_keyboard_word() {
    let mut machine = classic("(LOOP) @KBD M=1 D=M @LOOP 0;JMP");
    for code in [7, 0, 65] {
        machine.write(24576, code).unwrap();
        machine.run_unattended(machine.cycles() + 1_000_000);
        assert_eq!(machine.cpu().d, code);
    }
}

#[test]
fn keys_given_when_wanted_arrive_as_if_they_had_been_queued() {
    let program = format!("{AWAIT_PRESS} @0 M=D+M {AWAIT_RELEASE} @PRESS 0;JMP");
    let (mut early, mut late) = (flat(&program), flat(&program));
    for code in KEYS {
        early.type_key(code);
        assert_eq!(late.run(100_000), Stop::KeyWanted);
        late.type_key(code);
    }
    assert_eq!((early.run(100_000), late.run(100_000)), (Stop::KeyWanted, Stop::KeyWanted));
    assert_eq!(early.snapshot(), late.snapshot());
}

#[test]
fn ctrl_c_from_a_person_raises_the_flag_at_once_and_is_a_key_too() {
    let mut machine = flat(&format!("@{BREAK_FLAG} M=0 {AWAIT_PRESS} (END) @END 0;JMP"));
    machine.interrupt();
    assert_eq!(machine.read(BREAK_FLAG), Some(0xFFFF));
    assert_eq!((machine.run(1000), machine.cpu().d, machine.read(BREAK_FLAG)), (Stop::Halted, 3, Some(0)));
}

#[test]
fn a_piped_ctrl_c_raises_the_flag_when_it_is_taken() {
    let mut machine = flat(&format!("{AWAIT_PRESS} (END) @END 0;JMP"));
    machine.type_key(key::INTERRUPT);
    assert_eq!(machine.read(BREAK_FLAG), Some(0));
    assert_eq!((machine.run(1000), machine.read(BREAK_FLAG)), (Stop::Halted, Some(0xFFFF)));
}

#[test]
fn a_piped_ctrl_c_breaks_a_deaf_program_after_the_keys_before_it_and_a_fair_time() {
    let deaf = format!("(DEAF) @{BREAK_FLAG} D=M @DEAF D;JEQ (END) @END 0;JMP");
    for mut machine in on_each_engine(|| flat(&format!("{AWAIT_PRESS} {deaf}"))).into_iter().skip(1) {
        machine.type_key(key::ENTER);
        machine.type_key(key::INTERRUPT);
        assert_eq!((machine.run(u64::MAX), machine.cycles()), (Stop::Halted, 50_000_028));
    }
    let mut machine = flat(&deaf);
    machine.type_key(key::ENTER);
    machine.type_key(key::INTERRUPT);
    assert_eq!(machine.run(120_000_000), Stop::Limit);
}

#[test]
fn characters_beyond_ascii_have_keys_of_their_own() {
    assert_eq!(
        ['a', 'é', '─', '☺', '€'].map(key::of_character),
        [Some(97), Some(386), Some(452), None, None]
    );
}
