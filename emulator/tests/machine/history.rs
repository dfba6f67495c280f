//! The past is repeated exactly, and the host's files do not notice.

use std::fs;

use fastrand::Rng;
use hack_emulator::{Machine, Timer};
use tempfile::{TempDir, tempdir};

use crate::{flat, on_each_engine};

/// Copies the file `i` to the file `o` and to the TTY, and sums all that it can read on the way.
const PROGRAM: &str = "
    @105 D=A @0x7EB M=D @0x7EC M=1
    @111 D=A @0x7EB M=D @2 D=A @0x7EC M=D
    (LOOP)
    @KBD D=M @0x7EA D=D+M @0x7E9 D=D+M M=0 @0 M=D+M
    @0x7F0 D=M @LOOP D;JLT @0x7F1 M=D @KBD M=D @1 M=D+M
    @LOOP 0;JMP";

fn folder_with_input() -> (TempDir, Vec<u8>) {
    let (folder, input) = (tempdir().unwrap(), (0..3000).map(|n| (n % 251) as u8).collect::<Vec<_>>());
    fs::write(folder.path().join("i"), &input).unwrap();
    (folder, input)
}

fn disturb(machine: &mut Machine, random: &mut Rng) {
    match random.u8(..6) {
        0 => machine.type_key(random.u16(1..100)),
        1 => machine.press_key(random.u16(1..100)),
        2 => machine.release_key(),
        3 => machine.interrupt(),
        4 => machine.write(1, random.u16(..)).unwrap(),
        _ => machine.write_rom(0x2000, random.u16(..)).unwrap(),
    }
}

#[test]
fn a_replay_passes_through_the_same_states() {
    for (seed, mut machine) in (0..).zip(on_each_engine(|| flat(PROGRAM))) {
        let (mut random, (folder, input)) = (Rng::with_seed(seed), folder_with_input());
        machine.mount_disk(folder.path()).unwrap();
        machine.set_timer(Timer::RealTime);
        let mut past = vec![machine.snapshot()];
        for _ in 0..60 {
            machine.run_unattended(machine.cycles() + random.u64(1..8000));
            disturb(&mut machine, &mut random);
            past.push(machine.snapshot());
        }
        machine.flush_disk().unwrap();
        assert_eq!(machine.take_output(), input);
        assert_eq!(fs::read(folder.path().join("o")).unwrap(), input);

        fs::remove_file(folder.path().join("i")).unwrap();
        fs::write(folder.path().join("o"), "left alone").unwrap();
        for first in [0, 30] {
            machine.forget_before(&past[first]);
            for _ in 0..20 {
                let from = random.usize(first..past.len());
                let to = &past[random.usize(from..past.len())];
                machine.restore(&past[from]);
                machine.run_unattended(to.cycles());
                assert_eq!(&machine.snapshot(), to);
            }
        }
        assert_eq!(machine.take_output(), b"");
        drop(machine);
        assert_eq!(fs::read(folder.path().join("o")).unwrap(), b"left alone");
    }
}

#[test]
fn a_run_goes_on_from_the_past_through_the_frontier() {
    let (mut machine, (folder, input)) = (flat(PROGRAM), folder_with_input());
    machine.mount_disk(folder.path()).unwrap();
    let start = machine.snapshot();
    machine.run_unattended(50_001);
    machine.restore(&start);
    assert_eq!((machine.cycles(), machine.frontier()), (0, 50_001));
    machine.run_unattended(200_000);
    machine.flush_disk().unwrap();
    assert_eq!(machine.take_output(), input);
    assert_eq!(fs::read(folder.path().join("o")).unwrap(), input);
}

#[test]
fn a_change_to_the_past_drops_the_future_and_reading_goes_on_from_there() {
    let (mut machine, (folder, input)) = (flat(PROGRAM), folder_with_input());
    machine.mount_disk(folder.path()).unwrap();
    machine.run_unattended(10_000);
    let (middle, mut output) = (machine.snapshot(), machine.take_output());
    machine.run_unattended(100_000);
    machine.write(7, 7).unwrap();
    machine.take_output();

    machine.restore(&middle);
    machine.write(8, 8).unwrap();
    assert_eq!(machine.frontier(), 10_000);
    machine.run_unattended(200_000);
    output.extend(machine.take_output());
    assert_eq!((machine.read(7), machine.read(8), output), (Some(0), Some(8), input));
}
