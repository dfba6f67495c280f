//! All that an interpreter can take from the operating system: one folder, and the time.

use std::io::{self, Read, Write};
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use cap_std::fs::Dir;
use rsc_vm::{FileSystem, System};

use crate::Interpreter;

impl Interpreter {
    /// Lets the interpreter read, write and delete the files in a folder, and in the folders below it.
    /// Names are relative to it. Those that lead out of it, by `..` or by a link, are refused.
    pub fn allow_files(&mut self, folder: impl AsRef<Path>) -> io::Result<()> {
        let folder = Dir::open_ambient_dir(folder, cap_std::ambient_authority())?;
        self.machine.system.files = Some(Box::new(Folder(folder)));
        Ok(())
    }
}

fn time_since_1970() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}

/// Lets a machine read the host's clock, and sleep.
pub fn connect_time(system: &mut System) {
    system.clock = Some(time_since_1970);
    system.sleep = Some(std::thread::sleep);
}

struct Folder(Dir);

impl FileSystem for Folder {
    fn open(&self, path: &str) -> Option<Box<dyn Read + Send>> {
        Some(Box::new(self.0.open(path).ok().filter(|_| !self.0.is_dir(path))?))
    }

    fn create(&self, path: &str) -> Option<Box<dyn Write + Send>> {
        Some(Box::new(self.0.create(path).ok()?))
    }

    fn exists(&self, path: &str) -> bool {
        self.0.exists(path)
    }

    fn delete(&self, path: &str) -> bool {
        self.0.remove_file(path).is_ok()
    }
}
