//! The numbers that Rust and the assembly must agree on. `asm/memory.asm` explains them.

use std::ops::RangeInclusive;

use hack_assembler::Board;

/// The integers that fit in a word.
pub const FIXNUMS: RangeInclusive<i32> = -16384..=16383;
/// The largest operand of [`Op::AddSmall`](crate::Op::AddSmall) and its subtraction.
pub const SMALL_STEP: i32 = 512;
/// A frame needs an [`Op::CheckStack`](crate::Op::CheckStack) each time it reaches a multiple of this many cells.
pub const CHECK_INTERVAL: usize = 16;
/// The most cells in one frame. A deeper cell's offset would look like a rib in the heap.
pub const DEEPEST_FRAME: usize = 3000;

pub const RIB_WORDS: usize = 3;
pub const ROM_WORDS: usize = 0x7800;
pub const CLASSIC_ROM_WORDS: usize = 0x8000;
pub const INTEGER: u16 = 0x8000;
/// The flag of the last word of a text in the classic board's ROM, whose words have only fifteen bits.
pub const LAST_WORD: u16 = 0x80;
pub const STACK_BASE: u16 = 21844;
pub const BUCKET_COUNT: usize = 64;
/// The words that the cache of packed units can have.
pub const MOST_UNITS: usize = 856;
/// The debugging data numbers packed instructions from here, where no rib is.
pub const FIRST_PACKED: u16 = STACK_BASE + 2;
/// And the classic board's instructions from here.
pub const FIRST_THREADED: u16 = 30000;

pub const PAIR: i16 = 0;
pub const PROCEDURE: i16 = 1;
pub const SYMBOL: i16 = 2;
pub const STRING: i16 = 3;
pub const VECTOR: i16 = 4;
pub const CHARACTER: i16 = 6;
pub const BIGNUM: i16 = 10;
pub const FLONUM: i16 = 31;
pub const RATNUM: i16 = 32;
pub const COMPNUM: i16 = 33;

/// The largest integer that field 2 of a rib can hold.
pub fn largest_tag(board: Board) -> i32 {
    match board {
        Board::Classic => 5000,
        Board::Flat => 10000,
    }
}

pub fn tag(integer: i16) -> u16 {
    integer as u16 | INTEGER
}

/// The integer in a word, or `None` if it is a rib.
pub fn integer(word: u16) -> Option<i16> {
    (word & INTEGER != 0).then_some((word << 1) as i16 >> 1)
}

/// The bucket of a symbol's name. `%bucket-of` in the library works out the same.
pub fn bucket(name: &[u8]) -> usize {
    name.iter().map(|&byte| usize::from(byte)).sum::<usize>() % BUCKET_COUNT
}

/// Two characters a word, low byte first, with the top bit set in the last. `None` if the text is not ASCII.
pub fn pack(text: &[u8]) -> Option<Vec<u16>> {
    if text.is_empty() || text.iter().any(|&byte| byte == 0 || !byte.is_ascii()) {
        return None;
    }
    let mut words: Vec<u16> =
        text.chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair.get(1).copied().unwrap_or(0)])).collect();
    *words.last_mut()? |= INTEGER;
    Some(words)
}
