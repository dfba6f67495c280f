//! The command line, with its history.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use hack_debugger::commands;

#[derive(Default)]
pub struct Editor {
    line: Vec<char>,
    cursor: usize,
    history: Vec<String>,
    /// How many entries back the line is from, if it is from the history.
    recalled: usize,
}

impl Editor {
    /// The text before the cursor, and the rest.
    pub fn halves(&self) -> (String, String) {
        (self.line[..self.cursor].iter().collect(), self.line[self.cursor..].iter().collect())
    }

    /// Takes a key, and gives the command that it has finished, if any.
    pub fn press(&mut self, key: KeyEvent) -> Option<String> {
        let control = if let KeyCode::Char(letter) = key.code { letter } else { '\0' };
        let control = key.modifiers.contains(KeyModifiers::CONTROL).then_some(control);
        match (key.code, control) {
            (KeyCode::Enter, _) | (_, Some('j')) => return Some(self.finish()),
            (_, Some('d')) if self.line.is_empty() => return Some("quit".to_owned()),
            (KeyCode::Left, _) | (_, Some('b')) => self.cursor = self.cursor.saturating_sub(1),
            (KeyCode::Right, _) | (_, Some('f')) => self.cursor = self.line.len().min(self.cursor + 1),
            (KeyCode::Home, _) | (_, Some('a')) => self.cursor = 0,
            (KeyCode::End, _) | (_, Some('e')) => self.cursor = self.line.len(),
            (KeyCode::Up, _) | (_, Some('p')) => self.recall(self.history.len().min(self.recalled + 1)),
            (KeyCode::Down, _) | (_, Some('n')) => self.recall(self.recalled.saturating_sub(1)),
            (KeyCode::Backspace, _) | (_, Some('h')) => self.erase_from(self.cursor.saturating_sub(1)),
            (KeyCode::Delete, _) | (_, Some('d')) if self.cursor < self.line.len() => {
                self.line.remove(self.cursor);
            }
            (_, Some('u')) => self.erase_from(0),
            (_, Some('k')) => self.line.truncate(self.cursor),
            (_, Some('c')) => self.recall(0),
            (_, Some('w')) => self.erase_from(
                self.line[..self.cursor.saturating_sub(1)]
                    .iter()
                    .rposition(|&c| c == ' ')
                    .map_or(0, |space| space + 1),
            ),
            (KeyCode::Char(character), None) => {
                self.line.insert(self.cursor, character);
                self.cursor += 1;
            }
            _ => {}
        }
        None
    }

    fn finish(&mut self) -> String {
        let line: String = self.line.iter().collect();
        self.recall(0);
        if line.trim().is_empty() {
            return self
                .history
                .last()
                .and_then(|last| commands::repetition(last))
                .unwrap_or_default()
                .to_owned();
        }
        if self.history.last() != Some(&line) {
            self.history.push(line.clone());
        }
        line
    }

    fn recall(&mut self, back: usize) {
        self.recalled = back;
        self.line =
            self.history.get(self.history.len() - back).map_or(Vec::new(), |line| line.chars().collect());
        self.cursor = self.line.len();
    }

    fn erase_from(&mut self, start: usize) {
        self.line.drain(start..self.cursor);
        self.cursor = start;
    }
}
