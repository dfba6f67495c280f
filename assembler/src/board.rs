//! The two computers that are built around the Hack CPU, as far as an assembler must know them.

use std::fmt;
use std::str::FromStr;

/// A memory map and a set of devices around the CPU.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Board {
    /// The course's computer: a ROM of its own for code, and a screen of pixels.
    #[default]
    Classic,
    /// One address space for code and data, and a screen of characters.
    Flat,
}

#[rustfmt::skip]
const CLASSIC_NAMES: &[(&str, u16)] = &[
    ("R0", 0), ("R1", 1), ("R2", 2), ("R3", 3), ("R4", 4), ("R5", 5), ("R6", 6), ("R7", 7),
    ("R8", 8), ("R9", 9), ("R10", 10), ("R11", 11), ("R12", 12), ("R13", 13), ("R14", 14), ("R15", 15),
    ("SP", 0), ("LCL", 1), ("ARG", 2), ("THIS", 3), ("THAT", 4),
    ("SCREEN", 0x4000), ("KBD", 0x6000),
];

const FLAT_NAMES: &[(&str, u16)] =
    &[("SCREEN", 0x0400), ("KEYBOARD", 0x07FF), ("KBD", 0x07FF), ("ROM", 0x0800)];

impl Board {
    /// The address of the ROM's first word, where the CPU starts.
    pub const fn rom_start(self) -> u16 {
        match self {
            Board::Classic => 0,
            Board::Flat => 0x0800,
        }
    }

    /// How many words the ROM holds.
    pub const fn rom_capacity(self) -> usize {
        0x8000 - self.rom_start() as usize
    }

    /// The names that every program for this board has, with their addresses.
    pub const fn predefined(self) -> &'static [(&'static str, u16)] {
        match self {
            Board::Classic => CLASSIC_NAMES,
            Board::Flat => FLAT_NAMES,
        }
    }

    /// Whether `@name` makes a variable of a name that nothing defines.
    pub(crate) const fn makes_variables(self) -> bool {
        match self {
            Board::Classic => true,
            Board::Flat => false,
        }
    }

    /// The RAM words that variables are given, in order: all that lie below the screen.
    pub(crate) const fn variable_space(self) -> std::ops::Range<i64> {
        match self {
            Board::Classic => 16..0x4000,
            Board::Flat => 0..0x0400,
        }
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Board::Classic => "classic",
            Board::Flat => "flat",
        })
    }
}

impl FromStr for Board {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "classic" => Ok(Board::Classic),
            "flat" => Ok(Board::Flat),
            _ => Err(format!("there is no board `{name}`: the boards are `classic` and `flat`")),
        }
    }
}
