//! A machine's screen as rows of text that fit a given space.

use hack_emulator::{Machine, Picture};

/// The bit of each dot of a Braille pattern, by column and row.
const DOTS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
const NO_DOTS: u32 = 0x2800;

/// At most `height` rows of at most `width` characters.
///
/// Pixels are shrunk to fit. Characters cannot be, so the rows are those up to the last that is in use.
/// The console of the classic board counts as characters.
pub fn fit(machine: &Machine, width: usize, height: usize) -> Vec<String> {
    if !machine.board().design().screen.has_characters && machine.console().is_none() {
        return shrink(&machine.screen().picture(), width.max(1), height.max(1));
    }
    let rows = machine.screen().rows();
    let used = rows.iter().rposition(|row| !row.trim().is_empty()).map_or(0, |last| last + 1);
    rows.iter()
        .skip(used.saturating_sub(height))
        .take(height)
        .map(|row| row.chars().take(width).collect())
        .collect()
}

/// A dot shows a square of pixels, and is set if any of them is, so that thin lines survive.
fn shrink(picture: &Picture, width: usize, height: usize) -> Vec<String> {
    let side = picture.width.div_ceil(2 * width).max(picture.height.div_ceil(4 * height));
    let mut cells = vec![vec![0; picture.width.div_ceil(2 * side)]; picture.height.div_ceil(4 * side)];
    for (index, _) in picture.pixels.iter().enumerate().filter(|(_, pixel)| **pixel != 0) {
        let (x, y) = (index % picture.width / side, index / picture.width / side);
        cells[y / 4][x / 2] |= DOTS[x % 2][y % 4];
    }
    let glyph = |&dots: &u32| char::from_u32(NO_DOTS + dots).filter(|_| dots != 0).unwrap_or(' ');
    cells.iter().map(|row| row.iter().map(glyph).collect()).collect()
}
