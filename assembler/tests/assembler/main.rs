//! The assembler's tests, in one binary.

mod cases;
mod files;
mod limits;
mod round_trip;
