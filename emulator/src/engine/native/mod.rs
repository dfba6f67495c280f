//! The engine that translates ROM to x86-64 code as it is reached.
//!
//! | Stage | File | What it does |
//! |---|---|---|
//! | Watch | `profile` | Interprets cold code, and notes where it jumps and what addresses it uses |
//! | Trace | `tracer`, `evaluator` | Follows the likely path from a hot address, and works out what that path computes |
//! | Emit | `emit` | Turns the [`Trace`](trace::Trace) into machine code |
//! | Run | `code` | Holds the code in executable memory, and enters it |

mod code;
mod emit;
mod evaluator;
mod known;
mod profile;
mod registers;
mod trace;
mod tracer;
mod zones;

use std::io;

use super::Traps;
use super::decoded::Decoded;
use crate::Cpu;
use crate::cpu::Instruction;
use crate::memory::Memory;
use code::{Batch, Code, Return};
use profile::Profile;

/// Traces overlap, which is what makes them fast. Once they hold this many instructions in all, they
/// stop where another starts, so that no ROM takes long to translate.
const OVERLAP_ALLOWANCE: usize = 40_000;

#[derive(Default)]
pub(crate) struct Native {
    profile: Profile,
    /// Made when the first address gets hot, so that a short run does not pay for it.
    code: Option<Code>,
    batch: Batch,
    translated: usize,
    ram_engine: Decoded,
    /// Whether the host has refused executable memory.
    pub is_refused: bool,
}

impl Native {
    pub fn forget_code(&mut self) {
        *self = Native::default();
    }

    pub fn run(&mut self, cpu: &mut Cpu, memory: &mut Memory, traps: &Traps, budget: u64) -> u64 {
        let mut left = budget;
        while left > 0 {
            if !memory.is_rom(cpu.pc) {
                if !self.ram_engine.run_region::<true>(cpu, memory, traps, &mut left) {
                    break;
                }
                continue;
            }
            if let Some(code) = self.code.as_mut().filter(|code| code.has(cpu.pc)) {
                match code.run(cpu, memory, &mut left) {
                    Return::Untranslated => continue,
                    Return::Interpret => {}
                    Return::WrongGuess { entry } => {
                        code.remove(entry);
                        self.profile.cool(entry);
                        self.profile.note_wrong_guess(cpu.pc);
                    }
                }
            } else if self.batch.has(cpu.pc) {
                if self.install().is_err() {
                    self.code = None;
                    self.is_refused = true;
                    break;
                }
                continue;
            } else if self.profile.gets_hot(cpu.pc) && can_start_trace(cpu.pc, memory, traps) {
                self.translate(cpu.pc, memory, traps);
            }
            if !self.profile.interpret_block(cpu, memory, traps, &mut left) {
                break;
            }
        }
        budget - left
    }

    fn translate(&mut self, entry: u16, memory: &Memory, traps: &Traps) {
        let has_trace = |pc| self.batch.has(pc) || self.code.as_ref().is_some_and(|code| code.has(pc));
        let must_stop = |pc| self.translated > OVERLAP_ALLOWANCE && has_trace(pc);
        let (trace, path) = tracer::trace(entry, memory, traps, &self.profile, must_stop);
        // The rest of the path is about to get hot too, and must not be translated a second time.
        path.into_iter().for_each(|pc| self.profile.cool(pc));
        self.translated += trace.length;
        self.batch.add(&trace);
    }

    fn install(&mut self) -> io::Result<()> {
        let code = match &mut self.code {
            Some(code) if !code.is_full() => code,
            none_or_full => none_or_full.insert(Code::new()?),
        };
        code.install(&std::mem::take(&mut self.batch))
    }
}

/// A computed jump goes straight on to any address that has a trace, so none may start where a jump
/// could be a halt.
fn can_start_trace(pc: u16, memory: &Memory, traps: &Traps) -> bool {
    let halts_here = |jump| Instruction(memory.fetch(jump)).only_jumps() && memory.is_halt(jump, pc);
    traps.instruction_at(pc, memory).is_some() && !halts_here(pc) && !halts_here(pc + 1)
}
