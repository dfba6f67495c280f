//! A Scheme compiler for Ribbit virtual machines, and an embeddable interpreter.

mod analyze;
mod annotation;
mod bare_ribn;
mod built_in;
mod compile;
pub mod embed;
mod error;
mod evaluator;
mod expand;
mod files;
mod graph;
mod hack;
mod host;
mod ir;
mod limits;
mod listing;
mod on_demand;
mod optimize;
mod options;
mod reader;
mod ribn;
mod run;
mod source;
mod syntax;
mod tag;
mod tree;
mod unit;
mod vm;

pub use compile::{Output, compile, expand};
pub use error::Error;
pub use hack::compile_rom;
pub use on_demand::on_demand_files;
pub use options::{Options, Source};
pub use run::Runnable;
