//! The commands and their answers, as a terminal would have scrolled them.

use std::collections::VecDeque;

use ratatui::style::Style;
use ratatui::text::Line;

use crate::debug::plain::printable;

const LINES_KEPT: usize = 10_000;
/// The TTY's lines are broken at this many bytes, so that an endless one takes bounded memory.
const LONGEST_LINE: usize = 1000;

#[derive(Default)]
pub struct Log {
    lines: VecDeque<(String, Style)>,
    /// The TTY's unfinished line.
    unfinished: Vec<u8>,
    /// How many rows the user has scrolled back.
    pub scroll: usize,
    /// How many lines have ever been added.
    pub added: usize,
}

impl Log {
    pub fn add(&mut self, text: &str, style: Style) {
        if !self.unfinished.is_empty() {
            self.finish_line();
        }
        text.lines().for_each(|line| self.push(line, style));
    }

    pub fn add_tty(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if byte != b'\n' {
                self.unfinished.push(byte);
            }
            if byte == b'\n' || self.unfinished.len() == LONGEST_LINE {
                self.finish_line();
            }
        }
    }

    /// The rows that fit a pane, with long lines wrapped.
    pub fn rows(&mut self, width: usize, height: usize) -> Vec<Line<'static>> {
        let wrapped = self.lines.iter().rev().flat_map(|(text, style)| {
            let characters: Vec<char> = text.chars().collect();
            let rows = characters.chunks(width).rev().map(|row| Line::styled(String::from_iter(row), *style));
            rows.chain(text.is_empty().then(Line::default)).collect::<Vec<_>>()
        });
        let mut rows: Vec<_> = wrapped.take(self.scroll + height).collect();
        self.scroll = rows.len().saturating_sub(height);
        rows.reverse();
        rows.truncate(height);
        rows
    }

    fn finish_line(&mut self) {
        let line = std::mem::take(&mut self.unfinished);
        self.push(&String::from_utf8_lossy(&line), Style::new().light_green());
    }

    fn push(&mut self, line: &str, style: Style) {
        if self.lines.len() == LINES_KEPT {
            self.lines.pop_front();
        }
        self.lines.push_back((printable(line), style));
        self.added += 1;
        self.scroll = 0;
    }
}
