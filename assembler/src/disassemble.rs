//! ROM words to assembly text that gives the same words again.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

use crate::assemble::is_symbol;
use crate::{Board, Image, Instruction, SymbolKind};

/// Writes a ROM as assembly, with the image's names where it has them and a label at each place that is jumped to.
pub fn disassemble(image: &Image) -> String {
    let names = Names::of(image);
    let mut text = String::new();
    let mut line = |line: std::fmt::Arguments| writeln!(text, "{line}").expect("a string takes any text");
    if image.board != Board::default() {
        line(format_args!(".board {}", image.board));
    }
    for (address, name) in &names.variables {
        line(format_args!(".const {name} = {address}"));
    }
    let start = image.board.rom_start();
    for address in start..=start + image.words.len() as u16 {
        for label in names.labels.get(&address).into_iter().flatten() {
            line(format_args!("({label})"));
        }
        if let Some(word) = image.word(address) {
            line(format_args!("    {:<27} // {address}", names.spell(image, address, word)));
        }
    }
    text
}

#[derive(Default)]
struct Names {
    labels: BTreeMap<u16, Vec<String>>,
    variables: BTreeMap<u16, String>,
}

impl Names {
    fn of(image: &Image) -> Self {
        let mut names = Names::default();
        let mut taken: HashSet<&str> = image.board.predefined().iter().map(|known| known.0).collect();
        let rom = image.board.rom_start()..=image.board.rom_start() + image.words.len() as u16;
        // A .rom file can hold any text as a name.
        for symbol in
            image.symbols.iter().filter(|symbol| is_symbol(&symbol.name) && taken.insert(&symbol.name))
        {
            match (symbol.kind, u16::try_from(symbol.value)) {
                (SymbolKind::Label, Ok(address)) if rom.contains(&address) => {
                    names.labels.entry(address).or_default().push(symbol.name.clone());
                }
                (SymbolKind::Variable, Ok(address)) => {
                    drop(names.variables.insert(address, symbol.name.clone()))
                }
                _ => {}
            }
        }
        for address in rom.clone() {
            if let Some((target, user)) = load_and_use(image, address)
                && user.jumps()
                && rom.contains(&target)
            {
                names.labels.entry(target).or_insert_with(|| {
                    let mut label = format!("L{target}");
                    while taken.contains(label.as_str()) {
                        label.push('_');
                    }
                    vec![label]
                });
            }
        }
        names
    }

    fn spell(&self, image: &Image, address: u16, word: u16) -> String {
        if image.is_data(address) {
            return format!("#{word:#06X}");
        }
        let name = load_and_use(image, address).and_then(|(value, user)| {
            if user.jumps() {
                self.labels.get(&value)?.last().map(String::as_str)
            } else if user.reads_memory() || user.writes_memory() {
                let predefined =
                    || image.board.predefined().iter().find(|known| known.1 == value).map(|known| known.0);
                self.variables.get(&value).map(String::as_str).or_else(predefined)
            } else {
                None
            }
        });
        name.map_or_else(|| Instruction(word).to_string(), |name| format!("@{name}"))
    }
}

/// The value that the instruction at `address` loads, and the next instruction, which shows what it is for.
fn load_and_use(image: &Image, address: u16) -> Option<(u16, Instruction)> {
    let value = Instruction(image.word(address)?).value()?;
    let user = Instruction(image.word(address + 1)?);
    (!image.is_data(address) && !image.is_data(address + 1)).then_some((value, user))
}
