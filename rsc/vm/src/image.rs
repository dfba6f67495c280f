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
    /// Whether the library leaves arithmetic past the fixnums to the machine.
    pub has_bignums: bool,
}

impl Image {
    /// Little-endian words: the start and the flag, then the ribs, the symbols and the library, each after its count.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut words = vec![self.start.0, self.has_bignums.into(), self.heap.ribs.len() as u32];
        words.extend(self.heap.ribs.as_flattened().iter().map(|word| word.0));
        words.push(self.symbols.len() as u32);
        words.extend(self.symbols.iter().map(|word| word.0));
        words.push(self.library.len() as u32);
        for (name, global) in &self.library {
            words.extend([global.0, name.len() as u32]);
            words.extend(name.bytes().map(u32::from));
        }
        words.into_iter().flat_map(u32::to_le_bytes).collect()
    }

    /// The reverse of [`Self::to_bytes`].
    pub fn from_bytes(bytes: &[u8]) -> Image {
        let mut words = bytes.as_chunks().0.iter().map(|&four| u32::from_le_bytes(four));
        let mut next = || words.next().unwrap_or(0);
        let (start, has_bignums) = (Word(next()), next() == 1);
        let ribs: Vec<_> = (0..next()).map(|_| [Word(next()), Word(next()), Word(next())]).collect();
        let symbols = (0..next()).map(|_| Word(next())).collect();
        let library = (0..next()).map(|_| {
            let global = Word(next());
            ((0..next()).map(|_| char::from(next() as u8)).collect(), global)
        });
        Image { library: library.collect(), heap: Heap::of(ribs), start, symbols, has_bignums }
    }
}
