//! The RIBN: a rib graph as a sequence of small codes, which the VM decodes when it starts.
//!
//! It is a symbol table and then the instructions, last first, and the whole may be compressed.

mod alphabet;
#[cfg(test)]
mod decode;
mod literals;
mod lzss;
mod ranges;
mod read;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;

use std::collections::HashMap;

pub use alphabet::Alphabet;
use ranges::{Census, Ranges};
pub use read::read;
pub use symbols::Leading;

use crate::{Graph, SymbolId};
use rsc_front::annotation::string_constant;
use rsc_front::ir::Constant;

/// How instructions become codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Fixed ranges of codes, and no shared tails.
    Original,
    /// Fixed ranges, with shared tails.
    Skip,
    /// Ranges sized to suit the program, with shared tails.
    Optimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    None,
    /// `compression/lzss/2b`: bytes above the base start a match.
    TwoByte,
    /// `compression/lzss/tag`: the rarest code starts a match.
    Tag,
}

#[derive(Clone, Debug)]
pub struct Format {
    pub encoding: Encoding,
    pub compression: Compression,
    pub alphabet: Alphabet,
}

/// An encoded program.
pub struct Ribn {
    pub codes: Vec<u8>,
    /// The number that each symbol got.
    pub numbers: HashMap<SymbolId, usize>,
    /// What the decoder must be told, as the values of features.
    pub features: Vec<(String, Constant)>,
    pub instructions: usize,
    /// The lengths, before compression, of the symbol table and of the whole.
    pub table_length: usize,
    pub plain_length: usize,
}

/// The base that leaves 70 byte values for the matches of [`Compression::TwoByte`].
const TWO_BYTE_BASE: usize = 186;

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Original, Self::Skip, Self::Optimal];

    pub fn name(self) -> &'static str {
        match self {
            Self::Original => "original",
            Self::Skip => "skip",
            Self::Optimal => "optimal",
        }
    }
}

impl Format {
    /// Every code is below this, but for those of a match.
    pub fn base(&self) -> usize {
        if self.compression == Compression::TwoByte { TWO_BYTE_BASE } else { self.alphabet.len() }
    }
}

/// Encodes a graph whose constants are built by code. `input` goes after it, code for code.
pub fn encode(graph: &Graph, leading: &Leading, format: &Format, input: &[u8]) -> Ribn {
    let base = format.base();
    let tokens = tokens::of_graph(graph, format.encoding != Encoding::Original);
    let table = symbols::Table::new(graph, leading, &tokens);
    let mut census = Census::default();
    tokens.for_each(|token| census.add(token.numbered(&table.numbers)));
    let ranges = match format.encoding {
        Encoding::Original => Ranges::original(),
        Encoding::Skip => Ranges::skip(),
        Encoding::Optimal => Ranges::optimal(&census, base),
    };

    let mut codes = table.encode(&format.alphabet, base);
    let table_length = codes.len();
    let starts = ranges.starts();
    tokens.for_each(|token| ranges.encode(token.numbered(&table.numbers), &starts, base, &mut codes));
    codes.extend(input);
    let plain_length = codes.len();

    let number = |value: usize| Constant::Fixnum(value as i32);
    let list = |values: &[usize]| Constant::list(values.iter().copied().map(number).collect(), Constant::Nil);
    let mut features = vec![
        ("encoding/ribn-base", number(base)),
        ("encoding/half-ribn-base", number(base / 2)),
        // Ribbit has these two names the wrong way round, and host files rely on it.
        ("encoding/optimal/start", list(&ranges.sizes)),
        ("encoding/optimal/sizes", list(&ranges.starts())),
        ("encoding/range-order", list(ranges.order)),
        (
            "encoding/range-sizes",
            list(&ranges.order.iter().map(|&range| ranges.sizes[range]).collect::<Vec<_>>()),
        ),
    ];
    match format.compression {
        Compression::None => {}
        Compression::TwoByte => {
            let size_base;
            (codes, size_base) = lzss::two_byte(&codes, base);
            features.extend([
                ("compression/lzss/2b/byte-base", number(256)),
                ("compression/lzss/2b/size-base", number(size_base)),
                ("compression/lzss/2b/ribn-base", number(base)),
                ("compression/lzss/2b/ribn-size", number(plain_length)),
                ("compression/lzss/2b/compressed-ribn-size", number(codes.len())),
            ]);
        }
        Compression::Tag => {
            // The tag goes into the host's source between quotes of any kind.
            let quotable = |code: u8| !"'`$".contains(format.alphabet.character(code));
            let tag;
            (codes, tag) = lzss::tagged(&codes, base, quotable);
            let character = format.alphabet.character(tag);
            features.extend([
                ("compression/lzss/tag-as-code", number(tag.into())),
                ("compression/lzss/tag-as-byte", number(character as usize)),
                ("compression/lzss/tag-as-string", string_constant(&character.to_string())),
            ]);
        }
    }
    let features = features.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
    Ribn { codes, numbers: table.numbers, features, instructions: census.total, table_length, plain_length }
}

/// Writes the last `digits` digits of `value` in radix `half`, with `half` added to all but the last.
fn write_digits(value: usize, digits: u32, half: usize, codes: &mut Vec<u8>) {
    for place in (0..digits).rev() {
        let digit = value / half.pow(place) % half;
        codes.push((digit + if place > 0 { half } else { 0 }) as u8);
    }
}

/// The fewest digits, at least one, that leave of `value` a seed below `seeds`.
fn digits_after_seed(value: usize, seeds: usize, half: usize) -> u32 {
    (value / seeds).max(1).ilog(half) + 1
}

fn write_integer(value: usize, half: usize, codes: &mut Vec<u8>) {
    write_digits(value, digits_after_seed(value, 1, half), half, codes);
}
