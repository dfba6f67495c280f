//! A run that a person watches, in real time.

use std::time::{Duration, Instant};

use hack_emulator::{Stop, Timer, Wait, key};

use super::session::{End, Session};
use crate::options::NOMINAL_HERTZ;
use hack_views::clock::{Clock, Pace, cycles_in};
use hack_views::display::{Display, Event};

const FRAME: Duration = Duration::from_millis(16);
/// The cycles between two looks at the wall clock.
const SLICE: u64 = 400_000;
/// The sleep of a machine that has time to spare, and of one that waits for its timer.
const SHORT_NAP: Duration = Duration::from_millis(2);
/// The sleep of a machine that waits for a key.
const LONG_NAP: Duration = Duration::from_millis(12);

pub struct Interactive<'s, 'a> {
    session: &'s mut Session<'a>,
    display: &'s mut dyn Display,
    clock: Clock,
    pace: Option<Pace>,
    is_paused: bool,
    /// Whether a person has shown that they are there, by typing.
    has_had_key: bool,
}

impl<'s, 'a> Interactive<'s, 'a> {
    pub fn new(session: &'s mut Session<'a>, display: &'s mut dyn Display) -> Self {
        let usual = Clock::usual(session.machine.board());
        let clock = session.options.clock.unwrap_or(usual);
        session.machine.set_timer(Timer::RealTime);
        let mut run =
            Interactive { session, display, clock, pace: None, is_paused: false, has_had_key: false };
        run.set_clock(clock);
        run
    }

    /// Gives why the run has ended, and whether a key was typed on the display.
    pub fn run(&mut self, start: Instant) -> anyhow::Result<(End, bool)> {
        let mut shown: Option<Instant> = None;
        loop {
            self.session.type_ahead()?;
            let (nap, is_idle) = if self.is_paused { (LONG_NAP, true) } else { self.run_for_a_frame()? };
            if is_idle || self.session.end.is_some() || shown.is_none_or(|shown| shown.elapsed() >= FRAME) {
                shown = Some(Instant::now());
                self.display.show(&self.session.machine, &self.status())?;
                self.session.record(start.elapsed())?;
            }
            if let Some(end) = self.session.end {
                return Ok((end, self.has_had_key));
            }
            for event in self.display.events(nap)? {
                self.obey(event);
            }
            self.session.obey_signals();
        }
    }

    /// Gives how long the host may then sleep, and whether the machine is waiting for a key.
    fn run_for_a_frame(&mut self) -> anyhow::Result<(Duration, bool)> {
        let (start, first_cycle) = (Instant::now(), self.session.machine.cycles());
        let due = self.pace.as_mut().map_or(u64::MAX, |pace| pace.due(first_cycle));
        while self.session.end.is_none() && start.elapsed() < FRAME {
            let now = self.session.machine.cycles();
            if now >= due {
                return Ok((SHORT_NAP * 2, false));
            }
            match self.session.run_to(due.min(now + SLICE))? {
                Stop::Waiting(Wait::Key) => {
                    // The clock runs on while the machine waits, so a limit on cycles still comes.
                    let nominal = first_cycle + cycles_in(LONG_NAP, NOMINAL_HERTZ);
                    self.session.wait_to(if self.pace.is_some() { due } else { nominal })?;
                    return Ok((LONG_NAP, true));
                }
                Stop::Waiting(Wait::Timer) => return Ok((SHORT_NAP, false)),
                // A program that counts its polls to tell the time must get all the cycles of a set clock.
                Stop::Waiting(Wait::Polling) if self.pace.is_none() => return Ok((LONG_NAP, true)),
                _ => {}
            }
        }
        Ok((Duration::ZERO, false))
    }

    fn obey(&mut self, event: Event) {
        match event {
            Event::Quit => self.session.end = Some(End::Closed),
            // A window has its own button to close it.
            Event::Interrupt if self.display.is_window() => self.session.machine.interrupt(),
            Event::Interrupt => self.session.interrupt(),
            Event::Faster => self.set_clock(self.clock.faster()),
            Event::Slower => self.set_clock(self.clock.slower()),
            Event::Pause => {
                self.is_paused = !self.is_paused;
                self.set_clock(self.clock);
            }
            key => {
                self.has_had_key |= key != Event::Release;
                let settings = self.session.options.settings(&self.session.machine);
                key.type_on(&mut self.session.machine, &settings);
            }
        }
    }

    fn set_clock(&mut self, clock: Clock) {
        self.clock = clock;
        self.pace = clock.hertz().map(|hertz| Pace::new(hertz, self.session.machine.cycles()));
    }

    fn status(&self) -> String {
        let name = &self.session.program.name;
        let speed = if self.is_paused { "paused".to_owned() } else { self.clock.to_string() };
        // A terminal's keyboard needs the control keys for itself.
        if !self.session.machine.board().design().keyboard.is_terminal {
            format!("Hack: {name}  |  {speed}  |  Ctrl-P pauses, Ctrl-Up/Down: speed")
        } else if self.is_paused || self.clock != Clock::MAX {
            format!("Hack: {name}  |  {speed}")
        } else {
            format!("Hack: {name}")
        }
    }
}

/// Keeps the last picture up, with the reason in the title. Someone who was typing when the program stopped
/// may well go on for a moment, so then only Esc closes the window.
pub fn linger(session: &Session, window: &mut dyn Display, end: End, was_typing: bool) -> anyhow::Result<()> {
    let reason = match end {
        End::Fault(fault) if fault.is_end() => "ran off its end".to_owned(),
        End::Fault(fault) => format!("fault: {fault}"),
        _ => match session.machine.exit_status() {
            0 => "halted".to_owned(),
            status => format!("halted with status {status}"),
        },
    };
    let title = format!("Hack: {}  |  stopped: {reason}  |  Esc closes", session.program.name);
    let closes = |event: &Event| match *event {
        Event::Press(code) | Event::Tap(code) => code == key::ESCAPE || !was_typing,
        Event::Quit | Event::Interrupt => true,
        _ => false,
    };
    while session.signals.take().is_none() && !window.events(LONG_NAP)?.iter().any(closes) {
        window.show(&session.machine, &title)?;
    }
    Ok(())
}
