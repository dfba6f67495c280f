//! What the build script has put into the crate.

/// Each file under `lib/`: its path from there, and its text.
pub const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The embedded interpreter's program, already compiled.
pub const INTERPRETER_IMAGE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/interpreter.image"));
