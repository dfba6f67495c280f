//! The back end for the Hack computer: from the core language to a ROM that holds the VM and the program's ribs.

mod calls;
mod captures;
mod constants;
mod expressions;
mod generator;
mod host_constants;
mod joins;
mod primitives;
mod report;
mod rom;

pub use rom::{compile_rom, emit};
