//! Finding and reading source files: the user's, and the library's.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use hack_assembler::decode_text;

use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::source::{Origin, Sources, Span};

/// The user's files.
pub trait Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>>;

    fn is_file(&self, path: &Path) -> bool;

    /// The same for every path that leads to one file.
    fn identity(&self, path: &Path) -> PathBuf {
        path.into()
    }
}

struct NoDisk;

impl Disk for NoDisk {
    fn open(&self, _: &Path) -> io::Result<Box<dyn Read>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn is_file(&self, _: &Path) -> bool {
        false
    }
}

/// All that a compilation can read.
#[derive(Clone)]
pub struct Files {
    pub disk: Rc<dyn Disk>,
    /// Each of the library's files: its path, and its text.
    pub built_in: &'static [(&'static str, &'static str)],
}

impl Files {
    /// The library, and no disk.
    pub fn built_in(built_in: &'static [(&'static str, &'static str)]) -> Self {
        Files { disk: Rc::new(NoDisk), built_in }
    }

    fn built_in_text(&self, path: &str) -> Option<&'static str> {
        self.built_in.iter().find(|(name, _)| *name == path).map(|(_, text)| *text)
    }
}

impl Default for Files {
    fn default() -> Self {
        Files::built_in(&[])
    }
}

/// Reads a file from disk. `place` is the form that asked for it.
pub fn read_file(sources: &mut Sources, path: &Path, place: Option<Span>) -> Result<u32> {
    let text = read_text(sources.disk(), path, place)?;
    Ok(sources.add_from(Origin::Disk(path.into()), path.display().to_string(), text))
}

/// Adds a source that is already in memory.
pub fn add_bytes(sources: &mut Sources, name: &str, bytes: &[u8]) -> Result<u32> {
    let text = decode(bytes).map_err(|error| Diagnostic::new(format!("cannot read {name}: {error}")))?;
    Ok(sources.add(name, text))
}

fn read_text(disk: &dyn Disk, path: &Path, place: Option<Span>) -> Result<String> {
    let mut bytes = Vec::new();
    disk.open(path)
        .and_then(|file| file.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .and_then(|_| decode(&bytes))
        .map_err(|error| Diagnostic::perhaps_at(place, format!("cannot read {}: {error}", path.display())))
}

fn decode(bytes: &[u8]) -> io::Result<String> {
    if bytes.len() > limits::SOURCE_BYTES {
        return Err(io::Error::other(format!("it is larger than {} MiB", limits::SOURCE_BYTES >> 20)));
    }
    Ok(decode_text(bytes))
}

/// `path` as seen from the library's file `from`.
pub(crate) fn beside_in_library(from: &str, path: &str) -> String {
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in path.split('/').filter(|part| *part != ".") {
        if part != ".." || parts.pop().is_none() {
            parts.push(part);
        }
    }
    parts.join("/")
}

/// The library's files: those that are built in, or those of a folder.
#[derive(Clone)]
pub struct LibraryFiles {
    pub files: Files,
    pub folder: Option<PathBuf>,
}

impl LibraryFiles {
    /// The path of library `name`, which is `name.scm` or else `name`.
    pub fn find(&self, name: &str) -> Option<String> {
        [format!("{name}.scm"), name.to_owned()].into_iter().find(|path| match &self.folder {
            Some(folder) => self.files.disk.is_file(&folder.join(path)),
            None => self.files.built_in_text(path).is_some(),
        })
    }

    /// The error for a library that [`Self::find`] does not find.
    pub fn missing(&self, name: &str, place: Option<Span>) -> Diagnostic {
        Diagnostic::perhaps_at(place, format!("there is no library `{name}`")).help(match &self.folder {
            Some(folder) => format!("the folder {} has no {name}.scm", folder.display()),
            None => "the main libraries are r4rs, r4rs/tiny, r7rs, min, max, max-tc and empty".to_owned(),
        })
    }

    /// A file as a program carries it for `eval`: without indentation or lines of comment, and with each
    /// `(include "FILE")` that starts a line pasted in.
    pub fn text_for_eval(&self, path: &str) -> Option<String> {
        let whole = match &self.folder {
            Some(folder) => read_text(&*self.files.disk, &folder.join(path), None).ok()?,
            None => self.files.built_in_text(path)?.to_owned(),
        };
        let lines = whole.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(';'));
        let pasted = |line: &str| match line.strip_prefix("(include \"").and_then(|rest| rest.split_once('"'))
        {
            Some((file, end)) => {
                Some(format!("(begin {}{end}\n", self.text_for_eval(&beside_in_library(path, file))?))
            }
            None => Some(format!("{line}\n")),
        };
        lines.map(pasted).collect()
    }

    /// Reads a path that [`Self::find`] gave.
    pub fn read(&self, sources: &mut Sources, path: &str, place: Option<Span>) -> Result<u32> {
        let origin = Origin::Library(path.to_owned());
        Ok(match &self.folder {
            Some(folder) => {
                let path = folder.join(path);
                sources.add_from(
                    origin,
                    path.display().to_string(),
                    read_text(&*self.files.disk, &path, place)?,
                )
            }
            None => sources.add_from(
                origin,
                format!("lib/{path}"),
                self.files.built_in_text(path).unwrap_or_default(),
            ),
        })
    }
}
