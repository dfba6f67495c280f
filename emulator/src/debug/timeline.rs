//! Going backwards, by going forwards from a snapshot.
//!
//! The machine journals all that the host gives it, so running on from a snapshot repeats the past exactly.
//! Any earlier cycle is then a restore and a short run away.

use std::collections::VecDeque;

use crate::{Machine, Snapshot, Stop};

/// The instructions between two snapshots: few enough to run again in a moment.
const SPACING: u64 = 1 << 20;

/// How many snapshots are kept. They take 32 MB, and reach back 267 million instructions.
const SNAPSHOTS: usize = 256;

/// How many instructions back [`Timeline::last_change`] looks.
const RECENT: u64 = 2000;

/// A machine with its recent past.
pub struct Timeline {
    machine: Machine,
    /// In order of time, and never empty.
    snapshots: VecDeque<Snapshot>,
}

/// How [`Timeline::search_back`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search<T> {
    /// The machine is at the event that was looked for.
    Found(T),
    /// There was no such event. The machine is as far back as it was allowed, or is able, to go.
    Exhausted,
    /// The caller gave up. The machine is where the search had got to.
    Cancelled,
}

/// A store that gave a word a new value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    /// The word's address.
    pub address: u16,
    /// What it held before.
    pub old: u16,
}

impl Timeline {
    /// Starts to record a machine's history from now.
    pub fn new(mut machine: Machine) -> Self {
        Timeline { snapshots: VecDeque::from([machine.snapshot()]), machine }
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The machine, to give it keys or to change it. A change in the past drops the old future.
    /// To run it, use [`advance`](Self::advance); to reset it, make a new timeline.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// The earliest cycle that can be reached.
    pub fn earliest(&self) -> u64 {
        self.snapshots[0].cycles()
    }

    /// Goes forwards by calling `run`, which must not run the machine past the limit that it is given.
    /// That is `limit`, or an earlier one if a snapshot is due.
    pub fn advance<R>(&mut self, limit: u64, run: impl FnOnce(&mut Machine, u64) -> R) -> R {
        self.drop_lost_future();
        let spacing = SPACING * self.machine.cycles_per_instruction();
        let due = self.snapshots[self.snapshots.len() - 1].cycles() + spacing;
        let result = run(&mut self.machine, limit.min(due));
        if self.machine.cycles() >= due {
            self.snapshots.push_back(self.machine.snapshot());
            if self.snapshots.len() > SNAPSHOTS {
                self.snapshots.pop_front();
                self.machine.forget_before(&self.snapshots[0]);
            }
        }
        result
    }

    /// Goes to a cycle at which the machine has been, or as near to it as the history reaches.
    pub fn seek(&mut self, cycle: u64) {
        self.drop_lost_future();
        let cycle = cycle.clamp(self.earliest(), self.machine.frontier());
        let snapshot =
            &self.snapshots[self.snapshots.partition_point(|snapshot| snapshot.cycles() <= cycle) - 1];
        if !(snapshot.cycles()..=cycle).contains(&self.machine.cycles()) {
            self.machine.restore(snapshot);
        }
        while !matches!(self.machine.run(cycle), Stop::Limit | Stop::Fault(_)) {}
    }

    /// Goes back to the `count`th event before now, but not past the cycle `floor`.
    ///
    /// `find` runs the machine up to a limit, or to the next event, for which it gives the cycle to go back to.
    /// `go_on` is asked from time to time whether the search should go on.
    pub fn search_back<T>(
        &mut self,
        mut count: usize,
        floor: u64,
        mut find: impl FnMut(&mut Machine, u64) -> Option<(u64, T)>,
        mut go_on: impl FnMut() -> bool,
    ) -> Search<T> {
        self.drop_lost_future();
        let (now, floor) = (self.machine.cycles(), floor.max(self.earliest()));
        let mut end = now;
        while end > floor {
            let snapshot =
                &self.snapshots[self.snapshots.partition_point(|snapshot| snapshot.cycles() < end) - 1];
            let start = snapshot.cycles();
            self.machine.restore(snapshot);
            let mut events = Vec::new();
            while self.machine.cycles() < end {
                events.extend(find(&mut self.machine, end).filter(|event| (floor..now).contains(&event.0)));
            }
            if let Some(index) = events.len().checked_sub(count.max(1)) {
                let (cycle, event) = events.swap_remove(index);
                self.seek(cycle);
                return Search::Found(event);
            }
            count -= events.len();
            end = start;
            if end > floor && !go_on() {
                self.seek(end);
                return Search::Cancelled;
            }
        }
        self.seek(floor.min(now));
        Search::Exhausted
    }

    /// The last store that changed a word, if there was one a short time ago. The machine stays where it is.
    pub fn last_change(&mut self) -> Option<Change> {
        let (now, step) = (self.machine.cycles(), self.machine.cycles_per_instruction());
        self.seek(now.saturating_sub(RECENT * step));
        let mut last = None;
        for cycle in self.machine.cycles()..now {
            let address = self.machine.cpu().a;
            let old = self.machine.memory()[usize::from(address)];
            self.seek(cycle + 1);
            if self.machine.memory()[usize::from(address)] != old {
                last = Some(Change { address, old });
            }
        }
        last
    }

    /// A key or a change in the past has moved the frontier back, and the snapshots past it never happened.
    fn drop_lost_future(&mut self) {
        let frontier = self.machine.frontier();
        while self.snapshots.len() > 1 && self.snapshots.back().is_some_and(|last| last.cycles() > frontier) {
            self.snapshots.pop_back();
        }
    }
}
