//! Code page 437, the character set of the flat board's screen.

use std::sync::LazyLock;

const GLYPHS: &str = concat!(
    " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼",
    " !\"#$%&'()*+,-./0123456789:;<=>?",
    "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
    "`abcdefghijklmnopqrstuvwxyz{|}~⌂",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ",
    "áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐",
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀",
    "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ",
);

/// The Unicode character that looks like a code's glyph.
pub fn character(code: u8) -> char {
    static CHARACTERS: LazyLock<Vec<char>> = LazyLock::new(|| GLYPHS.chars().collect());
    CHARACTERS[usize::from(code)]
}

/// The first code whose glyph looks like a character.
pub(crate) fn code(character: char) -> Option<u8> {
    GLYPHS.chars().position(|glyph| glyph == character).map(|code| code as u8)
}
