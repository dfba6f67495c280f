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
use ratatui::layout::Size;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use self::editor::Editor;
use self::input::Input;
use self::layout::{Contents, Zoom};
use self::log::Log;
use super::plain::{PROMPT, error_text};
use super::session::{Front, Session};
use crate::clock::Clock;
use crate::display::{Event, terminal_keys};
use hack_debugger::Debugger;

const GREETING: &str = "`help` lists the commands. Tab enlarges a pane.";
const SCRIPT_GREETING: &str = "`continue` runs the script to its first wrong row.";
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
    /// The room for the log's rows when it was last drawn, and when it was last drawn without zoom.
    log_size: Size,
    usual_log_size: Size,
    zoom: Zoom,
    /// Whether the log has the terminal only to show a long answer, until the next command.
    is_zoom_brief: bool,
    /// Whether the machine has sent anything to its TTY during this command.
    has_tty_output: bool,
    change: Option<Change>,
    /// Keys for the prompt that came while a command ran.
    typed_ahead: VecDeque<KeyEvent>,
    started: Instant,
    drawn: Instant,
    drawn_screen: Vec<u16>,
    release_due: Option<Instant>,
}

pub fn run(debugger: &mut Debugger, session: &mut Session) -> anyhow::Result<()> {
    let mut view = View {
        terminal: ManuallyDrop::new(ratatui::try_init()?),
        input: Input::start(),
        editor: Editor::default(),
        log: Log::default(),
        log_size: Size::ZERO,
        usual_log_size: Size::ZERO,
        zoom: Zoom::None,
        is_zoom_brief: false,
        has_tty_output: false,
        change: None,
        typed_ahead: VecDeque::new(),
        started: Instant::now(),
        drawn: Instant::now(),
        drawn_screen: Vec::new(),
        release_due: None,
    };
    session.greet(debugger, &mut view);
    view.log.add(GREETING, Style::new().dim());
    if debugger.has_script() {
        view.log.add(SCRIPT_GREETING, Style::new().dim());
    }
    let mut is_stale = true;
    while !session.is_over(debugger) {
        if is_stale {
            view.draw(debugger, None)?;
        }
        session.tend_window(debugger)?;
        let event = match view.typed_ahead.pop_front() {
            Some(key) => Some(event::Event::Key(key)),
            None => view.input.next(PATIENCE)?,
        };
        is_stale = event.is_some();
        if let Some(key) = event.and_then(|event| event.as_key_press_event()) {
            view.press(key, debugger, session);
        }
    }
    Ok(())
}

fn is_control_c(key: KeyEvent) -> bool {
    key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL)
}

impl View {
    fn press(&mut self, key: KeyEvent, debugger: &mut Debugger, session: &mut Session) {
        let page = usize::from(self.log_size.height.max(1));
        match key.code {
            KeyCode::PageUp => self.log.scroll += page,
            KeyCode::PageDown => self.log.scroll = self.log.scroll.saturating_sub(page),
            KeyCode::Tab if !self.is_zoom_brief => self.next_zoom(),
            KeyCode::Tab | KeyCode::Esc => self.show_all_panes(),
            _ if let Some(line) = self.editor.press(key) => {
                if self.is_zoom_brief {
                    self.show_all_panes();
                }
                self.execute(&line, debugger, session);
            }
            _ => {}
        }
    }

    fn show_all_panes(&mut self) {
        (self.zoom, self.is_zoom_brief, self.log.scroll) = (Zoom::None, false, 0);
    }

    fn next_zoom(&mut self) {
        self.is_zoom_brief = false;
        self.zoom = match self.zoom {
            Zoom::None => Zoom::Screen,
            Zoom::Screen => Zoom::Log,
            Zoom::Log => Zoom::Memory,
            Zoom::Memory => Zoom::None,
        };
    }

    fn execute(&mut self, line: &str, debugger: &mut Debugger, session: &mut Session) {
        if line.is_empty() {
            return;
        }
        let (first_line, cycles_before) = (self.log.added, debugger.machine().cycles());
        self.log.add(&format!("{PROMPT}{line}"), Style::new().bold());
        (self.started, self.has_tty_output) = (Instant::now(), false);
        if let Err(error) = session.execute(debugger, line, self) {
            self.log.add(&error_text(&error), Style::new().red());
        }
        session.take_events(debugger, self.release_due.take().map(|_| Event::Release));
        if debugger.machine().cycles() != cycles_before {
            self.change = debugger.timeline.last_change();
        }

        // An answer is read from its top. A program's own output just scrolls by.
        let room = if self.zoom == Zoom::None { self.usual_log_size } else { self.log_size };
        if !self.has_tty_output && self.log.rows_since(first_line + 1, room.width.into()) > room.height.into()
        {
            self.log.wanted_top = Some(first_line);
            if self.zoom != Zoom::Log && debugger.machine().cycles() == cycles_before
                || self.zoom == Zoom::None
            {
                (self.zoom, self.is_zoom_brief) = (Zoom::Log, true);
            }
        }
    }

    /// `pace` is that of the machine, if it is running.
    fn draw(&mut self, debugger: &Debugger, pace: Option<Clock>) -> io::Result<()> {
        (self.drawn, self.drawn_screen) = (Instant::now(), debugger.machine().screen().words().to_vec());
        let target = &debugger.target;
        let contents = Contents {
            board: target.image.board,
            has_stack: target.scheme.is_some() || target.is_stack_code(),
            has_picture: self.drawn_screen.iter().any(|&word| word != 0),
            has_chosen_memory: debugger.chosen_memory().is_some(),
            is_running: pace.is_some(),
        };
        self.terminal.draw(|frame| {
            let areas = layout::arrange(frame.area(), contents, self.zoom);
            self.log_size = Size::new(areas.log.width, areas.log.height.saturating_sub(1));
            if self.zoom == Zoom::None {
                self.usual_log_size = self.log_size;
            }
            let change = self.change.filter(|_| pace.is_none());
            panes::registers(frame, areas.registers, debugger);
            panes::source(frame, areas.source, debugger);
            panes::memory(frame, [areas.memory, areas.second_memory], debugger, change);
            panes::stack(frame, areas.stack, debugger, change);
            panes::screen(frame, areas.screen, debugger);
            let rows = match self.log_size {
                Size { width: 0, .. } | Size { height: 0, .. } => Vec::new(),
                Size { width, height } => self.log.rows(width.into(), height.into()),
            };
            let title = match (self.log.scroll, self.is_zoom_brief) {
                (1.., _) => "commands (Page Down shows more)",
                (0, true) => "commands (Esc brings the other panes back)",
                (0, false) => "commands",
            };
            panes::pane(frame, areas.log, title, |_, _| rows);
            if let Some(pace) = pace {
                let text = format!(" Running at {pace}. Keys go to the machine, and Ctrl-C stops it. ");
                return frame.render_widget(Line::from(text.reversed()), areas.prompt);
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
        self.has_tty_output |= !bytes.is_empty();
        self.log.add_tty(bytes);
    }

    fn attend(
        &mut self,
        debugger: &mut Debugger,
        session: &mut Session,
        mut patience: Duration,
    ) -> anyhow::Result<bool> {
        let is_idle = !patience.is_zero()
            && self.drawn > self.started
            && self.drawn_screen == debugger.machine().screen().words();
        if self.drawn.elapsed() >= if is_idle { IDLE_REDRAW } else { REDRAW } {
            self.draw(debugger, Some(session.clock))?;
        }
        while let Some(event) = self.input.next(std::mem::take(&mut patience))? {
            match event.as_key_press_event() {
                Some(key) if is_control_c(key) => return Ok(true),
                Some(key) if key.code == KeyCode::Tab => self.next_zoom(),
                Some(key) if self.started.elapsed() < TYPE_AHEAD => self.typed_ahead.push_back(key),
                Some(key) => {
                    let mut events = terminal_keys::translate(key, debugger.machine().board());
                    events.retain(|&event| event != Event::Quit);
                    session.take_events(debugger, events);
                    self.release_due = Some(Instant::now() + HOLD);
                }
                None => {}
            }
        }
        let release = self.release_due.take_if(|due| *due <= Instant::now());
        session.take_events(debugger, release.map(|_| Event::Release));
        session.tend_window(debugger)?;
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
