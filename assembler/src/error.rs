//! What assembling or loading a program gives: an image, or everything that is wrong.

use std::fmt;

use crate::{Diagnostic, Image};

/// A file with more errors than this is hardly of the kind that it was taken for.
pub(crate) const ERROR_LIMIT: usize = 1000;

/// A program that is ready to run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assembly {
    /// The ROM.
    pub image: Image,
    /// What looks like a mistake, though it is allowed.
    pub warnings: Vec<Diagnostic>,
}

/// All that is wrong with a program. `Display` draws each message with its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Error {
    /// The errors and the warnings, in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// By how many words the program is too large for the ROM, if it is.
    pub excess_words: Option<usize>,
}

impl Error {
    /// Draws every message, in a terminal's colours if asked.
    pub fn render(&self, colour: bool) -> String {
        self.diagnostics.iter().map(|diagnostic| diagnostic.render(colour)).collect::<Vec<_>>().join("\n\n")
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error { diagnostics: vec![diagnostic], excess_words: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Error {}

/// The message for a program of `length` words where `capacity` fit.
pub(crate) fn too_large(length: usize, capacity: usize) -> String {
    let excess = counted(length - capacity, "word");
    format!("the program is too large by {excess}: it has {length}, and the ROM holds {capacity}")
}

/// "1 word", "2 words".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
