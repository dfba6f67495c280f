//! Interprets code that is not yet hot, and notes what the tracer will need to know of it.

use std::ops::RangeInclusive;

use crate::Cpu;
use crate::engine::Traps;
use crate::memory::Memory;

/// An address is translated when it has been jumped to this often. Translating an instruction costs
/// about as much as interpreting it this many times.
const HOT: u8 = 32;

/// After this many wrong guesses at an instruction's address, no more are made.
const WRONG_GUESSES: u8 = 2;

#[derive(Clone, Copy)]
struct Record {
    arrivals: u8,
    wrong_guesses: u8,
    /// How much more often the instruction has jumped than not.
    bias: i8,
    lowest_address: u16,
    highest_address: u16,
}

const UNSEEN: Record =
    Record { arrivals: 0, wrong_guesses: 0, bias: 0, lowest_address: u16::MAX, highest_address: 0 };

#[derive(Default)]
pub(super) struct Profile {
    /// By address, as far as the PC has been.
    records: Vec<Record>,
}

impl Profile {
    /// Counts an arrival, and tells whether it is time to translate.
    pub fn gets_hot(&mut self, pc: u16) -> bool {
        let record = self.record_mut(pc);
        record.arrivals = (record.arrivals + 1) % HOT;
        record.arrivals == 0
    }

    pub fn cool(&mut self, pc: u16) {
        self.record_mut(pc).arrivals = 0;
    }

    /// M was not where a trace expected it, at `pc` or soon after.
    pub fn note_wrong_guess(&mut self, pc: u16) {
        let record = self.record_mut(pc);
        record.wrong_guesses = record.wrong_guesses.saturating_add(1);
    }

    pub fn mostly_jumps(&self, pc: u16) -> bool {
        self.record(pc).bias > 0
    }

    /// Where the instruction's M has been, unless that has proved to be a poor guide.
    pub fn addresses(&self, pc: u16) -> Option<RangeInclusive<u16>> {
        let record = self.record(pc);
        let seen = record.lowest_address..=record.highest_address;
        (!seen.is_empty() && record.wrong_guesses < WRONG_GUESSES).then_some(seen)
    }

    /// Runs to the end of the next jump instruction. Returns false if the engine must stop before that.
    pub fn interpret_block(
        &mut self,
        cpu: &mut Cpu,
        memory: &mut Memory,
        traps: &Traps,
        left: &mut u64,
    ) -> bool {
        while memory.is_rom(cpu.pc) {
            let (pc, address) = (cpu.pc, cpu.a);
            let Some(instruction) = traps.instruction_at(pc, memory).filter(|_| *left > 0) else {
                return false;
            };
            if instruction.uses_m() {
                let record = self.record_mut(pc);
                record.lowest_address = record.lowest_address.min(address);
                record.highest_address = record.highest_address.max(address);
                if traps.stops(instruction, address) {
                    return false;
                }
            }

            let mut after = *cpu;
            let out = after.execute(instruction, memory.get(address));
            let jumps = instruction.jumps_on(out);
            if jumps && traps.stops_jump(instruction, pc, address, memory) {
                return false;
            }
            *cpu = after;
            *left -= 1;
            if instruction.writes_m() {
                memory.set(address, out);
            }
            if instruction.may_jump() {
                let record = self.record_mut(pc);
                record.bias = record.bias.saturating_add(if jumps { 1 } else { -1 });
                break;
            }
        }
        true
    }

    fn record(&self, pc: u16) -> Record {
        self.records.get(usize::from(pc)).copied().unwrap_or(UNSEEN)
    }

    fn record_mut(&mut self, pc: u16) -> &mut Record {
        let index = usize::from(pc);
        if index >= self.records.len() {
            self.records.resize(index + 1, UNSEEN);
        }
        &mut self.records[index]
    }
}
