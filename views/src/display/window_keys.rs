//! Turns a window's key and character callbacks into the Hack keyboard's one key that is down.
//!
//! Printable keys are taken from the characters, which follow Shift and the keyboard's layout. Key
//! callbacks give the other keys, and say when a character's key goes up.

use std::time::{Duration, Instant};

use hack_assembler::Board;
use hack_emulator::key;
use minifb::Key;

use super::{Event, character_keys, control_key};

const REPEAT_DELAY: Duration = Duration::from_millis(450);
const REPEAT_INTERVAL: Duration = Duration::from_millis(33);

#[derive(Clone, Copy)]
pub enum Input {
    Down(Key),
    Up(Key),
    Character(char),
}

/// Each window system reports keys in its own way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WindowSystem {
    X11,
    /// It gives a character before its key, and leaves repeating to the program.
    Wayland,
    /// It names a key by its place on a US keyboard, and shows AltGr as Ctrl alone.
    Windows,
    /// It names a key by its place too.
    MacOs,
}

struct Held {
    key: Key,
    code: u16,
    next_repeat: Instant,
}

pub struct Keyboard {
    board: Board,
    system: WindowSystem,
    modifiers: Vec<Key>,
    held: Option<Held>,
}

impl Keyboard {
    pub fn new(board: Board, system: WindowSystem) -> Self {
        Keyboard { board, system, modifiers: Vec::new(), held: None }
    }

    pub fn translate(&mut self, inputs: Vec<Input>, now: Instant) -> Vec<Event> {
        let mut events = Vec::new();
        let is_wayland = self.system == WindowSystem::Wayland;
        let mut rest = &inputs[..];
        loop {
            let (key, character, used) = match *rest {
                [] => break,
                [Input::Down(key), Input::Character(character), ..] if !is_wayland && !is_modifier(key) => {
                    (Some(key), Some(character), 2)
                }
                [Input::Character(character), Input::Down(key), ..] if is_wayland && !is_modifier(key) => {
                    (Some(key), Some(character), 2)
                }
                [Input::Down(key), ..] => (Some(key), None, 1),
                [Input::Character(character), ..] => (None, Some(character), 1),
                [Input::Up(key), ..] => {
                    self.modifiers.retain(|&modifier| modifier != key);
                    events.extend(self.held.take_if(|held| held.key == key).map(|_| Event::Release));
                    (None, None, 1)
                }
            };
            rest = &rest[used..];
            self.modifiers.extend(key.filter(|&key| is_modifier(key)));
            for event in self.meaning(key, character) {
                events.push(self.track(event, key, now));
            }
        }
        if let Some(held) = self.held.as_mut().filter(|held| is_wayland && held.next_repeat <= now) {
            held.next_repeat = now + REPEAT_INTERVAL;
            events.push(Event::Repeat(held.code));
        }
        events
    }

    /// The keys that are down now will go up in another window.
    pub fn lose_focus(&mut self) -> Event {
        self.modifiers.clear();
        self.held = None;
        Event::Release
    }

    fn meaning(&self, key: Option<Key>, character: Option<char>) -> Vec<Event> {
        let is_down = |keys: [Key; 2]| keys.iter().any(|key| self.modifiers.contains(key));
        // On Windows, Ctrl and a key never make a printable character, so one that comes is AltGr's.
        let is_alt_gr = is_down([Key::LeftAlt, Key::RightAlt])
            || self.system == WindowSystem::Windows
                && character.is_some_and(|character| !character.is_control());
        let control = is_down([Key::LeftCtrl, Key::RightCtrl]) && !is_alt_gr;
        // Where a key's name is only its place, the character says which letter it is.
        let follows_layout = matches!(self.system, WindowSystem::X11 | WindowSystem::Wayland);
        let event = match (key, character) {
            (Some(Key::Pause), _) => Some(Event::Pause),
            (Some(Key::Up), _) if control => Some(Event::Faster),
            (Some(Key::Down), _) if control => Some(Event::Slower),
            (Some(key), _) if named_key(key).is_some() => named_key(key).map(Event::Press),
            (Some(key), _) if control && follows_layout && (Key::A..=Key::Z).contains(&key) => {
                control_key(b'a' + (key as u8 - Key::A as u8), self.board)
            }
            // minifb has no names at all for the keys of a layout that is not Latin.
            (_, Some(character @ '\x01'..='\x1A')) if control => {
                control_key(b'a' + character as u8 - 1, self.board)
            }
            // Programs that type for the user send the Linefeed key, which minifb has no name for either.
            (None, Some('\n' | '\r')) => Some(Event::Press(key::ENTER)),
            (_, Some(character)) if !control && !character.is_control() => {
                return character_keys(character, self.board).into_iter().map(Event::Press).collect();
            }
            _ => None,
        };
        event.into_iter().collect()
    }

    /// Tells a new press from a repeat, and from a press whose release will never be reported.
    fn track(&mut self, event: Event, key: Option<Key>, now: Instant) -> Event {
        let Event::Press(code) = event else { return event };
        let before = self.held.take();
        let Some(key) = key else { return Event::Tap(code) };
        self.held = Some(Held { key, code, next_repeat: now + REPEAT_DELAY });
        if before.is_some_and(|held| held.key == key && held.code == code) {
            Event::Repeat(code)
        } else {
            event
        }
    }
}

fn is_modifier(key: Key) -> bool {
    use Key::*;
    matches!(
        key,
        LeftCtrl
            | RightCtrl
            | LeftAlt
            | RightAlt
            | LeftShift
            | RightShift
            | LeftSuper
            | RightSuper
            | CapsLock
    )
}

fn named_key(key: Key) -> Option<u16> {
    Some(match key {
        Key::Tab => b'\t'.into(),
        Key::Enter | Key::NumPadEnter => key::ENTER,
        Key::Backspace => key::BACKSPACE,
        Key::Left => key::LEFT,
        Key::Up => key::UP,
        Key::Right => key::RIGHT,
        Key::Down => key::DOWN,
        Key::Home => key::HOME,
        Key::End => key::END,
        Key::PageUp => key::PAGE_UP,
        Key::PageDown => key::PAGE_DOWN,
        Key::Insert => key::INSERT,
        Key::Delete => key::DELETE,
        Key::Escape => key::ESCAPE,
        _ if (Key::F1..=Key::F12).contains(&key) => key::F1 + (key as u16 - Key::F1 as u16),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::Event::*;
    use super::Input::*;
    use super::*;

    fn on_x11(inputs: &[Input]) -> Vec<Event> {
        Keyboard::new(Board::Flat, WindowSystem::X11).translate(inputs.to_vec(), Instant::now())
    }

    #[test]
    fn the_character_decides_and_its_key_releases() {
        let inputs =
            [Down(Key::LeftShift), Down(Key::Key9), Character('('), Up(Key::LeftShift), Up(Key::Key9)];
        assert_eq!(on_x11(&inputs), [Press(40), Release]);
    }

    #[test]
    fn a_key_without_a_name_is_a_tap() {
        assert_eq!(on_x11(&[Down(Key::LeftShift), Character('('), Character('(')]), [Tap(40), Tap(40)]);
        assert_eq!(on_x11(&[Character('\n')]), [Tap(128)]);
    }

    #[test]
    fn control_characters_do_not_double_their_keys() {
        assert_eq!(on_x11(&[Down(Key::Enter), Character('\r'), Up(Key::Enter)]), [Press(128), Release]);
        assert_eq!(on_x11(&[Down(Key::LeftCtrl), Down(Key::D), Character('\x04')]), [Press(4)]);
        assert_eq!(on_x11(&[Down(Key::F12), Down(Key::Escape), Character('\x1B')]), [Press(152), Press(140)]);
    }

    #[test]
    fn only_the_last_key_is_held() {
        let inputs = [Down(Key::Left), Down(Key::Right), Up(Key::Left), Down(Key::Right), Up(Key::Right)];
        assert_eq!(on_x11(&inputs), [Press(130), Press(132), Repeat(132), Release]);
    }

    #[test]
    fn a_german_keyboard_works_where_keys_are_named_by_place() {
        let on = |system, inputs: &[Input]| {
            Keyboard::new(Board::Flat, system).translate(inputs.to_vec(), Instant::now())
        };
        let alt_gr = [
            Down(Key::LeftCtrl),
            Down(Key::Q),
            Character('@'),
            Down(Key::Minus),
            Character('\\'),
            Down(Key::D),
        ];
        assert_eq!(on(WindowSystem::Windows, &alt_gr), [Press(64), Press(92)]);
        for system in [WindowSystem::Windows, WindowSystem::MacOs] {
            assert_eq!(on(system, &[Down(Key::LeftCtrl), Down(Key::Y), Character('\x1A')]), [Press(26)]);
        }
    }

    #[test]
    fn wayland_keys_repeat_until_the_focus_goes() {
        let (mut keyboard, now) = (Keyboard::new(Board::Flat, WindowSystem::Wayland), Instant::now());
        let inputs = vec![Down(Key::LeftCtrl), Character('a'), Down(Key::A)];
        assert_eq!(keyboard.translate(inputs, now), [Press(1)]);
        assert_eq!(keyboard.translate(Vec::new(), now + REPEAT_DELAY), [Repeat(1)]);
        keyboard.lose_focus();
        assert_eq!(keyboard.translate(Vec::new(), now + 2 * REPEAT_DELAY), []);
        assert_eq!(keyboard.translate(vec![Character('a'), Down(Key::A)], now), [Press(97)]);
    }
}
