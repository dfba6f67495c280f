//! The rib graph: a program as Ribbit's six instructions.

mod model;

pub use model::*;
