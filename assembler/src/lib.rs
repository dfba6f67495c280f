//! Assembler, disassembler and ROM images for the Hack computer.
//!
//! [`assemble()`] turns text into an [`Image`], and [`load`] reads one from any kind of file that holds a
//! program. [`Image::encode`] writes it, and [`disassemble()`] turns it back into text.

mod assemble;
mod board;
mod diagnostic;
mod disassemble;
mod error;
mod format;
mod image;
mod instruction;
mod text;

pub use assemble::{Dialect, assemble, assemble_in, assemble_with};
pub use board::Board;
pub use diagnostic::Diagnostic;
pub use disassemble::disassemble;
pub use error::{Assembly, Error};
pub use format::{Format, load, load_in};
pub use image::{Image, Line, Origin, Source, Symbol, SymbolKind};
pub use instruction::Instruction;
pub use text::{decode_text, read_text};
