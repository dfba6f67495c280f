//! The host's side of the disk: one folder that cannot be left, and files that are built in.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;

use cap_std::fs::{Dir, File, FileType, OpenOptions};

use super::disk::{DiskError, FILES, Mode, Opening, Refusal};

const CHUNK_BYTES: usize = 1024;

enum Stream {
    BuiltIn(Arc<[u8]>),
    Input(File),
    Output(BufWriter<File>),
}

#[derive(Default)]
pub(crate) struct Folder {
    directory: Option<Dir>,
    built_in: BTreeMap<String, Arc<[u8]>>,
    streams: [Option<(Opening, Stream)>; FILES],
}

impl Folder {
    pub fn mount(&mut self, path: &Path) -> io::Result<()> {
        self.directory = Some(Dir::open_ambient_dir(path, cap_std::ambient_authority())?);
        Ok(())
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
        let stream = self.connect(opening, OpenOptions::new().write(true).create(true).truncate(true))?;
        self.streams[opening.slot] = Some((opening.clone(), stream));
        Ok(())
    }

    pub(super) fn read(&mut self, opening: &Opening, position: u64) -> Result<Arc<[u8]>, DiskError> {
        match self.stream(opening)? {
            Stream::BuiltIn(contents) => {
                let rest = contents.get(position as usize..).unwrap_or_default();
                Ok(rest[..rest.len().min(CHUNK_BYTES)].into())
            }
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
        Ok(self.directory.as_ref().ok_or(DiskError::NoFolder)?.remove_file(name)?)
    }

    /// The stream behind an open file. After going back in time it may have to be opened again.
    fn stream(&mut self, opening: &Opening) -> Result<&mut Stream, DiskError> {
        if !matches!(&self.streams[opening.slot], Some((open, _)) if open.cycle == opening.cycle) {
            let stream = self.connect(opening, OpenOptions::new().append(true).create(true))?;
            self.streams[opening.slot] = Some((opening.clone(), stream));
        }
        self.streams[opening.slot].as_mut().map(|(_, stream)| stream).ok_or(DiskError::Failed)
    }

    fn connect(&self, opening: &Opening, for_output: &OpenOptions) -> Result<Stream, DiskError> {
        let built_in = || self.built_in.get(&*opening.name).cloned().map(Stream::BuiltIn);
        match opening.mode {
            Mode::BuiltIn => built_in().ok_or(DiskError::Missing),
            Mode::Output => Ok(Stream::Output(BufWriter::new(self.open_file(&opening.name, for_output)?))),
            Mode::Input => match self.open_file(&opening.name, OpenOptions::new().read(true)) {
                Ok(file) => Ok(Stream::Input(file)),
                Err(error) => built_in().ok_or(error),
            },
        }
    }

    fn open_file(&self, name: &str, options: &OpenOptions) -> Result<File, DiskError> {
        let directory = self.directory.as_ref().ok_or(DiskError::NoFolder)?;
        match directory.metadata(name).map(|metadata| metadata.file_type()) {
            Ok(kind) if kind.is_dir() => Err(DiskError::Refused(Refusal::Folder)),
            Ok(kind) if !holds_bytes(kind) => Err(DiskError::Refused(Refusal::NotAFile)),
            _ => Ok(directory.open_with(name, options)?),
        }
    }
}

/// Opening a named pipe would stop the host until its other end is opened.
fn holds_bytes(file_type: FileType) -> bool {
    #[cfg(unix)]
    if cap_std::fs::FileTypeExt::is_char_device(&file_type) {
        return true;
    }
    file_type.is_file()
}

impl From<io::Error> for DiskError {
    fn from(error: io::Error) -> Self {
        use ErrorKind::*;
        DiskError::Refused(match error.kind() {
            NotFound | NotADirectory => return DiskError::Missing,
            // A path that leaves the folder is stopped by cap-std, and so has no error number of the system's.
            PermissionDenied if error.raw_os_error().is_none() => Refusal::Outside,
            PermissionDenied | ReadOnlyFilesystem => Refusal::Denied,
            IsADirectory => Refusal::Folder,
            InvalidFilename if cfg!(unix) => Refusal::NameTooLong,
            InvalidInput | InvalidFilename => Refusal::InvalidName,
            _ => return DiskError::Failed,
        })
    }
}
