//! A mark and slide collector.
//!
//! Live ribs keep their order, so the ribs of an array stay together. A rib's new place is the
//! number of live ribs before it, which the marks give, so ribs need no forwarding field.
//!
//! A Ribbit closure points at the whole stack of its maker, continuations and all, though it only reads
//! the variables. Left at that, each element of a stream would keep the one before it alive. So a
//! continuation that only closures lead to is kept as a link in their chain, but cut from its caller.

use std::ops::Range;

use super::array::body_ribs;
use super::heap::Heap;
use super::word::{Word, tag};

/// One bit for each rib of a heap.
struct Bitmap(Vec<u64>);

impl Bitmap {
    #[inline(always)]
    fn contains(&self, word: Word) -> bool {
        self.0.get(word.index() / 64).is_some_and(|bits| bits >> (word.0 % 64) & 1 == 1)
    }

    /// Whether the word is a rib that was not there before.
    #[inline(always)]
    fn insert(&mut self, word: Word) -> bool {
        let Some(bits) = self.0.get_mut(word.index() / 64) else { return false };
        let before = *bits;
        *bits |= 1 << (word.0 % 64);
        *bits != before
    }

    fn insert_all(&mut self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let count = (64 - start % 64).min(end - start);
            self.0[start / 64] |= u64::MAX >> (64 - count) << (start % 64);
            start += count;
        }
    }
}

/// The ribs that are known to be live so far.
pub struct Marks {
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
    /// The first `permanent` ribs are taken to be live, as scanning them is far quicker than tracing them.
    pub fn new(heap: &Heap, permanent: usize) -> Marks {
        let bitmap = || Bitmap(vec![0; heap.ribs.len().div_ceil(64)]);
        let mut marks = Marks {
            whole: bitmap(),
            captured: bitmap(),
            bytes: bitmap(),
            continuations: Vec::new(),
            pending: Vec::new(),
        };
        let groups = permanent / 64;
        marks.whole.0[..groups].fill(u64::MAX);
        let fields = heap.ribs[..groups * 64].as_flattened().iter().copied();
        marks.trace(heap, fields.filter(|field| field.is_rib_from(groups as u32 * 64)));
        marks.trace(heap, (0..Word::FIXED_RIBS as u32).map(Word));
        marks
    }

    pub fn contains(&self, rib: Word) -> bool {
        self.whole.contains(rib)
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
        if self.whole.insert(word) {
            self.pending.push(word);
        }
    }

    fn mark_array(&mut self, heap: &Heap, first: usize, ribs: usize, kind: Word) {
        let body = first..heap.ribs.len().min(first + ribs);
        self.whole.insert_all(body.clone());
        if kind == Word::BYTES {
            self.bytes.insert_all(body);
        } else {
            heap.ribs[body].as_flattened().iter().for_each(|&element| self.mark(element));
        }
    }

    fn mark_variables(&mut self, heap: &Heap, mut stack: Word) {
        while !self.whole.contains(stack) && self.captured.insert(stack) {
            match heap.rib(stack) {
                [value, below, tag::PAIR] => {
                    self.mark(value);
                    stack = below;
                }
                [_, procedure, resume] if resume.is_rib() => {
                    self.continuations.push(stack);
                    self.mark(procedure);
                }
                _ => self.mark(stack),
            }
        }
    }

    /// Slides the marked ribs to the start of the heap, and drops the others.
    pub fn compact(self, heap: &mut Heap) -> Moves {
        for &continuation in self.continuations.iter().filter(|&&rib| !self.whole.contains(rib)) {
            heap.set(continuation, 0, Word::ZERO);
            heap.set(continuation, 2, Word::NIL);
        }
        let moves = Moves::new(self.whole.0.iter().zip(&self.captured.0).map(|(a, b)| a | b).collect());
        let mut kept = moves.settled as usize;
        for (group, &bytes) in
            heap.ribs[..kept].chunks_mut(64).zip(&self.bytes.0).filter(|(_, bytes)| **bytes != !0)
        {
            for (place, rib) in group.iter_mut().enumerate() {
                if rib.iter().any(|field| field.is_rib_from(moves.settled)) && bytes >> place & 1 == 0 {
                    *rib = rib.map(|field| moves.apply(field));
                }
            }
        }
        for (group, (&bits, &bytes)) in moves.bits.iter().zip(&self.bytes.0).enumerate().skip(kept / 64) {
            let mut remaining = bits;
            while remaining != 0 {
                let place = remaining.trailing_zeros();
                let rib = heap.ribs[group * 64 + place as usize];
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
    bits: Vec<u64>,
    /// How many ribs are live before each group of 64.
    live_before: Vec<u32>,
    /// The ribs below this index are all live, and stay where they are.
    settled: u32,
}

impl Moves {
    fn new(bits: Vec<u64>) -> Moves {
        let mut live = 0;
        let count = |group: &u64| {
            let before = live;
            live += group.count_ones();
            before
        };
        let live_before = bits.iter().map(count).collect();
        let settled = 64 * bits.iter().take_while(|&&group| group == u64::MAX).count() as u32;
        Moves { bits, live_before, settled }
    }

    /// The word that means after the collection what this one meant before it.
    #[inline(always)]
    pub fn apply(&self, word: Word) -> Word {
        if !word.is_rib_from(self.settled) {
            return word;
        }
        let group = word.index() / 64;
        let earlier = self.bits[group] & ((1 << (word.0 % 64)) - 1);
        Word(self.live_before[group] + earlier.count_ones())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_reachable_in_order_and_nothing_else() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut heap = Heap::new();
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

        let mut marks = Marks::new(&heap, 0);
        marks.trace(&heap, [array]);
        let array = marks.compact(&mut heap).apply(array);

        assert_eq!(heap.ribs.len(), Word::FIXED_RIBS + 1000 + (3 + 2000_usize.div_ceil(12)) + 3);
        let elements = heap.contents(array).unwrap();
        assert_eq!(heap.codes(elements[1]), Some((0..1000).rev().collect()));
        assert_eq!(heap.memory(heap.rib(heap.rib(elements[2])[0])[0], 2000), Some(&bytes[..]));
        assert_eq!(elements[3], array);
    }
}
