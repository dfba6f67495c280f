//! A program holds only the kinds of number that it can make, and each kind can be turned off.

use rsc::{Options, Source};

use crate::support::commands::rsc_in;

const KINDS: [&str; 3] = ["flonum", "ratnum", "compnum"];

fn compile(source: &str, off: &[&str]) -> Result<Vec<u8>, String> {
    let mut options = Options::default();
    options.target = "rvm".into();
    options.features.extend(off.iter().map(|kind| (kind.to_string(), "#f".to_string())));
    let output = rsc::compile(Source::Text { name: "numbers.scm", bytes: source.as_bytes() }, &options);
    output.map(|output| output.bytes).map_err(|error| error.to_string())
}

#[test]
fn a_program_of_integers_holds_no_other_kind() {
    let source = "(define (all n)
                    (list (gcd n 12) (max n 3) (min 1 n 2) (abs n) (even? n) (zero? n) (round n) (expt n 3)
                          (modulo n 7) (exact? n) (integer? n) (number->string n 2) (equal? n 3) (numerator n)
                          (magnitude n) (inexact->exact n) (rationalize n 1) (real-part n)))
                  (write (map all '(1 100000000000)))";
    assert_eq!(compile(source, &[]).unwrap(), compile(source, &KINDS).unwrap());
}

#[test]
fn a_literal_brings_only_its_own_kind() {
    for (literal, kind) in ["1.5", "1/2", "1+2i"].into_iter().zip(KINDS) {
        let source = format!("(write (* 3 (vector-ref '#({literal}) 0)))");
        let others: Vec<_> = KINDS.into_iter().filter(|other| *other != kind).collect();
        assert_eq!(compile(&source, &[]).unwrap(), compile(&source, &others).unwrap());
        for off in [kind, "bignum"] {
            let refusal = compile(&source, &[off]).unwrap_err();
            assert!(refusal.contains(&format!("only integers exist: {literal}")), "{refusal}");
        }
    }
}

#[test]
fn a_kind_that_is_off_is_an_error_at_run_time() {
    let input =
        "(/ 1 2) (expt 2 -1) (sqrt 2) (log 10) (exact->inexact 1) (sqrt -4) 1.5 1/2 1+2i (/ 6 3) (sqrt 9)";
    let answers = [
        ("ratnum", "1/2", "/: only integers exist: 1 2"),
        ("ratnum", "1/2", "expt: only integers exist: 2 -1"),
        ("flonum", "1.4142135623730951", "sqrt: only integers exist: 2"),
        ("flonum", "2.302585092994046", "log: only integers exist: 10"),
        ("flonum", "1.0", "exact->inexact: only integers exist: 1"),
        ("compnum", "+2i", "sqrt: only integers exist: -4"),
        ("flonum", "1.5", "read: only integers exist: \"1.5\""),
        ("ratnum", "1/2", "read: only integers exist: \"1/2\""),
        ("compnum", "1+2i", "read: only integers exist: \"1+2i\""),
    ];
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("repl.scm"), "(repl)").unwrap();
    for off in [&KINDS[..], &KINDS[..1], &KINDS[1..2], &KINDS[2..]] {
        let flags: Vec<_> = off.iter().flat_map(|kind| ["-f-", kind]).collect();
        rsc_in(folder.path(), &[&flags[..], &["-t", "rvm", "-o", "repl.rvm", "repl.scm"]].concat(), "")
            .success();
        let output = rsc_in(folder.path(), &["run", "repl.rvm"], input).success();
        let answer = |&(kind, value, error): &(&str, &str, &str)| {
            if off.contains(&kind) { format!("error: {error}\n") } else { format!("{value}\n") }
        };
        let expected: String = answers.iter().map(answer).collect();
        assert_eq!(crate::support::scheme::without_prompts(&output), expected + "2\n3\n", "without {off:?}");
    }
}
