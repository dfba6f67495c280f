//! `rsc run` on what `-t rvm` writes.

use std::fs;

use crate::support::commands::{Outcome, rsc, rsc_in};
use crate::support::scheme::expected_output;

const SAMPLER: &str = include_str!("../hosts/sampler.scm");

fn ribn(source: &str, flags: &str) -> String {
    rsc(&format!("-t rvm {flags} -").split_whitespace().collect::<Vec<_>>(), source).success()
}

fn run_file(name: &str, text: &str, flags: &[&str], input: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    rsc_in(folder.path(), &[&["run"], flags, &[name]].concat(), input)
}

#[test]
fn it_runs_with_counts_and_without() {
    for flags in ["", "-e skip", "-l r4rs/tiny", "-l r4rs/tiny -f- arity-check"] {
        assert_eq!(rsc(&["run", "-"], ribn(SAMPLER, flags)).success(), expected_output(SAMPLER), "{flags}");
    }
    let text = ribn(SAMPLER, "-f+ prim-no-arity");
    assert_eq!(run_file("a.rvm", &text, &["-f+", "prim-no-arity"], "").success(), expected_output(SAMPLER));
    assert_eq!(rsc(&["run", "-"], ribn("(##putchar 65) (##exit 7)", "-l empty")).status, Some(7));
}

#[test]
fn a_repl_finds_its_symbols() {
    for flags in ["-l r4rs", "-l min -f- arity-check"] {
        let text = format!("\u{FEFF}{}\r\n", ribn("(repl)", flags));
        let answer = run_file("repl", &text, &[], "(define (f x) (* x x)) (f 12)").success();
        assert!(answer.contains("144"), "{answer}");
    }
}

#[test]
fn appended_codes_are_read_first() {
    let text = ribn("(##putchar (##getchar)) (##putchar (##getchar))", "-l empty");
    assert_eq!(run_file("a.ribn", &format!("{text}d"), &[], "B").success(), "AB");
}

#[test]
fn a_damaged_one_is_refused_with_the_place() {
    let text = ribn("(##putchar 65)", "-l empty");
    for (damaged, reason) in [
        (&text[..text.len() - 1], "it ends too soon"),
        ("(display 1)", "this character is no code"),
        ("&;ly", "no code follows"),
        ("&;~", "no code follows"),
        ("&;6y", "there is no such symbol"),
        ("#;#y", "there are fewer than four symbols"),
        ("~~~~~~~#;", "this integer is too large"),
    ] {
        let error = run_file("a.rvm", damaged, &[], "").failure(2);
        assert!(error.contains(reason) && error.contains("a.rvm:1:"), "{damaged}: {error}");
    }
}
