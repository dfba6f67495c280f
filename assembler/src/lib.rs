//! Assembler, disassembler and ROM images for the Hack computer.
//!
//! [`assemble()`] turns text into an [`Image`], and [`load`] reads one from any kind of file that holds a
//! program. [`Image::encode`] writes it, and [`disassemble()`] turns it back into text.
//!
//! Only the functions of the default feature `system` open files.

mod assemble;
mod board;
mod compare;
mod console;
mod diagnostic;
mod disassemble;
mod error;
mod format;
mod image;
pub mod infix;
mod instruction;
#[cfg(feature = "system")]
mod system;
mod text;

pub use assemble::{Dialect, assemble, assemble_in, assemble_with};
pub use board::{Board, Design, Devices, KeyboardDesign, ScreenDesign};
pub use compare::first_difference;
pub use console::{Console, Glyph};
pub use diagnostic::{Diagnostic, Excerpt, is_one_slip_apart};
pub use disassemble::disassemble;
pub use error::{Assembly, Error};
pub use format::{Format, load_with};
pub use image::{Image, Line, Origin, Source, Symbol, SymbolKind};
pub use instruction::Instruction;
#[cfg(feature = "system")]
pub use system::{load, load_in, read_bytes, read_text};
pub use text::decode_text;
