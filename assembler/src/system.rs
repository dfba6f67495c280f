//! The functions that open the system's files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::{Assembly, Board, Dialect, Error, decode_text, load_with};

/// No file that is read may be larger than this many megabytes, so an endless one is refused too.
const MEGABYTE_LIMIT: u64 = 32;

/// Reads a `.asm`, `.hack`, `.hex` or `.rom` file.
///
/// `board` is the board of a `.hack` or `.hex` file, by default the classic one. The other two kinds name
/// their own, and it is an error to ask for another.
pub fn load(path: &Path, board: Option<Board>) -> Result<Assembly, Error> {
    load_in(Dialect::default(), path, board)
}

/// The same as [`load`], with a `.asm` file read in a dialect of the caller's choice.
pub fn load_in(dialect: Dialect, path: &Path, board: Option<Board>) -> Result<Assembly, Error> {
    load_with(dialect, path, board, read_bytes)
}

/// Reads a text file of up to 32 MB with [`decode_text`].
pub fn read_text(path: &Path) -> io::Result<String> {
    read_bytes(path).map(|bytes| decode_text(&bytes))
}

/// Reads a file of up to 32 MB.
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let limit = MEGABYTE_LIMIT << 20;
    let mut bytes = Vec::new();
    File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(io::Error::new(
            io::ErrorKind::FileTooLarge,
            format!("it is larger than {MEGABYTE_LIMIT} MB"),
        ));
    }
    Ok(bytes)
}
