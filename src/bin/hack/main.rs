//! The `hack` command.

fn main() {}
