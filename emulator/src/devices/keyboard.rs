//! The keyboard: a queue of strokes behind one word.
//!
//! A real keyboard loses what a busy program does not see. This one moves on only when it is read: a key
//! goes down when the program looks for it, stays down long enough to be read again, and is seen to be
//! up before the next goes down.

use std::collections::VecDeque;

use hack_assembler::{Board, KeyboardDesign};

/// A program that ignores the keyboard runs for this many cycles before a queued Ctrl-C breaks it.
const PATIENCE: u64 = 50_000_000;

/// A program may read a key this often before it waits for the key to go up.
const REREADS: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stroke {
    pub code: u16,
    /// A finger is still on the key.
    pub held: bool,
    /// The stroke has yet to raise the break flag.
    pub breaks: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Up { reads: u8 },
    Down { stroke: Stroke, since: u64, reads: u8 },
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Keyboard {
    timing: KeyboardDesign,
    phase: Phase,
    queue: VecDeque<Stroke>,
    /// The cycle at which the break flag goes up.
    break_due: Option<u64>,
}

impl Keyboard {
    pub fn new(board: Board) -> Self {
        let timing = board.design().keyboard;
        Keyboard { timing, phase: Phase::Up { reads: 0 }, queue: VecDeque::new(), break_due: None }
    }

    pub fn push(&mut self, stroke: Stroke, now: u64) {
        self.release();
        self.queue.push_back(stroke);
        if self.queue.len() == 1 {
            self.schedule_break(now);
        }
    }

    /// Takes the finger off the key. Only the latest stroke can be held.
    pub fn release(&mut self) {
        if let Some(stroke) = self.queue.back_mut() {
            stroke.held = false;
        } else if let Phase::Down { stroke, .. } = &mut self.phase {
            stroke.held = false;
        }
    }

    /// Makes the word `code` at once, until another stroke comes.
    pub fn force(&mut self, code: u16, now: u64) {
        let stroke = Stroke { code, held: self.queue.is_empty(), breaks: false };
        self.phase =
            if code == 0 { Phase::Up { reads: 0 } } else { Phase::Down { stroke, since: now, reads: 0 } };
    }

    /// The CPU reads the word.
    pub fn read(&mut self, now: u64) -> u16 {
        match self.phase {
            Phase::Down { stroke, since, reads } => {
                let hold = if reads < REREADS { self.timing.reread_hold } else { self.timing.hold };
                if stroke.held || now - since < hold {
                    self.phase = Phase::Down { stroke, since, reads: (reads + 1).min(REREADS) };
                    return stroke.code;
                }
                self.phase = Phase::Up { reads: 1 };
            }
            Phase::Up { reads } if reads < self.timing.gap_reads => {
                self.phase = Phase::Up { reads: reads + 1 }
            }
            Phase::Up { .. } => {
                if let Some(stroke) = self.queue.pop_front() {
                    self.phase = Phase::Down { stroke, since: now, reads: 1 };
                    if stroke.breaks {
                        self.break_due = Some(now);
                    } else {
                        self.schedule_break(now);
                    }
                    return stroke.code;
                }
            }
        }
        0
    }

    pub fn break_due(&self) -> Option<u64> {
        self.break_due
    }

    /// Notes that the flag has gone up, for the stroke that is down or else for the first in the queue.
    pub fn break_raised(&mut self, now: u64) {
        match (&mut self.phase, self.queue.front_mut()) {
            (Phase::Down { stroke, .. }, _) if stroke.breaks => stroke.breaks = false,
            (_, Some(stroke)) => stroke.breaks = false,
            _ => {}
        }
        self.schedule_break(now);
    }

    pub fn pending(&self) -> usize {
        self.queue.len()
    }

    /// Whether the next read would take a key if there were one.
    pub fn is_starved(&self) -> bool {
        self.queue.is_empty() && self.phase == Phase::Up { reads: self.timing.gap_reads }
    }

    /// Whether reads change nothing, and will not until the host acts.
    pub fn is_settled(&self) -> bool {
        self.is_starved() || matches!(self.phase, Phase::Down { stroke, reads: REREADS, .. } if stroke.held)
    }

    fn schedule_break(&mut self, now: u64) {
        let breaks = self.queue.front().is_some_and(|stroke| stroke.breaks);
        self.break_due = breaks.then(|| now.saturating_add(PATIENCE));
    }
}
