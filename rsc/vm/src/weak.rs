//! What the machine knows of an object, but keeps outside the heap for as long as the object lives.

use std::any::Any;

use rustc_hash::FxHashMap;

use super::Machine;
use super::collector::Moves;
use super::word::{FIXNUM_LIMIT, Word, tag};

/// Values by rib. It does not keep the ribs alive.
pub struct WeakTable<T> {
    values: FxHashMap<Word, T>,
    /// The keys that have been added since the last collection.
    recent: Vec<Word>,
}

impl<T> Default for WeakTable<T> {
    fn default() -> Self {
        WeakTable { values: FxHashMap::default(), recent: Vec::new() }
    }
}

impl<T> WeakTable<T> {
    fn get_or_add(&mut self, rib: Word, value: impl FnOnce() -> T) -> &T {
        self.values.entry(rib).or_insert_with(|| {
            self.recent.push(rib);
            value()
        })
    }

    /// Follows the ribs that have moved, and gives the values of those that are gone.
    pub fn update(&mut self, moves: &Moves, is_full: bool) -> Vec<T> {
        let recent = std::mem::take(&mut self.recent);
        let entries: Vec<_> = match is_full {
            true => self.values.extract_if(|&rib, _| moves.follow(rib) != Some(rib)).collect(),
            false => recent.iter().filter_map(|rib| self.values.remove_entry(rib)).collect(),
        };
        let keep = |(rib, value)| match moves.follow(rib) {
            Some(rib) => self.values.insert(rib, value),
            None => Some(value),
        };
        entries.into_iter().filter_map(keep).collect()
    }
}

/// The hashes that objects have been given. An object's place is no hash, since it moves.
#[derive(Default)]
pub struct Identities {
    pub table: WeakTable<Word>,
    latest: u32,
}

impl Identities {
    pub fn hash(&mut self, object: Word) -> Word {
        /// 2^32 over the golden ratio, whose multiples are spread evenly.
        const STRIDE: u32 = 0x9E37_79B9;
        *self.table.get_or_add(object, || {
            self.latest = self.latest.wrapping_add(STRIDE);
            Word::integer((self.latest >> (u32::BITS - FIXNUM_LIMIT.ilog2())) as i32)
        })
    }
}

/// A value of the machine's owner.
pub type Opaque = Box<dyn Any + Send>;

impl Machine {
    /// An object that stands for the value, which is dropped when the object is collected.
    pub fn wrap(&mut self, value: Opaque) -> Word {
        let object = self.heap.allocate([Word::ZERO, Word::ZERO, tag::OPAQUE]);
        self.opaque.get_or_add(object, || value);
        object
    }

    pub fn wrapped(&mut self, object: Word) -> Option<&mut Opaque> {
        self.opaque.values.get_mut(&object)
    }

    /// Leaves the object empty.
    pub fn unwrap(&mut self, object: Word) -> Option<Opaque> {
        self.opaque.values.remove(&object)
    }
}
