//! Tells which packed instruction a rib in the heap was made from.
//!
//! The collector moves unpacked code and drops parts of it, and the machine keeps no record. But all that an
//! instruction leads to is alive, and that is seldom the same for two instructions.

use std::collections::HashSet;

use super::View;
use crate::debug_info::PackedField;

impl View<'_> {
    /// The fields of a packed instruction, by its number in the debugging data.
    pub fn packed_fields(self, number: u16) -> Option<[u16; 3]> {
        let (handler, fields) = self.inspector.info.packed.get(&number)?;
        let [operand, next] = fields.map(|(PackedField::Word(word) | PackedField::Instruction(word))| word);
        Some([*handler, operand, next])
    }

    pub fn is_unpacked(self, rib: u16) -> bool {
        self.steps(rib).is_some() && !self.candidates(rib).is_empty()
    }

    fn candidates(&self, rib: u16) -> &[u16] {
        let by_handler = &self.inspector.info.packed_by_handler;
        self.fields(rib).and_then(|fields| by_handler.get(&fields[0])).map_or(&[], Vec::as_slice)
    }

    /// The number that the debugging data has for an instruction. That is its own, unless it was unpacked or is threaded.
    pub fn original(self, rib: u16) -> u16 {
        let mut found = self.candidates(rib).iter().filter(|&&number| self.is_copy(rib, number));
        match (found.next(), found.next()) {
            (Some(&only), None) => only,
            _ => self.threaded_number(rib),
        }
    }

    fn is_copy(self, rib: u16, number: u16) -> bool {
        let (mut waiting, mut seen) = (vec![(rib, number)], HashSet::new());
        while let Some((rib, number)) = waiting.pop() {
            let packed = self.inspector.info.packed.get(&number);
            let (Some([handler, operand, next]), Some(packed)) = (self.fields(rib), packed) else {
                return false;
            };
            let matches = |(word, field)| match field {
                PackedField::Word(expected) => word == expected,
                PackedField::Instruction(number) => {
                    waiting.extend(seen.insert(number).then_some((word, number)));
                    true
                }
            };
            if handler != packed.0 || ![operand, next].into_iter().zip(packed.1).all(matches) {
                return false;
            }
        }
        true
    }
}
