//! Writes the packed units and their tables, as `asm/unpack.asm` reads them.

use std::collections::BTreeMap;

use super::{Writer, comment, handler_label, operand};
use crate::pack::{Entry, Field, Token, TokenOperand};

const BYTES_IN_A_LINE: usize = 24;

/// The label of the token with this place in its table.
pub fn token_label(number: usize) -> String {
    format!("token.{number}")
}

impl Writer<'_> {
    pub(super) fn tokens(&mut self) {
        let linked = self.linked;
        let Some(packing) = &linked.packing else { return };
        self.title("The tokens of the packed instructions, whose addresses go into ribs in the heap");
        self.line("(tokens)");
        let mut numbers = 0..;
        for group in &packing.tokens.groups {
            self.line(&format!("    #{} * TOKEN_WORDS", group.len()));
            for (token, number) in group.iter().zip(&mut numbers) {
                let handler = token.handler.map_or("0".into(), |index| handler_label(linked, index));
                let table = match token.operand {
                    TokenOperand::None => String::from("NO_OPERAND"),
                    TokenOperand::Later => "LATER".into(),
                    TokenOperand::Coded(name) => format!("table.{name}"),
                } + if token.is_last { " + LAST" } else { "" };
                let followers = if packing.followers.contains_key(token) {
                    format!("after.{number}")
                } else {
                    "0".into()
                };
                self.line(&format!(
                    "({})\n    goto {handler}\n    #{table}, {followers}",
                    token_label(number)
                ));
            }
        }
        self.line("(tokens_end)\n.assert tokens_end <= HEAP, \"the collector would take a token for a rib\"");
        self.line(&format!(".const UNIT_COUNT = {}\n(unit_starts)", packing.units.len()));
        let mut start = 0;
        for unit in &packing.units {
            let word = format!("units+{}{}", start / 2, if start % 2 == 1 { " + LOW_BYTE" } else { "" });
            self.words(&[word], &comment(linked.unit_place(unit).1.as_bytes()));
            start += unit.bytes.len();
        }
    }

    fn table<Entry: Copy>(
        &mut self,
        label: &str,
        groups: &[Vec<Entry>],
        mut word: impl FnMut(Entry) -> String,
    ) {
        self.line(&format!("({label})"));
        for (group, length) in groups.iter().zip(1..) {
            let words =
                std::iter::once(group.len().to_string()).chain(group.iter().map(|&entry| word(entry)));
            self.words(&words.collect::<Vec<_>>(), &format!("of length {length}"));
        }
    }

    pub(super) fn units(&mut self) {
        let linked = self.linked;
        let Some(packing) = &linked.packing else { return };
        self.title("The codes of its packed instructions");
        let numbers: BTreeMap<Token, usize> = packing.tokens.groups.concat().into_iter().zip(0..).collect();
        for (before, followers) in &packing.followers {
            let entry = |token: Option<Token>| token.map_or("0".into(), |token| token_label(numbers[&token]));
            self.table(&format!("after.{}", numbers[before]), &followers.groups, entry);
        }
        let mut escapes = Vec::new();
        for (name, table) in &packing.tables {
            self.table(&format!("table.{name}"), &table.huffman.groups, |entry| match entry {
                Entry::Field(Field::Value(value)) => operand(linked, value),
                Entry::Field(Field::Distance(distance)) => distance.to_string(),
                Entry::Escape(base) => {
                    let (least, bits) = table.escapes[base];
                    escapes.push(format!("plain_bits_end - {bits}"));
                    escapes.push(format!("{base} + ({least}) - plain_bits_end"));
                    format!("ESCAPE+{}", escapes.len() - 2)
                }
            });
        }
        self.line("(escapes)");
        escapes.chunks(2).for_each(|escape| self.line(&format!("    #{}", escape.join(", "))));

        self.title("Its packed units");
        self.line("(units)");
        let bytes: Vec<u8> = packing.units.iter().flat_map(|unit| unit.bytes.iter().copied()).collect();
        for row in bytes.chunks(BYTES_IN_A_LINE) {
            let word = |pair: &[u8]| format!("0x{:02X}{:02X}", pair[0], pair.get(1).unwrap_or(&0));
            self.line(&format!("    #{}", row.chunks(2).map(word).collect::<Vec<_>>().join(", ")));
        }
    }
}
