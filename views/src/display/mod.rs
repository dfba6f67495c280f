//! The places where a person sees the screen and types: a window, or the terminal.

#[cfg(target_os = "macos")]
mod macos;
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

pub use hack_emulator::key::for_character as character_keys;
pub use window::Window;

use crate::clock::Clock;
use terminal::Terminal;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DisplayKind {
    Window,
    Terminal,
    None,
}

/// How the user wants to see a machine and type on it.
#[derive(Clone, Copy)]
pub struct Settings {
    /// With none, the best that there is.
    pub display: Option<DisplayKind>,
    pub scale: Option<u8>,
    pub clock: Option<Clock>,
    /// Letters stay small on a board whose programs expect capitals.
    pub keep_case: bool,
}

impl Settings {
    /// The code that the machine gets for a key.
    pub fn key_code(&self, board: Board, code: u16) -> u16 {
        match u8::try_from(code) {
            Ok(byte) if !board.design().keyboard.is_terminal && !self.keep_case => {
                byte.to_ascii_uppercase().into()
            }
            _ => code,
        }
    }
}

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
    pub fn type_on(self, machine: &mut Machine, settings: &Settings) {
        let board = machine.board();
        match self {
            Event::Press(code) => machine.press_key(settings.key_code(board, code)),
            Event::Tap(code) => machine.type_key(settings.key_code(board, code)),
            // The course's programs expect a key to stay down. And a program that has fallen behind
            // should not go on getting repeats after the finger has left.
            Event::Repeat(code) if board.design().keyboard.is_terminal && machine.pending_keys() == 0 => {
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

/// Opens the display that the settings ask for, or the best one that there is.
pub fn open(settings: &Settings, machine: &Machine) -> anyhow::Result<Option<Box<dyn Display>>> {
    let window = || Window::open(machine, settings.scale).map(|window| Box::new(window) as Box<dyn Display>);
    let terminal = || Terminal::open(machine.board()).map(|terminal| Box::new(terminal) as Box<dyn Display>);
    Ok(match settings.display {
        Some(DisplayKind::Window) => Some(window().context("cannot open a window (try --display terminal)")?),
        Some(DisplayKind::Terminal) => {
            Some(terminal().context("cannot draw in the terminal (try --display none)")?)
        }
        None if io::stdin().is_terminal() => window().or_else(|_| terminal()).ok(),
        None | Some(DisplayKind::None) => None,
    })
}

/// What Ctrl and a letter do. The classic board has no such keys, which leaves them free for the host.
fn control_key(letter: u8, board: Board) -> Option<Event> {
    match letter.to_ascii_lowercase() {
        b'c' => Some(Event::Interrupt),
        letter if board.design().keyboard.is_terminal => Some(Event::Press((letter - b'a' + 1).into())),
        b'p' => Some(Event::Pause),
        _ => None,
    }
}
