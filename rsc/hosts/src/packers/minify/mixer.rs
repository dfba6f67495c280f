//! Packs a script for Node by context mixing. `hosts/js/unpack.js` undoes it, and must compute exactly the same.
//!
//! Each of a character's seven bits is predicted from several contexts, which are picks of the characters before it.
//! A context counts the zeros and ones that followed it. The logarithms of those ratios are mixed, with weights
//! that are learnt on the way, into the chance of a one, and rANS codes the bit by that chance.

use std::collections::HashMap;

use super::{Language, minify};
use crate::packers::rans::{Coder, Prediction};

const UNPACKER: &str = include_str!("../../../js/unpack.js");

/// What Node gives to a module, and a function does not see by itself.
const MODULE_NAMES: [&str; 5] = ["require", "module", "exports", "__filename", "__dirname"];

/// Each digit says how far back a character of the context is.
const CONTEXTS: [&str; 11] = ["", "1", "2", "3", "12", "13", "23", "24", "15", "123", "134"];
const FIRST_WEIGHT: f64 = 0.2;
const LEARNING_RATE: f64 = 0.006;
/// What is left of the count of zeros when a one comes, and the reverse.
const DECAY: f64 = 0.3;

/// A digit is any byte but the star, which could end the comment that holds them.
const CODER: Coder = Coder { precision: 1 << 12, least_state: 1 << 17, radix: 255 };
const DISGUISE: u8 = CODER.radix as u8 ^ b'*';

/// A larger script would take minutes to start, and gigabytes to pack.
const LARGEST_SCRIPT: usize = 256 << 10;

/// A script that unpacks and runs this one, or this one if that is no shorter, or it is too large or not ASCII.
///
/// It reads its own file, because a string in the script could hold only seven bits in a byte.
pub fn self_extracting(script: String) -> Vec<u8> {
    // The unpacker stops when it has the last character, which it takes to be true.
    if script.len() > LARGEST_SCRIPT || !script.is_ascii() || script.is_empty() || script.ends_with('\0') {
        return script.into_bytes();
    }
    let unpacker = UNPACKER.replace("LAST = 0", &format!("LAST = {}", script.len() - 1));
    let names: Vec<&str> = MODULE_NAMES.into_iter().filter(|name| script.contains(name)).collect();
    let unpacker = minify(&unpacker, &UNPACKER.replace("MODULE_NAMES", ""), Language::JavaScript)
        .replace("CONTEXTS", &CONTEXTS.join(","))
        .replace("MODULE_NAMES", &names.join(","));
    let digits: Vec<u8> =
        CODER.code(&predict(script.as_bytes())).iter().map(|digit| digit ^ DISGUISE).collect();
    let packed = [unpacker.trim_end_matches(';').as_bytes(), b"/*", &digits, b"*/"].concat();
    if packed.len() < script.len() { packed } else { script.into_bytes() }
}

fn predict(text: &[u8]) -> Vec<Prediction> {
    let mut slots: HashMap<(usize, Vec<Option<u8>>), usize> = HashMap::new();
    let mut tables: Vec<Vec<(usize, [f64; 2])>> = Vec::new();
    let mut weights = [FIRST_WEIGHT; 2 * CONTEXTS.len()];
    let mut predictions = Vec::new();
    for (position, &character) in text.iter().enumerate() {
        let earlier = |back: u8| position.checked_sub(usize::from(back - b'0')).map(|index| text[index]);
        let chosen: [usize; CONTEXTS.len()] = std::array::from_fn(|context| {
            *slots.entry((context, CONTEXTS[context].bytes().map(earlier).collect())).or_insert_with(|| {
                tables.push(Vec::new());
                tables.len() - 1
            })
        });
        for place in (0..7).rev() {
            let partial = (usize::from(character) | 128) >> (place + 1);
            let bit = usize::from(character >> place & 1);
            let opinions: [(usize, f64); CONTEXTS.len()] = std::array::from_fn(|context| {
                let counts = counts_after(partial, &mut tables[chosen[context]]);
                // A context that has only ever seen one kind of bit deserves a weight of its own.
                let weight = 2 * context + usize::from(counts[0] * counts[1] == 0.0);
                let opinion = ((counts[1] + 1.0) / (counts[0] + 1.0)).ln();
                counts[bit] += 1.0;
                counts[1 - bit] *= DECAY;
                (weight, opinion)
            });
            let against =
                opinions.iter().fold(0.0, |sum, &(weight, opinion)| sum - opinion * weights[weight]);
            let chance = 1.0 / (1.0 + f64::exp(against));
            predictions.push((bit == 1, (chance * f64::from(CODER.precision - 1)) as u32 | 1));
            for (weight, opinion) in opinions {
                weights[weight] += opinion * (bit as f64 - chance) * LEARNING_RATE;
            }
        }
    }
    predictions
}

fn counts_after(partial: usize, table: &mut Vec<(usize, [f64; 2])>) -> &mut [f64; 2] {
    let index = table.iter().position(|&(known, _)| known == partial).unwrap_or_else(|| {
        table.push((partial, [0.0; 2]));
        table.len() - 1
    });
    &mut table[index].1
}
