//! A Scheme compiler for Ribbit virtual machines, and an embeddable interpreter.

mod analyze;
mod annotation;
mod expand;
mod tree;
mod unit;
mod compile;
mod error;
mod files;
mod graph;
mod hack;
mod ir;
mod limits;
mod listing;
mod optimize;
mod options;
mod reader;
mod ribn;
mod source;
mod syntax;

pub use compile::{Output, compile, expand};
pub use error::Error;
pub use hack::compile_rom;
pub use options::{Options, Source};
