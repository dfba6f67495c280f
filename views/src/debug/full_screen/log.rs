//! The commands and their answers, as a terminal would have scrolled them.

use std::collections::VecDeque;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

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
    /// The line that the next drawing scrolls back to, counted as `added` is.
    pub wanted_top: Option<usize>,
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

    /// How many rows the lines take that have come since `added` was `first`.
    pub fn rows_since(&self, first: usize, width: usize) -> usize {
        self.lines.iter().rev().take(self.added - first).map(|line| wrap(&line.0, width).len()).sum()
    }

    /// The rows that fit a pane, with long lines wrapped.
    pub fn rows(&mut self, width: usize, height: usize) -> Vec<Line<'static>> {
        if let Some(first) = self.wanted_top.take() {
            self.scroll = self.rows_since(first, width).saturating_sub(height);
        }
        let wrapped = self.lines.iter().rev().flat_map(|(text, style)| {
            wrap(text, width).into_iter().rev().map(|row| Line::styled(row.to_owned(), *style))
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

/// Breaks a line between words. Only a word that is longer than a whole row is cut.
fn wrap(mut text: &str, width: usize) -> Vec<&str> {
    let mut rows = Vec::new();
    loop {
        let mut used = 0;
        let overflow = text.char_indices().find(|&(index, character)| {
            used += Span::raw(&text[index..index + character.len_utf8()]).width();
            used > width && index > 0
        });
        let Some((end, character)) = overflow else { break };
        let space =
            text[..end + character.len_utf8()].rfind(' ').filter(|&space| !text[..space].trim().is_empty());
        let (row, rest) = text.split_at(space.unwrap_or(end));
        rows.push(row);
        text = rest.trim_start();
    }
    if rows.is_empty() || !text.is_empty() {
        rows.push(text);
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::wrap;

    #[test]
    fn lines_break_between_words() {
        assert_eq!(wrap("goes from 1 to 2", 9), ["goes from", "1 to 2"]);
        assert_eq!(wrap("at <Main.fibonacci>", 8), ["at", "<Main.fi", "bonacci>"]);
        assert_eq!(wrap("日本語 x", 4), ["日本", "語 x"]);
        assert_eq!(wrap("", 4), [""]);
    }
}
