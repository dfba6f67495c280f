//! What is on the CPU's wires while an instruction runs, for a picture of it.

use crate::cpu::{Instruction, control};
use crate::{Cpu, Machine};

/// The values in the CPU during one instruction, and which of them count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signals {
    /// The word at address A, if there is one. A device shows what it last gave.
    pub m: Option<u16>,
    /// What an A-instruction loads. Then the ALU's output counts for nothing, and all that follows is false.
    pub constant: Option<u16>,
    /// The ALU's output.
    pub out: u16,
    /// Whether the ALU takes D, and does not zero that input.
    pub uses_d: bool,
    /// Whether its other input is A, and it does not zero that.
    pub uses_a: bool,
    /// Whether its other input is M, and it does not zero that.
    pub uses_m: bool,
    /// Whether the output goes to A.
    pub writes_a: bool,
    /// Whether the output goes to D.
    pub writes_d: bool,
    /// Whether the output goes to M.
    pub writes_m: bool,
    /// Whether the PC takes A.
    pub jumps: bool,
    /// The registers afterwards.
    pub after: Cpu,
}

impl Signals {
    /// Those of the instruction that a machine runs next.
    pub fn of(machine: &Machine) -> Signals {
        let mut after = machine.cpu();
        let (instruction, m) = (Instruction(machine.fetch(after.pc)), machine.read(after.a));
        let out = after.execute(instruction, m.unwrap_or(0));
        let takes = |zero| instruction.constant().is_none() && instruction.control() & zero == 0;
        Signals {
            m,
            constant: instruction.constant(),
            out,
            uses_d: takes(control::ZERO_X),
            uses_a: takes(control::ZERO_Y) && !instruction.reads_m(),
            uses_m: takes(control::ZERO_Y) && instruction.reads_m(),
            writes_a: instruction.writes_a(),
            writes_d: instruction.writes_d(),
            writes_m: instruction.writes_m(),
            jumps: instruction.jumps_on(out),
            after,
        }
    }
}
