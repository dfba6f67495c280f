//! What a run has with a display or without one.

use std::io;
use std::time::Duration;

use anyhow::Context;
use hack_emulator::{Fault, Machine, Stop};

use crate::options::MachineOptions;
use crate::program::Program;
use hack_views::record::Recorder;
use hack_views::signals::{INTERRUPTED, Signals};
use hack_views::tty::Tty;
use hack_views::typing::Typist;

/// So many piped keys are given to the machine before it asks, which lets it see a Ctrl-C among them.
const TYPE_AHEAD: usize = 4096;

/// Why a run has ended.
#[derive(Clone, Copy)]
pub enum End {
    Halted,
    /// A fault, or the end of a program that has no halt.
    Fault(Fault),
    CycleLimit,
    /// The program waits for a key that can never come.
    Starved,
    /// The user has closed the display, or whoever read standard output has gone.
    Closed,
    /// A signal or Ctrl-C has ended it, with this exit status.
    Stopped(u8),
}

/// Runs a machine as [`Machine::run`] does. A tracer or a profiler takes its place to watch the run.
pub type Driver<'a> = &'a mut dyn FnMut(&mut Machine, u64) -> Stop;

pub struct Session<'a> {
    pub machine: Machine,
    pub program: &'a Program,
    pub options: &'a MachineOptions,
    pub driver: Driver<'a>,
    pub typist: Typist,
    pub tty: Tty,
    pub recorder: Option<Recorder>,
    pub signals: Signals,
    /// Set once, by whatever ends the run.
    pub end: Option<End>,
}

impl Session<'_> {
    /// Runs to cycle `until` at the most, and passes on the TTY's bytes.
    pub fn run_to(&mut self, until: u64) -> anyhow::Result<Stop> {
        let until = until.min(self.limit());
        let stop = (self.driver)(&mut self.machine, until);
        self.note(stop)?;
        Ok(stop)
    }

    /// Lets the cycles up to `until` go by, for a program that is sure to be waiting for a key.
    pub fn wait_to(&mut self, until: u64) -> anyhow::Result<()> {
        let stop = self.machine.run_unattended(until.min(self.limit()));
        self.note(stop)
    }

    pub fn limit(&self) -> u64 {
        self.options.max_cycles.unwrap_or(u64::MAX)
    }

    /// Types the next key of standard input, if one comes within `patience`.
    pub fn type_next(&mut self, patience: Duration) -> anyhow::Result<bool> {
        let key = self.typist.next_key(patience).context("cannot read standard input")?;
        if let Some(code) = key {
            self.machine.type_key(self.options.settings(&self.machine).key_code(self.machine.board(), code));
        }
        Ok(key.is_some())
    }

    pub fn type_ahead(&mut self) -> anyhow::Result<()> {
        for _ in self.machine.pending_keys()..TYPE_AHEAD {
            if !self.type_next(Duration::ZERO)? {
                break;
            }
        }
        Ok(())
    }

    /// Ctrl-C is the program's to deal with, unless it has no way to, or has ignored the last one.
    pub fn interrupt(&mut self) {
        let devices = self.machine.board().design().devices.as_ref();
        if devices.and_then(|devices| self.machine.read(devices.break_flag)) == Some(0) {
            self.machine.interrupt();
        } else {
            self.end = Some(End::Stopped(INTERRUPTED));
        }
    }

    pub fn obey_signals(&mut self) {
        match self.signals.take() {
            None => {}
            Some(INTERRUPTED) if self.program.runs_scheme() => self.interrupt(),
            Some(status) => self.end = Some(End::Stopped(status)),
        }
    }

    pub fn record(&mut self, time: Duration) -> anyhow::Result<()> {
        self.recorder.as_mut().map_or(Ok(()), |recorder| recorder.look(&self.machine, time))
    }

    fn note(&mut self, stop: Stop) -> anyhow::Result<()> {
        match self.tty.write(&self.machine.take_output()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.end = Some(End::Closed),
            result => result.context("cannot write to standard output")?,
        }
        match stop {
            Stop::Halted => self.end = Some(End::Halted),
            Stop::Fault(fault) => self.end = Some(End::Fault(fault)),
            _ if self.machine.cycles() >= self.limit() => self.end = Some(End::CycleLimit),
            _ => {}
        }
        Ok(())
    }
}
