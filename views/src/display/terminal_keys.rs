//! A terminal's keys as the Hack keyboard's.

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use hack_assembler::Board;
use hack_emulator::key;

use super::{Event, character_keys, control_key};

/// What a key means. A terminal never says that a key has gone up, so the caller adds the releases.
pub fn translate(stroke: KeyEvent, board: Board) -> Vec<Event> {
    let control = stroke.modifiers.contains(KeyModifiers::CONTROL);
    let alt = stroke.modifiers.contains(KeyModifiers::ALT);
    let event = match stroke.code {
        _ if stroke.kind == KeyEventKind::Release => None,
        KeyCode::Pause => Some(Event::Pause),
        KeyCode::Up if control => Some(Event::Faster),
        KeyCode::Down if control => Some(Event::Slower),
        KeyCode::Char(character) if control && !alt => match character {
            // These are also the bytes of Ctrl-\ and Ctrl-].
            '4' | '5' | '\\' | ']' => Some(Event::Quit),
            // A pasted line may end with a line feed, and some terminals send Backspace as Ctrl-H.
            'j' => Some(Event::Press(key::ENTER)),
            'h' => Some(Event::Press(key::BACKSPACE)),
            _ if character.is_ascii_alphabetic() => control_key(character as u8, board),
            _ => None,
        },
        KeyCode::Char(character) => {
            // Esc and a key that follows it closely arrive as Alt and the key.
            let escape = (alt && !control).then_some(key::ESCAPE);
            return escape.into_iter().chain(character_keys(character, board)).map(Event::Press).collect();
        }
        code => named_key(code).map(Event::Press),
    };
    event.into_iter().collect()
}

fn named_key(code: KeyCode) -> Option<u16> {
    Some(match code {
        KeyCode::F(number @ 1..=12) => key::F1 + u16::from(number) - 1,
        KeyCode::Tab => b'\t'.into(),
        KeyCode::Enter => key::ENTER,
        KeyCode::Backspace => key::BACKSPACE,
        KeyCode::Left => key::LEFT,
        KeyCode::Up => key::UP,
        KeyCode::Right => key::RIGHT,
        KeyCode::Down => key::DOWN,
        KeyCode::Home => key::HOME,
        KeyCode::End => key::END,
        KeyCode::PageUp => key::PAGE_UP,
        KeyCode::PageDown => key::PAGE_DOWN,
        KeyCode::Insert => key::INSERT,
        KeyCode::Delete => key::DELETE,
        KeyCode::Esc => key::ESCAPE,
        _ => return None,
    })
}
