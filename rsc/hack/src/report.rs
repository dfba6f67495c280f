//! Where the ROM's words go, for `rsc -v` and for a program that does not fit.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use hack_assembler::Board;
use rvm_hack::Usage;

use rsc_front::source::Sources;

/// How many procedures an error lists.
const LARGEST_SHOWN: usize = 8;

/// The parts, and every procedure by file. `words` is the size of the whole ROM.
pub fn report(usage: &Usage, words: usize, board: Board, sources: &Sources) -> String {
    let mut text = parts(usage, words, board) + "\nInstructions, by file and procedure:\n";
    for (file, procedures) in by_file(usage) {
        text += &row(procedures.values().sum(), sources.name(file));
        largest_first(procedures).for_each(|(name, words)| text += &row(words, &format!("  {name}")));
    }
    text
}

/// The parts, and only the largest procedures.
pub fn summary(usage: &Usage, words: usize, board: Board) -> String {
    let largest = largest_first(by_file(usage).into_values().flatten()).take(LARGEST_SHOWN);
    let rows: String = largest.map(|(name, words)| row(words, name)).collect();
    format!("{}The most instructions are in:\n{}", parts(usage, words, board), rows.trim_end())
}

fn row(words: usize, name: &str) -> String {
    format!("{words:>7}  {name}\n")
}

fn parts(usage: &Usage, words: usize, board: Board) -> String {
    let rows: String = usage.parts.iter().map(|&(name, words)| row(words, name)).collect();
    let vm = if words > usage.total() { row(words - usage.total(), "the VM") } else { String::new() };
    format!("ROM: {words} of {} words\n{vm}{rows}", board.rom_capacity())
}

/// An inner procedure counts for the one that it is in.
fn by_file(usage: &Usage) -> BTreeMap<u32, BTreeMap<&str, usize>> {
    let mut files: BTreeMap<u32, BTreeMap<&str, usize>> = BTreeMap::new();
    for (file, name, words) in &usage.procedures {
        let outer = name.rsplit(" in ").next().unwrap_or(name);
        *files.entry(*file).or_default().entry(outer).or_default() += words;
    }
    files
}

fn largest_first<'a>(
    procedures: impl IntoIterator<Item = (&'a str, usize)>,
) -> impl Iterator<Item = (&'a str, usize)> {
    let mut procedures: Vec<_> = procedures.into_iter().collect();
    procedures.sort_by_key(|procedure| Reverse(procedure.1));
    procedures.into_iter()
}
