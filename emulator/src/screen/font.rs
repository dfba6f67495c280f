//! The glyphs of code page 437, in the cell of IBM's monochrome adapter.

use ibm437::{CHARS_PER_ROW, IBM437_9X14_REGULAR_DATA, char_offset_impl};

pub(super) const WIDTH: usize = 9;
pub(super) const HEIGHT: usize = 14;

/// Draws a character's glyph into the top left corner of `pixels`, whose rows are `stride` apart.
pub(super) fn draw(character: char, pixels: &mut [u8], stride: usize) {
    // The font is one picture, a bit a pixel, of all the glyphs in rows.
    let index = char_offset_impl(character);
    let (left, top) = (index % CHARS_PER_ROW * WIDTH, index / CHARS_PER_ROW * HEIGHT);
    for y in 0..HEIGHT {
        for x in 0..WIDTH {
            let bit = (top + y) * CHARS_PER_ROW * WIDTH + left + x;
            pixels[y * stride + x] = IBM437_9X14_REGULAR_DATA[bit / 8] >> (7 - bit % 8) & 1;
        }
    }
}
