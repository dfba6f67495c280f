//! `hack run` and `hack repl` as a user meets them: options, the console, the displays and the demos.

mod confined;
mod console;
mod demos;
mod displays;
mod first_visit;
mod games;
mod options;
mod page;
mod screen_library;
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;

use support::commands::hack;

/// A trial for each function, named after its module and itself.
#[macro_export]
macro_rules! trials {
    ($($test:ident),* $(,)?) => {
        vec![$($crate::support::tools::trial($crate::trial_name(module_path!(), stringify!($test)), $test)),*]
    };
}

fn trial_name(module: &str, test: &str) -> String {
    format!("{}::{test}", module.rsplit("::").next().unwrap())
}

/// The 25 rows that the flat screen shows at the end of a run, which must exit with `status`.
#[track_caller]
fn last_screen(arguments: &[&str], input: &str, status: i32) -> Vec<String> {
    let outcome = hack(&[arguments, &["--dump-screen", "-"]].concat(), input);
    assert_eq!(outcome.status, Some(status), "{outcome:?}");
    let lines: Vec<String> = outcome.stdout.lines().map(String::from).collect();
    lines[lines.len() - 25..].to_vec()
}

/// What the REPL prints for `input`, a line each, without its prompts.
#[track_caller]
fn answers(input: impl AsRef<[u8]>) -> Vec<String> {
    let output = hack(&["repl", "--max-cycles", "2e9"], input).success();
    let lines = output.lines().map(|line| line.trim_start_matches("> "));
    lines.filter(|line| !line.is_empty()).map(String::from).collect()
}

/// The `width` characters of a row from `column`, with blanks for those past its end.
fn cells(row: &str, column: usize, width: usize) -> String {
    row.chars().chain(std::iter::repeat(' ')).skip(column).take(width).collect()
}

fn main() -> ExitCode {
    let all = [
        options::all(),
        confined::all(),
        console::all(),
        first_visit::all(),
        screen_library::all(),
        demos::all(),
        games::all(),
        displays::all(),
        page::all(),
    ];
    support::tools::run(all.into_iter().flatten().collect())
}
