//! Links a program for the classic board, where instructions and data are all code. `asm/classic/` has the formats.

pub mod inline;
mod layout;
pub mod ram;
pub mod stubs;

pub use layout::{Ending, Layout, code_label};

use crate::graph::{Graph, Value};
use crate::link::Linked;

/// The words of ROM in a slot, which holds a jump to a handler or one word of data.
pub const SLOT_WORDS: usize = 2;

/// The ROM that so many words of data take, with the slots that end their rows.
pub fn data_words(words: usize) -> usize {
    SLOT_WORDS * (words + words / 16)
}

/// About the ROM that all of a program's data takes.
fn all_data_words(graph: &Graph, live_ribs: &[bool]) -> usize {
    let ribs = live_ribs.iter().filter(|&&live| live).count() - graph.kept_ribs.len() + graph.symbols.len();
    data_words(2 * ribs + graph.texts.iter().map(|text| text.len().div_ceil(2)).sum::<usize>())
}

impl Linked {
    /// The place in [`Linked::code`] of the instruction that a fused one has for its operand or its next.
    pub(crate) fn target(&self, value: Option<Value>) -> Option<usize> {
        if let Some(Value::Code(code)) = value { Some(self.code_numbers[code.0 as usize]) } else { None }
    }

    pub(crate) fn next_of(&self, index: usize) -> Option<usize> {
        self.target(self.code[index].fused.next.map(Value::Code))
    }
}
