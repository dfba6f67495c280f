//! The front end: from source text to a small, linked program in the core language of [`ir`].
//!
//! It knows no target by name, and opens no file. A back end describes its machine as a [`Platform`], and whoever
//! starts a [`Compilation`] supplies the [`files::Disk`] and the [`MacroRunner`].

#![allow(missing_docs, reason = "a part of rsc, whose own interface is the documented one")]

mod analyze;
pub mod annotation;
mod compilation;
pub mod error;
mod expand;
pub mod files;
pub mod ir;
pub mod limits;
pub mod listing;
mod macro_runner;
pub mod number;
mod optimize;
pub mod options;
pub mod reader;
pub mod source;
pub mod syntax;
pub mod tag;
pub mod tree;
mod unit;

pub use compilation::{Compilation, Emitted, Platform};
pub use macro_runner::{MacroRunner, Procedure, Progress, Style};
pub use optimize::{Effect, effect_of};
