//! The standard streams for `rsc run`: they wait when they are busy, and Ctrl-C ends a wait for input.

use std::collections::VecDeque;
use std::io::{self, BufRead, ErrorKind, Read, Write};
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
}

impl Input {
    pub fn new(interrupt: Arc<AtomicBool>) -> Self {
        Self { interrupt, reading: None, unread: VecDeque::new() }
    }

    fn check_interrupt(&self) -> io::Result<()> {
        if self.interrupt.load(Ordering::Relaxed) { Err(ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.unread.is_empty() {
            self.check_interrupt()?;
            if let Ok(bytes) = self.reading.get_or_insert_with(start_reading).recv_timeout(GLANCE) {
                self.reading = None;
                self.unread = bytes?.into();
                break;
            }
        }
        // What came just after Ctrl-C belongs to the next form.
        self.check_interrupt()?;
        self.unread.read(buffer)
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
