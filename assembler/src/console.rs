//! The text console that a program can keep on the classic board, which has only pixels.
//!
//! The program does all the work, and the board needs nothing for it. But a host that knows of the console can
//! read the screen back as text, and can pass on what the program prints and how it ends.

use std::sync::OnceLock;

use crate::Board;

/// The glyphs from the space on, as pictures, sixteen to a band.
const FONT: &str = include_str!("font.txt");

/// The layout of the console, and its font.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Console {
    /// The word of RAM to which the program also writes each character that it prints.
    pub tty: u16,
    /// The word of RAM that holds its exit status at the halt.
    pub exit_status: u16,
}

/// The pixels of a cell: a byte for each row, whose lowest bit is on the left.
pub type Glyph = [u8; Console::CELL_HEIGHT];

impl Console {
    /// The first two words of a ROM that has a console. They are `@` instructions, and spell "Schm".
    pub const SIGNATURE: [u16; 2] = [0x6353, 0x6D68];
    /// How many cells the screen is wide.
    pub const COLUMNS: usize = 64;
    /// How many cells the screen is high.
    pub const ROWS: usize = 23;
    /// The height of a cell in pixels. Its width is 8.
    pub const CELL_HEIGHT: usize = 11;
    /// The rows of pixels above the first cell.
    pub const TOP_MARGIN: usize = 2;

    /// The console of a ROM, if it has one.
    pub fn of(board: Board, rom: &[u16]) -> Option<Console> {
        let has_console = board == Board::Classic && rom.starts_with(&Self::SIGNATURE);
        has_console.then_some(Console { tty: 15, exit_status: 14 })
    }

    /// The characters from the space to `~`, and then a block, each with its pixels.
    pub fn font() -> &'static [(char, Glyph)] {
        static GLYPHS: OnceLock<Vec<(char, Glyph)>> = OnceLock::new();
        GLYPHS.get_or_init(|| {
            let lines: Vec<&str> = FONT.lines().collect();
            let bands = lines.split(|line| line.is_empty());
            let glyphs = bands.flat_map(|band| (0..16).map(move |place| glyph(band, place)));
            (' '..='~').chain(['█']).zip(glyphs).collect()
        })
    }
}

/// A picture starts at the second pixel of its cell.
fn glyph(band: &[&str], place: usize) -> Glyph {
    std::array::from_fn(|row| {
        let picture = band.get(row).and_then(|line| line.split(' ').nth(place)).unwrap_or_default();
        picture.bytes().zip(1..).map(|(pixel, bit)| u8::from(pixel == b'#') << bit).sum()
    })
}
