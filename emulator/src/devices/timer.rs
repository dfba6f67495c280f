//! The millisecond timer.

use std::num::NonZeroU64;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

/// The count wraps here, so that it is always a small integer to the Scheme VM.
const PERIOD: u128 = 1 << 14;

/// What drives the flat board's timer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timer {
    /// The cycle count, at this many cycles a second. Runs are repeatable.
    Cycles(NonZeroU64),
    /// The host's clock.
    #[cfg(feature = "system")]
    RealTime,
}

impl Default for Timer {
    /// The cycle count, at a nominal 25 MHz.
    fn default() -> Self {
        Timer::Cycles(const { NonZeroU64::new(25_000_000).unwrap() })
    }
}

/// A [`Timer`] that has been started.
pub(crate) enum Clock {
    Cycles(NonZeroU64),
    Real(Arc<dyn Fn() -> Duration + Send + Sync + RefUnwindSafe>),
}

impl Clock {
    pub fn start(timer: Timer) -> Self {
        match timer {
            Timer::Cycles(hertz) => Clock::Cycles(hertz),
            #[cfg(feature = "system")]
            Timer::RealTime => Clock::Real(Arc::new(crate::system::stopwatch())),
        }
    }

    pub fn is_real(&self) -> bool {
        matches!(self, Clock::Real(_))
    }

    pub fn read(&self, cycles: u64) -> u16 {
        let milliseconds = match self {
            Clock::Cycles(hertz) => u128::from(cycles) * 1000 / u128::from(hertz.get()),
            Clock::Real(now) => now().as_millis(),
        };
        (milliseconds % PERIOD) as u16
    }
}
