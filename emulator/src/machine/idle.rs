//! Finds out that a program is only waiting.
//!
//! A poll is a read of the keyboard or the timer that tells the program nothing new. If the registers and
//! all of memory are the same at two polls, with no other use of a device between them, the program is in
//! a loop that only the host can end.

use super::State;
use crate::{Cpu, Screen, Wait};

/// A mark is set at this poll of each round, and compared with the next few.
const MARK_AT: u32 = 16;
const LONGEST_LOOP: u32 = 32;
const ROUND: u32 = 1024;

/// A program with no more cycles than this between its polls is doing little else.
const TIGHT_GAP: u64 = 4_000;

#[derive(Default)]
pub(super) struct IdleDetector {
    /// The polls of this round, and the cycle of its start.
    polls: u32,
    start: u64,
    mark: Option<(Cpu, u64)>,
    marked_memory: Vec<u16>,
    reads_timer: bool,
    /// How many cycles the loop takes, once it is proved.
    period: Option<u64>,
}

impl IdleDetector {
    /// Something has happened that a waiting program does not do, or that may end its wait.
    pub fn reset(&mut self) {
        self.polls = 0;
        self.time_passes();
    }

    /// The timer may have moved on, so the past proves nothing about the future.
    pub fn time_passes(&mut self) {
        self.mark = None;
        if self.period.take().is_some() {
            self.polls = 0;
        }
    }

    pub fn timer_was_polled(&mut self) {
        self.reads_timer = true;
    }

    /// The length in cycles of the loop in which the program is sure to stay until a key comes.
    pub fn endless_period(&self) -> Option<u64> {
        self.period.filter(|_| !self.reads_timer)
    }

    /// Called after an instruction that has polled.
    pub fn poll(&mut self, state: &State) -> Option<Wait> {
        self.polls += 1;
        if self.period.is_some() {
            self.polls %= LONGEST_LOOP;
            return (self.polls == 0).then(|| self.certain_wait());
        }
        match self.polls {
            1 => self.start = state.cycles,
            MARK_AT => {
                self.mark = Some((state.cpu, state.cycles));
                self.marked_memory.clear();
                self.marked_memory.extend_from_slice(&state.memory.words[..]);
                self.reads_timer = false;
            }
            ROUND => {
                self.reset();
                let screen = Screen::addresses(state.memory.board);
                let is_tight = state.cycles - self.start <= u64::from(ROUND) * TIGHT_GAP;
                let is_still = self.marked_memory[screen.clone()] == state.memory.words[screen];
                return (is_tight && is_still).then_some(Wait::Polling);
            }
            polls if polls <= MARK_AT + LONGEST_LOOP => {
                let (cpu, cycles) = self.mark?;
                if cpu == state.cpu && self.marked_memory == state.memory.words[..] {
                    self.period = Some(state.cycles - cycles);
                    return Some(self.certain_wait());
                }
            }
            _ => {}
        }
        None
    }

    fn certain_wait(&self) -> Wait {
        if self.reads_timer { Wait::Timer } else { Wait::Key }
    }
}
