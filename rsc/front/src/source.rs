//! Source files, and places in them.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::files::{Disk, Files};

/// A range of bytes in one source file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

/// Where a file came from, which is where its includes are looked for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// A file of the library, by its path there.
    Library(String),
    Disk(PathBuf),
    /// Text with no place of its own, such as standard input.
    Memory,
}

/// Every file that one compilation has read. [`Span::file`] is an index into it.
#[derive(Default)]
pub struct Sources {
    /// Where they come from.
    pub store: Files,
    files: Vec<File>,
}

struct File {
    name: String,
    origin: Origin,
    text: Rc<str>,
    line_starts: std::cell::OnceCell<Vec<u32>>,
}

impl Sources {
    pub fn new(store: Files) -> Self {
        Sources { store, files: Vec::new() }
    }

    pub fn disk(&self) -> &dyn Disk {
        &*self.store.disk
    }

    /// Adds a text that includes nothing, and gives its number.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<Rc<str>>) -> u32 {
        self.add_from(Origin::Memory, name, text)
    }

    pub fn add_from(&mut self, origin: Origin, name: impl Into<String>, text: impl Into<Rc<str>>) -> u32 {
        self.files.push(File {
            name: name.into(),
            origin,
            text: text.into(),
            line_starts: Default::default(),
        });
        self.files.len() as u32 - 1
    }

    pub fn name(&self, file: u32) -> &str {
        &self.files[file as usize].name
    }

    pub fn text(&self, file: u32) -> Rc<str> {
        self.files[file as usize].text.clone()
    }

    pub fn origin(&self, file: u32) -> &Origin {
        &self.files[file as usize].origin
    }

    /// The files of the user's that were read from disk.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter_map(|file| match &file.origin {
            Origin::Disk(path) => Some(path.as_path()),
            _ => None,
        })
    }

    /// For each file, whether it is one of the library's.
    pub fn library_files(&self) -> Vec<bool> {
        self.files.iter().map(|file| matches!(file.origin, Origin::Library(_))).collect()
    }

    /// The span of a whole file.
    pub fn whole(&self, file: u32) -> Span {
        Span { file, start: 0, end: self.files[file as usize].text.len() as u32 }
    }

    /// The line on which a span starts, counted from 1.
    pub fn line(&self, span: Span) -> u32 {
        let file = &self.files[span.file as usize];
        let starts = file.line_starts.get_or_init(|| {
            let after_newlines = file.text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
            std::iter::once(0).chain(after_newlines).collect()
        });
        starts.partition_point(|&start| start <= span.start) as u32
    }
}
