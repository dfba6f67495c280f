//! The ways in which `-m` makes an output small.

pub mod c;
pub mod minify;
pub mod packed;
mod rans;
pub mod x86_mixer;
