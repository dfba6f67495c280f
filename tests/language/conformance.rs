//! Aubrey Jaffer's R4RS test and his digits of pi, from Debian's package `scm`, at each host's REPL.
//! Both are under the GPL, so they run from a scratch copy and are no part of this project.

use std::fs;
use std::path::Path;

use libtest_mimic::Trial;

use crate::host::{Host, for_long_trials};
use crate::support::scheme::R4RS_TEST;
use crate::support::tools::is_full_matrix;

const PI: &str = "/usr/share/doc/scm/examples/pi.scm";

pub fn trials() -> Vec<Trial> {
    let hosts = for_long_trials().filter(|host| !host.is_stressed());
    hosts
        .flat_map(|host| {
            [
                host.trial("conformance::r4rstest", &[R4RS_TEST], |folder| passes_every_part(host, folder)),
                host.trial("conformance::pi", &[PI], |folder| prints_pi(host, folder)),
            ]
        })
        .collect()
}

/// Its three loops print and read 15,000 flonums, which takes minutes on the slower hosts. These make them stride.
const STRIDES: [(&str, &str); 3] =
    [("-100 (+ j 1)", "-100 (+ j 101)"), ("(+ 1 cnt)", "(+ 45 cnt)"), ("(/ xx 2)", "(/ xx (expt 2 90))")];

fn passes_every_part(host: &Host, folder: &Path) {
    let mut source = fs::read_to_string(R4RS_TEST).unwrap();
    if !is_full_matrix() || matches!(host.name, "hack" | "py") {
        source = STRIDES.iter().fold(source, |source, (step, stride)| source.replace(step, stride));
    }
    fs::write(folder.join("r4rstest.scm"), source).unwrap();
    let output = host.repl(folder, "(load \"r4rstest.scm\")\n(test-cont)\n(test-sc4)\n(test-delay)\n");
    let faults: Vec<_> =
        output.lines().filter(|line| line.contains("error:") || line.contains("BUT EXP")).collect();
    assert!(faults.is_empty(), "{faults:#?}");
    // The main part, inexact numbers, bignums, and the three optional parts.
    assert_eq!(output.matches("Passed all tests").count(), 6);
    assert!(output.contains("(mult-float-print-test #t)") && output.contains("bignum-inexact comparisons"));
}

/// With one argument, `pi` chooses the size of its groups of digits by logarithms.
fn prints_pi(host: &Host, folder: &Path) {
    fs::copy(PI, folder.join("pi.scm")).unwrap();
    let output = host.repl(folder, "(load \"pi.scm\")\n(pi 50)\n");
    let digits: String = output.split_whitespace().collect();
    assert_eq!(digits, "3.14159265358979323846264338327950288419716939937510");
}
