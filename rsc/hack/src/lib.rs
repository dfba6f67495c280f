//! The back end for the Hack computer: from the core language to a ROM that holds the VM and the program's ribs.

#![allow(missing_docs, reason = "a part of rsc, whose own interface is the documented one")]

mod calls;
mod captures;
mod constants;
mod context;
mod expressions;
mod fewer_numbers;
mod generator;
mod host_constants;
mod joins;
mod on_demand;
mod operands;
mod primitives;
mod report;
mod resident;
mod rom;
mod top_level;
mod variables;

pub use fewer_numbers::{ONLY_INTEGERS, only_integers, with_fewer_numbers};
pub use on_demand::on_demand_files;
pub use rom::{Rom, TOO_LARGE, build, platform};
