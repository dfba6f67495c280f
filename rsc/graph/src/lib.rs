//! The rib graph: a program as Ribbit's six instructions.
//!
//! [`generate`] makes the graph, with constants as data and primitives by name. A VM that takes it as it is
//! needs no more. For a RIBN, `startup` then adds the code that builds the one and binds the other.

#![allow(missing_docs, reason = "a part of rsc, whose own interface is the documented one")]

mod boxing;
mod builder;
mod generate;
mod globals;
mod model;
mod packed_rest;
pub mod ribn;
mod startup;
mod tree;

pub use generate::generate;
pub use model::{Builders, Convention, Graph, Instruction, NodeId, Operand, Role, SymbolId, Variable};
pub use packed_rest::pack_rest_arguments;
pub use startup::{bignum_digits, bind_primitives, build_constants};
