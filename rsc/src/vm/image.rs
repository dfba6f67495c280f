//! A compiled program as a heap that is ready to run, and the bytes in which one is built into the crate.

use super::heap::Heap;
use super::word::Word;

#[derive(Clone)]
pub struct Image {
    pub heap: Heap,
    /// The first instruction.
    pub start: Word,
    /// The symbols that have names.
    pub symbols: Vec<Word>,
    /// The library's globals that Rust code may ask for by name.
    pub library: Vec<(String, Word)>,
}
