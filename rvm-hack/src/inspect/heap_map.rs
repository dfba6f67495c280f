//! What each rib of the heap is used for, in the middle of a collection too.
//!
//! Then the ribs cannot be followed, so this reads the collector's own notes: the marks of `asm/mark.asm`, and
//! the gaps of `asm/compact.asm`.

use std::ops::Range;

use super::{Inspector, View};
use crate::word::{INTEGER, RIB_WORDS};

/// Field 2 of the first rib of a gap.
const GAP: u16 = u16::MAX;

/// The heap, rib by rib.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeapMap {
    /// The number of the heap's first rib.
    pub first: u16,
    /// Every rib, from that one.
    pub ribs: Vec<RibUse>,
    /// What the collector is doing, if it is at work.
    pub phase: Option<Phase>,
    /// The rib that the collector is looking at.
    pub cursor: Option<u16>,
}

/// What a rib of the heap is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RibUse {
    /// It is not allocated.
    Free,
    /// It is a symbol that boot has built, which never moves.
    Symbol,
    /// The program can reach it. In a collection: it has been marked.
    Live,
    /// The program cannot reach it.
    Garbage,
    /// It is a cell of the stack.
    Stack,
    /// The collector is marking, and has not come to it so far.
    Unmarked,
}

/// The passes of a collection, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Finding the ribs that the program can reach.
    Mark,
    /// Working out where each of them goes.
    Plan,
    /// Changing every reference to its rib's new number.
    Update,
    /// Sliding them down over the garbage.
    Move,
}

impl Inspector {
    /// The use of each rib, when the CPU is at `pc`. It may be wrong about the very rib that is being changed.
    pub fn heap_map(&self, memory: &[u16], pc: u16) -> HeapMap {
        self.view(memory).heap_map(pc)
    }
}

impl View<'_> {
    fn heap_map(self, pc: u16) -> HeapMap {
        let (all, allocated) = (self.heap_ribs(), self.allocated());
        let dynamic = self.constant("FIRST_DYNAMIC").clamp(all.start, allocated.end)..allocated.end;
        let phase = self.phase(pc);
        let cursor = phase.map(|phase| match phase {
            Phase::Plan if pc < self.constant("plan.unmark") => dynamic.start,
            Phase::Update => self.rib_in("SLOT"),
            _ => self.rib_in("CELL"),
        });
        let at = cursor.unwrap_or(0).clamp(dynamic.start, dynamic.end);

        let mut ribs = vec![RibUse::Symbol; usize::from(dynamic.start - all.start)];
        match phase {
            None => {
                let is_live = self.reachable();
                let usage = |rib| if is_live[usize::from(rib)] { RibUse::Live } else { RibUse::Garbage };
                ribs.extend(dynamic.clone().map(usage));
            }
            Some(Phase::Mark) => ribs.extend(self.by_marks(dynamic.clone(), RibUse::Unmarked)),
            Some(Phase::Plan) => {
                // The gap that is being measured does not yet say where it ends.
                let is_in_gap = (self.constant("plan.dead")..self.constant("plan.new_run")).contains(&pc);
                let planned = if is_in_gap { self.rib_in("SLOT").clamp(dynamic.start, at) } else { at };
                ribs.extend(self.by_gaps(dynamic.start..planned));
                ribs.extend((planned..at).map(|_| RibUse::Garbage));
                ribs.extend(self.by_marks(at..dynamic.end, RibUse::Garbage));
            }
            Some(Phase::Update) => ribs.extend(self.by_gaps(dynamic.clone())),
            Some(Phase::Move) => {
                let is_done = pc >= self.constant("move.anchors");
                let moved = if is_done { self.register("DESTINATION") } else { self.rib_in("PROBE") + 1 };
                let moved = moved.clamp(dynamic.start, dynamic.end);
                let waiting = if is_done { dynamic.end } else { at.max(moved) };
                ribs.extend((dynamic.start..moved).map(|_| RibUse::Live));
                ribs.extend((moved..waiting).map(|_| RibUse::Free));
                ribs.extend(self.by_gaps(waiting..dynamic.end));
            }
        }
        ribs.resize(all.len().saturating_sub(self.stack_cells().len()), RibUse::Free);
        ribs.resize(all.len(), RibUse::Stack);
        HeapMap { first: all.start, ribs, phase, cursor: cursor.filter(|rib| dynamic.contains(rib)) }
    }

    fn phase(self, pc: u16) -> Option<Phase> {
        let is_before = |label| pc < self.constant(label);
        // Marking and updating go through the roots with the same code.
        let is_updating_roots = is_before("mark") && self.register("VISIT") == self.constant("update_root");
        self.inspector.collector_addresses().contains(&pc).then(|| match () {
            () if is_before("compact") && !is_updating_roots => Phase::Mark,
            () if is_before("forward") && !is_updating_roots => Phase::Plan,
            () if is_before("move.rib") => Phase::Update,
            () => Phase::Move,
        })
    }

    /// The rib that the address in a register lies in.
    fn rib_in(self, register: &str) -> u16 {
        self.rib_at(self.register(register))
    }

    /// On the classic board, three times a rib's number carries out of the word.
    fn rib_at(self, address: u16) -> u16 {
        let carry = if self.inspector.code.is_some() { 0x10000 } else { 0 };
        ((usize::from(address) + carry) / RIB_WORDS) as u16
    }

    fn by_marks(self, ribs: Range<u16>, unmarked: RibUse) -> impl Iterator<Item = RibUse> {
        let numbers = self.constant("RIB_NUMBERS");
        ribs.map(move |rib| {
            let word = self.fields(rib).map_or(0, |fields| fields[2]);
            let is_marked = if word < INTEGER { word >= numbers } else { !word < numbers };
            if is_marked { RibUse::Live } else { unmarked }
        })
    }

    fn by_gaps(self, ribs: Range<u16>) -> impl Iterator<Item = RibUse> {
        let mut gap_end = 0;
        ribs.map(move |rib| {
            if let Some([next_live, _, GAP]) = self.fields(rib).filter(|_| rib >= gap_end) {
                gap_end = self.rib_at(next_live);
            }
            if rib < gap_end { RibUse::Garbage } else { RibUse::Live }
        })
    }
}
