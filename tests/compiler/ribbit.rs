//! What `tests/transcripts/rsc-ribbit-*.txt` cannot hold of Ribbit's command line and libraries.

use crate::support::commands::rsc;

#[test]
fn time_prints_milliseconds_and_gives_0() {
    for libraries in [&["-l", "time"][..], &["-l", "max", "-l", "time"]] {
        let output =
            rsc(&[&["run"], libraries, &["-"]].concat(), "(write (time (display \"ran \")))").success();
        let count = output.strip_prefix("ran ").and_then(|rest| rest.strip_suffix(" ms\n0"));
        assert!(count.is_some_and(|count| count.parse::<u32>().is_ok()), "{output}");
    }
}

#[cfg(unix)]
#[test]
fn a_piped_source_goes_to_standard_output() {
    let compile = |file| rsc(&["-t", "py", "-l", "empty", file], "(##putchar 65)").success();
    assert_eq!(compile("/dev/stdin"), compile("-"));
}
