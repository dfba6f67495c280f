//! Finding and reading source files: the user's, and the library's.

use std::io::Read;
use std::path::{Path, PathBuf};

use hack_assembler::decode_text;

use crate::built_in::BUILT_IN;
use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::source::{Origin, Sources, Span};

/// Reads a file from disk. `place` is the form that asked for it.
pub fn read_file(sources: &mut Sources, path: &Path, place: Option<Span>) -> Result<u32> {
    let text = read_text(path, place)?;
    Ok(sources.add_from(Origin::Disk(path.into()), path.display().to_string(), text))
}

/// Adds a source that is already in memory.
pub fn add_bytes(sources: &mut Sources, name: &str, bytes: &[u8]) -> Result<u32> {
    let text = decode(bytes).map_err(|error| Diagnostic::new(format!("cannot read {name}: {error}")))?;
    Ok(sources.add(name, text))
}

fn read_text(path: &Path, place: Option<Span>) -> Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .and_then(|_| decode(&bytes))
        .map_err(|error| Diagnostic::perhaps_at(place, format!("cannot read {}: {error}", path.display())))
}

fn decode(bytes: &[u8]) -> std::io::Result<String> {
    if bytes.len() > limits::SOURCE_BYTES {
        return Err(std::io::Error::other(format!("it is larger than {} MiB", limits::SOURCE_BYTES >> 20)));
    }
    Ok(decode_text(bytes))
}

/// The library's files: those that are built in, or those of a folder.
#[derive(Clone)]
pub struct LibraryFiles {
    pub folder: Option<PathBuf>,
}

impl LibraryFiles {
    /// The path of library `name`, which is `name.scm` or else `name`.
    pub fn find(&self, name: &str) -> Option<String> {
        [format!("{name}.scm"), name.to_owned()].into_iter().find(|path| match &self.folder {
            Some(folder) => folder.join(path).is_file(),
            None => built_in(path).is_some(),
        })
    }

    /// The error for a library that [`Self::find`] does not find.
    pub fn missing(&self, name: &str, place: Option<Span>) -> Diagnostic {
        Diagnostic::perhaps_at(place, format!("there is no library `{name}`")).help(match &self.folder {
            Some(folder) => format!("the folder {} has no {name}.scm", folder.display()),
            None => "the main libraries are r4rs, r4rs/tiny, r7rs, min, max, max-tc and empty".to_owned(),
        })
    }

    /// Reads a path that [`Self::find`] gave.
    pub fn read(&self, sources: &mut Sources, path: &str, place: Option<Span>) -> Result<u32> {
        let origin = Origin::Library(path.to_owned());
        Ok(match &self.folder {
            Some(folder) => {
                let path = folder.join(path);
                sources.add_from(origin, path.display().to_string(), read_text(&path, place)?)
            }
            None => sources.add_from(origin, format!("lib/{path}"), built_in(path).unwrap_or_default()),
        })
    }
}

fn built_in(path: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|(name, _)| *name == path).map(|(_, text)| *text)
}
