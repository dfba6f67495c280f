//! The standard streams for `rsc run`: they wait when they are busy, and Ctrl-C ends a wait for input.

use std::collections::VecDeque;
use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

const NAP: Duration = Duration::from_millis(5);
/// The longest that Ctrl-C goes unseen during a wait for input.
const GLANCE: Duration = Duration::from_millis(20);

/// Tries again for as long as a signal or a busy stream is all that is wrong.
fn patiently<T>(mut action: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match action() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => thread::sleep(NAP),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}

pub struct Output<W>(pub W);

impl<W: Write> Write for Output<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        patiently(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        patiently(|| self.0.flush())
    }
}

/// Standard input. A signal does not end a read, so each is left to a thread while this one watches for Ctrl-C.
pub struct Input {
    interrupt: Arc<AtomicBool>,
    /// The read that is under way. One that was interrupted goes on, for the next caller.
    reading: Option<Receiver<io::Result<Vec<u8>>>>,
    unread: VecDeque<u8>,
    is_typed: bool,
    /// Whether Ctrl-C came after the line in `unread`. A terminal drops the rest of a line then, and so does this.
    is_stale: Arc<AtomicBool>,
}

impl Input {
    pub fn new(interrupt: Arc<AtomicBool>) -> Self {
        let is_typed = io::stdin().is_terminal();
        Self { interrupt, reading: None, unread: VecDeque::new(), is_typed, is_stale: Arc::default() }
    }

    /// From now on Ctrl-C sets the interrupt flag, and does not end the process.
    pub fn catch_ctrl_c(&self) -> io::Result<()> {
        for flag in [&self.is_stale, &self.interrupt] {
            signal_hook::flag::register(signal_hook::consts::SIGINT, flag.clone())?;
        }
        Ok(())
    }

    fn check_interrupt(&self) -> io::Result<()> {
        if self.interrupt.load(Ordering::Relaxed) { Err(ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.is_typed && self.is_stale.load(Ordering::Relaxed) {
            self.unread.clear();
        }
        while self.unread.is_empty() {
            self.check_interrupt()?;
            if let Ok(bytes) = self.reading.get_or_insert_with(start_reading).recv_timeout(GLANCE) {
                self.reading = None;
                self.unread = bytes?.into();
                self.is_stale.store(false, Ordering::Relaxed);
                break;
            }
        }
        // What came just after Ctrl-C belongs to the next form.
        self.check_interrupt()?;
        // A byte at a time, so that the caller holds none of a line that may be dropped.
        let most = if self.is_typed { buffer.len().min(1) } else { buffer.len() };
        self.unread.read(&mut buffer[..most])
    }
}

fn start_reading() -> Receiver<io::Result<Vec<u8>>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        let bytes = patiently(|| input.fill_buf().map(<[u8]>::to_vec));
        input.consume(bytes.as_ref().map_or(0, Vec::len));
        sender.send(bytes)
    });
    receiver
}
