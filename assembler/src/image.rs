//! A ROM's words, with all that a debugger needs to explain them.

use std::collections::BTreeMap;

use crate::{Board, Diagnostic, Instruction};

/// The contents of a ROM, with its symbols and its source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// The board that the program is for.
    pub board: Board,
    /// The words, of which the first is at [`Board::rom_start`].
    pub words: Vec<u16>,
    /// The program's own names, in order of definition.
    pub symbols: Vec<Symbol>,
    /// Where each word came from. Empty for an image that has no source.
    pub origins: Vec<Origin>,
    /// The files that the program was assembled from; the main one is first.
    pub sources: Vec<Source>,
    /// Data that other tools keep with the ROM, by name.
    pub attachments: BTreeMap<String, Vec<u8>>,
}

/// A name that a program defines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// The name as it is written.
    pub name: String,
    /// What the name stands for.
    pub kind: SymbolKind,
    /// An address, or a constant's value.
    pub value: i64,
}

/// What a [`Symbol`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// An address in ROM.
    Label,
    /// An address in RAM.
    Variable,
    /// A number.
    Constant,
}

/// A named text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// The name that messages show, usually a path.
    pub name: String,
    /// The text, with `\n` between its lines.
    pub text: String,
}

/// A line of one of an image's sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Line {
    /// An index into [`Image::sources`].
    pub file: u32,
    /// The line's number, from 1.
    pub number: u32,
}

/// Where a word came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The statement that made the word; for a macro's words, the outermost call.
    pub line: Line,
    /// The line that spells the word out, which is inside the macro if there is one.
    pub written: Line,
    /// Whether the word is data or padding, and not an instruction.
    pub is_data: bool,
}

impl Image {
    /// An image of bare words, with no symbols and no source.
    pub fn new(board: Board, words: Vec<u16>) -> Self {
        Image { board, words, ..Image::default() }
    }

    /// The word at a ROM address, if the program reaches that far.
    pub fn word(&self, address: u16) -> Option<u16> {
        self.words.get(self.index(address)?).copied()
    }

    /// Where the word at a ROM address came from.
    pub fn origin(&self, address: u16) -> Option<Origin> {
        self.origins.get(self.index(address)?).copied()
    }

    /// The value of one of the program's names, or of one that its board predefines.
    pub fn symbol(&self, name: &str) -> Option<i64> {
        let own = self.symbols.iter().find(|symbol| symbol.name == name).map(|symbol| symbol.value);
        own.or_else(|| {
            self.board.predefined().iter().find(|known| known.0 == name).map(|known| known.1.into())
        })
    }

    /// The last label at or before a ROM address, and the distance from it.
    pub fn label_before(&self, address: u16) -> Option<(&str, u16)> {
        self.word(address)?;
        let labels = self.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Label);
        let label = labels
            .filter(|label| (0..=address.into()).contains(&label.value))
            .max_by_key(|label| label.value)?;
        Some((&label.name, address - label.value as u16))
    }

    /// A ROM address as `12 <LOOP+2>`, or as `12` where there is no label.
    pub fn address_name(&self, address: u16) -> String {
        match self.label_before(address) {
            Some((label, 0)) => format!("{address} <{label}>"),
            Some((label, distance)) => format!("{address} <{label}+{distance}>"),
            None => address.to_string(),
        }
    }

    /// The name of a line's file, and the line's text.
    pub fn source_line(&self, line: Line) -> Option<(&str, &str)> {
        let source = self.sources.get(line.file as usize)?;
        Some((&source.name, source.text.lines().nth(line.number.checked_sub(1)? as usize)?))
    }

    /// Shows in a message the line that the word at a ROM address came from, if the image has its source.
    pub fn point_at(&self, address: u16, diagnostic: Diagnostic) -> Diagnostic {
        match self.origin(address) {
            Some(origin) if origin.line == origin.written => self.mark(diagnostic, origin.line, ""),
            Some(origin) => {
                self.mark(self.mark(diagnostic, origin.written, ""), origin.line, "in this macro call")
            }
            None => diagnostic,
        }
    }

    /// Marks a line's code, without its indentation and its comment.
    fn mark(&self, diagnostic: Diagnostic, line: Line, label: &str) -> Diagnostic {
        let Some((name, text)) = self.source_line(line) else { return diagnostic };
        let file = &self.sources[line.file as usize].text;
        let start: usize = file.split_inclusive('\n').take(line.number as usize - 1).map(str::len).sum();
        let code = text.split_once("//").map_or(text, |(code, _)| code).trim_end();
        diagnostic.at(name, file, start + code.len() - code.trim_start().len()..start + code.len(), label)
    }

    /// The addresses of the instructions that the book does not have. Data words are not instructions.
    pub fn nonstandard_instructions(&self) -> impl Iterator<Item = u16> {
        let words = (self.board.rom_start()..).zip(&self.words);
        words
            .filter(|&(address, &word)| !Instruction(word).is_standard() && !self.is_data(address))
            .map(|(address, _)| address)
    }

    /// Whether the source gave the word at a ROM address as data.
    pub fn is_data(&self, address: u16) -> bool {
        self.origin(address).is_some_and(|origin| origin.is_data)
    }

    /// Whether the words look like a program for the flat board, which a `.hack` or `.hex` file does not say.
    ///
    /// A flat ROM starts at 0x0800, so its code jumps to no address below that, as the first words of a classic
    /// program do for every loop and test. The odd word of data may look like such a jump.
    pub fn seems_flat(&self) -> bool {
        let (start, words) = (usize::from(Board::Flat.rom_start()), &self.words);
        let jumps = words.windows(2).take(start).filter(|pair| Instruction(pair[1]).jumps());
        let targets: Vec<usize> =
            jumps.filter_map(|pair| Instruction(pair[0]).value()).map(usize::from).collect();
        let fitting = targets.iter().filter(|target| (start..=start + words.len()).contains(target)).count();
        fitting * 10 > targets.len() * 9
    }

    fn index(&self, address: u16) -> Option<usize> {
        address.checked_sub(self.board.rom_start()).map(usize::from)
    }
}
