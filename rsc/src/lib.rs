//! A Scheme compiler for Ribbit virtual machines, and an embeddable interpreter.
//!
//! This crate joins the compiler's parts, which lie in the folders beside it, and gives them the system's files
//! and tools. `pipeline.rs` is the place to start reading.

pub mod embed;
mod pipeline;
mod run;
mod system;
mod tools;

pub use pipeline::{Output, compile, compile_rom, expand};
pub use rsc_front::error::Error;
pub use rsc_front::options::{Options, Source};
pub use run::Runnable;

/// The files that the REPL of an older ROM expects its disk to have built in, each as its name and its text.
pub fn on_demand_files() -> Vec<(String, &'static str)> {
    rsc_hack::on_demand_files(rsc_lib::FILES)
}
