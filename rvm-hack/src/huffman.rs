//! Huffman codes, in the form that `decode` in `asm/unpack.asm` reads.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Some bits: their value, and how many they are.
pub type Bits = (u32, u32);

pub struct Huffman<Entry> {
    /// The entries whose codes have one bit, then those with two, and so on.
    pub groups: Vec<Vec<Entry>>,
    pub codes: BTreeMap<Entry, Bits>,
}

impl<Entry: Copy + Ord> Huffman<Entry> {
    /// The shortest codes for a text of these entries.
    pub fn new(text: impl Iterator<Item = Entry>) -> Self {
        let counts = tally(text);
        let mut lengths = vec![usize::from(counts.len() == 1); counts.len()];
        let mut trees: BinaryHeap<_> =
            counts.values().enumerate().map(|(index, &count)| Reverse((count, vec![index]))).collect();
        while let (Some(Reverse(first)), Some(Reverse(second))) = (trees.pop(), trees.pop()) {
            let leaves = [first.1, second.1].concat();
            leaves.iter().for_each(|&leaf| lengths[leaf] += 1);
            trees.push(Reverse((first.0 + second.0, leaves)));
        }

        let mut groups = vec![Vec::new(); lengths.iter().copied().max().unwrap_or(0)];
        counts.keys().zip(lengths).for_each(|(&entry, length)| groups[length - 1].push(entry));
        let (mut codes, mut code) = (BTreeMap::new(), 0);
        for (group, length) in groups.iter().zip(1..) {
            codes.extend(group.iter().zip(code..).map(|(&entry, code)| (entry, (code, length))));
            code = 2 * (code + group.len() as u32);
        }
        Huffman { groups, codes }
    }

    /// The size of its table, where each entry takes `stride` words.
    pub fn words(&self, stride: usize) -> usize {
        self.groups.len() + stride * self.codes.len()
    }
}

/// How many times each entry comes.
pub fn tally<Entry: Ord>(text: impl Iterator<Item = Entry>) -> BTreeMap<Entry, usize> {
    let mut counts = BTreeMap::new();
    text.for_each(|entry| *counts.entry(entry).or_default() += 1);
    counts
}

/// Bits in a row, from the top of the first byte.
pub fn to_bytes(row: impl Iterator<Item = Bits>) -> Vec<u8> {
    let bits: Vec<u8> =
        row.flat_map(|(value, length)| (0..length).rev().map(move |bit| (value >> bit & 1) as u8)).collect();
    bits.chunks(8).map(|bits| bits.iter().zip((0..8).rev()).map(|(bit, place)| bit << place).sum()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_commonest_entry_has_the_shortest_code() {
        let huffman = Huffman::new("aaaaabbbcd".chars());
        assert_eq!(huffman.groups, [vec!['a'], vec!['b'], vec!['c', 'd']]);
        let bytes = to_bytes("dabcdda".chars().map(|letter| huffman.codes[&letter]));
        assert_eq!(bytes, [0b1110_1011, 0b0111_1110]);
    }
}
