//! The screens of both boards, as text and as pixels.

pub(crate) mod code_page;
mod font;

use std::ops::Range;

use hack_assembler::{Board, Console, Glyph, ScreenDesign};

use crate::memory::Memory;

/// The bits of a Braille pattern's dots, by row and column.
const BRAILLE_DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const BRAILLE_BLANK: u32 = 0x2800;

/// A picture in two colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    /// The width in pixels.
    pub width: usize,
    /// The height in pixels.
    pub height: usize,
    /// The pixels, row by row: 1 for ink and 0 for background.
    pub pixels: Vec<u8>,
}

/// A view of a machine's screen.
#[derive(Clone, Copy, Debug)]
pub struct Screen<'a> {
    design: &'static ScreenDesign,
    words: &'a [u16],
    has_console: bool,
}

impl<'a> Screen<'a> {
    pub(crate) fn new(memory: &'a Memory) -> Self {
        let words = &memory.words[Self::addresses(memory.board)];
        Screen { design: &memory.design().screen, words, has_console: memory.console().is_some() }
    }

    pub(crate) fn addresses(board: Board) -> Range<usize> {
        let words = &board.design().screen.words;
        words.start.into()..words.end.into()
    }

    /// The screen's memory. Comparing it with a copy tells whether there is anything new to draw.
    pub fn words(&self) -> &'a [u16] {
        self.words
    }

    /// The screen as pixels: 512×256 on the classic board, and 720×350 on the flat one.
    pub fn picture(&self) -> Picture {
        let ScreenDesign { columns, rows, .. } = *self.design;
        if !self.design.has_characters {
            let bits = |&word: &u16| (0..16).map(move |bit| (word >> bit & 1) as u8);
            let pixels = self.words.iter().flat_map(bits).collect();
            return Picture { width: columns, height: rows, pixels };
        }
        let (width, height) = (columns * font::WIDTH, rows * font::HEIGHT);
        let mut pixels = vec![0; width * height];
        for (cell, character) in self.characters().enumerate().filter(|cell| cell.1 != ' ') {
            let corner = cell / columns * font::HEIGHT * width + cell % columns * font::WIDTH;
            font::draw(character, &mut pixels[corner..], width);
        }
        Picture { width, height, pixels }
    }

    /// The screen as rows of equal length: 80×25 characters on the flat board, and on the classic one
    /// 256×64 Braille patterns of 2×4 pixels. If the program keeps a [`Console`] there, they are its 64×23 cells.
    pub fn rows(&self) -> Vec<String> {
        let ScreenDesign { columns, rows, .. } = *self.design;
        if self.has_console {
            let row = |row| (0..Console::COLUMNS).map(|column| self.cell(column, row)).collect();
            return (0..Console::ROWS).map(row).collect();
        }
        if !self.design.has_characters {
            let row = |y| (0..columns).step_by(2).map(|x| self.braille(x, y)).collect();
            return (0..rows).step_by(4).map(row).collect();
        }
        self.characters().collect::<Vec<_>>().chunks(columns).map(String::from_iter).collect()
    }

    /// The [`rows`](Self::rows) as lines of text, without the blanks at their ends.
    pub fn text(&self) -> String {
        self.rows().iter().flat_map(|row| [row.trim_end(), "\n"]).collect()
    }

    fn characters(&self) -> impl Iterator<Item = char> {
        self.words.iter().flat_map(|word| word.to_le_bytes()).map(code_page::character)
    }

    /// The character whose glyph a cell of the console shows, or else the cell's pixels shrunk to a Braille pattern.
    fn cell(&self, column: usize, row: usize) -> char {
        let top = Console::TOP_MARGIN + row * Console::CELL_HEIGHT;
        let pixels: Glyph = std::array::from_fn(|y| {
            self.words[((top + y) * Console::COLUMNS + column) / 2].to_le_bytes()[column % 2]
        });
        if let Some(&(character, _)) = Console::font().iter().find(|glyph| glyph.1 == pixels) {
            return character;
        }
        let dots = pixels.iter().enumerate().fold(0, |dots, (y, byte)| {
            let [left, right] = BRAILLE_DOTS[y * BRAILLE_DOTS.len() / Console::CELL_HEIGHT];
            dots | (u8::from(byte & 0x0F != 0) * left) | (u8::from(byte & 0xF0 != 0) * right)
        });
        char::from_u32(BRAILLE_BLANK + u32::from(dots)).unwrap_or(' ')
    }

    fn braille(&self, left: usize, top: usize) -> char {
        let mut dots = 0;
        for (y, [left_dot, right_dot]) in (top..).zip(BRAILLE_DOTS) {
            let pair = (self.words[(y * self.design.columns + left) / 16] >> (left % 16)) as u8;
            dots |= ((pair & 1) * left_dot) | ((pair >> 1 & 1) * right_dot);
        }
        char::from_u32(BRAILLE_BLANK + u32::from(dots)).filter(|_| dots != 0).unwrap_or(' ')
    }
}
