//! The library procedures that the VM calls. See `asm/slow-paths.asm`.

/// Each procedure's name in Scheme, and in the assembly after `hook.`.
pub const HOOKS: [(&str, &str); 32] = [
    ("%not-a-procedure", "not_a_procedure"),
    ("%wrong-argument-count", "wrong_argument_count"),
    ("%unbound-variable", "unbound_variable"),
    ("%numbered-primitive", "numbered_primitive"),
    ("%out-of-memory", "out_of_memory"),
    ("%interrupted", "interrupted"),
    ("%bad-tag", "bad_tag"),
    ("%car/slow", "car"),
    ("%cdr/slow", "cdr"),
    ("%set-car!/slow", "set_car"),
    ("%set-cdr!/slow", "set_cdr"),
    ("%vector-ref/slow", "vector_ref"),
    ("%vector-set!/slow", "vector_set"),
    ("%string-code/slow", "string_code"),
    ("%string-code-set!/slow", "string_code_set"),
    ("%+/slow", "add"),
    ("%-/slow", "subtract"),
    ("%*/slow", "multiply"),
    ("%quotient/slow", "quotient"),
    ("%remainder/slow", "remainder"),
    ("%=/slow", "equal"),
    ("%</slow", "less"),
    ("%>/slow", "greater"),
    ("%<=/slow", "at_most"),
    ("%>=/slow", "at_least"),
    ("%bitwise-and/slow", "bitwise_and"),
    ("%bitwise-ior/slow", "bitwise_ior"),
    ("%bitwise-xor/slow", "bitwise_xor"),
    ("%bitwise-not/slow", "bitwise_not"),
    ("%arithmetic-shift/slow", "arithmetic_shift"),
    ("%peek/slow", "peek"),
    ("%poke/slow", "poke"),
];

/// The names of the library procedures that the VM calls, for [`Graph::set_hook`](crate::Graph::set_hook).
pub fn hook_names() -> impl Iterator<Item = &'static str> {
    HOOKS.iter().map(|hook| hook.0)
}
