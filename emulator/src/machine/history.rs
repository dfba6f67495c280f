//! Snapshots, from which a machine can go through its past again.

use std::fmt;
use std::sync::Arc;

use super::{Machine, State};

/// A whole machine at one cycle, in about 128 KB. Two are equal if the machines were.
#[derive(Clone)]
pub struct Snapshot {
    state: State,
    bookmark: usize,
}

impl Snapshot {
    /// The cycle count when it was taken.
    pub fn cycles(&self) -> u64 {
        self.state.cycles
    }
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let State { cpu, cycles, .. } = &self.state;
        f.debug_struct("Snapshot").field("cpu", cpu).field("cycles", cycles).finish_non_exhaustive()
    }
}

impl Machine {
    /// Takes a snapshot. From the first one on, the machine records all that comes from the host.
    pub fn snapshot(&mut self) -> Snapshot {
        Snapshot { state: self.state.clone(), bookmark: self.journal.bookmark() }
    }

    /// Goes to one of this machine's snapshots, and applies what the host did later at that same cycle.
    ///
    /// Running on, up to the [`frontier`](Self::frontier), repeats the past exactly: keys, changes made
    /// by the host, the timer and what the disk gave. It sends nothing to the TTY or to the host's files.
    /// A new key or change before the frontier drops the rest of that past, and then every snapshot
    /// from a later cycle must be dropped too.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        let same_rom = Arc::ptr_eq(&self.state.memory.rom, &snapshot.state.memory.rom);
        self.state = snapshot.state.clone();
        if !same_rom {
            self.rom_changed();
        }
        self.idle.reset();
        self.asked_for_key = false;
        self.journal.return_to(snapshot.bookmark);
        self.catch_up();
    }

    /// The furthest cycle that the machine has reached.
    pub fn frontier(&self) -> u64 {
        self.journal.frontier()
    }

    /// Frees the record of what came before a snapshot. Earlier snapshots are of no more use.
    pub fn forget_before(&mut self, snapshot: &Snapshot) {
        self.journal.forget_before(snapshot.bookmark, snapshot.cycles());
    }
}
