//! Going backwards is exact, whatever the host gave the machine on the way.

use std::fs;

use fastrand::Rng;
use hack_assembler::assemble;
use hack_emulator::debug::{Change, Search, Timeline};
use hack_emulator::{Engine, Machine, Stop, Timer};

/// Copies the file `i` to the file `o` and the TTY, and stirs the keys, the timer and the bytes into the heap.
const STIRRER: &str = "
.board flat
.const TIMER = 0x07EA
.const DISK_NAME = 0x07EB
.const DISK_CONTROL = 0x07EC
.var input
.var output
.var sum
.var delay
.macro put value, address
    @value
    D=A
    @address
    M=D
.end
.macro open name, command, handle
    put name, DISK_NAME
    put command, DISK_CONTROL
    D=M
    @handle
    M=D
.end
    open 'i', 1, input
    open 'o', 2, output
(TURN)
    @input
    A=M
    D=M
    @STIR
    D;JLT
    @KEYBOARD
    M=D
    @output
    A=M
    M=D
(STIR)
    @KEYBOARD
    D=D+M
    @TIMER
    D=D+M
    @sum
    MD=D+M
    @0x7FFF
    A=!A
    A=D|A
    M=D+M
    put 300, delay
(DELAY)
    @delay
    MD=M-1
    @DELAY
    D;JGT
    @TURN
    0;JMP
";

const COUNTER: &str = "(AGAIN) @count\nM=M+1\n@AGAIN\n0;JMP";

fn machine(source: &str) -> Machine {
    Machine::new(&assemble("test.asm", source).unwrap().image)
}

fn run_to(timeline: &mut Timeline, cycle: u64) {
    while timeline.machine().cycles() < cycle {
        timeline.advance(cycle, Machine::run);
    }
}

#[test]
fn steps_and_as_many_back_restore_the_whole_machine() {
    for (seed, engine) in [(1, Engine::Step), (2, Engine::Fast)] {
        let mut random = Rng::with_seed(seed);
        let folder = tempfile::tempdir().unwrap();
        let text: Vec<u8> = (0..5000).map(|_| random.alphabetic() as u8).collect();
        fs::write(folder.path().join("i"), &text).unwrap();
        let mut machine = machine(STIRRER);
        machine.set_engine(engine);
        machine.set_timer(Timer::RealTime);
        machine.mount_disk(folder.path()).unwrap();
        let mut timeline = Timeline::new(machine);

        let mut past = Vec::new();
        while timeline.machine().cycles() < 14_000_000 {
            timeline.machine_mut().type_key(random.u16(32..127));
            let before = timeline.machine_mut().snapshot();
            let steps = 1 << random.u32(..21);
            let end = before.cycles() + 2 * random.u64(1..=steps);
            run_to(&mut timeline, end);
            let after = timeline.machine_mut().snapshot();
            timeline.seek(before.cycles());
            assert_eq!(timeline.machine_mut().snapshot(), before);
            run_to(&mut timeline, end);
            assert_eq!(timeline.machine_mut().snapshot(), after);
            past.push(before);
        }
        timeline.machine_mut().flush_disk().unwrap();
        assert_eq!(fs::read(folder.path().join("o")).unwrap(), text);
        assert_eq!(timeline.machine_mut().take_output(), text);

        // The past is the same even when the host's files are not, and it writes nothing.
        fs::write(folder.path().join("i"), "changed").unwrap();
        fs::write(folder.path().join("o"), "kept").unwrap();
        random.shuffle(&mut past);
        for snapshot in &past {
            timeline.seek(snapshot.cycles());
            assert_eq!(&timeline.machine_mut().snapshot(), snapshot);
        }
        assert_eq!(timeline.machine_mut().take_output(), b"");
        drop(timeline);
        assert_eq!(fs::read(folder.path().join("o")).unwrap(), b"kept");
    }
}

#[test]
fn the_history_is_long_but_bounded() {
    let mut timeline = Timeline::new(machine(COUNTER));
    run_to(&mut timeline, 300_000_000);
    assert!((1..=200_000_000).contains(&timeline.earliest()));
    timeline.seek(200_000_000);
    assert_eq!(timeline.machine().read(16), Some((200_000_000_u64 / 4) as u16));
    timeline.seek(0);
    assert_eq!(timeline.machine().cycles(), timeline.earliest());
}

#[test]
fn a_change_in_the_past_makes_a_new_future() {
    let mut timeline = Timeline::new(machine(COUNTER));
    run_to(&mut timeline, 5_000_000);
    timeline.seek(400);
    timeline.machine_mut().write(16, 0).unwrap();
    run_to(&mut timeline, 4_000_400);
    timeline.seek(3_000_400);
    assert_eq!(timeline.machine().read(16), Some((3_000_000 / 4) as u16));
    timeline.seek(396);
    assert_eq!(timeline.machine().read(16), Some(99));
    assert_eq!(timeline.last_change(), Some(Change { address: 16, old: 98 }));
    assert_eq!(timeline.machine().cycles(), 396);
}

#[test]
fn a_search_counts_events_across_snapshots() {
    let mut timeline = Timeline::new(machine(COUNTER));
    run_to(&mut timeline, 3_000_000);
    timeline.machine_mut().set_breakpoints(&[0]);
    let find = |machine: &mut Machine, limit| {
        (machine.run(limit) == Stop::Breakpoint).then(|| (machine.cycles(), ()))
    };
    assert_eq!(timeline.search_back(300_000, 0, find, || true), Search::Found(()));
    assert_eq!(timeline.machine().cycles(), 3_000_000 - 4 * 300_000);
    assert_eq!(timeline.search_back(9, 1_799_990, find, || true), Search::Exhausted);
    assert_eq!(timeline.machine().cycles(), 1_799_990);
    assert_eq!(timeline.search_back(usize::MAX, 0, find, || false), Search::Cancelled);
}
