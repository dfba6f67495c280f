//! All that the emulator takes from the operating system: a folder for the disk, and the clock.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::{Duration, Instant};

use cap_std::fs::{Dir, File, FileType, OpenOptions};

use crate::{Machine, ReadFile, Storage, WriteFile};

impl Machine {
    /// Makes a folder the disk. The machine can reach nothing outside it.
    pub fn mount_disk(&mut self, folder: &Path) -> io::Result<()> {
        self.set_storage(Directory(Dir::open_ambient_dir(folder, cap_std::ambient_authority())?));
        Ok(())
    }
}

/// Gives the time since this call.
pub fn stopwatch() -> impl Fn() -> Duration {
    let start = Instant::now();
    move || start.elapsed()
}

/// cap-std stops every path that leads out of it.
struct Directory(Dir);

impl Directory {
    fn file(&self, name: &str, options: &OpenOptions) -> io::Result<File> {
        match self.0.metadata(name).map(|metadata| metadata.file_type()) {
            Ok(kind) if kind.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(kind) if !holds_bytes(kind) => Err(ErrorKind::Unsupported.into()),
            _ => self.0.open_with(name, options),
        }
    }
}

impl Storage for Directory {
    fn open(&self, name: &str) -> io::Result<Box<dyn ReadFile>> {
        Ok(Box::new(self.file(name, OpenOptions::new().read(true))?))
    }

    fn create(&self, name: &str, append: bool) -> io::Result<Box<dyn WriteFile>> {
        Ok(Box::new(
            self.file(name, OpenOptions::new().write(true).create(true).append(append).truncate(!append))?,
        ))
    }

    fn delete(&self, name: &str) -> io::Result<()> {
        self.0.remove_file(name)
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
