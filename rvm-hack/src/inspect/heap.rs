//! Counts the heap's ribs as the collector would find them.

use std::ops::Range;

use super::{NEXT_RIB, PC, View};

/// The heap's ribs, by use. `live`, `garbage`, `stack` and `free` add up to `total`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeapUse {
    /// All of them.
    pub total: usize,
    /// Those that the program can reach, with the symbols but not the stack.
    pub live: usize,
    /// Those that the next collection will free.
    pub garbage: usize,
    /// The stack's cells.
    pub stack: usize,
    /// Those that are not allocated.
    pub free: usize,
}

impl View<'_> {
    pub fn heap(self) -> HeapUse {
        let (allocated, stack) = (self.allocated().len(), self.stack_cells().len());
        let live = self.reachable().iter().filter(|&&is_reached| is_reached).count();
        let total = self.heap_ribs().len();
        HeapUse {
            total,
            live,
            garbage: allocated - live,
            stack,
            free: total.saturating_sub(allocated + stack),
        }
    }

    pub fn allocated(self) -> Range<u16> {
        let all = self.heap_ribs();
        all.start..self.word(NEXT_RIB).clamp(all.start, all.end)
    }

    /// For each rib's number, whether it is allocated and live.
    pub fn reachable(self) -> Vec<bool> {
        let allocated = self.allocated();
        let is_root = |&symbol: &u16| {
            symbol < self.constant("FIRST_DYNAMIC")
                || self.fields(symbol).is_some_and(|symbol| symbol[0] != self.constant("UNBOUND"))
        };
        let mut waiting: Vec<u16> = self.symbols().filter(is_root).collect();
        waiting.extend(["ACC", "RIGHT", "HELD", "SAVED"].map(|name| self.register(name)));
        waiting.extend(self.stack_cells().iter().flat_map(|cell| [cell[0], cell[2]]).chain([self.word(PC)]));

        let mut seen = vec![false; usize::from(self.heap_ribs().end)];
        while let Some(rib) = waiting.pop() {
            if allocated.contains(&rib) && !std::mem::replace(&mut seen[usize::from(rib)], true) {
                waiting.extend(self.fields(rib).into_iter().flatten());
            }
        }
        // Each live symbol that was made at run time also has a pair in its bucket.
        for bucket in self.buckets() {
            let pairs = std::iter::successors(Some(bucket), |&pair| Some(self.fields(pair)?[1]));
            for pair in pairs.take_while(|pair| allocated.contains(pair)).take(allocated.len()) {
                let symbol = self.fields(pair).map_or(0, |fields| fields[0]);
                seen[usize::from(pair)] |= seen.get(usize::from(symbol)) == Some(&true);
            }
        }
        seen
    }
}
