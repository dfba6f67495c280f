//! Runs each case compiled and at the REPL on each host, and under Guile.

use std::fs;
use std::path::Path;
use std::process::Command;

use libtest_mimic::Trial;

use crate::case::{Case, Kind};
use crate::host::{HOSTS, Host};
use crate::support::commands::run;
use crate::support::scheme::without_prompts;
use crate::support::tools::{share, trial_needing};

type Check = fn(&Case, &Host, &Path);

pub fn trials() -> Vec<Trial> {
    let cases = &*Case::all().leak();
    let mut trials = Vec::new();
    for host in &HOSTS {
        let all = cases.iter().flat_map(|case| case_trials(case, host));
        if matches!(host.name, "hack" | "rust") { trials.extend(all) } else { trials.extend(share(all)) }
    }
    for case in cases {
        assert!(HOSTS.iter().any(|host| !case_trials(case, host).is_empty()), "{} runs nowhere", case.name);
        if case.suits_other_schemes() {
            trials
                .push(trial_needing(&["guile"], format!("{}::guile", case.name), || agrees_with_guile(case)));
        }
    }
    trials
}

fn case_trials(case: &'static Case, host: &'static Host) -> Vec<Trial> {
    let suits = |way: &str| {
        let lacks_library = host.is_minified() && way == "repl" && case.source.contains("(srfi ");
        !(lacks_library || host.is_stressed() && case.is_heavy())
            && (!host.is_hack() || case.runs_on_hack(way))
            && case.only().is_none_or(|only| only == format!("{}-{way}", host.name))
    };
    let trial = |&(way, check): &(&str, Check)| {
        host.trial(&format!("{}::{way}", case.name), &[], move |folder| {
            case.provide_libraries(folder);
            check(case, host, folder);
        })
    };
    ways(case.kind(), host).iter().filter(|(way, _)| suits(way)).map(trial).collect()
}

fn ways(kind: Kind, host: &Host) -> &'static [(&'static str, Check)] {
    match kind {
        Kind::Program => &[("compiled", compiled), ("repl", loaded)],
        Kind::Errors if host.is_hack() => &[("compiled", each_error_compiled), ("repl", typed)],
        Kind::Errors => &[("compiled", all_errors_compiled), ("repl", typed)],
        Kind::Session => &[("repl", typed)],
    }
}

fn compiled(case: &Case, host: &Host, folder: &Path) {
    let outcome = host.compile(folder, &case.source, &[]).run(folder, "");
    assert_same_lines(&host.printed(&outcome), &case.expected_output());
    assert_eq!(outcome.status, Some(case.status()), "{}", outcome.stderr);
}

/// One program holds all the expressions, and a character of input picks the one to run.
fn each_error_compiled(case: &Case, host: &Host, folder: &Path) {
    let choices: Vec<_> = ('!'..='~').zip(case.expectations()).collect();
    assert_eq!(choices.len(), case.expectations().len(), "too many errors for one case");
    let clauses: String =
        choices.iter().map(|(key, (code, _))| format!("(({}) {code})\n", *key as u8)).collect();
    let program =
        host.compile(folder, &format!("(case (char->integer (read-char))\n{clauses})"), case.flags());
    for (key, (code, message)) in choices {
        let outcome = program.run(folder, &format!("{key}\n"));
        assert_eq!((outcome.stdout, outcome.status), (format!("{message}\n"), Some(1)), "{code}");
    }
}

/// Some hosts are slow to start, so this program has a REPL, which outlives the errors of its compiled part.
fn all_errors_compiled(case: &Case, host: &Host, folder: &Path) {
    let expectations = case.expectations();
    let thunks: String = expectations.iter().map(|(code, _)| format!("(lambda () {code})\n")).collect();
    let calls: String =
        (0..expectations.len()).map(|index| format!("((list-ref failures {index}))\n")).collect();
    let program = host.compile(folder, &format!("(define failures (list {thunks}))\n(repl)"), case.flags());
    assert_same_lines(&without_prompts(&program.run(folder, &calls).success()), &case.expected_output());
}

fn loaded(case: &Case, host: &Host, folder: &Path) {
    fs::write(folder.join("case.scm"), &case.source).unwrap();
    assert_same_lines(
        &host.repl_with(case.flags(), folder, "(load \"case.scm\")\n"),
        &case.expected_output(),
    );
}

fn typed(case: &Case, host: &Host, folder: &Path) {
    assert_same_lines(&host.repl_with(case.flags(), folder, &case.source), &case.expected_output());
}

fn agrees_with_guile(case: &Case) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("case.scm"), &case.source).unwrap();
    case.provide_libraries(folder.path());
    let names = if case.is_from_sicp() { include_str!("textbook-names.guile") } else { "" };
    let script = &format!("{names}(read-enable 'case-insensitive) (primitive-load \"case.scm\")");
    let arguments = if case.is_r7rs() { ["--r7rs", "case.scm"] } else { ["-c", script] };
    let mut guile = Command::new("guile");
    guile
        .env("LC_ALL", "C.UTF-8")
        .args(["--no-auto-compile", "-L", "."])
        .args(arguments)
        .current_dir(&folder);
    let outcome = run(&mut guile, "");
    assert_same_lines(&outcome.success(), &case.expected_output());
}

/// Fails with the first line that differs.
#[track_caller]
pub fn assert_same_lines(actual: &str, expected: &str) {
    let (mut actual, mut expected) = (actual.split_inclusive('\n'), expected.split_inclusive('\n'));
    for number in 1.. {
        match (actual.next(), expected.next()) {
            (None, None) => return,
            (actual, expected) => assert_eq!(actual, expected, "line {number} of the output"),
        }
    }
}
