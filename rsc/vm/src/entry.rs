//! The library procedures that an interpreter calls. Most are in `lib/r7rs/embedding.scm`.

pub const CALL: &str = "%embedded-call";
pub const CALLBACK: &str = "%embedded-callback";
pub const EVAL: &str = "%embedded-eval";
pub const DEFINE: &str = "%embedded-define";
pub const LIBRARY: &str = "%embedded-library";
pub const ERROR: &str = "%embedded-error";
pub const WRITE: &str = "%embedded-write";
pub const RECOVER: &str = "%embedded-recover";
pub const RAISE: &str = "raise";

/// The interpreter's image keeps these alive.
pub const ALL: &[&str] = &[CALL, CALLBACK, EVAL, DEFINE, LIBRARY, ERROR, WRITE, RECOVER, RAISE];
