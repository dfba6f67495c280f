//! A mark and slide collector, of two generations.
//!
//! Live ribs keep their order, so the ribs of an array stay together. A rib's new place is the
//! number of live ribs before it, which the marks give, so ribs need no forwarding field.
//!
//! ```text
//! | permanent: the image | old: has survived a collection | young |
//! ```
//!
//! Every push makes a rib, so most ribs die at once, and most collections look only at the young. An older rib can
//! lead to a young one only if it has been changed, and the heap notes which have been.
//!
//! A Ribbit closure points at the whole stack of its maker, continuations and all, though it only reads
//! the variables. Left at that, each element of a stream would keep the one before it alive. So a
//! continuation that only closures lead to is kept as a link in their chain, but cut from its caller.

use super::array::body_ribs;
use super::bitmap::{Bitmap, GROUP};
use super::heap::Heap;
use super::word::{Word, tag};

/// The ribs that are known to be live so far. Those before `base` are all taken to be, and the bitmaps start there.
pub struct Marks {
    base: usize,
    /// The ribs before `base` that have been changed.
    changed: Vec<usize>,
    /// Those whose three fields are all live.
    whole: Bitmap,
    /// Those in the stack that a closure has captured, and the continuations among them.
    captured: Bitmap,
    continuations: Vec<Word>,
    /// Those that hold an array's bytes, which are no words.
    bytes: Bitmap,
    /// Marked in `whole`, but not yet looked into.
    pending: Vec<Word>,
}

impl Marks {
    /// Starts a collection of the ribs from `base` on, which is where a generation starts.
    pub fn new(heap: &Heap, base: usize) -> Marks {
        let bitmap = || Bitmap::new(heap.ribs.len() - base);
        let changed: Vec<usize> = heap.changed.members_below(base).collect();
        let roots: Vec<Word> = changed.iter().flat_map(|&rib| heap.ribs[rib]).collect();
        let (whole, captured, bytes) = (bitmap(), bitmap(), bitmap());
        let mut marks =
            Marks { base, changed, whole, captured, bytes, continuations: Vec::new(), pending: Vec::new() };
        marks.trace(heap, roots);
        marks
    }

    /// A word's place in the bitmaps. That of an integer or an older rib is past their end.
    #[inline(always)]
    fn place(&self, word: Word) -> usize {
        word.index().wrapping_sub(self.base)
    }

    /// Marks everything that the roots lead to.
    pub fn trace(&mut self, heap: &Heap, roots: impl IntoIterator<Item = Word>) {
        roots.into_iter().for_each(|root| self.mark(root));
        while let Some(rib) = self.pending.pop() {
            let [first, second, third] = heap.rib(rib);
            if third == tag::PROCEDURE && first.is_rib() {
                self.mark_variables(heap, second);
            } else if let Some((length, kind)) = heap.header(rib) {
                self.mark_array(heap, rib.index() + 1, body_ribs(length, kind), kind);
            } else {
                self.mark(third);
                self.mark(second);
            }
            // Field 0 goes last and so is visited first: a long list then needs no long stack.
            self.mark(first);
        }
    }

    #[inline(always)]
    fn mark(&mut self, word: Word) {
        if self.whole.insert(self.place(word)) {
            self.pending.push(word);
        }
    }

    fn mark_array(&mut self, heap: &Heap, first: usize, ribs: usize, kind: Word) {
        let end = heap.ribs.len().min(first + ribs);
        self.whole.insert_all(first - self.base..end - self.base);
        if kind == Word::BYTES {
            self.bytes.insert_all(first - self.base..end - self.base);
        } else {
            heap.ribs[first..end].as_flattened().iter().for_each(|&element| self.mark(element));
        }
    }

    fn mark_variables(&mut self, heap: &Heap, mut stack: Word) {
        while !self.whole.contains(self.place(stack)) && self.captured.insert(self.place(stack)) {
            match heap.rib(stack) {
                [value, below, tag::PAIR] => {
                    self.mark(value);
                    stack = below;
                }
                [_, procedure, resume] if resume.is_rib() && heap.header(stack).is_none() => {
                    self.continuations.push(stack);
                    self.mark(procedure);
                }
                _ => self.mark(stack),
            }
        }
    }

    /// Slides the marked ribs down to `base`, and drops the others.
    pub fn compact(self, heap: &mut Heap) -> Moves {
        for &continuation in self.continuations.iter().filter(|&&rib| !self.whole.contains(self.place(rib))) {
            heap.set(continuation, 0, Word::ZERO);
            heap.set(continuation, 2, Word::NIL);
        }
        let moves =
            Moves::new(self.base, self.whole.0.iter().zip(&self.captured.0).map(|(a, b)| a | b).collect());
        for &rib in &self.changed {
            heap.ribs[rib] = heap.ribs[rib].map(|field| moves.apply(field));
        }
        let mut kept = self.base;
        for (group, (&live, &bytes)) in moves.live.iter().zip(&self.bytes.0).enumerate() {
            let first = self.base + group * GROUP;
            if bytes == u64::MAX {
                heap.ribs.copy_within(first..first + GROUP, kept);
                kept += GROUP;
                continue;
            }
            let mut remaining = live;
            while remaining != 0 {
                let place = remaining.trailing_zeros();
                let rib = heap.ribs[first + place as usize];
                heap.ribs[kept] =
                    if bytes >> place & 1 == 1 { rib } else { rib.map(|field| moves.apply(field)) };
                kept += 1;
                remaining &= remaining - 1;
            }
        }
        heap.ribs.truncate(kept);
        moves
    }
}

/// Where each live rib went.
pub struct Moves {
    base: usize,
    live: Vec<u64>,
    /// The new place of the first live rib in each group.
    starts: Vec<u32>,
    /// The ribs below this index are all live, and stay where they are.
    settled: u32,
}

impl Moves {
    fn new(base: usize, live: Vec<u64>) -> Moves {
        let mut next = base as u32;
        let start = |group: &u64| {
            let start = next;
            next += group.count_ones();
            start
        };
        let starts = live.iter().map(start).collect();
        let settled = base + GROUP * live.iter().take_while(|&&group| group == u64::MAX).count();
        Moves { base, live, starts, settled: settled as u32 }
    }

    /// The word that means after the collection what this one meant before it.
    #[inline(always)]
    pub fn apply(&self, word: Word) -> Word {
        if !word.is_rib_from(self.settled) {
            return word;
        }
        let group = (word.index() - self.base) / GROUP;
        let earlier = self.live[group] & ((1 << (word.index() % GROUP)) - 1);
        Word(self.starts[group] + earlier.count_ones())
    }

    /// The same, or `None` for a rib that was not live.
    pub fn follow(&self, word: Word) -> Option<Word> {
        let is_live = || self.live[(word.index() - self.base) / GROUP] >> (word.index() % GROUP) & 1 == 1;
        (!word.is_rib_from(self.settled) || is_live()).then(|| self.apply(word))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_reachable_in_order_and_nothing_else() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut heap = Heap::new();
        let permanent = heap.age(0);
        let mut list = Word::NIL;
        for number in 0..1000 {
            for _ in 0..random.usize(..4) {
                heap.cons(list, list);
            }
            list = heap.cons(Word::integer(number), list);
        }
        // These bytes would be changed if they were taken for the places of ribs.
        let bytes = [200, 0, 0, 0].repeat(500);
        let (bytevector, array) = (heap.bytevector(&bytes), heap.array(4, list, Word::VALUES));
        heap.set_element(array, Word::integer(2), bytevector);
        heap.set_element(array, Word::integer(3), array);

        let mut marks = Marks::new(&heap, permanent);
        marks.trace(&heap, [array]);
        let array = marks.compact(&mut heap).apply(array);

        assert_eq!(heap.ribs.len(), permanent + 1000 + (3 + 2000_usize.div_ceil(12)) + 3);
        let elements = heap.contents(array).unwrap();
        assert_eq!(heap.codes(elements[1]), Some((0..1000).rev().collect()));
        assert_eq!(heap.memory(heap.rib(heap.rib(elements[2])[0])[0], 2000), Some(&bytes[..]));
        assert_eq!(elements[3], array);
    }

    #[test]
    fn an_old_rib_keeps_what_is_stored_in_it() {
        let mut heap = Heap::new();
        let (pair, array) = (heap.cons(Word::NIL, Word::NIL), heap.array(500, Word::NIL, Word::VALUES));
        let old = heap.age(0);
        let [_, first, _, second] = [1, 2, 3, 4].map(|number| heap.cons(Word::integer(number), Word::NIL));
        heap.set(pair, 1, first);
        heap.set_element(array, Word::integer(400), second);

        Marks::new(&heap, old).compact(&mut heap);

        assert_eq!(heap.ribs.len(), old + 2);
        assert_eq!(heap.codes(heap.rib(pair)[1]), Some(vec![2]));
        assert_eq!(heap.codes(heap.element(array, Word::integer(400)).unwrap()), Some(vec![4]));
    }
}
