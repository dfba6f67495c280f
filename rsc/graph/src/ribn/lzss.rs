//! Ribbit's two LZSS formats. A match copies codes from a distance back, and may overlap what it writes.

use std::collections::HashMap;

use super::{digits_after_seed, write_integer};

const SHORTEST_MATCH: usize = 3;
/// These two bound the time that a very repetitive input takes.
const LONGEST_MATCH: usize = 255;
const CANDIDATES: usize = 128;
/// The search takes a hundred bytes for each code, so a long input is compressed in blocks of so many.
const BLOCK: usize = 1 << 18;

#[derive(Clone, Copy)]
struct Match {
    distance: usize,
    length: usize,
}

enum Step {
    Literal(u8),
    Copy(Match),
}

/// A byte of `base` or more and the next one hold `distance * S + length - 3`. Gives the bytes and S.
pub fn two_byte(codes: &[u8], base: usize) -> (Vec<u8>, usize) {
    let compress = |codes: &[u8], matches: &[Vec<Match>], bytes: &mut Vec<u8>, size_base: usize| {
        let value = |found: Match| found.distance * size_base + found.length - SHORTEST_MATCH;
        let fits =
            |found: Match| found.length - SHORTEST_MATCH < size_base && value(found) < (256 - base) * 256;
        for step in cheapest_steps(codes, matches, |_| 1, |found| fits(found).then_some(2)) {
            match step {
                Step::Literal(code) => bytes.push(code),
                Step::Copy(found) => {
                    bytes.extend([(base + value(found) / 256) as u8, (value(found) % 256) as u8])
                }
            }
        }
    };
    let mut attempts: Vec<_> = (7..=13).map(|size_base| (Vec::new(), size_base)).collect();
    for block in codes.chunks(BLOCK) {
        let matches = find_matches(block);
        attempts.iter_mut().for_each(|(bytes, size_base)| compress(block, &matches, bytes, *size_base));
    }
    attempts.into_iter().min_by_key(|(bytes, _)| bytes.len()).unwrap_or_default()
}

/// A tag, a distance and a length make a match, and the tag and 0 are the tag itself. Gives the codes and the tag.
pub fn tagged(codes: &[u8], base: usize, may_be_tag: impl Fn(u8) -> bool) -> (Vec<u8>, u8) {
    let half = base / 2;
    let frequency = |&tag: &u8| codes.iter().filter(|&&code| code == tag).count();
    let tag = (0..base as u8).filter(|&code| may_be_tag(code)).min_by_key(frequency).unwrap_or_default();
    let digits = |value| digits_after_seed(value, 1, half) as usize;
    let literal_cost = |code| 1 + usize::from(code == tag);
    let match_cost = |found: Match| Some(1 + digits(found.distance) + digits(found.length));

    let mut output = Vec::new();
    let steps = |block| cheapest_steps(block, &find_matches(block), literal_cost, match_cost);
    for step in codes.chunks(BLOCK).flat_map(steps) {
        match step {
            Step::Literal(code) if code == tag => output.extend([tag, 0]),
            Step::Literal(code) => output.push(code),
            Step::Copy(Match { distance, length }) => {
                output.push(tag);
                write_integer(distance, half, &mut output);
                write_integer(length, half, &mut output);
            }
        }
    }
    (output, tag)
}

/// For each position, the matches there that are longer than any nearer one, nearest first.
fn find_matches(codes: &[u8]) -> Vec<Vec<Match>> {
    let mut matches = vec![Vec::new(); codes.len()];
    let mut seen: HashMap<&[u8], Vec<usize>> = HashMap::new();
    for (position, prefix) in codes.windows(SHORTEST_MATCH).enumerate() {
        let earlier = seen.entry(prefix).or_default();
        let mut longest = 0;
        for &start in earlier.iter().rev().take(CANDIDATES) {
            let pairs = codes[position..].iter().zip(&codes[start..]).take(LONGEST_MATCH);
            let length = pairs.take_while(|(ahead, behind)| ahead == behind).count();
            if length > longest {
                longest = length;
                matches[position].push(Match { distance: position - start, length });
            }
            if longest == LONGEST_MATCH {
                break;
            }
        }
        earlier.push(position);
    }
    matches
}

/// The shortest way to write the codes, found by working back from their end.
fn cheapest_steps(
    codes: &[u8],
    matches: &[Vec<Match>],
    literal_cost: impl Fn(u8) -> usize,
    match_cost: impl Fn(Match) -> Option<usize>,
) -> Vec<Step> {
    let mut costs = vec![0; codes.len() + 1];
    let mut choices = vec![None; codes.len()];
    for position in (0..codes.len()).rev() {
        costs[position] = literal_cost(codes[position]) + costs[position + 1];
        let mut shortest = SHORTEST_MATCH;
        for longest in &matches[position] {
            for length in shortest..=longest.length {
                let found = Match { length, ..*longest };
                let Some(cost) = match_cost(found) else { break };
                if cost + costs[position + length] < costs[position] {
                    (costs[position], choices[position]) = (cost + costs[position + length], Some(found));
                }
            }
            shortest = longest.length + 1;
        }
    }

    let mut steps = Vec::new();
    let mut position = 0;
    while position < codes.len() {
        steps.push(choices[position].map_or(Step::Literal(codes[position]), Step::Copy));
        position += choices[position].map_or(1, |found| found.length);
    }
    steps
}
