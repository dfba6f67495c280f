//! Where the ROM's words go, for `rsc -v`.

use std::collections::BTreeMap;

use rvm_hack::Usage;

use crate::source::Sources;

pub const ROM_WORDS: usize = 0x7800;

/// `words` is the size of the whole ROM.
pub fn report(usage: &Usage, words: usize, sources: &Sources) -> String {
    let row = |words: usize, indent: usize, name: &str| format!("{words:>7}  {:indent$}{name}\n", "");
    let mut text = format!("ROM: {words} of {ROM_WORDS} words\n");
    text += &row(words - usage.total(), 0, "the VM");
    usage.parts.iter().for_each(|(name, words)| text += &row(*words, 0, name));

    let mut files: BTreeMap<u32, BTreeMap<&str, usize>> = BTreeMap::new();
    for (file, name, words) in &usage.procedures {
        let outer = name.rsplit(" in ").next().unwrap_or(name);
        *files.entry(*file).or_default().entry(outer).or_default() += words;
    }
    text += "\nInstructions, by file and procedure:\n";
    for (file, procedures) in files {
        text += &row(procedures.values().sum(), 0, sources.name(file));
        let mut procedures: Vec<_> = procedures.into_iter().collect();
        procedures.sort_by_key(|procedure| std::cmp::Reverse(procedure.1));
        procedures.iter().for_each(|(name, words)| text += &row(*words, 2, name));
    }
    text
}
