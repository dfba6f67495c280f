//! The instruction set: what a word means, and how it is spelt.
//!
//! ```text
//! 0 v v v v v v v v v v v v v v v     @value
//! 1 x x a c c c c c c A D M < = >     dest=computation;jump
//! ```

use std::fmt;

/// The top three bits of a C-instruction. The CPU reads only the first.
const COMPUTE: u16 = 0b111 << 13;

/// The bit of a computation that puts M in the place of A.
const READS_MEMORY: u16 = 1 << 6;

/// The book's 28 computations: the `a` bit, then the ALU's six control bits.
#[rustfmt::skip]
const COMPUTATIONS: [(&str, u16); 28] = [
    ("0",   0b0101010), ("1",   0b0111111), ("-1",  0b0111010),
    ("D",   0b0001100), ("A",   0b0110000), ("M",   0b1110000),
    ("!D",  0b0001101), ("!A",  0b0110001), ("!M",  0b1110001),
    ("-D",  0b0001111), ("-A",  0b0110011), ("-M",  0b1110011),
    ("D+1", 0b0011111), ("A+1", 0b0110111), ("M+1", 0b1110111),
    ("D-1", 0b0001110), ("A-1", 0b0110010), ("M-1", 0b1110010),
    ("D+A", 0b0000010), ("D+M", 0b1000010),
    ("D-A", 0b0010011), ("D-M", 0b1010011),
    ("A-D", 0b0000111), ("M-D", 0b1000111),
    ("D&A", 0b0000000), ("D&M", 0b1000000),
    ("D|A", 0b0010101), ("D|M", 0b1010101),
];

const DESTINATIONS: [&str; 8] = ["", "M", "D", "MD", "A", "AM", "AD", "AMD"];
const JUMPS: [&str; 8] = ["", "JGT", "JEQ", "JGE", "JLT", "JNE", "JLE", "JMP"];

/// A word, read as an instruction. `Display` spells it so that it assembles to the same word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction(pub u16);

impl Instruction {
    /// Whether the book has this instruction: any `@value`, or one of its 28 computations.
    pub fn is_standard(self) -> bool {
        self.value().is_some() || self.0 & COMPUTE == COMPUTE && self.mnemonic().is_some()
    }

    /// The value that an A-instruction loads.
    pub fn value(self) -> Option<u16> {
        (self.0 < 0x8000).then_some(self.0)
    }

    /// Whether the instruction may jump.
    pub fn jumps(self) -> bool {
        self.value().is_none() && self.jump() != 0
    }

    /// Whether the instruction reads M.
    pub fn reads_memory(self) -> bool {
        self.value().is_none() && self.computation() & READS_MEMORY != 0
    }

    /// Whether the instruction stores to M.
    pub fn writes_memory(self) -> bool {
        self.value().is_none() && self.destination() & 1 != 0
    }

    pub(crate) fn compute(destination: u16, computation: u16, jump: u16) -> Self {
        Instruction(COMPUTE | computation << 6 | destination << 3 | jump)
    }

    fn computation(self) -> u16 {
        self.0 >> 6 & 0x7F
    }

    fn destination(self) -> u16 {
        self.0 >> 3 & 7
    }

    fn jump(self) -> u16 {
        self.0 & 7
    }

    fn mnemonic(self) -> Option<&'static str> {
        COMPUTATIONS.iter().find(|known| known.1 == self.computation()).map(|known| known.0)
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(value) = self.value() {
            return f.pad(&format!("@{value}"));
        }
        if self.0 & COMPUTE != COMPUTE {
            return f.pad(&format!("#{:#06X}", self.0));
        }
        let destination = DESTINATIONS[usize::from(self.destination())];
        let computation =
            self.mnemonic().map_or_else(|| format!("ALU[{:07b}]", self.computation()), str::to_owned);
        let jump = JUMPS[usize::from(self.jump())];
        let equals = if destination.is_empty() { "" } else { "=" };
        let semicolon = if jump.is_empty() { "" } else { ";" };
        f.pad(&format!("{destination}{equals}{computation}{semicolon}{jump}"))
    }
}

/// The bits of a destination: each of A, D and M at most once, in any order.
pub(crate) fn destination_bits(text: &str) -> Option<u16> {
    let bits = text.chars().try_fold(0, |bits, register| {
        let bit = 1 << "MDA".find(register)?;
        (bits & bit == 0).then_some(bits | bit)
    });
    bits.filter(|&bits| bits != 0)
}

/// The bits of a computation. The operands of `+`, `&` and `|` may come in either order.
pub(crate) fn computation_bits(text: &str) -> Option<u16> {
    let find =
        |text: &[u8]| COMPUTATIONS.iter().find(|known| known.0.as_bytes() == text).map(|known| known.1);
    find(text.as_bytes()).or_else(|| match *text.as_bytes() {
        [left, operator @ (b'+' | b'&' | b'|'), right] => find(&[right, operator, left]),
        _ => {
            let bits = text.strip_prefix("ALU[")?.strip_suffix(']')?;
            let is_seven_bits = bits.len() == 7 && !bits.starts_with('+');
            u16::from_str_radix(bits, 2).ok().filter(|_| is_seven_bits)
        }
    })
}

/// The bits of a jump.
pub(crate) fn jump_bits(text: &str) -> Option<u16> {
    (1..8).find(|&bits| JUMPS[usize::from(bits)] == text)
}
