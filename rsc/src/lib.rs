//! A Scheme compiler for Ribbit virtual machines, and an embeddable interpreter.

mod ir;
mod source;
