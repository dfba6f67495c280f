//! The window. Each of the machine's pixels is a whole number of the monitor's, so the font stays crisp.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use hack_assembler::Board;
use hack_emulator::{Machine, Picture};
use minifb::{InputCallback, Key, Scale, WindowOptions};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use super::window_keys::{Input, Keyboard, WindowSystem};
use super::{Display, Event};

/// The machine's pixels of background on each side of its screen.
const MARGIN: usize = 4;
/// minifb does not say when a window has been uncovered, so a still picture is sent again this often.
const REFRESH: Duration = Duration::from_millis(500);
/// Up to this scale a new window is as large as fits. On a finer monitor it takes about half the width.
const LARGEST_FULL_SCALE: usize = 3;

pub struct Window {
    window: minifb::Window,
    inputs: Receiver<Input>,
    keyboard: Keyboard,
    was_active: bool,
    title: String,
    /// The screen's words and the window's size, as of `pixels`.
    drawn: (Vec<u16>, (usize, usize)),
    pixels: Vec<u32>,
    sent: Instant,
}

/// Polling would miss a tap within one frame, so every callback is queued.
struct Queue(Sender<Input>);

impl InputCallback for Queue {
    fn add_char(&mut self, code_point: u32) {
        if let Some(character) = char::from_u32(code_point) {
            self.0.send(Input::Character(character)).ok();
        }
    }

    fn set_key_state(&mut self, key: Key, down: bool) {
        self.0.send(if down { Input::Down(key) } else { Input::Up(key) }).ok();
    }
}

impl Window {
    pub fn open(machine: &Machine, scale: Option<u8>) -> anyhow::Result<Self> {
        let picture = machine.screen().picture();
        let (width, height) = (picture.width + 2 * MARGIN, picture.height + 2 * MARGIN);
        let open = |factor: usize, scale| {
            let options = WindowOptions { resize: true, scale, ..WindowOptions::default() };
            let window = minifb::Window::new("Hack", width * factor, height * factor, options);
            window.map_err(|error| anyhow::anyhow!("{error:?}"))
        };
        let mut window = match scale {
            Some(scale) => open(scale.into(), Scale::X1)?,
            // Opening a window that fits the monitor is the only way to learn the monitor's size.
            None => open(1, Scale::FitScreen)?,
        };
        let fitting_scale = window.get_size().0 / width;
        if scale.is_none() && fitting_scale > LARGEST_FULL_SCALE {
            window = open(fitting_scale.div_ceil(2), Scale::X1)?;
        }

        let (sender, inputs) = mpsc::channel();
        window.set_input_callback(Box::new(Queue(sender)));
        window.set_target_fps(0);
        let system = match window.window_handle().map(|handle| handle.as_raw()) {
            Ok(RawWindowHandle::Wayland(_)) => WindowSystem::Wayland,
            Ok(RawWindowHandle::Win32(_)) => WindowSystem::Windows,
            Ok(RawWindowHandle::AppKit(_)) => WindowSystem::MacOs,
            _ => WindowSystem::X11,
        };
        #[cfg(target_os = "macos")]
        super::macos::make_quit_close_the_window();
        Ok(Window {
            window,
            inputs,
            keyboard: Keyboard::new(machine.board(), system),
            was_active: false,
            title: String::new(),
            drawn: Default::default(),
            pixels: Vec::new(),
            sent: Instant::now(),
        })
    }

    fn poll(&mut self) -> Vec<Event> {
        self.window.update();
        let mut events = self.keyboard.translate(self.inputs.try_iter().collect(), Instant::now());
        #[cfg(target_os = "macos")]
        let is_active = super::macos::has_focus();
        #[cfg(not(target_os = "macos"))]
        let is_active = self.window.is_active();
        if self.was_active && !is_active {
            events.push(self.keyboard.lose_focus());
        }
        if self.was_active != is_active {
            self.drawn.0.clear();
        }
        self.was_active = is_active;
        if !self.window.is_open() {
            events.push(Event::Quit);
        }
        events
    }
}

impl Display for Window {
    fn events(&mut self, patience: Duration) -> anyhow::Result<Vec<Event>> {
        // minifb cannot wait for an event, so the window is looked at once, after the sleep.
        thread::sleep(patience);
        Ok(self.poll())
    }

    fn show(&mut self, machine: &Machine, status: &str) -> anyhow::Result<()> {
        if self.title != status {
            self.window.set_title(status);
            self.title = status.to_owned();
        }
        let (screen, size) = (machine.screen(), self.window.get_size());
        if size.0 == 0 || size.1 == 0 {
            return Ok(());
        }
        if self.drawn.0 != screen.words() || self.drawn.1 != size {
            self.drawn = (screen.words().to_vec(), size);
            enlarge(&screen.picture(), machine.board(), size, &mut self.pixels);
        } else if self.sent.elapsed() < REFRESH {
            return Ok(());
        }
        self.sent = Instant::now();
        Ok(self.window.update_with_buffer(&self.pixels, size.0, size.1)?)
    }

    fn is_window(&self) -> bool {
        true
    }
}

/// Draws the picture in the middle of the window at the largest whole scale, cut off if even 1 is too large.
fn enlarge(picture: &Picture, board: Board, (width, height): (usize, usize), pixels: &mut Vec<u32>) {
    let [background, ink] =
        board.design().screen.palette.map(|[red, green, blue]| u32::from_be_bytes([0, red, green, blue]));
    let scale = (width / picture.width).min(height / picture.height).max(1);
    let left = width.saturating_sub(picture.width * scale) / 2;
    let top = height.saturating_sub(picture.height * scale) / 2;
    pixels.resize(width * height, background);
    pixels.fill(background);
    for (row, band) in
        picture.pixels.chunks(picture.width).zip(pixels[top * width..].chunks_mut(width * scale))
    {
        for (x, _) in row.iter().enumerate().take(width).filter(|(_, pixel)| **pixel != 0) {
            band[left + x * scale..][..scale].fill(ink);
        }
        for copy in 1..scale {
            band.copy_within(..width, copy * width);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_is_scaled_by_whole_numbers_or_cut_off() {
        let picture = Picture { width: 2, height: 2, pixels: vec![1, 0, 0, 1] };
        let draw = |width, height| {
            let mut pixels = Vec::new();
            enlarge(&picture, Board::Classic, (width, height), &mut pixels);
            let row = |row: &[u32]| row.iter().map(|&pixel| if pixel == 0 { '#' } else { '.' }).collect();
            pixels.chunks(width).map(row).collect::<Vec<String>>()
        };
        assert_eq!(draw(6, 5), [".##...", ".##...", "...##.", "...##.", "......"]);
        assert_eq!(draw(1, 1), ["#"]);
    }
}
