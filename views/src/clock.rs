//! The machine's clock rate, and keeping a run to it.

use std::fmt;
use std::num::NonZeroU64;
use std::str::FromStr;
use std::time::{Duration, Instant};

use hack_assembler::Board;

/// Speeding up past this rate takes the limit off.
const FASTEST_STEP: u64 = 1_024_000_000;
/// A run that is further behind than this gives up the lost time, and does not rush to make it good.
const LONGEST_LAG: Duration = Duration::from_millis(100);

/// Cycles a second, or `None` for as many as the host can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock(Option<NonZeroU64>);

impl Clock {
    pub const MAX: Clock = Clock(None);

    /// The rate that a board's programs count on, when a person watches them.
    pub fn usual(board: Board) -> Clock {
        Clock(board.design().usual_hertz.and_then(NonZeroU64::new))
    }

    pub fn hertz(self) -> Option<NonZeroU64> {
        self.0
    }

    pub fn faster(self) -> Clock {
        Clock(
            self.0.filter(|hertz| hertz.get() < FASTEST_STEP).map(|hertz| hertz.saturating_add(hertz.get())),
        )
    }

    pub fn slower(self) -> Clock {
        Clock(NonZeroU64::new(self.0.map_or(FASTEST_STEP, |hertz| hertz.get().div_ceil(2))))
    }
}

const UNITS: [(&str, f64); 4] = [("GHz", 1e9), ("MHz", 1e6), ("kHz", 1e3), ("Hz", 1.0)];

impl FromStr for Clock {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.to_ascii_lowercase();
        if text == "max" {
            return Ok(Clock::MAX);
        }
        let with_unit =
            |&(unit, size): &(&str, f64)| Some((text.strip_suffix(&unit.to_ascii_lowercase())?, size));
        let (number, size) = UNITS.iter().find_map(with_unit).unwrap_or((&text, 1.0));
        match number.trim().parse::<f64>().map(|number| (number * size).round()) {
            Ok(hertz) if (1.0..=1e12).contains(&hertz) => Ok(Clock(NonZeroU64::new(hertz as u64))),
            _ => Err("expected max, or a rate from 1Hz to 1000GHz, such as 4MHz"),
        }
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(hertz) = self.0.map(|hertz| hertz.get() as f64) else { return f.write_str("full speed") };
        let (unit, size) = UNITS.into_iter().find(|&(_, size)| hertz >= size).unwrap_or(UNITS[3]);
        write!(f, "{} {unit}", (hertz / size * 100.0).round() / 100.0)
    }
}

/// Says how far a machine should have got by now.
pub struct Pace {
    hertz: NonZeroU64,
    start: Instant,
    start_cycle: u64,
}

impl Pace {
    pub fn new(hertz: NonZeroU64, cycle: u64) -> Self {
        Pace { hertz, start: Instant::now(), start_cycle: cycle }
    }

    /// The cycle that a machine, which is now at `cycle`, may run to.
    pub fn due(&mut self, cycle: u64) -> u64 {
        let due = self.start_cycle + cycles_in(self.start.elapsed(), self.hertz);
        let furthest = cycle + cycles_in(LONGEST_LAG, self.hertz).max(2);
        if due > furthest {
            *self = Pace::new(self.hertz, furthest);
        }
        due.min(furthest)
    }
}

pub fn cycles_in(time: Duration, hertz: NonZeroU64) -> u64 {
    (time.as_nanos() * u128::from(hertz.get()) / 1_000_000_000).try_into().unwrap_or(u64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_read_and_print() {
        for (text, shown) in [
            ("4MHz", "4 MHz"),
            ("2.5 khz", "2.5 kHz"),
            ("1500", "1.5 kHz"),
            ("1Hz", "1 Hz"),
            ("MAX", "full speed"),
        ] {
            assert_eq!(text.parse::<Clock>().unwrap().to_string(), shown);
        }
        for text in ["", "0", "-4MHz", "MHz", "nan", "inf", "4 parsecs"] {
            assert!(text.parse::<Clock>().is_err(), "{text}");
        }
    }

    #[test]
    fn speed_steps_end_at_one_hertz_and_at_full_speed() {
        let step =
            |step: fn(Clock) -> Clock| (0..40).fold(Clock::usual(Board::Classic), |clock, _| step(clock));
        assert_eq!(step(Clock::slower).to_string(), "1 Hz");
        assert_eq!(step(Clock::faster), Clock::MAX);
        assert_eq!(Clock::MAX.slower().faster(), Clock::MAX);
    }
}
