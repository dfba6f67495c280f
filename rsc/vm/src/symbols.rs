//! The symbols by name. A full collection forgets one that has no value, and that nothing refers to.

use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashMap;

use super::collector::Moves;
use super::heap::Heap;
use super::word::{Word, tag};

#[derive(Default)]
pub struct Symbols {
    /// The oldest is first.
    entries: Vec<Entry>,
    /// How many of those have been through a collection.
    old: usize,
    /// For each hash of a name, the newest entry that has it.
    newest: FxHashMap<u32, u32>,
    /// Its key is secret, so that no program can choose names that all have one hash.
    hasher: RandomState,
}

struct Entry {
    symbol: Word,
    hash: u32,
    /// The next older entry with the same hash.
    older: Option<u32>,
}

impl Symbols {
    pub fn new(heap: &Heap, symbols: Vec<Word>) -> Symbols {
        let mut table = Symbols::default();
        table.newest.reserve(symbols.len());
        let mut name = Vec::new();
        for symbol in symbols {
            // The names of an image are lists.
            let mut cells = heap.rib(heap.rib(symbol)[1])[0];
            name.clear();
            while let Some((code, rest)) = heap.open(cells, tag::PAIR) {
                name.push(code.value() as u32);
                cells = rest;
            }
            table.add(symbol, table.hash(&name));
        }
        table.old = table.entries.len();
        table
    }

    fn hash(&self, name: &[u32]) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    fn add(&mut self, symbol: Word, hash: u32) {
        let older = self.newest.insert(hash, self.entries.len() as u32);
        self.entries.push(Entry { symbol, hash, older });
    }

    /// A new symbol's name holds an array of this `kind`, or with none a list.
    pub fn intern(&mut self, heap: &mut Heap, name: Vec<u32>, kind: Option<Word>) -> Word {
        let (hash, entry) = (self.hash(&name), |place: u32| &self.entries[place as usize]);
        let mut alike =
            std::iter::successors(self.newest.get(&hash).copied().map(entry), |newer| newer.older.map(entry));
        if let Some(found) =
            alike.find(|entry| heap.string_codes(heap.rib(entry.symbol)[1]).as_ref() == Some(&name))
        {
            return found.symbol;
        }
        let name = match kind {
            Some(kind) => heap.packed_string(name.iter().copied(), kind),
            None => heap.string(name),
        };
        let symbol = heap.allocate([Word::UNBOUND, name, tag::SYMBOL]);
        self.add(symbol, hash);
        symbol
    }

    /// The oldest is first.
    pub fn all(&self) -> impl ExactSizeIterator<Item = Word> {
        self.entries.iter().map(|entry| entry.symbol)
    }

    /// Those that a collection must keep.
    pub fn roots(&self, heap: &Heap, is_full: bool) -> impl Iterator<Item = Word> {
        let candidates = self.entries[if is_full { 0 } else { self.old }..].iter().map(|entry| entry.symbol);
        candidates.filter(move |&symbol| !is_full || heap.rib(symbol)[0] != Word::UNBOUND)
    }

    pub fn update(&mut self, moves: &Moves, is_full: bool) {
        if is_full && self.all().any(|symbol| moves.follow(symbol).is_none()) {
            self.newest.clear();
            for Entry { symbol, hash, .. } in std::mem::take(&mut self.entries) {
                moves.follow(symbol).into_iter().for_each(|symbol| self.add(symbol, hash));
            }
        } else {
            let moved = &mut self.entries[if is_full { 0 } else { self.old }..];
            moved.iter_mut().for_each(|entry| entry.symbol = moves.apply(entry.symbol));
        }
        self.old = self.entries.len();
    }
}
