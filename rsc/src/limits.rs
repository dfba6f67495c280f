//! What the compiler refuses, so that no input can exhaust its stack, memory or patience.

/// The size of one source file, in bytes.
pub const SOURCE_BYTES: usize = 16 << 20;

/// How deep lists and vectors may nest in source text.
pub const SOURCE_NESTING: usize = 1_000;

/// The digits of one integer literal. Converting them takes quadratic time.
pub const INTEGER_DIGITS: usize = 100_000;

/// How deep expressions may nest once macros are expanded. Each clause of a `cond` is one level.
pub const EXPRESSION_NESTING: usize = 10_000;

/// The stack of the compiler's thread: over 25 KB for each level. Only the part that is used takes memory.
pub const STACK_BYTES: usize = 512 << 20;
