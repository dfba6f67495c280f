//! The CPU's own rules.

use hack_assembler::{Board, Image};
use hack_emulator::{Cpu, Machine, Stop};

use crate::{HALT, classic, flat, on_each_engine};

/// The book's table of the ALU, by control bits.
#[allow(clippy::type_complexity)]
const BOOK: [(u16, fn(i32, i32) -> i32); 18] = [
    (0b101010, |_, _| 0),
    (0b111111, |_, _| 1),
    (0b111010, |_, _| -1),
    (0b001100, |x, _| x),
    (0b110000, |_, y| y),
    (0b001101, |x, _| !x),
    (0b110001, |_, y| !y),
    (0b001111, |x, _| -x),
    (0b110011, |_, y| -y),
    (0b011111, |x, _| x + 1),
    (0b110111, |_, y| y + 1),
    (0b001110, |x, _| x - 1),
    (0b110010, |_, y| y - 1),
    (0b000010, |x, y| x + y),
    (0b010011, |x, y| x - y),
    (0b000111, |x, y| y - x),
    (0b000000, |x, y| x & y),
    (0b010101, |x, y| x | y),
];

/// Some of the 46 that the book leaves out, worked out from its description of the bits.
#[allow(clippy::type_complexity)]
const UNLISTED: [(u16, fn(i32, i32) -> i32); 6] = [
    (0b000001, |x, y| !(x & y)),
    (0b010100, |x, y| !(x | y)),
    (0b000100, |x, y| x & !y),
    (0b000110, |x, y| x - y - 1),
    (0b010111, |x, y| x + y + 1),
    (0b111110, |_, _| -2),
];

#[test]
fn the_alu_follows_its_control_bits() {
    let edges = [0, 1, 2, 0x1234, 0x7FFF, 0x8000, 0xABCD, 0xFFFF];
    for (bits, expected) in BOOK.into_iter().chain(UNLISTED) {
        let mut machine = Machine::new(&Image::new(Board::Classic, vec![0xE010 | bits << 6, 0]));
        for (d, a) in edges.into_iter().flat_map(|d| edges.map(|a| (d, a))) {
            machine.set_cpu(Cpu { a, d, pc: 0 });
            machine.run(machine.cycles() + 1);
            assert_eq!(machine.cpu().d, expected(d.into(), a.into()) as u16, "{bits:06b} of {d} and {a}");
        }
    }
}

#[test]
fn a_store_and_a_jump_go_to_the_old_a() {
    for mut machine in on_each_engine(|| classic("@3 AM=A+1;JMP @99 D=A (END) @END 0;JMP")) {
        assert_eq!(machine.run(2), Stop::Limit);
        assert_eq!(machine.cpu(), Cpu { a: 4, d: 0, pc: 3 });
        assert_eq!((machine.read(3), machine.read(4)), (Some(4), Some(0)));
    }
}

#[test]
fn the_alu_runs_once_for_all_destinations() {
    for mut machine in on_each_engine(|| classic(&format!("@5 D=A M=D AMD=D+M {HALT}"))) {
        machine.run(4);
        assert_eq!((machine.cpu(), machine.read(5)), (Cpu { a: 10, d: 10, pc: 4 }, Some(10)));
    }
}

#[test]
fn an_instruction_takes_one_cycle_or_two() {
    let program = format!("@5 D=A {HALT}");
    for (mut machine, cycles) in [(classic(&program), 4), (flat(&program), 8)] {
        assert_eq!(machine.run(100), Stop::Halted);
        assert_eq!((machine.instructions(), machine.cycles()), (4, cycles));
    }
}

#[test]
fn the_flat_board_can_stop_between_fetch_and_execute() {
    for mut machine in on_each_engine(|| flat("(LOOP) D=D+1 @LOOP 0;JMP")) {
        assert_eq!(machine.run(60_001), Stop::Limit);
        assert_eq!((machine.cycles(), machine.instructions(), machine.cpu().d), (60_001, 30_000, 10_000));
        machine.run(60_002);
        assert_eq!(machine.cpu().d, 10_001);
    }
}

#[test]
fn only_a_jump_that_can_never_end_is_a_halt() {
    for (program, expected) in [
        ("(END) @END 0;JMP", (Stop::Halted, 2)),
        ("@END (END) 0;JMP", (Stop::Halted, 2)),
        ("(END) @END D;JEQ D=0", (Stop::Halted, 2)),
        ("(LOOP) @LOOP D=D+1;JMP", (Stop::Limit, 1000)),
        ("(LOOP) D=0 @LOOP 0;JMP", (Stop::Limit, 1000)),
        ("@500 D=A (LOOP) @LOOP D=D-1;JGT D=0", (Stop::Limit, 1000)),
    ] {
        for mut machine in on_each_engine(|| classic(program)) {
            assert_eq!((machine.run(1000), machine.cycles()), expected, "{program}");
        }
    }
}

/// One instruction from a known state, worked out from the book's description of the CPU:
/// the word, A, D and M before it, and then A, D, M and the PC after it. M is the word at the first A.
#[rustfmt::skip]
#[allow(clippy::unusual_byte_groupings, reason = "the digits are grouped by field")]
const VECTORS: [(u16, [i16; 3], [i16; 4]); 24] = [
    (0b0_011_0000_0011_1001,   [40, 7, 9],        [12345, 7, 9, 1]),       // @12345, whose low bits look like a store and a jump
    (0b0_111_1111_1111_1111,   [40, 7, 9],        [32767, 7, 9, 1]),       // @32767
    (0b111_0_110000_010_000,   [40, 7, 9],        [40, 40, 9, 1]),         // D=A
    (0b111_1_110000_010_000,   [40, 7, 9],        [40, 9, 9, 1]),          // D=M
    (0b111_0_001100_001_000,   [40, 7, 9],        [40, 7, 7, 1]),          // M=D
    (0b111_0_000111_100_000,   [40, 7, 9],        [33, 7, 9, 1]),          // A=A-D
    (0b111_1_010011_011_000,   [40, 7, 9],        [40, -2, -2, 1]),        // MD=D-M
    (0b111_1_110111_101_000,   [40, 7, 9],        [10, 7, 10, 1]),         // AM=M+1
    (0b111_0_001101_110_000,   [40, 7, 9],        [-8, -8, 9, 1]),         // AD=!D
    (0b111_1_000010_111_000,   [40, 32767, 2],    [-32767, -32767, -32767, 1]), // AMD=D+M, which wraps
    (0b111_1_000000_000_000,   [40, 7, 9],        [40, 7, 9, 1]),          // D&M, stored nowhere
    (0b100_1_010101_010_000,   [40, 7, 9],        [40, 15, 9, 1]),         // D=D|M: the two spare bits do not count
    (0b111_1_001100_010_000,   [40, 7, 9],        [40, 7, 9, 1]),          // D=D, with the a-bit set
    (0b111_0_001100_000_001,   [40, 1, 9],        [40, 1, 9, 40]),         // D;JGT
    (0b111_0_001100_000_001,   [40, -32768, 9],   [40, -32768, 9, 1]),     // D;JGT
    (0b111_0_001100_000_010,   [40, 0, 9],        [40, 0, 9, 40]),         // D;JEQ
    (0b111_0_001100_000_011,   [40, -1, 9],       [40, -1, 9, 1]),         // D;JGE
    (0b111_0_001100_000_100,   [40, -1, 9],       [40, -1, 9, 40]),        // D;JLT
    (0b111_0_001100_000_101,   [40, 0, 9],        [40, 0, 9, 1]),          // D;JNE
    (0b111_0_001100_000_110,   [40, 0, 9],        [40, 0, 9, 40]),         // D;JLE
    (0b111_0_101010_000_111,   [40, 7, 9],        [40, 7, 9, 40]),         // 0;JMP
    (0b111_0_001110_010_010,   [40, 1, 9],        [40, 0, 9, 40]),         // D=D-1;JEQ tests the result, not the old D
    (0b111_0_011111_010_001,   [40, 32767, 9],    [40, -32768, 9, 1]),     // D=D+1;JGT, which wraps
    (0b111_1_110011_101_100,   [40, 7, 9],        [-9, 7, -9, 40]),        // AM=-M;JLT stores and jumps to the old A
];

#[test]
fn each_vector_gives_its_state() {
    for (word, [a, d, m], expected) in VECTORS {
        let mut words = vec![0; 64];
        words[0] = word;
        for mut machine in on_each_engine(|| Machine::new(&Image::new(Board::Classic, words.clone()))) {
            machine.set_cpu(Cpu { a: a as u16, d: d as u16, pc: 0 });
            machine.write(a as u16, m as u16).unwrap();
            assert_eq!(machine.run(1), Stop::Limit);
            let (cpu, stored) = (machine.cpu(), machine.read(a as u16).unwrap());
            assert_eq!([cpu.a, cpu.d, stored, cpu.pc].map(|word| word as i16), expected, "{word:016b}");
        }
    }
}

#[test]
fn each_jump_holds_for_the_signs_that_its_bits_name() {
    for (condition, (d, bit)) in (0..8).flat_map(|bits| [(-5i16, 4), (0, 2), (5, 1)].map(|sign| (bits, sign)))
    {
        let mut machine = Machine::new(&Image::new(Board::Classic, vec![0xE300 | condition, 0, 0, 0]));
        machine.set_cpu(Cpu { a: 3, d: d as u16, pc: 0 });
        machine.run(1);
        assert_eq!(machine.cpu().pc, if condition & bit == 0 { 1 } else { 3 }, "{condition:03b} on {d}");
    }
}
