//! The outside programs that `-x` and `-m` need. Whoever calls the back end runs them.

use std::ffi::OsString;
use std::path::Path;

use rsc_front::error::Result;

pub trait Tools {
    /// nasm, with flat binary output.
    fn assemble_x86(&self, source: &str) -> Result<Vec<u8>>;

    /// The system's C compiler, for speed or else for size. The arguments go after the source file.
    fn compile_c(&self, source: &str, small: bool, arguments: &[OsString]) -> Result<Vec<u8>>;

    /// Filters the source through the script `minify` beside a host file. `None` if there is no such script.
    fn minify(&self, host_file: &Path, source: &[u8]) -> Option<Result<Vec<u8>>>;

    /// Runs `mk-exe SOURCE EXECUTABLE` likewise.
    fn make_executable(&self, host_file: &Path, source: &[u8]) -> Option<Result<Vec<u8>>>;
}
