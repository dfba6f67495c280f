//! The compiler on input that is generated: programs at and past its limits, and random ones for the optimiser.
//!
//! Its messages and source forms are in `tests/transcripts/rsc-*.txt`.

mod limits;
mod random_programs;
#[path = "../support/mod.rs"]
mod support;
