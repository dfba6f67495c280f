//! What is known about the program before it runs: its names, its lines and its ribs.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, bail};
use hack_assembler::{Image, Line, SymbolKind};
use rvm_hack::Inspector;

use crate::expression::is_word_character;
use crate::frames::POINTERS;
use crate::functions::{Function, find_functions};

pub struct Target {
    pub name: String,
    pub image: Image,
    pub scheme: Option<Inspector>,
    /// The address at which each source line starts; for a line of a macro, once for each call.
    pub addresses: HashMap<Line, Vec<u16>>,
    variables: HashMap<u16, String>,
    /// The names that an expression would not read as one word, such as `go-on` and `1st`, from the longest.
    odd_names: Vec<String>,
    /// Where each line lies in each source.
    lines: Vec<Vec<Range<usize>>>,
    functions: OnceCell<BTreeMap<u16, Function>>,
}

impl Target {
    pub fn new(name: String, image: Image) -> Self {
        let mut addresses: HashMap<Line, Vec<u16>> = HashMap::new();
        let mut previous = [None; 2];
        for (address, origin) in (image.board.rom_start()..).zip(&image.origins) {
            let lines = [Some(origin.line), Some(origin.written).filter(|&written| written != origin.line)];
            for line in lines.into_iter().flatten().filter(|&line| !previous.contains(&Some(line))) {
                addresses.entry(line).or_default().push(address);
            }
            previous = lines;
        }

        let is_odd = |name: &&String| {
            name.contains(char::is_alphabetic)
                && (name.starts_with(char::is_numeric) || !name.chars().all(is_word_character))
        };
        let mut odd_names: Vec<_> =
            image.symbols.iter().map(|symbol| &symbol.name).filter(is_odd).cloned().collect();
        odd_names.sort_by_key(|name| std::cmp::Reverse(name.len()));

        Target {
            name,
            scheme: Inspector::new(&image),
            addresses,
            variables: variable_names(&image),
            odd_names,
            lines: image.sources.iter().map(|source| line_ranges(&source.text)).collect(),
            functions: OnceCell::new(),
            image,
        }
    }

    /// Whether the program may use the pointers of the course's VM.
    pub fn has_course_stack(&self) -> bool {
        self.image.board.predefined().iter().any(|known| known.0 == POINTERS[0]) && self.scheme.is_none()
    }

    /// Whether the program uses them, too.
    pub fn is_stack_code(&self) -> bool {
        self.has_course_stack() && self.variable_name(0) == Some(POINTERS[0])
    }

    /// The functions of the course's VM, by address.
    pub fn functions(&self) -> &BTreeMap<u16, Function> {
        self.functions.get_or_init(|| find_functions(&self.image))
    }

    /// The odd name that a text starts with, if any.
    pub fn odd_name_at(&self, text: &str) -> Option<&str> {
        let is_there = |name: &&String| {
            text.strip_prefix(*name).is_some_and(|rest| !rest.starts_with(is_word_character))
        };
        self.odd_names.iter().find(is_there).map(String::as_str)
    }

    /// A return address goes by the first of its labels. Any others belong to the code after the call.
    pub fn return_name(&self, address: u16) -> String {
        let mut labels = self.image.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Label);
        match labels.find(|label| label.value == address.into()) {
            Some(label) => format!("{address} <{}>", label.name),
            None if self.image.word(address).is_none() => format!("{}, outside the program", address as i16),
            None => self.image.address_name(address),
        }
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
        self.variables.get(&address).map(String::as_str)
    }

    /// An address of data, as `16 <count>`.
    pub fn word_name(&self, address: u16) -> String {
        match self.variable_name(address) {
            _ if self.image.board.design().shows_rom(address) && self.image.word(address).is_some() => {
                self.image.address_name(address)
            }
            Some(name) => format!("{address} <{name}>"),
            None => address.to_string(),
        }
    }

    pub fn text(&self, line: Line) -> Option<&str> {
        let range = self.lines.get(line.file as usize)?.get(line.number.checked_sub(1)? as usize)?;
        Some(&self.image.sources[line.file as usize].text[range.clone()])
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
        let main = Path::new(&self.name);
        let file = match name {
            "" => (names().position(|file| file.file_stem() == main.file_stem()))
                .or_else(|| names().position(|file| self.scheme.is_some() && is_users_scheme(file)))
                .or(names().next().map(|_| 0)),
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

/// A Scheme ROM also has the VM's assembly and the library among its sources.
fn is_users_scheme(file: &Path) -> bool {
    !file.starts_with("lib") && file.extension().is_none_or(|ending| ending != "asm")
}

fn line_ranges(text: &str) -> Vec<Range<usize>> {
    let mut end = 0;
    let range = |line: &str| {
        let start = end;
        end += line.len();
        start..start + line.trim_end_matches(['\r', '\n']).len()
    };
    text.split_inclusive('\n').map(range).collect()
}

/// A word with two names, such as R0 and SP, goes by the one that the program uses more. If it uses neither, the
/// word follows the others.
fn variable_names(image: &Image) -> HashMap<u16, String> {
    let predefined = image.board.predefined();
    let mut uses: HashMap<&str, usize> = predefined.iter().map(|known| (known.0, 0)).collect();
    let lines = image.sources.iter().flat_map(|source| source.text.lines());
    let code = lines.filter_map(|line| line.split("//").next());
    for word in code.flat_map(|code| code.split(|c| !is_word_character(c))) {
        uses.entry(word).and_modify(|count| *count += 1);
    }
    let uses_pointers = POINTERS.iter().any(|name| uses.get(name).is_some_and(|&count| count > 0));

    // Of several names for one word, the last in this order stays.
    let mut names: Vec<_> = predefined.iter().rev().map(|&(name, address)| (address, name)).collect();
    names.sort_by_key(|(_, name)| (uses[name], uses_pointers && POINTERS.contains(name)));
    let own = image.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Variable);
    names.extend(own.map(|symbol| (symbol.value as u16, symbol.name.as_str())));
    names.into_iter().map(|(address, name)| (address, name.to_owned())).collect()
}
