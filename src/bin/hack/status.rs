//! The exit statuses that all subcommands share.

/// The program failed, faulted or missed a comparison.
pub const FAILED: u8 = 1;
/// Bad usage or a bad file. Every `Err` that reaches `main` gives this.
pub const BAD_INPUT: u8 = 2;
/// The run reached `--max-cycles`.
pub const CYCLE_LIMIT: u8 = 3;
