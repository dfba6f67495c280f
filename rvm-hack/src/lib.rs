//! The Ribbit virtual machine in Hack assembly, and the only Rust that knows its words.
//!
//! [`source`] is the VM, and an [`Inspector`] reads a running machine's memory back as ribs. The hidden items are
//! for the compiler, which fills a graph with instructions and constants, and links that into ribs.

mod accumulator;
#[cfg(test)]
mod agreement;
mod classic;
mod course;
mod debug_info;
mod emit;
mod fuse;
mod graph;
mod handler;
mod hooks;
mod huffman;
mod inspect;
mod link;
mod op;
mod pack;
mod share;
mod source;
mod units;
mod word;

#[doc(hidden)]
pub use course::course_assembly;
#[doc(hidden)]
pub use emit::without_numbered_labels;
#[doc(hidden)]
pub use graph::{Code, Graph, Owner, Place, Singleton, Storage, Value};
#[doc(hidden)]
pub use handler::Guard;
#[doc(hidden)]
pub use hooks::hook_names;
pub use inspect::{Field, Frame, HeapMap, HeapUse, Inspector, Location, Phase, Rib, RibUse};
#[doc(hidden)]
pub use link::{Goal, Linked, Usage, link};
#[doc(hidden)]
pub use op::Op;
pub use source::{source, source_for};
#[doc(hidden)]
pub use word::{CHECK_INTERVAL, DEEPEST_FRAME, FIXNUMS, SMALL_STEP, largest_tag};
