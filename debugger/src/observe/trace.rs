//! A line for each instruction: when and where it ran, and what it left in the registers and in memory.

use std::collections::HashMap;
use std::io::{self, Write};

use hack_assembler::{Image, Instruction};
use hack_emulator::{Cpu, Machine};
use rvm_hack::Inspector;

pub struct Trace<'a> {
    image: &'a Image,
    /// The place and the instruction, by address and word. Finding a label each time would be slow.
    spelt: HashMap<(u16, u16), String>,
}

impl<'a> Trace<'a> {
    pub fn new(image: &'a Image) -> Self {
        Trace { image, spelt: HashMap::new() }
    }

    /// The instruction `word` has just run, with the registers as they were `before`.
    pub fn instruction(
        &mut self,
        output: &mut impl Write,
        machine: &Machine,
        before: Cpu,
        word: u16,
    ) -> io::Result<()> {
        let spell = || format!("{:<28} {:<12}", self.image.address_name(before.pc), Instruction(word));
        let spelt = self.spelt.entry((before.pc, word)).or_insert_with(spell);
        let cpu = machine.cpu();
        write!(output, "{:>8}  {spelt} A={} D={}", machine.cycles(), cpu.a as i16, cpu.d as i16)?;
        if Instruction(word).writes_memory() {
            write!(output, " RAM[{}]={}", before.a, machine.memory()[usize::from(before.a)] as i16)?;
        }
        writeln!(output)
    }

    /// The VM is about to start an instruction.
    pub fn rib(
        &self,
        output: &mut impl Write,
        inspector: &Inspector,
        memory: &[u16],
        pc: u16,
    ) -> io::Result<()> {
        let rib = inspector.instruction_at(memory, pc);
        writeln!(output, "rib {rib}: {}", inspector.show_rib(memory, rib))
    }
}
