//! A run with no display. Its time is the cycle count, so the same input always gives the same run.

use std::io::{self, IsTerminal};
use std::thread;
use std::time::Duration;

use hack_emulator::{Stop, Wait, key};

use super::session::{End, Session};
use hack_views::clock::{Clock, Pace, cycles_in};
use hack_views::record::FRAME;

/// The cycles between two looks at the TTY, the signals and standard input.
const SLICE: u64 = 20_000_000;
/// A program that finds no key is held for this long, so that the pace of a pipe does not change the run.
const PIPE_PATIENCE: Duration = Duration::from_millis(500);
const NAP: Duration = Duration::from_millis(20);

struct Headless<'s, 'a> {
    session: &'s mut Session<'a>,
    /// With `--key-delay`, the cycles between the program's wanting a key and its getting one.
    key_delay: Option<u64>,
    key_due: Option<u64>,
    has_typed_end: bool,
}

pub fn run(session: &mut Session, key_delay: Option<Duration>) -> anyhow::Result<End> {
    let hertz = session.options.machine_hertz();
    let key_delay = key_delay.map(|delay| cycles_in(delay, hertz));
    let mut pace = session.options.clock.and_then(Clock::hertz).map(|hertz| Pace::new(hertz, 0));
    let slice = if session.recorder.is_some() { cycles_in(FRAME, hertz).max(1) } else { SLICE };
    let mut run = Headless { session, key_delay, key_due: None, has_typed_end: false };
    loop {
        let now = run.session.machine.cycles();
        let due = pace.as_mut().map_or(u64::MAX, |pace| pace.due(now));
        run.step((now - now % slice).saturating_add(slice).min(due))?;
        run.session.record(machine_time(run.session))?;
        run.session.obey_signals();
        if let Some(end) = run.session.end {
            return Ok(end);
        }
        if run.session.machine.cycles() >= due {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

pub fn machine_time(session: &Session) -> Duration {
    let nanoseconds = u128::from(session.machine.cycles()) * 1_000_000_000;
    Duration::from_nanos((nanoseconds / u128::from(session.options.machine_hertz().get())) as u64)
}

impl Headless<'_, '_> {
    fn step(&mut self, until: u64) -> anyhow::Result<()> {
        let until = until.min(self.key_due.unwrap_or(u64::MAX));
        let stop = self.session.run_to(until)?;
        let now = self.session.machine.cycles();
        match stop {
            _ if self.session.end.is_some() => Ok(()),
            _ if self.key_due.take_if(|due| *due <= now).is_some() => self.type_delayed(),
            Stop::KeyWanted => match self.key_delay {
                Some(delay) => {
                    self.key_due.get_or_insert(now.saturating_add(delay));
                    Ok(())
                }
                None => self.type_wanted().and_then(|()| self.session.type_ahead()),
            },
            Stop::Waiting(wait) if self.key_due.is_none() => self.wait(wait, until),
            Stop::Waiting(Wait::Key) => self.session.wait_to(until),
            _ if self.key_delay.is_none() => self.session.type_ahead(),
            _ => Ok(()),
        }
    }

    fn type_wanted(&mut self) -> anyhow::Result<()> {
        let patience = if io::stdin().is_terminal() { Duration::ZERO } else { PIPE_PATIENCE };
        // A NUL byte is no key.
        while self.session.type_next(patience)? && self.session.machine.pending_keys() == 0 {}
        self.type_end_once();
        Ok(())
    }

    /// Here a NUL byte, which is no key, is a pause.
    fn type_delayed(&mut self) -> anyhow::Result<()> {
        self.session.type_next(PIPE_PATIENCE)?;
        self.type_end_once();
        if self.session.machine.pending_keys() == 0 && !self.session.typist.has_ended() {
            self.key_due = self.key_delay.map(|delay| self.session.machine.cycles().saturating_add(delay));
        }
        Ok(())
    }

    fn type_end_once(&mut self) {
        let Session { machine, typist, .. } = &mut *self.session;
        if typist.has_ended()
            && machine.pending_keys() == 0
            && machine.board().design().keyboard.is_terminal
            && !self.has_typed_end
        {
            machine.type_key(key::END_OF_INPUT);
            self.has_typed_end = true;
        }
    }

    /// The program does nothing but look for a key.
    fn wait(&mut self, wait: Wait, until: u64) -> anyhow::Result<()> {
        let has_limit = self.session.options.max_cycles.is_some();
        let is_certain = wait == Wait::Key;
        if !self.session.typist.has_ended() {
            let patience = if is_certain || !has_limit { NAP } else { Duration::ZERO };
            if !self.session.type_next(patience)? && is_certain && has_limit {
                // The limit must come even if standard input stays open and says nothing.
                let passed = cycles_in(NAP, self.session.options.machine_hertz());
                self.session.wait_to(until.min(self.session.machine.cycles().saturating_add(passed)))?;
            }
            self.type_end_once();
        } else if self.reads_past_the_end() {
            self.session.machine.type_key(key::END_OF_INPUT);
        } else if is_certain && has_limit {
            self.session.wait_to(until)?;
        } else if is_certain {
            self.session.end = Some(End::Starved);
        }
        Ok(())
    }

    /// Scheme gets the end of its input each time that it reads. A bare flat ROM may be Scheme too.
    fn reads_past_the_end(&self) -> bool {
        let program = self.session.program;
        program.runs_scheme()
            || (program.image.board.design().keyboard.is_terminal && program.image.origins.is_empty())
    }
}
