//! Tests of the whole machine, through the crate's interface.

mod engines;
mod timeline;
