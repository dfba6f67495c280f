//! The Scheme library, built into the compiler. `r4rs.scm` lists its files in reading order.

/// Each Scheme file in this folder: its path from here, and its text.
pub static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
