//! The cases on the classic board, compiled and typed, and both again with a collection at every allocation.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use libtest_mimic::Trial;

use crate::case::{Case, Kind};
use crate::matrix::assert_same_lines;
use crate::support::commands::{hack_in, project_path, rsc_in};
use crate::support::scheme::without_prompts;
use crate::support::tools::{share, trial};

/// The cases that need a disk, or more RAM than the board has, by the starts of their names.
const TOO_MUCH: &[&str] = &["limits/long-lists", "procedures/files", "sessions/files"];

/// Those that need a name or a kind of number that only compiled programs have, or end at their first error.
const NOT_TYPED: &[&str] = &[
    "r7rs/",
    "sicp/",
    "textbook/",
    "errors/bits",
    "errors/exit-status",
    "errors/number-kinds",
    "procedures/complex",
    "procedures/flonums",
    "procedures/fractions",
];

/// A line that expects output is left out if it has one of these.
const NO_DISK: &[&str] = &["-file ", "(load "];
const NOT_AT_THE_PROMPT: &[&str] = &[
    "sqrt",
    "numerator",
    "inexact->exact",
    "rationalize",
    "real-part",
    "(exp ",
    "10/2",
    "#e+inf.0",
    "close-output-port",
    " 4000)",
];

/// The REPL has no `load`, so this reads the forms that follow it, and prints none of their values.
const LOAD: &str = "(do ((form (read) (read))) ((eof-object? form)) (eval form))\n";

const CLASSIC: [&str; 2] = ["--board", "classic"];
const STRESS: [&str; 2] = ["-f+", "gc-stress"];
const LIMIT: &str = "--max-cycles=4000000000";

type Check = fn(&Case, bool, &Path);

pub fn trials() -> Vec<Trial> {
    let is_among = |case: &Case, names: &[&str]| names.iter().any(|name| case.name.starts_with(name));
    let cases = Case::all().leak().iter().filter(|case| !is_among(case, TOO_MUCH));
    let mut trials = Vec::new();
    for (way, check) in [("compiled", compiled as Check), ("repl", typed)] {
        let suits = |case: &&Case| {
            case.runs_on_hack(way)
                && case.only().is_none_or(|only| only == format!("hack-{way}"))
                && if way == "repl" { !is_among(case, NOT_TYPED) } else { case.kind() != Kind::Session }
        };
        for (host, is_stressed) in [("classic", false), ("classic-gc-stress", true)] {
            let all =
                cases.clone().filter(suits).filter(|case| !(is_stressed && case.is_heavy())).map(|case| {
                    let name = format!("{}::{way}::on_{host}", case.name);
                    trial(name, move || check(case, is_stressed, tempfile::tempdir().unwrap().path()))
                });
            if way == "repl" && !is_stressed { trials.extend(all) } else { trials.extend(share(all)) }
        }
    }
    trials
}

fn without(case: &Case, parts: &[&str]) -> Case {
    let before_files = case.source.split("\n(call-with-output-file \"part").next().unwrap_or_default();
    let is_kept = |line: &&str| !(line.contains(";=> ") && parts.iter().any(|part| line.contains(part)));
    Case { name: case.name.clone(), source: before_files.split_inclusive('\n').filter(is_kept).collect() }
}

fn compiled(case: &Case, is_stressed: bool, folder: &Path) {
    let case = without(case, NO_DISK);
    case.provide_libraries(folder);
    let compile = |source: &str| {
        fs::write(folder.join("program.scm"), source).unwrap();
        let stress = if is_stressed { &STRESS[..] } else { &[] };
        rsc_in(folder, &[&CLASSIC, stress, case.flags(), &["-o", "program.rom", "program.scm"]].concat(), "")
            .success();
    };
    let run = |input: &str| hack_in(folder, &["run", "program.rom", LIMIT], input);
    if case.kind() == Kind::Program {
        compile(&case.source);
        let outcome = run("");
        assert_same_lines(&outcome.stdout, &case.expected_output());
        return assert_eq!(outcome.status, Some(case.status()), "{}", outcome.stderr);
    }

    // One program holds all the expressions, and a key picks the one to run.
    let choices = || ('!'..).zip(case.expectations());
    let clauses: String = choices().map(|(key, (code, _))| format!("(({}) {code})\n", key as u8)).collect();
    compile(&format!("(case (char->integer (read-char))\n{clauses})"));
    for (key, (code, message)) in choices() {
        let outcome = run(&format!("{key}\n"));
        assert_eq!((outcome.stdout, outcome.status), (format!("{message}\n"), Some(1)), "{code}");
    }
}

fn typed(case: &Case, is_stressed: bool, folder: &Path) {
    static STRESSED_REPL: OnceLock<PathBuf> = OnceLock::new();
    let stressed_repl = || {
        let rom = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("classic-gc-stress.rom");
        let files = ["-o", rom.to_str().unwrap(), "roms/repl.scm"];
        rsc_in(&project_path(""), &[&CLASSIC[..], &STRESS, &files].concat(), "").success();
        rom
    };
    let repl = if is_stressed { STRESSED_REPL.get_or_init(stressed_repl).to_str().unwrap() } else { "repl" };
    let case = without(case, &[NO_DISK, NOT_AT_THE_PROMPT].concat());
    let input = format!("{}{}", if case.kind() == Kind::Program { LOAD } else { "" }, case.source);
    let printed = hack_in(folder, &[&["run", repl, LIMIT][..], &CLASSIC].concat(), input).success();
    let expected = case.expected_output().replace("no such number", "only integers exist");
    assert_same_lines(&without_prompts(&printed), &expected);
}
