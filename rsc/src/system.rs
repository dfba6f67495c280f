//! The system's files, and a thread with room for the compiler's recursion.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::thread;

use rsc_embed::Macros;
use rsc_front::error::{Diagnostic, Error, Result};
use rsc_front::files::{Disk, Files};
use rsc_front::options::{Options, Source};
use rsc_front::source::Sources;
use rsc_front::{Compilation, limits};

/// Every file that the process may use.
pub struct AllFiles;

impl Disk for AllFiles {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(File::open(path)?))
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.into())
    }
}

impl rsc_vm::FileSystem for AllFiles {
    fn open(&self, path: &str) -> Option<Box<dyn Read + Send>> {
        Some(Box::new(File::open(path).ok().filter(|_| !Path::new(path).is_dir())?))
    }

    fn create(&self, path: &str) -> Option<Box<dyn Write + Send>> {
        Some(Box::new(File::create(path).ok()?))
    }

    fn exists(&self, path: &str) -> bool {
        Path::new(path).exists()
    }

    fn delete(&self, path: &str) -> bool {
        fs::remove_file(path).is_ok()
    }
}

/// Runs `stages` on a thread whose stack covers the deepest program that is allowed.
pub fn with_compilation<T: Send>(
    source: Source,
    options: Options,
    stages: impl FnOnce(&mut Compilation) -> Result<T> + Send,
) -> std::result::Result<T, Error> {
    let run = || {
        let files = Files { disk: Rc::new(AllFiles), built_in: rsc_lib::FILES };
        Compilation::run(source, options, files, |compilation| {
            // The compiled program may be going to standard output.
            compilation.macro_runner = Some(Box::new(Macros::new(|| Box::new(io::stderr()))));
            stages(compilation)
        })
    };
    thread::scope(|scope| {
        match thread::Builder::new()
            .name("rsc".into())
            .stack_size(limits::STACK_BYTES)
            .spawn_scoped(scope, run)
        {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => {
                Err(Diagnostic::new(format!("cannot start the compiler: {error}"))
                    .render(&Sources::default()))
            }
        }
    })
}
