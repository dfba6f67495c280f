//! How the codes are shared out among the kinds of instruction.
//!
//! Each kind has a short range, where the offset is the operand, and a long one, where the offset is the first
//! digit of an operand that follows. Ranges 0-19 are jump, call, set, get and const, each as integer short, integer
//! long, symbol short, symbol long. Then come procedure short and long, skip short and long, and if.

use std::collections::BTreeMap;

use super::tokens::Operation;
use super::{digits_after_seed, write_digits};

const COUNT: usize = 25;
const NUMBER_ORDER: [usize; COUNT] =
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24];
/// The fixed encodings put a jump's and a call's short symbols first, and leave out the empty ranges.
const FIXED_ORDER: [usize; 19] = [2, 1, 3, 6, 5, 7, 9, 11, 12, 13, 15, 16, 17, 19, 20, 21, 22, 23, 24];

/// How often each kind of operation has each operand.
#[derive(Default)]
pub struct Census {
    operands: [BTreeMap<usize, usize>; Operation::IF + 1],
    pub total: usize,
}

impl Census {
    pub fn add(&mut self, operation: Operation) {
        *self.operands[operation.kind].entry(operation.operand).or_default() += 1;
        self.total += 1;
    }
}

pub struct Ranges {
    /// By the range's number.
    pub sizes: [usize; COUNT],
    /// The ranges' numbers, from code 0 upwards.
    pub order: &'static [usize],
}

impl Ranges {
    pub fn original() -> Self {
        let sizes = [0, 1, 20, 2, 0, 1, 30, 2, 0, 1, 0, 2, 10, 1, 0, 2, 11, 1, 0, 2, 4, 1, 0, 0, 1];
        Self { sizes, order: &FIXED_ORDER }
    }

    pub fn skip() -> Self {
        let sizes = [0, 1, 20, 2, 0, 1, 20, 2, 0, 1, 0, 2, 10, 1, 0, 2, 11, 1, 0, 2, 4, 1, 9, 1, 1];
        Self { sizes, order: &FIXED_ORDER }
    }

    /// The sizes that make the operations shortest. It is a knapsack, solved one kind at a time.
    pub fn optimal(census: &Census, base: usize) -> Self {
        // For each number of codes spent so far: the least length, and the sizes that give it.
        let mut best: Vec<Option<(usize, Vec<usize>)>> = vec![None; base];
        best[0] = Some((0, Vec::new()));
        for operands in &census.operands[..Operation::IF] {
            let splits = worthwhile_splits(operands, base);
            best = (0..base)
                .map(|spent| {
                    let options = splits.iter().filter_map(|split| {
                        let (length, sizes) = best[spent.checked_sub(split.short + split.long)?].as_ref()?;
                        Some((length + split.length, sizes, split))
                    });
                    let (length, sizes, split) = options.min_by_key(|&(length, ..)| length)?;
                    Some((length, [sizes.as_slice(), &[split.short, split.long]].concat()))
                })
                .collect();
        }
        let (_, chosen) = best.into_iter().flatten().min_by_key(|&(length, _)| length).unwrap_or_default();
        let mut sizes = [1; COUNT];
        sizes[..chosen.len()].copy_from_slice(&chosen);
        Self { sizes, order: &NUMBER_ORDER }
    }

    /// The first code of each range, by its number.
    pub fn starts(&self) -> [usize; COUNT] {
        let mut starts = [0; COUNT];
        let mut next = 0;
        for &range in self.order {
            starts[range] = next;
            next += self.sizes[range];
        }
        starts
    }

    /// `starts` is what [`Self::starts`] gives.
    pub fn encode(&self, operation: Operation, starts: &[usize], base: usize, codes: &mut Vec<u8>) {
        let (Operation { kind, operand }, half) = (operation, base / 2);
        let (short, long) = (2 * kind, 2 * kind + 1);
        if operand < self.sizes[short] {
            codes.push((starts[short] + operand) as u8);
        } else {
            let digits = digits_after_seed(operand, self.sizes[long], half);
            let seed = half.checked_pow(digits).map_or(0, |weight| operand / weight);
            codes.push((starts[long] + seed) as u8);
            write_digits(operand, digits, half, codes);
        }
    }
}

/// Sizes for one kind's two ranges, and the digits that its operands then need.
#[derive(Clone, Copy)]
struct Split {
    short: usize,
    long: usize,
    length: usize,
}

/// The best split of each total size that does better than any smaller one. A long range is never empty.
fn worthwhile_splits(counts: &BTreeMap<usize, usize>, base: usize) -> Vec<Split> {
    let half = base / 2;
    let operands: Vec<usize> = counts.keys().copied().collect();
    let largest = operands.last().copied().unwrap_or(0);
    // How many operations have each of the operands or a larger one.
    let mut from_here_up: Vec<usize> = counts.values().copied().chain([0]).collect();
    (0..operands.len()).rev().for_each(|index| from_here_up[index] += from_here_up[index + 1]);
    let at_least = |limit: usize| from_here_up[operands.partition_point(|&operand| operand < limit)];
    let not_short: Vec<usize> = (0..base.min(largest + 2)).map(at_least).collect();

    let mut splits = Vec::new();
    for long in 1..base.min(largest / half + 2) {
        // The operands that need a second digit, those that need a third, and so on.
        let limits = std::iter::successors(Some(long * half), |limit| limit.checked_mul(half));
        let longer: Vec<usize> = limits.map(at_least).take_while(|&count| count > 0).collect();
        for (short, &count) in not_short.iter().enumerate() {
            let length = count + longer.iter().map(|&more| more.min(count)).sum::<usize>();
            splits.push(Split { short, long, length });
        }
    }
    splits.sort_unstable_by_key(|split| (split.short + split.long, split.length, split.long));
    splits.dedup_by(|larger, kept| larger.length >= kept.length);
    splits
}
