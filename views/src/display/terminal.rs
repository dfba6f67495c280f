//! The screen drawn in the terminal that started the command.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::ensure;
use crossterm::event::{self, KeyCode, KeyEvent, KeyModifiers};
use crossterm::style::{Print, Stylize};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute, queue};
use hack_assembler::Board;
use hack_emulator::Machine;

use super::{Display, Event, terminal_keys, text_screen};

/// A terminal never says that a key has gone up, so a key is down for this long after it is last sent.
const HOLD: Duration = Duration::from_millis(100);

/// So many keys may wait to be taken; the rest of a paste waits in the terminal.
const BACKLOG: usize = 4096;

pub struct Terminal {
    inputs: Receiver<io::Result<event::Event>>,
    output: Box<dyn Write>,
    on_standard_output: bool,
    board: Board,
    release_due: Option<Instant>,
    after_enter: bool,
    /// The screen's words and the status, as of `rows`.
    drawn: (Vec<u16>, String),
    rows: Vec<String>,
}

impl Terminal {
    /// Draws on standard output, or on standard error if standard output is going to a file.
    pub fn open(board: Board) -> anyhow::Result<Self> {
        let on_standard_output = io::stdout().is_terminal();
        ensure!(on_standard_output || io::stderr().is_terminal(), "standard output is not a terminal");
        ensure!(
            std::env::var_os("TERM").is_none_or(|name| name != "dumb"),
            "this terminal cannot move its cursor"
        );
        terminal::enable_raw_mode()?;
        // crossterm never returns once the terminal has hung up. On a thread of its own, that cannot keep
        // the run from seeing the signal.
        let (sender, inputs) = mpsc::sync_channel(BACKLOG);
        thread::spawn(move || while sender.send(event::read()).is_ok() {});
        let mut terminal = Terminal {
            inputs,
            output: if on_standard_output { Box::new(io::stdout()) } else { Box::new(io::stderr()) },
            on_standard_output,
            board,
            release_due: None,
            after_enter: false,
            drawn: Default::default(),
            rows: Vec::new(),
        };
        execute!(terminal.output, terminal::EnterAlternateScreen, terminal::DisableLineWrap, cursor::Hide)?;
        Ok(terminal)
    }

    fn take_key(&mut self, stroke: KeyEvent, events: &mut Vec<Event>) {
        let is_line_feed = stroke == KeyEvent::new(KeyCode::Char('j'), KeyModifiers::CONTROL);
        let ends_crlf =
            std::mem::replace(&mut self.after_enter, stroke.code == KeyCode::Enter) && is_line_feed;
        if !ends_crlf {
            events.extend(terminal_keys::translate(stroke, self.board));
            self.release_due = Some(Instant::now() + HOLD);
        }
    }

    fn compose(&self, machine: &Machine, status: &str) -> Vec<String> {
        let size = terminal::size().ok().filter(|size| size.0 > 0 && size.1 > 0).unwrap_or((80, 25));
        let (width, height) = (usize::from(size.0), usize::from(size.1));
        // Pixels can shrink to leave a row for the status; characters cannot.
        let room = if self.board.design().screen.has_characters { height } else { height - 1 };
        let mut rows = text_screen::fit(machine, width, room);
        if rows.len() < height {
            let line: String = format!("{status}  |  Ctrl-] quits").chars().take(width).collect();
            rows.push(line.dim().to_string());
        }
        rows
    }
}

impl Display for Terminal {
    fn events(&mut self, mut patience: Duration) -> anyhow::Result<Vec<Event>> {
        let mut events = Vec::new();
        while let Ok(input) = self.inputs.recv_timeout(std::mem::take(&mut patience)) {
            match input {
                Err(_) => return Ok(vec![Event::Quit]),
                Ok(event::Event::Key(stroke)) => self.take_key(stroke, &mut events),
                Ok(event::Event::Resize(..)) => (self.drawn, self.rows) = Default::default(),
                _ => {}
            }
        }
        events.extend(self.release_due.take_if(|due| *due <= Instant::now()).map(|_| Event::Release));
        Ok(events)
    }

    fn show(&mut self, machine: &Machine, status: &str) -> anyhow::Result<()> {
        let words = machine.screen().words();
        if self.drawn.0 == words && self.drawn.1 == status {
            return Ok(());
        }
        self.drawn = (words.to_vec(), status.to_owned());
        let rows = self.compose(machine, status);
        let mut bytes = Vec::new();
        if self.rows.is_empty() {
            queue!(bytes, Clear(ClearType::All))?;
        }
        for (y, row) in rows.iter().enumerate().filter(|&(y, row)| self.rows.get(y) != Some(row)) {
            queue!(bytes, cursor::MoveTo(0, y as u16), Clear(ClearType::CurrentLine), Print(row.trim_end()))?;
        }
        self.rows = rows;
        self.output.write_all(&bytes)?;
        Ok(self.output.flush()?)
    }

    fn takes_standard_output(&self) -> bool {
        self.on_standard_output
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // If the terminal has gone, there is nothing to put back.
        execute!(self.output, cursor::Show, terminal::EnableLineWrap, terminal::LeaveAlternateScreen).ok();
        terminal::disable_raw_mode().ok();
    }
}
