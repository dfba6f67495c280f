//! Signals are only noted here, so that a run always ends by writing out its files.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};

/// A shell gives this, plus the signal's number, for a program that a signal has ended.
const SIGNAL_STATUS: u8 = 128;
pub const INTERRUPTED: u8 = SIGNAL_STATUS + SIGINT as u8;

pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    pub fn catch() -> io::Result<Self> {
        let last = Arc::default();
        let signals = [
            SIGINT,
            SIGTERM,
            #[cfg(unix)]
            signal_hook::consts::SIGHUP,
        ];
        for signal in signals {
            signal_hook::flag::register_usize(signal, Arc::clone(&last), signal as usize)?;
        }
        Ok(Signals(last))
    }

    /// The exit status for the signal that has come since the last call, if one has.
    pub fn take(&self) -> Option<u8> {
        Some(self.0.swap(0, Ordering::Relaxed) as u8)
            .filter(|&signal| signal != 0)
            .map(|signal| SIGNAL_STATUS + signal)
    }
}
