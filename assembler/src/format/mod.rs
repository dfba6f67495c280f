//! The files that hold a program.

mod lines;
mod rom;

use std::io;
use std::path::Path;

use crate::{Assembly, Board, Diagnostic, Dialect, Error, Image, assemble_in, decode_text};

/// A kind of file that holds an assembled program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.hack`, the course's: a line of 16 binary digits for each word.
    Hack,
    /// `.hex`, for Verilog's `$readmemh`: a line of 4 hexadecimal digits for each word.
    Hex,
    /// `.rom`: a whole [`Image`], with a version and a checksum.
    Rom,
}

impl Format {
    /// The format that a file's ending names, in either case.
    pub fn of_path(path: &Path) -> Option<Format> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "hack" => Some(Format::Hack),
            "hex" => Some(Format::Hex),
            "rom" => Some(Format::Rom),
            _ => None,
        }
    }
}

impl Image {
    /// The contents of a file that holds this image.
    pub fn encode(&self, format: Format) -> Vec<u8> {
        match format {
            Format::Hack => lines::BINARY.write(&self.words),
            Format::Hex => lines::HEXADECIMAL.write(&self.words),
            Format::Rom => rom::write(self),
        }
    }

    /// Reads the contents of the file `name`. `board` is for the formats that do not name theirs.
    pub fn decode(name: &str, bytes: &[u8], format: Format, board: Board) -> Result<Image, Error> {
        match format {
            Format::Hack => lines::BINARY.read(name, &decode_text(bytes), board),
            Format::Hex => lines::HEXADECIMAL.read(name, &decode_text(bytes), board),
            Format::Rom => {
                rom::read(bytes).map_err(|fault| Diagnostic::error(format!("{name} {fault}")).into())
            }
        }
    }
}

/// Reads a `.asm`, `.hack`, `.hex` or `.rom` file, and calls `read` for its bytes and for those of each include.
///
/// `board` is the board of a `.hack` or `.hex` file, by default the classic one. The other two kinds name
/// their own, and it is an error to ask for another.
pub fn load_with(
    dialect: Dialect,
    path: &Path,
    board: Option<Board>,
    mut read: impl FnMut(&Path) -> io::Result<Vec<u8>>,
) -> Result<Assembly, Error> {
    let name = path.to_string_lossy();
    let refuse = |message: String| Error::from(Diagnostic::error(message));
    let bytes = read(path).map_err(|error| refuse(format!("cannot read {name}: {error}")))?;
    let assembly = if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("asm")) {
        assemble_in(dialect, &name, &decode_text(&bytes), |path| Ok(decode_text(&read(Path::new(path))?)))?
    } else {
        let unknown = || refuse(format!("{name} does not end in .asm, .hack, .hex or .rom"));
        let image = Image::decode(
            &name,
            &bytes,
            Format::of_path(path).ok_or_else(unknown)?,
            board.unwrap_or_default(),
        )?;
        let empty =
            image.words.is_empty().then(|| Diagnostic::warning(format!("{name} has no instructions")));
        Assembly { image, warnings: empty.into_iter().collect() }
    };
    match (board, assembly.image.board) {
        (Some(asked), own) if asked != own => {
            let message = format!("{name} is for the {own} board, not the {asked} one");
            Err(Diagnostic::error(message)
                .help("assembly is for the classic board unless it starts with `.board flat`")
                .into())
        }
        _ => Ok(assembly),
    }
}
