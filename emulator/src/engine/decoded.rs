//! The pre-decoded engine.
//!
//! Each address of ROM is decoded once, when it is reached, into an operation that also takes in the
//! `@value` before it. One indexed jump then leads to code made for just that computation and
//! destination, and whatever can be checked from the value alone has been checked already.
//! Code in RAM can change, so its operations are kept by word and not by address.

use super::Traps;
use crate::Cpu;
use crate::cpu::Instruction;
use crate::memory::{Memory, PerAddress, per_address};

/// The kinds of operation. Those from `COMPUTE` on are numbered by [`compute_kind`].
const UNDECODED: u16 = 0;
const HAND_OVER: u16 = 1;
const LOAD: u16 = 2;
/// `@value` and `0;JMP`.
const GO_TO: u16 = 3;
/// `@value` and `D;Jxx`.
const BRANCH_ON_D: u16 = 4;
/// `0;JMP` alone.
const GO_TO_A: u16 = 5;
/// Any other C-instruction that jumps, or is not in the book.
const GENERAL: u16 = 6;
const COMPUTE: u16 = 7;

/// The bits `acccccc ddd` of a C-instruction, and their value for `D` with no destination.
const ACTION: u16 = 0x1FF8;
const JUST_D: u16 = 0x0C << 6;

/// Gives another macro the bits `acccccc` of the book's 28 computations.
macro_rules! book_computations {
    ($receiver:ident) => {
        $receiver!(
            0x2A 0x3F 0x3A 0x0C 0x0D 0x0F 0x1F 0x0E
            0x30 0x31 0x33 0x37 0x32 0x02 0x13 0x07 0x00 0x15
            0x70 0x71 0x73 0x77 0x72 0x42 0x53 0x47 0x40 0x55
        )
    };
}

macro_rules! array {
    ($($item:literal)*) => { [$($item),*] };
}

const BOOK: [u16; 28] = book_computations!(array);

/// The kind of a C-instruction with no jump. If it `loads`, it comes with the `@value` before it.
const fn compute_kind(word: u16, loads: bool) -> u16 {
    COMPUTE + ((word & ACTION) >> 2 | loads as u16)
}

/// The same in a form that a pattern can use.
struct Kind<const COMPUTATION: u16, const DESTINATION: u16>;

impl<const COMPUTATION: u16, const DESTINATION: u16> Kind<COMPUTATION, DESTINATION> {
    const WORD: u16 = Instruction::COMPUTE | COMPUTATION << 6 | DESTINATION << 3;
    const ALONE: u16 = compute_kind(Self::WORD, false);
    const LOADED: u16 = compute_kind(Self::WORD, true);
}

#[derive(Clone, Copy, Default)]
#[repr(align(8))]
struct Operation {
    kind: u16,
    value: u16,
    word: u16,
}

#[derive(Default)]
pub(crate) struct Decoded {
    by_address: Option<PerAddress<Operation>>,
    by_word: Option<PerAddress<Operation>>,
}

impl Decoded {
    pub fn forget_code(&mut self) {
        self.by_address = None;
    }

    pub fn run(&mut self, cpu: &mut Cpu, memory: &mut Memory, traps: &Traps, budget: u64) -> u64 {
        let mut left = budget;
        loop {
            let has_left_region = if memory.is_rom(cpu.pc) {
                self.run_region::<false>(cpu, memory, traps, &mut left)
            } else {
                self.run_region::<true>(cpu, memory, traps, &mut left)
            };
            if !has_left_region {
                return budget - left;
            }
        }
    }

    /// Runs until the PC leaves RAM, or ROM. Returns false if the engine must stop before that.
    pub fn run_region<const IN_RAM: bool>(
        &mut self,
        cpu: &mut Cpu,
        memory: &mut Memory,
        traps: &Traps,
        left: &mut u64,
    ) -> bool {
        let operations = if IN_RAM { &mut self.by_word } else { &mut self.by_address };
        let operations = operations.get_or_insert_with(|| per_address(Operation::default()));
        loop {
            *left = run_operations::<IN_RAM>(
                operations,
                cpu,
                &mut memory.words,
                &memory.board.design().rom,
                traps,
                *left,
            );
            let pc = cpu.pc;
            if memory.is_rom(pc) == IN_RAM {
                return true;
            }
            let operation = &mut operations[usize::from(if IN_RAM { memory.fetch(pc) } else { pc })];
            if operation.kind == UNDECODED {
                *operation =
                    if IN_RAM { decode_word(memory.fetch(pc)) } else { decode_at(pc, memory, traps) };
            } else if *left > 0 && run_one(cpu, memory, traps) {
                *left -= 1;
            } else {
                return false;
            }
        }
    }
}

/// Runs operations until one needs more care. Returns what is left of the budget.
#[inline(never)]
fn run_operations<const IN_RAM: bool>(
    operations: &[Operation; 0x10000],
    cpu_in_memory: &mut Cpu,
    words: &mut [u16; 0x10000],
    rom: &std::ops::Range<u16>,
    traps: &Traps,
    mut left: u64,
) -> u64 {
    let mut cpu = *cpu_in_memory;
    // Whether a jump from here might be a halt, or leave the program.
    let may_end = |cpu: Cpu| traps.is_outside(cpu.a) || cpu.pc.wrapping_sub(cpu.a) <= 1;
    // The word before ROM leads into it, so it is left to `run_one` too.
    let near_rom = rom.start.saturating_sub(1)..rom.end;
    while left >= 2 {
        if IN_RAM && (near_rom.contains(&cpu.pc) || traps.stops_fetch(cpu.pc)) {
            break;
        }
        let operation = &operations[usize::from(if IN_RAM { words[usize::from(cpu.pc)] } else { cpu.pc })];
        macro_rules! load {
            () => {{
                (cpu.a, cpu.pc) = (operation.value, cpu.pc.wrapping_add(1));
                left -= 1;
            }};
        }
        macro_rules! execute {
            ($word:expr) => {{
                cpu.execute_in(Instruction($word), words);
                left -= 1;
            }};
        }
        macro_rules! dispatch {
            ($($computation:literal)*) => { dispatch!($($computation: 0 1 2 3 4 5 6 7,)*) };
            ($($computation:literal: $($destination:literal)*,)*) => {
                match operation.kind {
                    LOAD => load!(),
                    GO_TO => {
                        (cpu.a, cpu.pc) = (operation.value, operation.value);
                        left -= 2;
                    }
                    BRANCH_ON_D => {
                        load!();
                        cpu.pc += 1;
                        left -= 1;
                        if Instruction(operation.word).jumps_on(cpu.d) {
                            keep_branch();
                            cpu.pc = cpu.a;
                        }
                    }
                    GO_TO_A => {
                        if may_end(cpu) {
                            break;
                        }
                        cpu.pc = cpu.a;
                        left -= 1;
                    }
                    GENERAL => {
                        let instruction = Instruction(operation.word);
                        if instruction.may_jump() && may_end(cpu) || traps.stops(instruction, cpu.a) {
                            break;
                        }
                        execute!(operation.word);
                    }
                    $($(
                        Kind::<$computation, $destination>::LOADED => {
                            load!();
                            execute!(Kind::<$computation, $destination>::WORD);
                        }
                        Kind::<$computation, $destination>::ALONE => {
                            if traps.stops(Instruction(Kind::<$computation, $destination>::WORD), cpu.a) {
                                break;
                            }
                            execute!(Kind::<$computation, $destination>::WORD);
                        }
                    )*)*
                    _ => break,
                }
            };
        }
        book_computations!(dispatch);
    }
    *cpu_in_memory = cpu;
    left
}

/// Stops the compiler from making a branch a conditional move, after which the next fetch would wait.
#[cold]
fn keep_branch() {}

/// Runs the instruction at the PC, unless it is for the plain engine.
fn run_one(cpu: &mut Cpu, memory: &mut Memory, traps: &Traps) -> bool {
    let Some(instruction) = traps.instruction_at(cpu.pc, memory) else { return false };
    let ends = instruction.may_jump() && traps.stops_jump(instruction, cpu.pc, cpu.a, memory);
    if ends || traps.stops(instruction, cpu.a) {
        return false;
    }
    cpu.execute_in(instruction, &mut memory.words);
    true
}

fn is_specialised(instruction: Instruction) -> bool {
    !instruction.may_jump() && BOOK.contains(&(instruction.0 >> 6 & 0x7F))
}

fn decode_word(word: u16) -> Operation {
    let instruction = Instruction(word);
    let kind = match instruction.constant() {
        Some(_) => LOAD,
        None if instruction.always_jumps() && instruction.only_jumps() => GO_TO_A,
        None if is_specialised(instruction) => compute_kind(word, false),
        None => GENERAL,
    };
    Operation { kind, value: word, word }
}

fn decode_at(pc: u16, memory: &Memory, traps: &Traps) -> Operation {
    let Some(first) = traps.instruction_at(pc, memory) else {
        return Operation { kind: HAND_OVER, value: 0, word: 0 };
    };
    let Some(value) = first.constant() else { return decode_word(first.0) };
    let second = traps.instruction_at(pc + 1, memory).filter(|second| {
        let ends = second.may_jump() && traps.stops_jump(*second, pc + 1, value, memory);
        memory.is_rom(pc + 1) && second.constant().is_none() && !ends && !traps.stops(*second, value)
    });
    let kind = match second {
        Some(second) if second.always_jumps() && second.only_jumps() => GO_TO,
        Some(second) if second.0 & ACTION == JUST_D => BRANCH_ON_D,
        Some(second) if is_specialised(second) => compute_kind(second.0, true),
        _ => LOAD,
    };
    Operation { kind, value, word: second.map_or(0, |second| second.0) }
}
