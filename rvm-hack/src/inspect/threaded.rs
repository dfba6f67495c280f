//! What the classic board keeps in its ROM, where memory does not show it: the instructions and the texts.

use std::collections::HashMap;
use std::ops::Range;

use hack_assembler::{Image, Instruction};

use super::{PC, View};
use crate::word::{INTEGER, LAST_WORD};

#[derive(Clone, Debug)]
pub struct Code {
    /// The addresses of the program's instructions.
    addresses: Range<u16>,
    first_text: u16,
    /// The words of the texts, as the flat board has them.
    texts: Vec<u16>,
}

impl Code {
    pub fn of(image: &Image, names: &HashMap<String, u16>) -> Option<Self> {
        let between = |first: &str, end: &str| Some(*names.get(first)?..*names.get(end)?);
        let slots = between("packed_texts", "packed_texts_end")?;
        let slots = image.words.get(slots.start.into()..slots.end.into())?.chunks_exact(2);
        // A slot adds to those that follow it, up to the jump that ends their row.
        let sums = slots.rev().scan(0_u16, |sum, slot| {
            *sum = if Instruction(slot[1]).jumps() { 0 } else { sum.wrapping_add(slot[0]) & !INTEGER };
            Some(if *sum & LAST_WORD == 0 { *sum } else { *sum ^ LAST_WORD | INTEGER })
        });
        let mut texts: Vec<u16> = sums.collect();
        texts.reverse();
        let first_text = names.get("TEXTS")? & !INTEGER;
        Some(Code { addresses: between("program_code", "program_code_end")?, first_text, texts })
    }
}

impl View<'_> {
    pub fn text_word(self, address: u16) -> u16 {
        let Some(code) = &self.inspector.code else { return self.word(address) };
        code.texts.get(usize::from(address.wrapping_sub(code.first_text))).copied().unwrap_or(0)
    }

    /// The instruction that is running.
    pub fn running(self) -> u16 {
        self.pc.and_then(|pc| self.threaded_at(pc)).unwrap_or_else(|| self.threaded_number(self.word(PC)))
    }

    /// The number that the debugging data has for what the machine knows by a slot. Any other word stays as it is.
    pub fn threaded_number(self, word: u16) -> u16 {
        word.checked_mul(2).and_then(|address| self.threaded_at(address)).unwrap_or(word)
    }

    fn threaded_at(self, address: u16) -> Option<u16> {
        self.inspector.code.as_ref().filter(|code| code.addresses.contains(&address))?;
        self.inspector.info.addresses.range(..=address).next_back().map(|(_, place)| place.0)
    }
}
