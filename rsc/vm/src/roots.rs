//! The ways into the heap from outside it, all of which the collector has to know and update.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use super::collector::Moves;
use super::word::Word;

/// The library's globals that Rust code needs: names, and the ribs whose field 0 they are.
pub struct Library(Vec<(String, Word)>);

impl Library {
    pub fn new(globals: Vec<(String, Word)>) -> Library {
        Library(globals)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|(known, _)| known == name)
    }

    pub fn at(&self, place: usize) -> Word {
        self.0[place].1
    }

    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.0.iter().map(|&(_, global)| global)
    }

    pub fn update(&mut self, moves: &Moves) {
        self.0.iter_mut().for_each(|(_, global)| *global = moves.apply(*global));
    }
}

/// A value that Rust code holds on to. It needs no borrow of its machine, and may outlive it.
#[derive(Clone, Debug)]
pub struct Root {
    machine: u64,
    word: Arc<AtomicU32>,
}

/// The machine's own share in each [`Root`]. Once that is the only one, the value is let go.
pub struct Roots {
    machine: u64,
    words: Vec<Arc<AtomicU32>>,
}

impl Default for Roots {
    fn default() -> Roots {
        static MACHINES: AtomicU64 = AtomicU64::new(0);
        Roots { machine: MACHINES.fetch_add(1, Relaxed), words: Vec::new() }
    }
}

impl Roots {
    pub fn hold(&mut self, word: Word) -> Root {
        if self.words.len() == self.words.capacity() {
            self.release_dropped();
            self.words.reserve(self.words.len());
        }
        let word = Arc::new(AtomicU32::new(word.0));
        self.words.push(word.clone());
        Root { machine: self.machine, word }
    }

    pub fn word(&self, root: &Root) -> Option<Word> {
        (root.machine == self.machine).then(|| Word(root.word.load(Relaxed)))
    }

    pub fn count(&self) -> usize {
        self.words.len()
    }

    fn release_dropped(&mut self) {
        self.words.retain(|word| Arc::strong_count(word) > 1);
    }

    pub fn words(&mut self) -> impl Iterator<Item = Word> {
        self.release_dropped();
        self.words.iter().map(|word| Word(word.load(Relaxed)))
    }

    pub fn update(&mut self, moves: &Moves) {
        for word in &self.words {
            word.store(moves.apply(Word(word.load(Relaxed))).0, Relaxed);
        }
    }
}
