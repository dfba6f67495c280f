//! The page's files, as the machine, the compiler and test scripts each ask for them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Cursor, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use hack_emulator::{ReadFile, Storage, WriteFile, script};

/// A program that writes without end must not fill the browser's memory.
const MOST_BYTES_WRITTEN: usize = 16 << 20;
const MOST_FILES: usize = 1000;

#[derive(Clone, Default)]
pub struct Disk(Arc<Mutex<Contents>>);

#[derive(Default)]
struct Contents {
    files: BTreeMap<String, Vec<u8>>,
    /// The files that the machine has written or deleted, and that the page has yet to hear of.
    changed: BTreeSet<String>,
}

impl Disk {
    /// Takes over a change that the user has made.
    pub fn put(&self, name: String, bytes: Option<&[u8]>) {
        match bytes {
            Some(bytes) => self.contents().files.insert(name, bytes.to_vec()),
            None => self.contents().files.remove(&name),
        };
    }

    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let missing = || io::Error::new(ErrorKind::NotFound, "the page has no such file");
        self.contents().files.get(&name_of(path)?).cloned().ok_or_else(missing)
    }

    /// What the page calls the file at a path, if there is one.
    pub fn find(&self, path: impl AsRef<Path>) -> Option<String> {
        name_of(path.as_ref()).ok().filter(|name| self.contents().files.contains_key(name))
    }

    pub fn take_changes(&self) -> BTreeSet<String> {
        std::mem::take(&mut self.contents().changed)
    }

    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().expect("there is one thread")
    }
}

/// A path without its `.` and `..`. It may not lead out of the disk.
fn name_of(path: &Path) -> io::Result<String> {
    let outside = || io::Error::new(ErrorKind::PermissionDenied, "it lies outside the page's files");
    let (path, mut parts) = (path.to_string_lossy(), Vec::new());
    if path.starts_with('/') {
        return Err(outside());
    }
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop().ok_or_else(outside)?),
            part => parts.push(part),
        }
    }
    if parts.is_empty() { Err(ErrorKind::IsADirectory.into()) } else { Ok(parts.join("/")) }
}

impl Storage for Disk {
    fn open(&self, name: &str) -> io::Result<Box<dyn ReadFile>> {
        Ok(Box::new(Cursor::new(self.read(Path::new(name))?)))
    }

    fn create(&self, name: &str, append: bool) -> io::Result<Box<dyn WriteFile>> {
        let (name, mut contents) = (name_of(Path::new(name))?, self.contents());
        if contents.files.len() >= MOST_FILES && !contents.files.contains_key(&name) {
            return Err(ErrorKind::StorageFull.into());
        }
        let file = contents.files.entry(name.clone()).or_default();
        file.truncate(if append { file.len() } else { 0 });
        contents.changed.insert(name.clone());
        Ok(Box::new(Output { disk: self.clone(), name }))
    }

    fn delete(&self, name: &str) -> io::Result<()> {
        let (name, mut contents) = (name_of(Path::new(name))?, self.contents());
        contents.files.remove(&name).ok_or(ErrorKind::NotFound)?;
        contents.changed.insert(name);
        Ok(())
    }
}

struct Output {
    disk: Disk,
    name: String,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut contents = self.disk.contents();
        // What is written to a deleted file is lost, as on other disks.
        let Some(file) = contents.files.get_mut(&self.name) else { return Ok(bytes.len()) };
        if file.len() + bytes.len() > MOST_BYTES_WRITTEN {
            return Err(ErrorKind::StorageFull.into());
        }
        file.extend_from_slice(bytes);
        contents.changed.insert(self.name.clone());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl rsc_front::files::Disk for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(Cursor::new(self.read(path)?)))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.find(path).is_some()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.find(path).map_or_else(|| path.into(), PathBuf::from)
    }
}

impl script::Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Disk::read(self, path)
    }

    fn exists(&self, path: &Path) -> bool {
        self.find(path).is_some()
    }

    /// The course's scripts were written where case does not count.
    fn beside(&self, script: &Path, name: &str) -> PathBuf {
        let path = script.with_file_name(name.replace('\\', "/"));
        let alike = || {
            let name = name_of(&path).ok()?;
            self.contents().files.keys().find(|known| known.eq_ignore_ascii_case(&name)).cloned()
        };
        self.find(&path).or_else(alike).map_or(path, PathBuf::from)
    }

    /// As under `hack debug`, a script's output is compared and not kept.
    fn create(&self, _: &Path, _: &[PathBuf]) -> Result<Box<dyn Write>, String> {
        Ok(Box::new(io::sink()))
    }
}
