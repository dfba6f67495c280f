//! The codes of keys.

use hack_assembler::Board;

use crate::screen::code_page;

/// Ctrl-C, on the flat board.
pub const INTERRUPT: u16 = 3;
/// Ctrl-D, on the flat board.
pub const END_OF_INPUT: u16 = 4;
/// Enter.
pub const ENTER: u16 = 128;
/// Backspace.
pub const BACKSPACE: u16 = 129;
/// The left arrow.
pub const LEFT: u16 = 130;
/// The up arrow.
pub const UP: u16 = 131;
/// The right arrow.
pub const RIGHT: u16 = 132;
/// The down arrow.
pub const DOWN: u16 = 133;
/// Home.
pub const HOME: u16 = 134;
/// End.
pub const END: u16 = 135;
/// Page Up.
pub const PAGE_UP: u16 = 136;
/// Page Down.
pub const PAGE_DOWN: u16 = 137;
/// Insert.
pub const INSERT: u16 = 138;
/// Delete.
pub const DELETE: u16 = 139;
/// Esc.
pub const ESCAPE: u16 = 140;
/// F1. F2 to F12 follow it.
pub const F1: u16 = 141;

/// The key that types a character: ASCII as itself, and a glyph from the upper half of code page 437 as
/// 256 plus its code, clear of the keys above.
pub fn of_character(character: char) -> Option<u16> {
    if character.is_ascii() {
        return Some(character as u16);
    }
    code_page::code(character).filter(|code| !code.is_ascii()).map(|code| 256 + u16::from(code))
}

/// The key that types a byte. The codes from 128 are Enter and the like, so those bytes have 256 added.
pub fn of_byte(byte: u8) -> u16 {
    match byte {
        b'\n' | b'\r' => ENTER,
        0x80.. => 256 + u16::from(byte),
        _ => byte.into(),
    }
}

/// The keys that type a character on a board. One that the screen can show is one key, and any other its UTF-8 bytes.
pub fn for_character(character: char, board: Board) -> Vec<u16> {
    match of_character(character) {
        _ if !board.design().keyboard.is_terminal && !character.is_ascii() => Vec::new(),
        Some(code) => vec![code],
        None => character.to_string().bytes().map(of_byte).collect(),
    }
}
