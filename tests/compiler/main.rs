//! The compiler on input that is generated: programs at and past its limits, and random ones for the optimiser.
//!
//! Its messages and source forms are in `tests/transcripts/rsc-*.txt`.

mod bare_ribn;
mod limits;
mod literals;
mod number_kinds;
mod random_programs;
mod ribbit;
#[path = "../support/mod.rs"]
mod support;
