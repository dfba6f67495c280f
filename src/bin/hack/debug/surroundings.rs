//! What goes on beside the commands: the window, the keys that are pressed, and signals.

use std::io::{self, IsTerminal};
use std::time::Duration;

use anyhow::Context;
use hack_assembler::Board;
use hack_emulator::Machine;

use super::Debugger;
use crate::clock::Clock;
use crate::display::{Display, Event, Window};
use crate::options::{DisplayKind, MachineOptions};
use crate::run::signals::{INTERRUPTED, Signals};

pub struct Surroundings {
    window: Option<Window>,
    signals: Signals,
    /// Whether a person sees the screen and can press keys while the machine runs.
    pub is_watched: bool,
    /// The pace of `continue`.
    pub clock: Clock,
    /// Keys wait here while the machine is in the past, where they would wipe out its future.
    keys: Vec<Event>,
    wants_stop: bool,
    pub is_terminated: bool,
}

impl Surroundings {
    pub fn open(options: &MachineOptions, machine: &Machine, is_full_screen: bool) -> anyhow::Result<Self> {
        let window = match options.display {
            Some(DisplayKind::Window) => {
                Some(Window::open(machine, options.scale).context("cannot open a window")?)
            }
            None if io::stdin().is_terminal() => Window::open(machine, options.scale).ok(),
            _ => None,
        };
        let is_game = window.is_some() && machine.board() == Board::Classic;
        Ok(Surroundings {
            is_watched: is_full_screen || window.is_some() && io::stdin().is_terminal(),
            clock: options.clock.unwrap_or(if is_game { Clock::COURSE } else { Clock::MAX }),
            window,
            signals: Signals::catch()?,
            keys: Vec::new(),
            wants_stop: false,
            is_terminated: false,
        })
    }

    /// Whether there has been a Ctrl-C since the last call, or a signal to end.
    pub fn is_signalled(&mut self) -> bool {
        let signal = self.signals.take();
        self.is_terminated |= signal.is_some_and(|signal| signal != INTERRUPTED);
        signal.is_some() || self.is_terminated
    }
}

impl Debugger<'_> {
    /// Whether a signal or the window has asked, since the last call, for the machine to stop.
    pub(super) fn must_stop(&mut self) -> bool {
        self.surroundings.is_signalled() | std::mem::take(&mut self.surroundings.wants_stop)
    }

    pub(super) fn is_over(&mut self) -> bool {
        self.must_stop();
        self.has_quit || self.surroundings.is_terminated
    }

    /// Draws the window, if there is one, and takes its keys.
    pub(super) fn tend_window(&mut self) -> anyhow::Result<()> {
        let mut events = Vec::new();
        if let Some(window) = &mut self.surroundings.window {
            window.show(self.timeline.machine(), &format!("Hack debugger: {}", self.subject.program.name))?;
            events = window.events(Duration::ZERO)?;
        }
        self.take_events(events);
        Ok(())
    }

    pub(super) fn take_events(&mut self, events: Vec<Event>) {
        let is_in_the_past = self.is_in_the_past();
        let surroundings = &mut self.surroundings;
        for event in events {
            match event {
                Event::Quit => (surroundings.window, surroundings.wants_stop) = (None, true),
                Event::Interrupt | Event::Pause => surroundings.wants_stop = true,
                key => surroundings.keys.push(key),
            }
        }
        if !is_in_the_past {
            surroundings
                .keys
                .drain(..)
                .for_each(|key| key.type_on(self.timeline.machine_mut(), self.options));
        }
    }
}
