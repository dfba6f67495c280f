//! The pre-decoded engine.
//!
//! Each address of ROM is decoded once, when it is reached, into an operation that also takes in the
//! `@value` before it. One indexed jump then leads to code made for just that computation and destination.

use super::Traps;
use crate::Cpu;
use crate::cpu::{Instruction, alu};
use crate::memory::{Memory, PerAddress, per_address};

/// Kinds of operation. One that computes is `COMPUTE` plus the instruction's bits `acccccc ddd`.
const UNDECODED: u16 = 0;
const HAND_OVER: u16 = 1;
const LOAD_ONLY: u16 = 2;
const COMPUTE: u16 = 3;

/// The kind of operation for a computation and a destination, in a form that a pattern can use.
struct Kind<const COMPUTATION: u16, const DESTINATION: u16>;

impl<const COMPUTATION: u16, const DESTINATION: u16> Kind<COMPUTATION, DESTINATION> {
    const ID: u16 = COMPUTE + (COMPUTATION << 3 | DESTINATION);
}

#[derive(Clone, Copy, Default)]
#[repr(align(8))]
struct Operation {
    kind: u16,
    /// The instruction that computes.
    word: u16,
    /// What A is loaded with first, if `loads`.
    value: u16,
    loads: bool,
    may_jump: bool,
}

pub(crate) struct Decoded {
    operations: Option<PerAddress<Operation>>,
    /// Whether ROM is left to another engine.
    leaves_rom: bool,
}

impl Decoded {
    pub fn new() -> Self {
        Decoded { operations: None, leaves_rom: false }
    }

    /// An engine that stops when the PC comes to ROM.
    #[cfg(target_arch = "x86_64")]
    pub fn for_ram() -> Self {
        Decoded { operations: None, leaves_rom: true }
    }

    pub fn forget_code(&mut self) {
        self.operations = None;
    }

    pub fn run(&mut self, cpu: &mut Cpu, memory: &mut Memory, traps: &Traps, budget: u64) -> u64 {
        // An operation may be two instructions. The plain engine runs an odd last one.
        if budget < 2 {
            return 0;
        }
        let operations = self.operations.get_or_insert_with(|| per_address(Operation::default()));
        let Cpu { mut a, mut d, mut pc } = *cpu;
        let mut left = budget;
        while left >= 2 {
            let mut operation = operations[usize::from(pc)];
            if operation.kind == UNDECODED {
                if self.leaves_rom && memory.is_rom(pc) {
                    break;
                }
                operation = decode(pc, memory, traps);
                // Code in RAM can change, so it is decoded each time.
                if memory.is_rom(pc) {
                    operations[usize::from(pc)] = operation;
                }
            }
            if operation.loads {
                a = operation.value;
                pc = pc.wrapping_add(1);
                left -= 1;
            }
            let (instruction, target) = (Instruction(operation.word), a);
            if operation.may_jump
                && (traps.is_outside(target) || pc.wrapping_sub(target) <= 1 && instruction.only_jumps())
            {
                break;
            }

            let words = &mut memory.words;
            macro_rules! specialise {
                ($($computation:literal)*) => { specialise!($($computation: 0 1 2 3 4 5 6 7,)*) };
                ($($computation:literal: $($destination:literal)*,)*) => {
                    match operation.kind {
                        HAND_OVER => break,
                        LOAD_ONLY => continue,
                        $($(Kind::<$computation, $destination>::ID => {
                            let known = Instruction::COMPUTE | $computation << 6 | $destination << 3;
                            compute(Instruction(known), &mut a, &mut d, words, traps)
                        })*)*
                        _ => compute(instruction, &mut a, &mut d, words, traps),
                    }
                };
            }
            // The book's 28 computations.
            let out = specialise!(
                0x2A 0x3F 0x3A 0x0C 0x0D 0x0F 0x1F 0x0E
                0x30 0x31 0x33 0x37 0x32 0x02 0x13 0x07 0x00 0x15
                0x70 0x71 0x73 0x77 0x72 0x42 0x53 0x47 0x40 0x55
            );
            let Some(out) = out else { break };

            left -= 1;
            pc = pc.wrapping_add(1);
            if operation.may_jump && instruction.jumps_on(out) {
                pc = target;
            }
        }
        *cpu = Cpu { a, d, pc };
        budget - left
    }
}

/// Does all of an instruction but its jump, or nothing if it is for the plain engine.
#[inline(always)]
fn compute(
    instruction: Instruction,
    a: &mut u16,
    d: &mut u16,
    words: &mut [u16; 0x10000],
    traps: &Traps,
) -> Option<u16> {
    if traps.stops(instruction, *a) {
        return None;
    }
    let m = &mut words[usize::from(*a)];
    let out = alu(instruction.control(), *d, if instruction.reads_m() { *m } else { *a });
    if instruction.writes_m() {
        *m = out;
    }
    if instruction.writes_a() {
        *a = out;
    }
    if instruction.writes_d() {
        *d = out;
    }
    Some(out)
}

#[cold]
fn decode(pc: u16, memory: &Memory, traps: &Traps) -> Operation {
    let mut operation = Operation { kind: HAND_OVER, ..Operation::default() };
    let Some(mut instruction) = traps.instruction_at(pc, memory) else { return operation };
    if let Some(value) = instruction.constant() {
        operation = Operation { kind: LOAD_ONLY, value, loads: true, ..operation };
        let next = pc.wrapping_add(1);
        match traps.instruction_at(next, memory) {
            Some(next_one) if next_one.constant().is_none() && memory.is_rom(next) == memory.is_rom(pc) => {
                instruction = next_one;
            }
            _ => return operation,
        }
    }
    let kind = COMPUTE + (instruction.0 >> 3 & 0x3FF);
    Operation { kind, word: instruction.0, may_jump: instruction.may_jump(), ..operation }
}
