//! The terminal's events. A thread reads them, because crossterm never returns once the terminal has hung up,
//! and the debugger must then still see the signal and write out the machine's files.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{io, thread};

use crossterm::event::{self, Event};

/// So many events may wait: enough for a paste.
const BACKLOG: usize = 4096;

pub struct Input(Receiver<io::Result<Event>>);

impl Input {
    pub fn start() -> Self {
        let (sender, receiver) = mpsc::sync_channel(BACKLOG);
        thread::spawn(move || while sender.send(event::read()).is_ok() {});
        Input(receiver)
    }

    /// The next event, if one comes within `patience`.
    pub fn next(&self, patience: Duration) -> io::Result<Option<Event>> {
        match self.0.recv_timeout(patience) {
            Ok(event) => event.map(Some),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(closed) => Err(io::Error::other(closed)),
        }
    }
}
