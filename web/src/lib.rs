//! The core crates as one WebAssembly module. The page gives it requests in JSON, and gets replies in JSON.
//!
//! `request.rs` lists what can be asked, and `page/protocol.ts` has the types of the replies.

mod boundary;
mod disk;
mod host;
mod keys;
mod problems;
mod program;
mod request;
mod ribs;
mod session;
mod sights;
