//! Packs an executable's image by context mixing. `hosts/asm/unpack.asm` undoes it, and must compute the same.
//!
//! Each bit is predicted from several contexts, which are picks of the bytes before it. A context counts the
//! zeros and ones that followed it, and its opinion is how far they differ. The opinions are summed, with weights
//! that are learnt on the way, into the chance of a one. All of it is in wrapping 32-bit integers.

use rustc_hash::FxHashMap;

use crate::packers::rans::{Coder, Prediction};

const UNPACKER: &str = include_str!("../../asm/unpack.asm");

/// Bit k of a context picks the byte that is k + 1 places back. A search on the small REPL chose them.
const CONTEXTS: [u8; 12] = [0, 1, 2, 3, 5, 7, 10, 12, 25, 85, 160, 166];
const HASH_FACTOR: u32 = 0x2F0B_4C87;
/// An opinion lies between minus and plus two to this power.
const OPINION_BITS: u32 = 10;
/// Added to a context's count, so that it is unsure at first.
const DOUBT: i32 = 3;
/// What is left, at most, of the count of zeros when a one comes, and the reverse.
const MOST_KEPT: u8 = 2;
const FIRST_WEIGHT: i32 = 1 << 14;

/// How the weights are chosen and learnt.
struct Mixer {
    /// Whether a weight is the sum of three: one chosen by the bits so far, and one by each of the last two bytes.
    is_large: bool,
    learning_shift: u32,
    /// Otherwise these bits of the previous byte choose it. They tell text from tokens and their numbers.
    weight_set_mask: u8,
}

const SMALL_MIXER: Mixer = Mixer { is_large: false, learning_shift: 14, weight_set_mask: 0xE0 };
const LARGE_MIXER: Mixer = Mixer { is_large: true, learning_shift: 16, weight_set_mask: 0 };
/// An image of this size has enough bits to teach the large mixer, and to pay for its longer code.
const LARGE_IMAGE: usize = 0x8000;
/// Room for two weights for each context.
const ROW: usize = 32;

const CODER: Coder = Coder { precision: 1 << 16, least_state: 1 << 24, radix: 256 };

/// Where an image must be built to run.
pub const UNPACKED_AT: usize = 0x10_0000;
/// A larger image could reach from the packed file to [`UNPACKED_AT`], and would take seconds to start.
pub const LARGEST_IMAGE: usize = 0x8_0000;

/// The source of an executable that unpacks `image` and runs it, with zeroed memory up to `image_end`.
pub fn self_extracting(image: &[u8], image_end: u32) -> String {
    let mixer = if image.len() < LARGE_IMAGE { SMALL_MIXER } else { LARGE_MIXER };
    let (predictions, slots) = predict(image, &mixer);
    let numbers = |bytes: &[u8]| bytes.iter().map(u8::to_string).collect::<Vec<_>>().join(", ");
    let settings = [
        ("UNPACKED_AT", UNPACKED_AT as u32),
        ("IMAGE_SIZE", image.len() as u32),
        ("IMAGE_END", image_end),
        ("SLOT_COUNT", slots as u32),
        ("TABLE_BITS", (slots * 3 / 2).next_power_of_two().ilog2()),
        ("HASH_FACTOR", HASH_FACTOR),
        ("OPINION_BITS", OPINION_BITS),
        ("DOUBT", DOUBT as u32),
        ("MOST_KEPT", MOST_KEPT.into()),
        ("FIRST_WEIGHT", FIRST_WEIGHT as u32),
        ("IS_LARGE", mixer.is_large.into()),
        ("LEARNING_SHIFT", mixer.learning_shift),
        ("WEIGHT_SET_MASK", mixer.weight_set_mask.into()),
    ];
    let settings: String = settings.iter().map(|(name, value)| format!("{name} equ {value}\n")).collect();
    let digits = CODER.code(&predictions);
    let lines: String = digits.chunks(24).map(|line| format!("    db {}\n", numbers(line))).collect();
    UNPACKER
        .replace("; SETTINGS\n", &format!("{settings}%define CONTEXTS {}\n", numbers(&CONTEXTS)))
        .replace("; DIGITS\n", &lines)
}

/// What the model makes of each bit, and how many slots of counts it used.
fn predict(image: &[u8], mixer: &Mixer) -> (Vec<Prediction>, usize) {
    let mut slots: FxHashMap<u32, usize> = FxHashMap::default();
    let mut counts: Vec<[u8; 2]> = Vec::new();
    let mut weights = vec![0_i32; 3 * 256 * ROW];
    let mut predictions = Vec::with_capacity(8 * image.len());
    for (position, &byte) in image.iter().enumerate() {
        let earlier = |back: usize| position.checked_sub(back).map_or(0, |index| image[index]);
        for place in (0..8).rev() {
            let partial = ((u16::from(byte) | 256) >> (place + 1)) as u8;
            let pickers = [partial, earlier(1), earlier(2)];
            let rows: &[usize] = if mixer.is_large {
                &[0, 1, 2].map(|table| (256 * table + usize::from(pickers[table])) * ROW)
            } else {
                &[usize::from(earlier(1) & mixer.weight_set_mask)]
            };
            let mut sum = 0_i32;
            let opinions: [_; CONTEXTS.len()] = std::array::from_fn(|index| {
                let slot = *slots.entry(key(index, partial, earlier)).or_insert(counts.len());
                counts.resize(counts.len().max(slot + 1), [0; 2]);
                let [zeros, ones] = counts[slot].map(i32::from);
                let opinion = ((ones - zeros) << OPINION_BITS) / (ones + zeros + DOUBT);
                // A context that has only ever seen one kind of bit deserves a weight of its own.
                let column = 2 * (index + 1) + usize::from(zeros * ones == 0);
                let weight =
                    rows.iter().map(|row| weights[row + column]).fold(FIRST_WEIGHT, i32::wrapping_add);
                sum = sum.wrapping_sub(opinion.wrapping_mul(weight));
                (slot, column, opinion)
            });

            let (bit, share) = (usize::from(byte >> place & 1), share_of_one(sum));
            predictions.push((bit == 1, share.into()));
            let error = bit as i32 * i32::from(u16::MAX) - i32::from(share);
            for (slot, column, opinion) in opinions {
                let step = (opinion * error + (1 << (mixer.learning_shift - 1))) >> mixer.learning_shift;
                for row in rows {
                    weights[row + column] = weights[row + column].wrapping_add(step);
                }
                counts[slot][bit] = counts[slot][bit].wrapping_add(1);
                counts[slot][1 - bit] = counts[slot][1 - bit].min(MOST_KEPT);
            }
        }
    }
    (predictions, counts.len())
}

/// A hash of a context's bytes, and of the bits so far of this one, which follow a 1 in `partial`. It is never 0.
fn key(index: usize, partial: u8, earlier: impl Fn(usize) -> u8) -> u32 {
    let picked = (1..=8).filter(|back| CONTEXTS[index] >> (back - 1) & 1 == 1).map(earlier);
    let mix = |hash: u32, byte: u8| hash.wrapping_mul(HASH_FACTOR) ^ u32::from(byte);
    [partial].into_iter().chain(picked).fold(index as u32 + 1, mix) << 1 | 1
}

/// The top byte of `evidence` for a zero says how often the rarer bit's share is halved, and the next, how far
/// it has gone towards one more halving.
fn share_of_one(evidence: i32) -> u16 {
    let sign = evidence >> 31;
    let [halvings, fraction, ..] = (evidence ^ sign).to_be_bytes();
    let rarer = ((511 - u32::from(fraction)) << 6).wrapping_shr(halvings.into()) | 1;
    (rarer ^ sign as u32) as u16
}
