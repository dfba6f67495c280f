//! What a newcomer with a textbook meets at the Hack REPL.

use std::fs;

use libtest_mimic::Trial;

use crate::support::commands::{hack, hack_in, project_path, rsc_in};
use crate::support::scheme::{expected_output, without_prompts};
use crate::{answers, last_screen};

pub fn all() -> Vec<Trial> {
    crate::trials![
        the_greeting_is_on_the_screen_alone,
        help_fits_the_screen_and_names_only_what_exists,
        runtime_goes_on_past_the_timers_wrap,
        ctrl_c_passes_guards_and_leaves_the_prompt_sane,
        the_sicp_programs_run_with_no_disk,
    ]
}

fn the_greeting_is_on_the_screen_alone() {
    assert_eq!(last_screen(&[], "1\n", 0)[..3], ["Hack Scheme. Type (help) to begin.", "> 1", "1"]);
    assert_eq!(hack(&[] as &[&str], "1\n").success(), "> 1\n> \n");
}

fn help_fits_the_screen_and_names_only_what_exists() {
    let help = answers("(help)\n");
    assert_eq!(last_screen(&[], "(help)\n", 0)[2..][..help.len()], help);
    let rows_of_names = help.iter().skip_while(|row| !row.starts_with("Numbers"));
    let names: Vec<&str> = rows_of_names.flat_map(|row| row.split_whitespace().skip(1)).collect();
    assert!(names.contains(&"cons-stream"), "{help:?}");
    let values = answers(names.join("\n"));
    assert!(
        values.iter().all(|value| !value.starts_with("error") || value.contains("keyword")),
        "{values:?}"
    );
}

fn runtime_goes_on_past_the_timers_wrap() {
    let input = "(define start (runtime)) (sleep 9000) (define middle (runtime)) (sleep 9000)
        (quotient (- (runtime) start) 1000000)";
    let output = hack(&["repl", "--clock", "1e6"], input).success();
    let seconds: u32 = without_prompts(&output).trim().parse().unwrap();
    assert!((18..=21).contains(&seconds), "{seconds}");
}

fn ctrl_c_passes_guards_and_leaves_the_prompt_sane() {
    let input = "(define (spin) (spin))
        (guard (e (#t 'caught)) (dynamic-wind list (lambda () (with-output-to-string spin)) list))\n\x03
        (write-line 'console)\n(car 1)\n";
    assert_eq!(answers(input), ["error: interrupted", "console", "error: car: not a pair: 1"]);
}

/// `hack run` gives a ROM no disk unless it is asked to.
fn the_sicp_programs_run_with_no_disk() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(project_path("roms/repl.scm"), folder.path().join("repl.scm")).unwrap();
    rsc_in(folder.path(), &["-o", "repl.rom", "repl.scm"], "").success();
    for entry in fs::read_dir(project_path("tests/cases/sicp")).unwrap() {
        let source = fs::read_to_string(entry.unwrap().path()).unwrap();
        let output = hack_in(folder.path(), &["run", "repl.rom"], &source).success();
        assert_eq!(without_prompts(&output), expected_output(&source));
    }
}
