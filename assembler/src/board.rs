//! The two computers that are built around the Hack CPU. All that differs between them is in [`Design`].

use std::fmt;
use std::ops::Range;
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

/// What a board consists of. docs/machine.md says the same in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Design {
    /// Its name in `.board` and in `--board`.
    pub name: &'static str,
    /// The addresses that instructions are fetched from. The CPU starts at the first.
    pub rom: Range<u16>,
    /// Whether code and data share their addresses. Then the ROM can be read, and RAM can be run.
    pub has_one_address_space: bool,
    /// With one bus for code and data, fetching takes a cycle of its own.
    pub cycles_per_instruction: u64,
    /// The clock that its programs count on, if they tell the time by counting.
    pub usual_hertz: Option<u64>,
    /// The highest address that M can be at.
    pub last_address: u16,
    /// Its screen.
    pub screen: ScreenDesign,
    /// Its keyboard.
    pub keyboard: KeyboardDesign,
    /// The devices that the course's computer lacks.
    pub devices: Option<Devices>,
    /// The names that every program has, with their addresses.
    pub predefined: &'static [(&'static str, u16)],
    /// The RAM words that variables are given, in order.
    pub variables: Range<u16>,
    /// Whether `@name` makes a variable of a name that nothing defines.
    pub makes_variables: bool,
}

/// A screen that is mapped into memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScreenDesign {
    /// Its words, row by row.
    pub words: Range<u16>,
    /// Whether a word holds two characters. If not, it holds sixteen pixels.
    pub has_characters: bool,
    /// Its width, in characters or in pixels.
    pub columns: usize,
    /// Its height, likewise.
    pub rows: usize,
    /// The red, green and blue of its background, and of its ink.
    pub palette: [[u8; 3]; 2],
}

/// A keyboard, and how long a queued key is shown to the board's programs, in cycles from its first read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyboardDesign {
    /// The word that holds the key that is down.
    pub address: u16,
    /// Whether it is a terminal's: with small letters, control keys, characters beyond ASCII, and keys that repeat.
    pub is_terminal: bool,
    /// A key is down for this long, however often it is read.
    pub hold: u64,
    /// Its first few reads see it for this long.
    pub reread_hold: u64,
    /// This many reads give 0 before each key.
    pub gap_reads: u8,
}

/// The addresses of the further devices. A write to the keyboard's word goes to the TTY.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Devices {
    /// Plain RAM, which the host reads at the halt.
    pub exit_status: u16,
    /// Plain RAM, which the host sets on Ctrl-C.
    pub break_flag: u16,
    /// The first word that is not plain RAM. The others follow it, up to the keyboard.
    pub timer: u16,
    /// Takes a file's name, a byte at a time.
    pub disk_name: u16,
    /// Takes the disk's commands, and gives its status.
    pub disk_control: u16,
    /// One word for each open file.
    pub files: Range<u16>,
}

#[rustfmt::skip]
const CLASSIC: Design = Design {
    name: "classic",
    rom: 0..0x8000,
    has_one_address_space: false,
    cycles_per_instruction: 1,
    // The course's `Sys.wait` counts about 4,000 cycles for a millisecond.
    usual_hertz: Some(4_000_000),
    last_address: 0x6000,
    screen: ScreenDesign {
        words: 0x4000..0x6000, has_characters: false, columns: 512, rows: 256,
        palette: [[0xFF, 0xFF, 0xFF], [0x00, 0x00, 0x00]],
    },
    // Jack code spends hundreds of cycles on a read, and often makes sure again that no key is down.
    keyboard: KeyboardDesign { address: 0x6000, is_terminal: false, hold: 1_000, reread_hold: 10_000, gap_reads: 3 },
    devices: None,
    predefined: &[
        ("R0", 0), ("R1", 1), ("R2", 2), ("R3", 3), ("R4", 4), ("R5", 5), ("R6", 6), ("R7", 7),
        ("R8", 8), ("R9", 9), ("R10", 10), ("R11", 11), ("R12", 12), ("R13", 13), ("R14", 14), ("R15", 15),
        ("SP", 0), ("LCL", 1), ("ARG", 2), ("THIS", 3), ("THAT", 4),
        ("SCREEN", 0x4000), ("KBD", 0x6000),
    ],
    variables: 16..0x4000,
    makes_variables: true,
};

#[rustfmt::skip]
const FLAT: Design = Design {
    name: "flat",
    rom: 0x0800..0x8000,
    has_one_address_space: true,
    cycles_per_instruction: 2,
    usual_hertz: None,
    last_address: 0xFFFF,
    screen: ScreenDesign {
        words: 0x0400..0x07E8, has_characters: true, columns: 80, rows: 25,
        palette: [[0x0C, 0x12, 0x0E], [0x8C, 0xF5, 0xA0]],
    },
    keyboard: KeyboardDesign { address: 0x07FF, is_terminal: true, hold: 400, reread_hold: 1_000, gap_reads: 1 },
    devices: Some(Devices {
        exit_status: 0x07E8, break_flag: 0x07E9, timer: 0x07EA,
        disk_name: 0x07EB, disk_control: 0x07EC, files: 0x07F0..0x07FF,
    }),
    predefined: &[("SCREEN", 0x0400), ("KEYBOARD", 0x07FF), ("KBD", 0x07FF), ("ROM", 0x0800)],
    variables: 0..0x0400,
    makes_variables: false,
};

impl Board {
    /// What the board consists of.
    pub const fn design(self) -> &'static Design {
        match self {
            Board::Classic => &CLASSIC,
            Board::Flat => &FLAT,
        }
    }

    /// The address of the ROM's first word, where the CPU starts.
    pub const fn rom_start(self) -> u16 {
        self.design().rom.start
    }

    /// How many words the ROM holds.
    pub const fn rom_capacity(self) -> usize {
        (self.design().rom.end - self.rom_start()) as usize
    }

    /// The names that every program for this board has, with their addresses.
    pub const fn predefined(self) -> &'static [(&'static str, u16)] {
        self.design().predefined
    }

    /// Every board. `.rom` files hold a board's index here, so the order is fixed.
    pub(crate) const ALL: [Board; 2] = [Board::Classic, Board::Flat];
}

impl Design {
    /// Whether M at this address is a word of ROM.
    pub fn shows_rom(&self, address: u16) -> bool {
        self.has_one_address_space && self.rom.contains(&address)
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.design().name)
    }
}

impl FromStr for Board {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let board = Board::ALL.into_iter().find(|board| board.design().name == name);
        board.ok_or_else(|| format!("there is no board `{name}`: the boards are `classic` and `flat`"))
    }
}
