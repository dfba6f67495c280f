//! Memory maps, faults, breakpoints and the simple devices.

use hack_assembler::{Board, Image};
use hack_emulator::{Fault, FaultKind, Machine, NoSuchAddress, Stop, Timer, Watchpoint};

use crate::{HALT, classic, delay, flat, on_each_engine};

fn fault(instruction: u16, kind: FaultKind) -> Stop {
    Stop::Fault(Fault { instruction, kind })
}

#[test]
fn a_fault_names_the_instruction_and_the_address() {
    for (program, expected, cycles) in [
        ("@24577 D=M", fault(1, FaultKind::Read(24577)), 1),
        ("A=-1 M=0", fault(1, FaultKind::Write(65535)), 1),
        ("@1 D=A", fault(1, FaultKind::End(2)), 2),
        ("@END 0;JMP D=0 (END)", fault(1, FaultKind::End(3)), 2),
        ("@900 0;JMP D=0", fault(1, FaultKind::Jump(900)), 2),
        ("@99 D=A @0 M=D (LOOP) @0 AM=M+1 M=-1 @LOOP 0;JMP", fault(6, FaultKind::Write(24577)), 122_391),
    ] {
        for mut machine in on_each_engine(|| classic(program)) {
            assert_eq!((machine.run(1_000_000), machine.cycles()), (expected, cycles), "{program}");
            assert_eq!((machine.run(1_000_000), machine.cycles()), (expected, cycles), "{program}, again");
        }
    }
}

#[test]
fn an_empty_program_ends_at_once() {
    for board in [Board::Classic, Board::Flat] {
        let start = board.rom_start();
        assert_eq!(Machine::new(&Image::new(board, vec![])).run(10), fault(start, FaultKind::End(start)));
    }
}

#[test]
fn a_script_may_run_through_empty_rom() {
    for mut machine in on_each_engine(|| classic("@1 D=A")) {
        machine.allow_running_off_the_end();
        assert_eq!(machine.run(100_000), fault(0x7FFF, FaultKind::End(0x8000)));
    }
}

#[test]
fn the_host_is_told_of_an_address_that_does_not_exist() {
    let mut machine = classic(HALT);
    assert_eq!(machine.read(24577), None);
    assert_eq!(machine.write(24577, 1), Err(NoSuchAddress(24577)));
    assert_eq!(machine.write_rom(0x8000, 1), Err(NoSuchAddress(0x8000)));
    assert_eq!(flat(HALT).write_rom(0x7FF, 1), Err(NoSuchAddress(0x7FF)));
}

#[test]
fn flat_rom_is_read_as_data_and_ignores_writes() {
    for mut machine in on_each_engine(|| flat(&format!("@DATA M=0 D=M @0 M=D {HALT} (DATA) #-10"))) {
        assert_eq!(machine.run(100), Stop::Halted);
        assert_eq!(machine.read(0), Some(-10i16 as u16));
    }
}

#[test]
fn code_in_ram_may_change_itself() {
    for mut machine in on_each_engine(|| flat("@100 0;JMP")) {
        // (100) @102, M=M+1, @0 which counts up, D=A, @100, 0;JMP
        for (address, word) in (100..).zip([102, 0xFDC8, 0, 0xEC10, 100, 0xEA87]) {
            machine.write(address, word).unwrap();
        }
        machine.run(2 * (2 + 6 * 1000));
        assert_eq!(machine.cpu().d, 1000);
    }
}

#[test]
fn a_change_to_rom_reaches_code_that_is_already_hot() {
    for mut machine in on_each_engine(|| classic("(LOOP) @1 D=D+A @LOOP 0;JMP")) {
        machine.run(4000);
        machine.write_rom(0, 3).unwrap();
        machine.run(8000);
        assert_eq!(machine.cpu().d, 4000);
    }
}

#[test]
fn breakpoints_and_watchpoints_reach_code_that_is_already_hot() {
    let program = "@300 D=A @0 M=D (LOOP) @0 AM=M+1 M=-1 @LOOP 0;JMP";
    for mut machine in on_each_engine(|| classic(program)) {
        machine.run(4 + 5 * 1000);
        machine.set_breakpoints(&[6]);
        for cycles in [5006, 5011] {
            assert_eq!((machine.run(u64::MAX), machine.cycles()), (Stop::Breakpoint, cycles));
        }
        machine.set_breakpoints(&[]);
        machine.set_watchpoints(&[Watchpoint { address: 9000, read: false, write: true }]);
        let expected = Stop::Watchpoint { instruction: 6, address: 9000, old: 0, written: true };
        assert_eq!((machine.run(u64::MAX), machine.read(0)), (expected, Some(9000)));
    }
}

#[test]
fn the_tty_gets_low_bytes_and_the_exit_status_is_a_plain_word() {
    let mut machine = flat(&format!("@0x141 D=A @KBD M=D M=D+1 @0x7E8 M=-1 {HALT}"));
    assert_eq!(machine.run(100), Stop::Halted);
    assert_eq!((machine.take_output(), machine.exit_status()), (b"AB".to_vec(), -1));
    assert_eq!((machine.take_output(), machine.read(0x7FF)), (vec![], Some(0)));
}

#[test]
fn the_timer_counts_milliseconds_of_cycles_and_wraps_at_16384() {
    // The read ends at cycle 2 * (20,002 + 3).
    let program = format!("{} @0x7EA M=-1 D=M {HALT}", delay("WAIT", 10_000));
    for (hertz, expected) in [(25_000_000, 1), (1_000_000, 40), (1000, 40_010 % 16_384)] {
        let mut machine = flat(&program);
        machine.set_timer(Timer::Cycles(std::num::NonZero::new(hertz).unwrap()));
        assert_eq!((machine.run(100_000), machine.cpu().d), (Stop::Halted, expected));
    }
}

#[test]
fn reset_gives_a_new_machine() {
    let program = "(LOOP) @KBD D=M @0 M=D+M @LOOP 0;JMP";
    let mut machine = flat(program);
    machine.type_key(65);
    machine.run_unattended(1000);
    machine.reset();
    assert_eq!(machine.snapshot(), flat(program).snapshot());
}
