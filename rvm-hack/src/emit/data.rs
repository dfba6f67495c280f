//! Writes the data of a program for the classic board, as rows of slots. `asm/classic/data.asm` reads them.

use hack_assembler::{Console, Glyph};

use super::{Writer, comment, expression};
use crate::classic::ram;
use crate::link::symbol_bucket;
use crate::word::{self, BUCKET_COUNT, INTEGER, LAST_WORD};

const WORDS_IN_A_ROW_OF_IMAGES: usize = 31;

/// A word, and what to say of it.
type Datum = (String, String);

fn plain(word: impl ToString) -> Datum {
    (word.to_string(), String::new())
}

/// Three rows of five pixels to a word, from the top left down.
fn glyph_words(glyph: &Glyph) -> impl Iterator<Item = u16> {
    let row = |pixels: &u8| u16::from(pixels.reverse_bits() >> 2 & 0x1F);
    glyph.chunks_exact(3).map(move |rows| rows.iter().fold(0, |word, pixels| word << 5 | row(pixels)))
}

impl Writer<'_> {
    fn row(&mut self, data: &[Datum], end: &str) {
        for (place, (word, remark)) in data.iter().enumerate() {
            let datum = format!("datum {word}, {}", data.get(place + 1).map_or("0", |next| &next.0));
            let separator = if remark.is_empty() { "" } else { "    // " };
            self.line(&format!("    {datum}{separator}{remark}"));
        }
        self.line(&format!("    goto {end}"));
    }

    pub(super) fn data(&mut self) {
        self.rib_images();
        self.bucket_starts();
        self.text_rows();
        if self.linked.goal.has_font {
            self.title("The font");
            self.line("(font)");
            for (character, glyph) in Console::font() {
                let mut data: Vec<Datum> = glyph_words(glyph).map(plain).collect();
                data[0].1 = character.escape_default().to_string();
                self.row(&data, "read.done");
            }
        }
    }

    fn rib_images(&mut self) {
        let linked = self.linked;
        self.title("Its constants and then its symbols, for boot to build");
        self.line(&format!(".const CHARACTER_COUNT = {}", linked.graph.kept_ribs.len()));
        self.line(&format!(".const HEAP = RIBS + {}", linked.rib_numbers.iter().flatten().count()));
        self.line(&format!(".const SYMBOL_COUNT = {}\n.align 2\n(rib_images)", linked.symbol_order.len()));
        let mut data = Vec::new();
        for ram::Run { count, are_integers, field1_repeats, words } in ram::runs(linked) {
            let flags =
                (0..3).filter(|&field| are_integers[field]).map(|field| format!("+FIELD{field}_IS_INTEGER"));
            let flags: String = flags.chain(field1_repeats.then(|| "+FIELD1_REPEATS".into())).collect();
            data.push((format!("{count}{flags}"), "a run".into()));
            data.extend(words.into_iter().map(|word| plain(expression(linked, word))));
        }
        data.push(plain(0));
        data.chunks(WORDS_IN_A_ROW_OF_IMAGES).for_each(|row| self.row(row, "read.done"));
    }

    fn bucket_starts(&mut self) {
        let linked = self.linked;
        if linked.goal.has_symbol_table {
            let start = |bucket| {
                linked.symbol_order.partition_point(|&index| symbol_bucket(&linked.graph, index) < bucket)
            };
            self.line("(bucket_slots)\n.const bucket_starts = SIGN + bucket_slots / 2");
            let starts: Vec<Datum> =
                (0..=BUCKET_COUNT).map(|bucket| plain(format!("HEAP+{}", start(bucket)))).collect();
            self.row(&starts, "read.done");
        }
    }

    fn text_rows(&mut self) {
        let linked = self.linked;
        self.title("Its names and messages, two characters to a word");
        self.line("(packed_texts)\n.const TEXTS = INTEGER + SIGN + packed_texts / 2");
        let (mut row, mut offset) = (Vec::new(), 0);
        for &index in &linked.own_texts {
            // The linker has left a gap where a row is to end.
            if linked.text_offsets[index] > offset {
                self.row(&std::mem::take(&mut row), "read.text");
            }
            let (text, first) = (&linked.graph.texts[index], row.len());
            let stored = |word: u16| word & !INTEGER | if word & INTEGER == 0 { 0 } else { LAST_WORD };
            row.extend(
                word::pack(text).into_iter().flatten().map(|word| plain(format!("{:#06X}", stored(word)))),
            );
            row[first].1 = comment(text);
            offset = linked.text_offsets[index] + row.len() - first;
        }
        self.row(&row, "read.text");
        self.line("(packed_texts_end)");
    }
}
