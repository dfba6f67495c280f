//! Counts the heap's ribs as the collector would find them.

use super::{NEXT_RIB, PC, View};
use crate::word::{HEAP, STACK_BASE};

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
        let allocated = HEAP..self.word(NEXT_RIB).clamp(HEAP, STACK_BASE + 1);
        let stack = self.stack_cells();
        let is_root = |&symbol: &u16| {
            symbol < self.constant("FIRST_DYNAMIC")
                || self.fields(symbol).is_some_and(|symbol| symbol[0] != self.constant("UNBOUND"))
        };
        let mut waiting: Vec<u16> = self.symbols().filter(is_root).collect();
        waiting.extend(["ACC", "RIGHT", "HELD", "SAVED"].map(|name| self.register(name)));
        waiting.extend(stack.iter().flat_map(|cell| [cell[0], cell[2]]).chain([self.word(PC)]));

        let mut seen = vec![false; usize::from(STACK_BASE) + 1];
        while let Some(rib) = waiting.pop() {
            if allocated.contains(&rib) && !std::mem::replace(&mut seen[usize::from(rib)], true) {
                waiting.extend(self.fields(rib).into_iter().flatten());
            }
        }
        // Each live symbol that was made at run time also has a pair in its bucket.
        let made = self.symbols().filter(|&symbol| symbol >= self.constant("FIRST_DYNAMIC"));
        let bucket_pairs = made.filter(|&symbol| seen.get(usize::from(symbol)) == Some(&true)).count();
        let live = (seen.iter().filter(|&&seen| seen).count() + bucket_pairs).min(allocated.len());

        let total = usize::from(STACK_BASE + 1 - HEAP);
        let free = total.saturating_sub(allocated.len() + stack.len());
        HeapUse { total, live, garbage: allocated.len() - live, stack: stack.len(), free }
    }
}
