//! The millisecond timer.

use std::num::NonZeroU64;
use std::time::Instant;

/// The count wraps here, so that it is always a small integer to the Scheme VM.
const PERIOD: u128 = 1 << 14;

/// What drives the flat board's timer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timer {
    /// The cycle count, at this many cycles a second. Runs are repeatable.
    Cycles(NonZeroU64),
    /// The host's clock.
    RealTime,
}

impl Default for Timer {
    /// The cycle count, at a nominal 25 MHz.
    fn default() -> Self {
        Timer::Cycles(const { NonZeroU64::new(25_000_000).unwrap() })
    }
}

/// A [`Timer`] that has been started.
pub(crate) struct Clock {
    timer: Timer,
    start: Instant,
}

impl Clock {
    pub fn start(timer: Timer) -> Self {
        Clock { timer, start: Instant::now() }
    }

    pub fn is_real(&self) -> bool {
        self.timer == Timer::RealTime
    }

    pub fn read(&self, cycles: u64) -> u16 {
        let milliseconds = match self.timer {
            Timer::Cycles(hertz) => u128::from(cycles) * 1000 / u128::from(hertz.get()),
            Timer::RealTime => self.start.elapsed().as_millis(),
        };
        (milliseconds % PERIOD) as u16
    }
}
