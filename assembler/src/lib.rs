//! Assembler, disassembler and ROM images for the Hack computer.

mod board;
mod diagnostic;
mod image;
mod text;

pub use board::Board;
pub use diagnostic::Diagnostic;
pub use image::{Image, Line, Origin, Source, Symbol, SymbolKind};
pub use text::decode_text;
