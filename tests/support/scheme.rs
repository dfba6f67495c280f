//! Scheme text that several tests use, and the output that they look for.

/// Aubrey Jaffer's conformance file, where Debian's package `scm` puts it.
pub const R4RS_TEST: &str = "/usr/share/doc/scm/examples/r4rstest.scm";

pub const FIB_DEFINITION: &str = "(define (fib n)\n  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n";

/// The lines that follow `;=> ` in a source.
pub fn expected_output(source: &str) -> String {
    let lines: String =
        source.lines().filter_map(|line| Some(format!("{}\n", line.split_once(";=> ")?.1))).collect();
    assert!(!lines.is_empty(), "the program expects no output");
    lines
}

/// What a REPL printed, less its prompts and empty lines.
pub fn without_prompts(output: &str) -> String {
    assert!(output.starts_with("> ") && output.ends_with("> \n"), "no prompt at both ends of:\n{output}");
    output
        .split_inclusive('\n')
        .map(|line| line.trim_start_matches("> "))
        .filter(|line| *line != "\n")
        .collect()
}
