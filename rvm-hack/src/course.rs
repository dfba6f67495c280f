//! Writes a ROM in the course's own assembly language, with none of our additions.

use std::collections::BTreeMap;

use hack_assembler::{Image, Instruction, SymbolKind};

const HEADING: &str = "\
// A Scheme program and its virtual machine, for the Hack computer of nand2tetris.
// The comments are the lines that these instructions were assembled from.

";

/// The ROM of the classic board as text that the course's assembler and CPU emulator take.
pub fn course_assembly(image: &Image) -> String {
    let mut labels = BTreeMap::<i64, Vec<&str>>::new();
    for label in image.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Label) {
        labels.entry(label.value).or_default().push(&label.name);
    }
    let sources: Vec<Vec<&str>> = image.sources.iter().map(|source| source.text.lines().collect()).collect();

    let (mut text, mut last_line) = (String::from(HEADING), None);
    for (address, &word) in (0..).zip(&image.words) {
        for label in labels.get(&address.into()).into_iter().flatten() {
            text += &format!("({label})\n");
        }
        let is_jump = image.word(address + 1).is_some_and(|next| Instruction(next).jumps());
        let target =
            Instruction(word).value().filter(|_| is_jump).filter(|&target| image.word(target).is_some());
        let instruction = match target.and_then(|target| labels.get(&target.into())?.last()) {
            Some(label) => format!("@{label}"),
            None => Instruction(word).to_string(),
        };
        let line = image
            .origin(address)
            .map(|origin| origin.line)
            .filter(|&line| last_line.replace(line) != Some(line));
        let source = line.and_then(|line| sources.get(line.file as usize)?.get(line.number as usize - 1));
        match source.map(|source| source.trim()).filter(|&source| source != instruction && source.is_ascii())
        {
            Some(source) => text += &format!("    {instruction:<23} // {source}\n"),
            None => text += &format!("    {instruction}\n"),
        }
    }
    text
}
