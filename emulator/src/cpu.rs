//! The Hack CPU, as the book draws it.
//!
//! ```text
//! 0vvv vvvv vvvv vvvv    A = v
//! 1..a cccc ccdd djjj    dest = ALU(D, if a then M else A), and jump on the result's sign
//! ```

/// The CPU's whole state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Cpu {
    /// The address register.
    pub a: u16,
    /// The data register.
    pub d: u16,
    /// The address of the next instruction.
    pub pc: u16,
}

impl Cpu {
    /// Runs one instruction, given the word at address A. Returns the ALU's output, which the bus
    /// stores at the old A if the instruction [writes M](Instruction::writes_m).
    #[inline(always)]
    pub(crate) fn execute(&mut self, instruction: Instruction, m: u16) -> u16 {
        self.pc = self.pc.wrapping_add(1);
        if let Some(constant) = instruction.constant() {
            self.a = constant;
            return 0;
        }
        let out = alu(instruction.control(), self.d, if instruction.reads_m() { m } else { self.a });
        if instruction.jumps_on(out) {
            self.pc = self.a;
        }
        if instruction.writes_a() {
            self.a = out;
        }
        if instruction.writes_d() {
            self.d = out;
        }
        out
    }

    /// Runs one instruction whose M, if it has one, is plain memory.
    #[inline(always)]
    pub(crate) fn execute_in(&mut self, instruction: Instruction, words: &mut [u16; 0x10000]) {
        let m = &mut words[usize::from(self.a)];
        let out = self.execute(instruction, *m);
        if instruction.writes_m() {
            *m = out;
        }
    }
}

/// The ALU's six control bits.
pub(crate) mod control {
    pub const ZERO_X: u8 = 0b100000;
    pub const NOT_X: u8 = 0b010000;
    pub const ZERO_Y: u8 = 0b001000;
    pub const NOT_Y: u8 = 0b000100;
    pub const ADD: u8 = 0b000010;
    pub const NOT_OUT: u8 = 0b000001;
}

#[inline(always)]
pub(crate) fn alu(bits: u8, x: u16, y: u16) -> u16 {
    use control::*;
    let x = if bits & ZERO_X != 0 { 0 } else { x };
    let x = if bits & NOT_X != 0 { !x } else { x };
    let y = if bits & ZERO_Y != 0 { 0 } else { y };
    let y = if bits & NOT_Y != 0 { !y } else { y };
    let out = if bits & ADD != 0 { x.wrapping_add(y) } else { x & y };
    if bits & NOT_OUT != 0 { !out } else { out }
}

/// A word, seen as an instruction. Every question but `constant` is false of an A-instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Instruction(pub u16);

impl Instruction {
    pub const COMPUTE: u16 = 0x8000;

    /// What an A-instruction loads.
    pub fn constant(self) -> Option<u16> {
        (self.0 & Self::COMPUTE == 0).then_some(self.0)
    }

    pub fn control(self) -> u8 {
        (self.0 >> 6) as u8 & 0x3F
    }

    pub fn reads_m(self) -> bool {
        self.has(0x1000)
    }

    pub fn writes_a(self) -> bool {
        self.has(0x20)
    }

    pub fn writes_d(self) -> bool {
        self.has(0x10)
    }

    pub fn writes_m(self) -> bool {
        self.has(0x08)
    }

    pub fn uses_m(self) -> bool {
        self.reads_m() || self.writes_m()
    }

    /// The three jump bits: for a result below, at and above zero.
    pub fn condition(self) -> u8 {
        if self.may_jump() { self.0 as u8 & 0b111 } else { 0 }
    }

    pub fn may_jump(self) -> bool {
        self.has(0b111)
    }

    pub fn always_jumps(self) -> bool {
        self.condition() == 0b111
    }

    pub fn jumps_on(self, out: u16) -> bool {
        self.has(match out as i16 {
            ..0 => 0b100,
            0 => 0b010,
            1.. => 0b001,
        })
    }

    /// Whether the instruction can jump, and does nothing else. If it jumps to itself, it always will.
    pub fn only_jumps(self) -> bool {
        self.may_jump() && !(self.uses_m() || self.writes_a() || self.writes_d())
    }

    fn has(self, bits: u16) -> bool {
        self.0 & Self::COMPUTE != 0 && self.0 & bits != 0
    }
}
