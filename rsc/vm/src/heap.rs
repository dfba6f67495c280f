//! The ribs, in one growing vector.
//!
//! Allocation never collects and never fails. The machine collects between instructions, when the
//! vector has passed a threshold, so no primitive has to protect the words that it is working on.

use super::bitmap::{Bitmap, GROUP};
use super::word::{Rib, Word, tag};

/// What an integer reads as when it is taken for a rib: no type, no instruction and no stack cell.
const NOT_A_RIB: Rib = [Word::integer(-1); 3];

#[derive(Clone)]
pub struct Heap {
    pub ribs: Vec<Rib>,
    /// The ribs that may lead to younger ones. It has bits only for those that are not young.
    pub(super) changed: Bitmap,
}

impl Heap {
    /// A heap of only `#f` and the other fixed ribs.
    pub fn new() -> Heap {
        Heap::of(vec![[Word::ZERO, Word::ZERO, tag::SINGLETON]; Word::FIXED_RIBS])
    }

    pub(super) fn of(ribs: Vec<Rib>) -> Heap {
        Heap { ribs, changed: Bitmap::default() }
    }

    /// Makes every rib old, and gives the place where the young will start. Changes to the first `permanent` ribs
    /// stay on record, since even a full collection does not look through those.
    pub(super) fn age(&mut self, permanent: usize) -> usize {
        self.ribs.resize(self.ribs.len().next_multiple_of(GROUP), NOT_A_RIB);
        self.changed.0.truncate(permanent / GROUP);
        self.changed.0.resize(self.ribs.len() / GROUP, 0);
        self.ribs.len()
    }

    #[inline(always)]
    pub fn allocate(&mut self, rib: Rib) -> Word {
        let place = Word(self.ribs.len() as u32);
        self.ribs.push(rib);
        place
    }

    #[inline(always)]
    pub fn cons(&mut self, car: Word, cdr: Word) -> Word {
        self.allocate([car, cdr, tag::PAIR])
    }

    /// Allocates only if the vector need not grow for it.
    #[inline(always)]
    pub fn allocate_in_place(&mut self, rib: Rib) -> Option<Word> {
        (self.ribs.len() != self.ribs.capacity()).then(|| self.allocate(rib))
    }

    #[inline(always)]
    pub fn has_room(&self, ribs: usize) -> bool {
        self.ribs.capacity() - self.ribs.len() >= ribs
    }

    /// Grows by an eighth at least, but does not double: a collection is near.
    pub fn make_room(&mut self, ribs: usize) {
        if !self.has_room(ribs) {
            self.ribs.reserve_exact(ribs + self.ribs.len() / 8);
        }
    }

    #[inline(always)]
    pub fn get(&self, word: Word) -> Option<&Rib> {
        self.ribs.get(word.index())
    }

    /// The fields of any word, so that a program that misuses the raw primitives cannot cause a panic.
    #[inline(always)]
    pub fn rib(&self, word: Word) -> Rib {
        *self.get(word).unwrap_or(&NOT_A_RIB)
    }

    /// Fields 0 and 1, if the word has this type.
    #[inline(always)]
    pub fn open(&self, word: Word, tag: Word) -> Option<(Word, Word)> {
        self.ribs.get(word.index()).filter(|rib| rib[2] == tag).map(|rib| (rib[0], rib[1]))
    }

    /// Does nothing to an integer.
    #[inline(always)]
    pub fn set(&mut self, word: Word, field: usize, value: Word) {
        if let Some(rib) = self.ribs.get_mut(word.index()) {
            rib[field] = value;
            self.changed.insert(word.index());
        }
    }

    /// What following field 1 so many times leads to.
    #[inline(always)]
    pub fn slot(&self, mut list: Word, count: usize) -> Option<Word> {
        for _ in 0..count {
            list = self.get(list)?[1];
        }
        Some(list)
    }

    /// Follows a list to what ends it, and counts its pairs. In a circular list that is a pair, met a second time.
    pub fn walk(&self, mut list: Word) -> (usize, Word) {
        // Brent's method: a landmark is left at each power of two.
        let (mut pairs, mut landmark) = (0_usize, list);
        while let Some((_, cdr)) = self.open(list, tag::PAIR) {
            (pairs, list) = (pairs + 1, cdr);
            if list == landmark {
                break;
            } else if pairs.is_power_of_two() {
                landmark = list;
            }
        }
        (pairs, list)
    }

    /// The elements of a proper list. `None` for anything else, a circular list included.
    pub fn elements(&self, mut list: Word) -> Option<Vec<Word>> {
        let (pairs, Word::NIL) = self.walk(list) else { return None };
        (0..pairs).map(|_| self.pop(&mut list)).collect()
    }

    /// A list that ends in `tail`.
    pub fn list(&mut self, elements: impl IntoIterator<Item = Word>, tail: Word) -> Word {
        let first = self.ribs.len();
        let cells = elements.into_iter().zip(first as u32 + 1..);
        self.ribs.extend(cells.map(|(element, next)| [element, Word(next), tag::PAIR]));
        match self.ribs[first..].last_mut() {
            Some(last) => last[1] = tail,
            None => return tail,
        }
        Word(first as u32)
    }

    /// A string or a vector that holds a list, as a literal does.
    pub fn sequence(&mut self, elements: impl IntoIterator<Item = Word>, tag: Word) -> Word {
        let before = self.ribs.len();
        let cells = self.list(elements, Word::NIL);
        self.allocate([cells, Word::integer((self.ribs.len() - before) as i32), tag])
    }

    pub fn string(&mut self, codes: impl IntoIterator<Item = u32>) -> Word {
        self.sequence(codes.into_iter().map(|code| Word::integer(code as i32)), tag::STRING)
    }

    /// The numbers in a list or an array of character codes, bytes or digits.
    pub fn codes(&self, contents: Word) -> Option<Vec<u32>> {
        let words =
            self.contents(contents).filter(|words| words.iter().all(|word| word.as_count().is_some()))?;
        Some(words.into_iter().map(|code| code.value() as u32).collect())
    }

    pub fn string_codes(&self, string: Word) -> Option<Vec<u32>> {
        self.codes(self.open(string, tag::STRING)?.0)
    }

    pub fn character(&mut self, code: u32) -> Word {
        self.allocate([Word::integer(code as i32), Word::ZERO, tag::CHARACTER])
    }
}

impl Default for Heap {
    fn default() -> Self {
        Heap::new()
    }
}
