//! The places where a person sees the screen and types: a window, or the terminal.

mod terminal;
pub mod terminal_keys;
pub mod text_screen;
mod window;
mod window_keys;

use std::io::{self, IsTerminal};
use std::time::Duration;

use anyhow::Context;
use hack_assembler::Board;
use hack_emulator::Machine;

pub use window::Window;

use crate::options::{DisplayKind, MachineOptions};
use terminal::Terminal;

/// Something that the person did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A key has gone down, and stays down until `Release` or the next key.
    Press(u16),
    /// The key that is down repeats.
    Repeat(u16),
    Release,
    /// A key has gone down and up.
    Tap(u16),
    /// Ctrl-C.
    Interrupt,
    Pause,
    Faster,
    Slower,
    Quit,
}

impl Event {
    /// Passes a key on to the machine, and does nothing for any other event.
    pub fn type_on(self, machine: &mut Machine, options: &MachineOptions) {
        let board = machine.board();
        match self {
            Event::Press(code) => machine.press_key(options.key_code(board, code)),
            Event::Tap(code) => machine.type_key(options.key_code(board, code)),
            // The course's programs expect a key to stay down. And a program that has fallen behind
            // should not go on getting repeats after the finger has left.
            Event::Repeat(code) if board == Board::Flat && machine.pending_keys() == 0 => {
                machine.press_key(code)
            }
            Event::Release => machine.release_key(),
            _ => {}
        }
    }
}

pub trait Display {
    /// What has happened since the last call. If nothing has, waits for up to `patience`.
    fn events(&mut self, patience: Duration) -> anyhow::Result<Vec<Event>>;

    /// Shows the screen and a few words about the run. This is cheap when neither has changed.
    fn show(&mut self, machine: &Machine, status: &str) -> anyhow::Result<()>;

    /// Whether the display is drawn on standard output, where nothing else may then be written.
    fn takes_standard_output(&self) -> bool {
        false
    }

    fn is_window(&self) -> bool {
        false
    }
}

/// Opens the display that the options ask for, or the best one that there is.
pub fn open(options: &MachineOptions, machine: &Machine) -> anyhow::Result<Option<Box<dyn Display>>> {
    let window = || Window::open(machine, options.scale).map(|window| Box::new(window) as Box<dyn Display>);
    let terminal = || Terminal::open(machine.board()).map(|terminal| Box::new(terminal) as Box<dyn Display>);
    Ok(match options.display {
        Some(DisplayKind::Window) => Some(window().context("cannot open a window (try --display terminal)")?),
        Some(DisplayKind::Terminal) => {
            Some(terminal().context("cannot draw in the terminal (try --display none)")?)
        }
        None if io::stdin().is_terminal() => window().or_else(|_| terminal()).ok(),
        None | Some(DisplayKind::None) => None,
    })
}

/// The red, green and blue of a board's background and of its ink.
pub fn palette(board: Board) -> [[u8; 3]; 2] {
    match board {
        Board::Classic => [[0xFF, 0xFF, 0xFF], [0x00, 0x00, 0x00]],
        Board::Flat => [[0x0C, 0x12, 0x0E], [0x8C, 0xF5, 0xA0]],
    }
}

/// The keys that type a character. One that the screen can show is one key, and any other its UTF-8 bytes.
pub fn character_keys(character: char, board: Board) -> Vec<u16> {
    match hack_emulator::key::of_character(character) {
        _ if board == Board::Classic && !character.is_ascii() => Vec::new(),
        Some(code) => vec![code],
        None => character.to_string().bytes().map(crate::typing::byte_key).collect(),
    }
}

/// What Ctrl and a letter do. The classic board has no such keys, which leaves them free for the host.
fn control_key(letter: u8, board: Board) -> Option<Event> {
    match (board, letter.to_ascii_lowercase()) {
        (_, b'c') => Some(Event::Interrupt),
        (Board::Flat, letter) => Some(Event::Press((letter - b'a' + 1).into())),
        (Board::Classic, b'p') => Some(Event::Pause),
        (Board::Classic, _) => None,
    }
}
