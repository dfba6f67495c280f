//! What is known about the program before it runs: its names, its lines and its ribs.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, bail};
use hack_assembler::{Board, Image, Line, SymbolKind};
use rvm_hack::Inspector;

use crate::program::Program;

pub struct Subject<'a> {
    pub program: &'a Program,
    pub image: &'a Image,
    pub scheme: Option<Inspector>,
    /// The address at which each source line starts; for a line of a macro, once for each call.
    pub addresses: HashMap<Line, Vec<u16>>,
    variables: HashMap<u16, &'a str>,
    lines: Vec<Vec<&'a str>>,
}

impl<'a> Subject<'a> {
    pub fn new(program: &'a Program) -> Self {
        let image = &program.image;
        let mut addresses: HashMap<Line, Vec<u16>> = HashMap::new();
        let mut previous = [None; 2];
        for (address, origin) in (image.board.rom_start()..).zip(&image.origins) {
            let lines = [Some(origin.line), Some(origin.written).filter(|&written| written != origin.line)];
            for line in lines.into_iter().flatten().filter(|&line| !previous.contains(&Some(line))) {
                addresses.entry(line).or_default().push(address);
            }
            previous = lines;
        }

        // Of several names for one word, the last in this order is shown: R0 rather than SP.
        let predefined = image.board.predefined().iter().rev().map(|&(name, address)| (address, name));
        let own = image.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Variable);
        let variables =
            predefined.chain(own.map(|symbol| (symbol.value as u16, symbol.name.as_str()))).collect();

        let lines = image.sources.iter().map(|source| source.text.lines().collect()).collect();
        Subject { program, image, scheme: Inspector::new(image), addresses, variables, lines }
    }

    pub fn inspector(&self) -> anyhow::Result<&Inspector> {
        self.scheme
            .as_ref()
            .context("this needs a Scheme program: a .scm file, repl, or a .rom file from rsc")
    }

    /// A name's value, and whether it is the address of a word of RAM.
    pub fn symbol(&self, name: &str) -> Option<(i64, bool)> {
        let value = self.image.symbol(name)?;
        let own = self.image.symbols.iter().find(|symbol| symbol.name == name);
        Some((value, own.map_or(name != "ROM", |symbol| symbol.kind == SymbolKind::Variable)))
    }

    pub fn variable_name(&self, address: u16) -> Option<&str> {
        self.variables.get(&address).copied()
    }

    /// An address of data, as `16 <count>`.
    pub fn word_name(&self, address: u16) -> String {
        match self.variable_name(address) {
            _ if self.image.board == Board::Flat && self.image.word(address).is_some() => {
                self.image.address_name(address)
            }
            Some(name) => format!("{address} <{name}>"),
            None => address.to_string(),
        }
    }

    pub fn text(&self, line: Line) -> Option<&str> {
        self.lines.get(line.file as usize)?.get(line.number.checked_sub(1)? as usize).copied()
    }

    pub fn file_name(&self, line: Line) -> &str {
        self.image.sources.get(line.file as usize).map_or("?", |source| &source.name)
    }

    /// `Mult.asm:12`.
    pub fn line_name(&self, line: Line) -> String {
        format!("{}:{}", self.file_name(line), line.number)
    }

    /// `Mult.asm:12`, and the line's text.
    pub fn quote(&self, line: Line) -> String {
        format!("{}  {}", self.line_name(line), self.text(line).unwrap_or_default().trim())
    }

    /// Reads `file:line`, or `:line` for the main file. It is `None` for text of any other form.
    pub fn parse_line(&self, text: &str) -> anyhow::Result<Option<Line>> {
        let Some((name, Ok(number))) = text.rsplit_once(':').map(|(name, number)| (name, number.parse()))
        else {
            return Ok(None);
        };
        if self.symbol(text).is_some() {
            return Ok(None);
        }
        let names = || self.image.sources.iter().map(|source| Path::new(&source.name));
        let main = Path::new(&self.program.name);
        let file = match name {
            "" => names().position(|file| file.file_stem() == main.file_stem()).or(names().next().map(|_| 0)),
            _ => names()
                .position(|file| file == Path::new(name))
                .or_else(|| names().position(|file| file.ends_with(name))),
        };
        let line = Line {
            file: file.with_context(|| format!("the program has no source file `{name}`"))? as u32,
            number,
        };
        if self.text(line).is_none() {
            bail!("{} has no line {number}", self.file_name(line));
        }
        Ok(Some(line))
    }
}
