//! The full-screen view, around the same commands as the plain prompt.

mod editor;
mod input;
mod layout;
mod log;
mod panes;

use std::collections::VecDeque;
use std::io;
use std::mem::ManuallyDrop;
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyCode, KeyEvent, KeyModifiers};
use hack_emulator::debug::Change;
use ratatui::DefaultTerminal;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use self::editor::Editor;
use self::input::Input;
use self::layout::Zoom;
use self::log::Log;
use super::plain::PROMPT;
use super::{Debugger, Front, commands};
use crate::display::{Event, terminal_keys};

const GREETING: &str = "`help` lists the commands. Tab enlarges a pane.";
const RUNNING: &str = " Running. Keys go to the machine, and Ctrl-C stops it. ";
const PATIENCE: Duration = Duration::from_millis(20);
const REDRAW: Duration = Duration::from_millis(50);
const IDLE_REDRAW: Duration = Duration::from_millis(400);
/// A terminal never says that a key has gone up, so a key is down for this long after it is last sent.
const HOLD: Duration = Duration::from_millis(100);
/// Keys in the first moments of a run were typed ahead for the prompt, not for the machine.
const TYPE_AHEAD: Duration = Duration::from_millis(150);

struct View {
    /// Never dropped: on a terminal that has hung up, that would panic in telling so.
    terminal: ManuallyDrop<DefaultTerminal>,
    input: Input,
    editor: Editor,
    log: Log,
    /// How many rows the log had when it was last drawn, without zoom.
    log_height: usize,
    zoom: Zoom,
    /// Whether the log has the terminal only to show a long answer, until the next key.
    is_zoom_brief: bool,
    change: Option<Change>,
    /// Keys for the prompt that came while a command ran.
    typed_ahead: VecDeque<KeyEvent>,
    started: Instant,
    drawn: Instant,
    drawn_screen: Vec<u16>,
    release_due: Option<Instant>,
}

pub fn run(debugger: &mut Debugger) -> anyhow::Result<()> {
    let mut view = View {
        terminal: ManuallyDrop::new(ratatui::try_init()?),
        input: Input::start(),
        editor: Editor::default(),
        log: Log::default(),
        log_height: 0,
        zoom: Zoom::None,
        is_zoom_brief: false,
        change: None,
        typed_ahead: VecDeque::new(),
        started: Instant::now(),
        drawn: Instant::now(),
        drawn_screen: Vec::new(),
        release_due: None,
    };
    view.log.add(GREETING, Style::new().dim());
    let mut is_stale = true;
    while !debugger.is_over() {
        if is_stale {
            view.draw(debugger, false)?;
        }
        debugger.tend_window()?;
        let event = match view.typed_ahead.pop_front() {
            Some(key) => Some(event::Event::Key(key)),
            None => view.input.next(PATIENCE)?,
        };
        is_stale = event.is_some();
        if let Some(key) = event.and_then(|event| event.as_key_press_event()) {
            view.press(key, debugger);
        }
    }
    Ok(())
}

fn is_control_c(key: KeyEvent) -> bool {
    key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL)
}

impl View {
    fn press(&mut self, key: KeyEvent, debugger: &mut Debugger) {
        match key.code {
            KeyCode::PageUp => self.log.scroll += self.log_height.max(1),
            KeyCode::PageDown => self.log.scroll = self.log.scroll.saturating_sub(self.log_height.max(1)),
            KeyCode::Tab => self.next_zoom(),
            _ => {
                if std::mem::take(&mut self.is_zoom_brief) {
                    self.zoom = Zoom::None;
                }
                if let Some(line) = self.editor.press(key) {
                    self.execute(&line, debugger);
                }
            }
        }
    }

    fn next_zoom(&mut self) {
        self.is_zoom_brief = false;
        self.zoom = match self.zoom {
            Zoom::None => Zoom::Screen,
            Zoom::Screen => Zoom::Log,
            Zoom::Log => Zoom::None,
        };
    }

    fn execute(&mut self, line: &str, debugger: &mut Debugger) {
        self.log.add(&format!("{PROMPT}{line}"), Style::new().bold());
        let (lines_before, cycles_before) = (self.log.added, debugger.machine().cycles());
        self.started = Instant::now();
        if let Err(error) = commands::execute(debugger, line, self) {
            self.log.add(&format!("error: {error:#}"), Style::new().red());
        }
        debugger.take_events(self.release_due.take().map(|_| Event::Release).into_iter().collect());
        if debugger.machine().cycles() != cycles_before {
            self.change = debugger.timeline.last_change();
        } else if self.log.added - lines_before > self.log_height && self.zoom == Zoom::None {
            (self.zoom, self.is_zoom_brief) = (Zoom::Log, true);
        }
    }

    fn draw(&mut self, debugger: &Debugger, is_running: bool) -> io::Result<()> {
        (self.drawn, self.drawn_screen) = (Instant::now(), debugger.machine().screen().words().to_vec());
        self.terminal.draw(|frame| {
            let subject = debugger.subject;
            let areas =
                layout::arrange(frame.area(), subject.image.board, subject.scheme.is_some(), self.zoom);
            if self.zoom == Zoom::None {
                self.log_height = areas.log.height.saturating_sub(1).into();
            }
            panes::source(frame, areas.source, debugger);
            panes::registers(frame, areas.registers, debugger);
            panes::memory(frame, areas.memory, debugger, self.change.filter(|_| !is_running));
            panes::stack(frame, areas.stack, debugger);
            panes::screen(frame, areas.screen, debugger);
            panes::pane(frame, areas.log, "commands", |width, height| self.log.rows(width, height));
            if is_running {
                return frame.render_widget(Line::from(RUNNING.reversed()), areas.prompt);
            }
            let (before, after) = self.editor.halves();
            let column = u16::try_from(PROMPT.len() + Line::raw(&before).width()).unwrap_or(u16::MAX);
            let hidden = column.saturating_sub(areas.prompt.width.saturating_sub(1));
            let prompt = Line::from(vec![PROMPT.bold(), before.into(), after.into()]);
            frame.render_widget(Paragraph::new(prompt).scroll((0, hidden)), areas.prompt);
            frame.set_cursor_position((column - hidden, areas.prompt.y));
        })?;
        Ok(())
    }
}

impl Front for View {
    fn say(&mut self, text: &str) {
        self.log.add(text, Style::new());
    }

    fn tty(&mut self, bytes: &[u8]) {
        self.log.add_tty(bytes);
    }

    fn attend(&mut self, debugger: &mut Debugger, mut patience: Duration) -> anyhow::Result<bool> {
        let is_idle = !patience.is_zero()
            && self.drawn > self.started
            && self.drawn_screen == debugger.machine().screen().words();
        if self.drawn.elapsed() >= if is_idle { IDLE_REDRAW } else { REDRAW } {
            self.draw(debugger, true)?;
        }
        while let Some(event) = self.input.next(std::mem::take(&mut patience))? {
            match event.as_key_press_event() {
                Some(key) if is_control_c(key) => return Ok(true),
                Some(key) if key.code == KeyCode::Tab => self.next_zoom(),
                Some(key) if self.started.elapsed() < TYPE_AHEAD => self.typed_ahead.push_back(key),
                Some(key) => {
                    let mut events = terminal_keys::translate(key, debugger.machine().board());
                    events.retain(|&event| event != Event::Quit);
                    debugger.take_events(events);
                    self.release_due = Some(Instant::now() + HOLD);
                }
                None => {}
            }
        }
        let release = self.release_due.take_if(|due| *due <= Instant::now());
        debugger.take_events(release.map(|_| Event::Release).into_iter().collect());
        debugger.tend_window()?;
        Ok(false)
    }

    fn is_interrupted(&mut self) -> bool {
        while let Ok(Some(event)) = self.input.next(Duration::ZERO) {
            match event.as_key_press_event() {
                Some(key) if is_control_c(key) => return true,
                key => self.typed_ahead.extend(key),
            }
        }
        false
    }
}

impl Drop for View {
    fn drop(&mut self) {
        // If the terminal has gone, there is nothing to put back.
        self.terminal.show_cursor().ok();
        ratatui::try_restore().ok();
    }
}
