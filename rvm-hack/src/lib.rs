//! The Ribbit virtual machine in Hack assembly, and the only Rust that knows its words.
//!
//! The compiler fills a [`Graph`] with instructions and constants. [`link`] turns that into ribs, as assembly
//! to follow the VM's [`source`]. An [`Inspector`] reads a running machine's memory back as ribs.

mod accumulator;
#[cfg(test)]
mod agreement;
mod debug_info;
mod emit;
mod fuse;
mod graph;
mod handler;
mod hooks;
mod inspect;
mod link;
mod op;
mod share;
mod source;
mod word;

pub use graph::{Code, Graph, Owner, Place, Singleton, Storage, Value};
pub use handler::Guard;
pub use hooks::hook_names;
pub use inspect::{Frame, HeapUse, Inspector, Location};
pub use link::{Linked, Usage, link};
pub use op::Op;
pub use source::source;
pub use word::{CHECK_INTERVAL, DEEPEST_FRAME, FIXNUMS, LARGEST_TAG, SMALL_STEP};
