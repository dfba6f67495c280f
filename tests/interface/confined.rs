//! The fast engine in a process that Linux refuses executable memory.

use std::process::Command;

use libtest_mimic::Trial;

use crate::support::commands::{HACK, project_path, run};
use crate::support::tools::trial;

/// Sets `PR_SET_MDWE`, which lasts through `exec`, and runs its arguments.
const CONFINE: &str = "import ctypes, os, sys
assert ctypes.CDLL(None).prctl(65, 1, 0, 0, 0) == 0
os.execvp(sys.argv[1], sys.argv[1:])";

fn confined(program: &str) -> Command {
    let mut command = Command::new("python3");
    command.args(["-c", CONFINE, program]);
    command
}

pub fn all() -> Vec<Trial> {
    let is_possible = confined("true").output().is_ok_and(|output| output.status.success());
    let reason = if is_possible { "" } else { " (needs python3 and Linux 6.3)" };
    let name = format!("the_fast_engine_does_without_executable_memory{reason}");
    vec![trial(name, counts_are_the_same).with_ignored_flag(!is_possible)]
}

fn counts_are_the_same() {
    let [free, confined] = [Command::new(HACK), confined(HACK)].map(|mut hack| {
        let outcome = run(hack.args(["run", "--stats"]).arg(project_path("bench/fib.scm")), "");
        (outcome.stat("cycles"), outcome.success())
    });
    assert_eq!(free.1, "6765\n");
    assert_eq!(free, confined);
}
