//! What the debugger gets from the computer that it runs on: the clock, signals, and a window with its keys.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use anyhow::Context;
use hack_assembler::Board;
use hack_emulator::{Machine, Timer};

use crate::clock::{Clock, Pace};
use crate::display::{Display, DisplayKind, Event, Settings, Window, character_keys, text_screen};
use crate::signals::{INTERRUPTED, Signals};
use hack_debugger::{Answer, Debugger, Host, Loaded, Rest, commands};

/// How often a running machine is shown, and how long one that waits lets the host sleep.
const FRAME: Duration = Duration::from_millis(16);
const SHORT_NAP: Duration = Duration::from_millis(2);

/// Where commands come from and answers go: a plain stream, or the full-screen view.
pub trait Front {
    /// Shows a command's answer.
    fn say(&mut self, text: &str);

    /// Shows what the machine has sent to its TTY.
    fn tty(&mut self, bytes: &[u8]);

    /// Looks after the user while the machine runs, for up to `patience`. Says whether they want it stopped.
    fn attend(
        &mut self,
        debugger: &mut Debugger,
        session: &mut Session,
        patience: Duration,
    ) -> anyhow::Result<bool>;

    /// Whether the user has asked to stop, at a time when the machine is in no state to be shown.
    fn is_interrupted(&mut self) -> bool;
}

/// Where the program comes from.
pub trait Loader {
    /// A machine with the program, just switched on.
    fn new_machine(&mut self) -> anyhow::Result<Machine>;

    /// The program as its files have it now, and a machine for it.
    fn read_again(&mut self) -> anyhow::Result<(Loaded, Machine)>;
}

pub struct Session<'a> {
    loader: &'a mut dyn Loader,
    settings: Settings,
    board: Board,
    window: Option<Window>,
    signals: Signals,
    /// Whether a person sees the screen and can press keys while the machine runs.
    is_watched: bool,
    /// The pace of `continue`.
    pub clock: Clock,
    /// Keys wait here while the machine is in the past, where they would wipe out its future.
    keys: Vec<Event>,
    pub greetings: Vec<Answer>,
    wants_stop: bool,
    is_terminated: bool,
}

impl<'a> Session<'a> {
    pub fn open(
        loader: &'a mut dyn Loader,
        settings: Settings,
        machine: &Machine,
        is_full_screen: bool,
    ) -> anyhow::Result<Self> {
        let is_typed = io::stdin().is_terminal();
        let window = match settings.display {
            Some(DisplayKind::Window) => {
                Some(Window::open(machine, settings.scale).context("cannot open a window")?)
            }
            None if is_typed => Window::open(machine, settings.scale).ok(),
            _ => None,
        };
        let is_shown =
            is_full_screen || window.is_some() || is_typed && settings.display != Some(DisplayKind::None);
        Ok(Session {
            loader,
            settings,
            board: machine.board(),
            is_watched: is_full_screen || window.is_some() && is_typed,
            clock: settings.clock.unwrap_or(if is_shown {
                Clock::usual(machine.board())
            } else {
                Clock::MAX
            }),
            window,
            signals: Signals::catch()?,
            keys: Vec::new(),
            greetings: Vec::new(),
            wants_stop: false,
            is_terminated: false,
        })
    }

    /// The timer of a machine that a person watches tells the real time.
    pub fn with_timer(&self, mut machine: Machine) -> Machine {
        if self.is_watched {
            machine.set_timer(Timer::RealTime);
        }
        machine
    }

    /// Shows what there is to say before the first command.
    pub fn greet(&mut self, debugger: &Debugger, front: &mut dyn Front) {
        std::mem::take(&mut self.greetings)
            .iter()
            .for_each(|answer| front.say(&answer.text(&debugger.target)));
    }

    /// Carries out a command, and shows its answer.
    pub fn execute(
        &mut self,
        debugger: &mut Debugger,
        line: &str,
        front: &mut dyn Front,
    ) -> anyhow::Result<()> {
        let mut host = CommandHost { session: self, front, pace: None, attended: Instant::now() };
        let answer = commands::execute(debugger, line, &mut host)?;
        host.tell(debugger, answer);
        Ok(())
    }

    /// Whether a signal or the window has asked, since the last call, for the machine to stop.
    fn must_stop(&mut self) -> bool {
        let signal = self.signals.take();
        self.is_terminated |= signal.is_some_and(|signal| signal != INTERRUPTED);
        std::mem::take(&mut self.wants_stop) || signal.is_some() || self.is_terminated
    }

    pub fn is_over(&mut self, debugger: &Debugger) -> bool {
        self.must_stop();
        debugger.has_quit || self.is_terminated
    }

    /// Draws the window, if there is one, and takes its keys.
    pub fn tend_window(&mut self, debugger: &mut Debugger) -> anyhow::Result<()> {
        let mut events = Vec::new();
        if let Some(window) = &mut self.window {
            window.show(debugger.machine(), &format!("Hack debugger: {}", debugger.target.name))?;
            events = window.events(Duration::ZERO)?;
        }
        self.take_events(debugger, events);
        Ok(())
    }

    pub fn take_events(&mut self, debugger: &mut Debugger, events: impl IntoIterator<Item = Event>) {
        for event in events {
            match event {
                Event::Quit => (self.window, self.wants_stop) = (None, true),
                Event::Interrupt | Event::Pause => self.wants_stop = true,
                key => self.keys.push(key),
            }
        }
        if !debugger.is_in_the_past() {
            self.keys.drain(..).for_each(|key| key.type_on(debugger.timeline.machine_mut(), &self.settings));
        }
    }
}

/// The session and the terminal together, for as long as one command takes.
struct CommandHost<'c, 'a> {
    session: &'c mut Session<'a>,
    front: &'c mut dyn Front,
    pace: Option<Pace>,
    attended: Instant,
}

impl Host for CommandHost<'_, '_> {
    fn tell(&mut self, debugger: &Debugger, answer: Answer) {
        let text = answer.text(&debugger.target);
        if !text.is_empty() {
            self.front.say(&text);
        }
    }

    fn tty(&mut self, bytes: &[u8]) {
        self.front.tty(bytes);
    }

    fn is_watched(&self) -> bool {
        self.session.is_watched
    }

    fn due(&mut self, cycle: u64) -> Option<u64> {
        let hertz = self.session.clock.hertz()?;
        Some(self.pace.get_or_insert_with(|| Pace::new(hertz, cycle)).due(cycle))
    }

    fn attend(&mut self, debugger: &mut Debugger, rest: Rest) -> anyhow::Result<bool> {
        let nap = match rest {
            Rest::None if self.attended.elapsed() < FRAME => return Ok(false),
            Rest::None => Duration::ZERO,
            Rest::Brief => SHORT_NAP,
            Rest::UntilKey => FRAME,
        };
        let must_stop = self.front.attend(debugger, self.session, nap)? || self.session.must_stop();
        self.attended = Instant::now();
        Ok(must_stop)
    }

    fn is_interrupted(&mut self) -> bool {
        self.front.is_interrupted() || self.session.must_stop()
    }

    fn draw_screen(&self, machine: &Machine) -> Vec<String> {
        text_screen::fit(machine, 64, 16)
    }

    fn character_keys(&self, character: char) -> Vec<u16> {
        character_keys(character, self.session.board)
    }

    fn key_code(&self, code: u16) -> u16 {
        self.session.settings.key_code(self.session.board, code)
    }

    fn new_machine(&mut self) -> anyhow::Result<Machine> {
        let machine = self.session.loader.new_machine()?;
        Ok(self.session.with_timer(machine))
    }

    fn read_again(&mut self) -> anyhow::Result<(Loaded, Machine)> {
        let (loaded, machine) = self.session.loader.read_again()?;
        Ok((loaded, self.session.with_timer(machine)))
    }
}
