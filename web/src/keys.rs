//! What the user does at the keyboard.

use hack_assembler::{Console, Image};
use hack_emulator::{Machine, key};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Keys {
    /// A key goes down, and stays down until `Release` or the next key.
    Press {
        key: Key,
        repeats: bool,
    },
    Release,
    /// Each character goes down and up.
    Text {
        text: String,
    },
    /// The same by bytes of UTF-8, which is how the disk takes a file's name.
    Bytes {
        text: String,
    },
    /// Ctrl-C, or Esc for Scheme on the classic board.
    Interrupt,
}

#[derive(Deserialize)]
#[serde(untagged)]
pub enum Key {
    Code(u16),
    Character(char),
}

impl Keys {
    pub fn type_on(self, machine: &mut Machine, image: &Image) {
        let (board, code) = (machine.board(), |code| code_for(code, image));
        match self {
            // The course's programs expect a key to stay down. And a program that has fallen behind
            // should not go on getting repeats after the finger has left.
            Keys::Press { repeats: true, .. }
                if !board.design().keyboard.is_terminal || machine.pending_keys() > 0 => {}
            Keys::Press { key: Key::Code(key), .. } => machine.press_key(key),
            Keys::Press { key: Key::Character(character), .. } => {
                key::for_character(character, board).into_iter().for_each(|key| machine.press_key(code(key)));
            }
            Keys::Release => machine.release_key(),
            Keys::Text { text } => {
                let keys = text.chars().flat_map(|character| match character {
                    '\n' => vec![key::ENTER],
                    '\u{8}' => vec![key::BACKSPACE],
                    character => key::for_character(character, board),
                });
                keys.for_each(|key| machine.type_key(code(key)));
            }
            Keys::Bytes { text } => text.bytes().for_each(|byte| machine.type_key(key::of_byte(byte))),
            Keys::Interrupt if machine.console().is_some() => machine.type_key(key::ESCAPE),
            Keys::Interrupt => machine.interrupt(),
        }
    }
}

/// The course's programs get letters as capitals. Scheme on their board takes either case.
pub fn code_for(code: u16, image: &Image) -> u16 {
    let keeps_case =
        image.board.design().keyboard.is_terminal || Console::of(image.board, &image.words).is_some();
    match u8::try_from(code) {
        Ok(byte) if !keeps_case => byte.to_ascii_uppercase().into(),
        _ => code,
    }
}
