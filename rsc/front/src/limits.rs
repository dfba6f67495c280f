//! What the compiler refuses, so that no input can exhaust its stack, memory or patience.

/// The size of one source file, in bytes.
pub const SOURCE_BYTES: usize = 16 << 20;

/// How deep lists and vectors may nest in source text.
pub const SOURCE_NESTING: usize = 1_000;

/// The digits of one integer literal. Converting them takes quadratic time.
pub const INTEGER_DIGITS: usize = 100_000;

/// How deep expressions may nest once macros are expanded. Each clause of a `cond` is one level.
pub const EXPRESSION_NESTING: usize = 10_000;

/// How many expressions a program may have once macros are expanded, and how many data one macro use may give.
pub const EXPRESSIONS: usize = 1_000_000;

/// The characters and elements of all of a program's literals. It is more than one source file can hold.
pub const LITERAL_ELEMENTS: usize = 20_000_000;

/// How many data all macro uses may give together. Each use counts as some more, for the time that it takes.
pub const MACRO_WORK: usize = 10_000_000;
pub const MACRO_USE_COST: usize = 40;
pub const PROCEDURAL_USE_COST: usize = 160;

/// The procedure calls of one use of a macro that is a procedure, and the heap of all such macros.
pub const MACRO_STEPS: u64 = 20_000_000;
pub const MACRO_HEAP_BYTES: usize = 256 << 20;

/// The different calls of `rename` and `compare` in one use of a macro. Each starts its count of steps afresh.
pub const RENAMINGS: usize = 10_000;

/// How many mistakes are reported at once.
pub const MISTAKES: usize = 20;

/// The stack of the compiler's thread: over 25 KB for each level. Only the part that is used takes memory.
pub const STACK_BYTES: usize = 512 << 20;
