//! The programs in `programs/` build data of awkward shapes, collect, and print what has become of it.

use libtest_mimic::Trial;

use crate::program::Program;
use crate::support::commands::hack;
use crate::support::scheme::{expected_output, without_prompts};
use crate::support::tools::trial;

/// Each has `(define scale 100)`, a percentage of its full size.
pub const PROGRAMS: [(&str, &str); 4] = [
    ("million_pairs", include_str!("programs/million-pairs.scm")),
    ("shapes", include_str!("programs/shapes.scm")),
    ("random_graph", include_str!("programs/random-graph.scm")),
    ("control", include_str!("programs/control.scm")),
];

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (name, source) in PROGRAMS {
        let expected = move || expected_output(source);
        trials.extend([
            trial(format!("collector::{name}::compiled"), move || {
                assert_eq!(collecting(source, "", 3), expected());
            }),
            trial(format!("collector::{name}::typed"), move || {
                assert_eq!(without_prompts(&hack(&["repl"], source).success()), expected());
            }),
            trial(format!("collector::{name}::at_every_allocation"), move || {
                let small = source.replace("(define scale 100)", "(define scale 1)");
                assert_eq!(collecting(&small, "-f+ gc-stress", 100), expected());
            }),
        ]);
    }
    trials.push(trial("collector::drops_unused_symbols", drops_unused_symbols));
    trials
}

/// The output of a program that must have needed at least so many collections.
fn collecting(source: &str, flags: &str, least: u16) -> String {
    let output = Program::new(source, flags).run("--dump COLLECTIONS").success();
    let (output, dump) = output.trim_end().rsplit_once('\n').unwrap();
    let collections = dump.rsplit(' ').next().unwrap().parse::<i16>().unwrap().cast_unsigned();
    assert!(collections >= least, "only {collections} collections");
    format!("{output}\n")
}

/// Together their names would fill the heap several times.
fn drops_unused_symbols() {
    let input = "(define held (string->symbol \"held\")) (define bound 42)
        (do ((i 0 (+ i 1))) ((= i 6000)) (string->symbol (string-append \"name\" (number->string i))))
        (list (eq? held 'held) bound)\n";
    assert_eq!(without_prompts(&hack(&["repl"], input).success()), "(#t 42)\n");
}
