//! What the machine knows of an object, but keeps outside the heap for as long as the object lives.

use std::any::Any;

use rustc_hash::FxHashMap;

use super::Machine;
use super::collector::{Marks, Moves};
use super::word::{Word, tag};

/// Values by rib. It does not keep the ribs alive.
pub struct WeakTable<T>(FxHashMap<Word, T>);

impl<T> Default for WeakTable<T> {
    fn default() -> Self {
        WeakTable(FxHashMap::default())
    }
}

impl<T> WeakTable<T> {
    pub fn take_unmarked(&mut self, marks: &Marks) -> Vec<T> {
        self.0.extract_if(|&rib, _| !marks.contains(rib)).map(|(_, value)| value).collect()
    }

    pub fn update(&mut self, moves: &Moves) {
        let moved: Vec<_> = self.0.extract_if(|&rib, _| moves.apply(rib) != rib).collect();
        self.0.extend(moved.into_iter().map(|(rib, value)| (moves.apply(rib), value)));
    }
}

/// The hashes that objects have been given, and how many. An object's place is no hash, since it moves.
#[derive(Default)]
pub struct Identities(pub WeakTable<Word>, u32);

impl Identities {
    pub fn hash(&mut self, object: Word) -> Word {
        /// 2^32 over the golden ratio, whose multiples are spread evenly.
        const STRIDE: u32 = 0x9E37_79B9;
        *self.0.0.entry(object).or_insert_with(|| {
            self.1 = self.1.wrapping_add(STRIDE);
            Word::integer((self.1 >> 3) as i32)
        })
    }
}

/// A value of the machine's owner.
pub type Opaque = Box<dyn Any + Send>;

impl Machine {
    /// An object that stands for the value, which is dropped when the object is collected.
    pub fn wrap(&mut self, value: Opaque) -> Word {
        let object = self.heap.allocate([Word::ZERO, Word::ZERO, tag::OPAQUE]);
        self.opaque.0.insert(object, value);
        object
    }

    pub fn wrapped(&mut self, object: Word) -> Option<&mut Opaque> {
        self.opaque.0.get_mut(&object)
    }

    /// Leaves the object empty.
    pub fn unwrap(&mut self, object: Word) -> Option<Opaque> {
        self.opaque.0.remove(&object)
    }
}
