//! The host's side of the disk: a store of files, and files that are built in.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::disk::{DiskError, FILES, Mode, Opening, Refusal};

const CHUNK_BYTES: usize = 1024;

/// The files of a disk, by the names that the machine's program gives.
///
/// The kind of an error decides what the program is told. `PermissionDenied` with no number of the system's
/// means that the name leads out of the disk, and `Unsupported` that it is something other than a file.
pub trait Storage: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Opens a file for reading.
    fn open(&self, name: &str) -> io::Result<Box<dyn ReadFile>>;

    /// Opens a file for writing, and makes it if need be. It is emptied unless `append` is set.
    fn create(&self, name: &str, append: bool) -> io::Result<Box<dyn WriteFile>>;

    /// Deletes a file.
    fn delete(&self, name: &str) -> io::Result<()>;
}

/// A file that is open for reading. It must seek, since the debugger can go back in time.
pub trait ReadFile: Read + Seek + Send + Sync + UnwindSafe + RefUnwindSafe {}

impl<T: Read + Seek + Send + Sync + UnwindSafe + RefUnwindSafe> ReadFile for T {}

/// A file that is open for writing.
pub trait WriteFile: Write + Send + Sync + UnwindSafe + RefUnwindSafe {}

impl<T: Write + Send + Sync + UnwindSafe + RefUnwindSafe> WriteFile for T {}

enum Stream {
    Input(Box<dyn ReadFile>),
    Output(BufWriter<Box<dyn WriteFile>>),
}

#[derive(Default)]
pub(crate) struct Folder {
    storage: Option<Box<dyn Storage>>,
    built_in: BTreeMap<String, Arc<[u8]>>,
    streams: [Option<(Opening, Stream)>; FILES],
}

impl Folder {
    pub fn mount(&mut self, storage: Box<dyn Storage>) {
        self.storage = Some(storage);
    }

    pub fn add_built_in(&mut self, name: &str, contents: Arc<[u8]>) {
        self.built_in.insert(name.to_owned(), contents);
    }

    /// Writes out every file, and gives the first failure. What could not be written stays buffered.
    pub fn flush(&mut self) -> io::Result<()> {
        let mut outcome = Ok(());
        for (opening, stream) in self.streams.iter_mut().flatten() {
            if let Stream::Output(writer) = stream
                && let Err(error) = writer.flush()
            {
                outcome =
                    outcome.and(Err(io::Error::new(error.kind(), format!("{}: {error}", opening.name))));
            }
        }
        outcome
    }

    /// Writes out every file. A failure shows again when the file is closed, or the host flushes.
    pub fn flush_quietly(&mut self) {
        let _ = self.flush();
    }

    pub(super) fn open(&mut self, opening: &Opening) -> Result<(), DiskError> {
        // The file may be one that is still being written.
        self.flush_quietly();
        let stream = self.connect(opening, false)?;
        self.streams[opening.slot] = Some((opening.clone(), stream));
        Ok(())
    }

    pub(super) fn read(&mut self, opening: &Opening, position: u64) -> Result<Arc<[u8]>, DiskError> {
        match self.stream(opening)? {
            Stream::Input(file) => {
                let mut chunk = [0; CHUNK_BYTES];
                let length = file.seek(SeekFrom::Start(position)).and_then(|_| file.read(&mut chunk));
                Ok(chunk[..length.map_err(|_| DiskError::Failed)?].into())
            }
            Stream::Output(_) => Err(DiskError::Failed),
        }
    }

    pub(super) fn write(&mut self, opening: &Opening, byte: u8) -> Result<(), DiskError> {
        match self.stream(opening)? {
            Stream::Output(writer) => writer.write_all(&[byte]).map_err(|_| DiskError::Failed),
            _ => Err(DiskError::Failed),
        }
    }

    pub(super) fn close(&mut self, slot: usize) -> Result<(), DiskError> {
        match self.streams[slot].take() {
            Some((_, Stream::Output(mut writer))) => writer.flush().map_err(|_| DiskError::Failed),
            _ => Ok(()),
        }
    }

    pub fn close_all(&mut self) -> Result<(), DiskError> {
        let outcome = self.flush().map_err(|_| DiskError::Failed);
        self.streams = Default::default();
        outcome
    }

    pub(super) fn delete(&mut self, name: &str) -> Result<(), DiskError> {
        Ok(self.storage()?.delete(name)?)
    }

    /// The stream behind an open file. After going back in time it may have to be opened again.
    fn stream(&mut self, opening: &Opening) -> Result<&mut Stream, DiskError> {
        if !matches!(&self.streams[opening.slot], Some((open, _)) if open.cycle == opening.cycle) {
            let stream = self.connect(opening, true)?;
            self.streams[opening.slot] = Some((opening.clone(), stream));
        }
        self.streams[opening.slot].as_mut().map(|(_, stream)| stream).ok_or(DiskError::Failed)
    }

    fn connect(&self, opening: &Opening, append: bool) -> Result<Stream, DiskError> {
        let name = &*opening.name;
        let built_in =
            || self.built_in.get(name).map(|bytes| Stream::Input(Box::new(Cursor::new(bytes.clone()))));
        match opening.mode {
            Mode::BuiltIn => built_in().ok_or(DiskError::Missing),
            Mode::Output => Ok(Stream::Output(BufWriter::new(self.storage()?.create(name, append)?))),
            Mode::Input => match self.storage().and_then(|storage| Ok(storage.open(name)?)) {
                Ok(file) => Ok(Stream::Input(file)),
                Err(error) => built_in().ok_or(error),
            },
        }
    }

    fn storage(&self) -> Result<&dyn Storage, DiskError> {
        self.storage.as_deref().ok_or(DiskError::NoFolder)
    }
}

impl From<io::Error> for DiskError {
    fn from(error: io::Error) -> Self {
        use ErrorKind::*;
        DiskError::Refused(match error.kind() {
            NotFound | NotADirectory => return DiskError::Missing,
            PermissionDenied if error.raw_os_error().is_none() => Refusal::Outside,
            PermissionDenied | ReadOnlyFilesystem => Refusal::Denied,
            IsADirectory => Refusal::Folder,
            Unsupported => Refusal::NotAFile,
            InvalidFilename if cfg!(unix) => Refusal::NameTooLong,
            InvalidInput | InvalidFilename => Refusal::InvalidName,
            _ => return DiskError::Failed,
        })
    }
}
