//! Huge literals take memory in proportion to their text, and what is too large is told so.

use std::process::Command;

use crate::support::commands::{RSC, rsc, run};

/// Programs with one large literal or many small ones, of about `count` elements.
fn programs(count: usize) -> [String; 6] {
    let numbered = |prefix: &str, suffix: &str| -> String {
        (0..count / 8).map(|number| format!("{prefix}{number}{suffix} ")).collect()
    };
    [
        format!("\"{}\"", "text".repeat(count / 4)),
        format!("({})", "1 -2 ".repeat(count / 4)),
        format!("#({})", "#\\a ".repeat(count / 2)),
        "name".repeat(count / 4),
        format!("({})", numbered("s", "")),
        format!("({})", numbered("\"", "\"")),
    ]
    .map(|datum| format!("(write '{datum})"))
}

/// The limit covers the compiler's stack, which takes no memory until it is used.
#[cfg(target_os = "linux")]
#[test]
fn memory_stays_in_proportion() {
    const KIBIBYTES: usize = (512 + 128) << 10;
    for program in programs(400_000) {
        let script = format!("ulimit -d {KIBIBYTES} && exec \"$0\" -t c -l r4rs/tiny -o /dev/null -");
        run(Command::new("sh").args(["-c", &script, RSC]), program).success();
    }
}

#[test]
fn long_literals_come_through_a_ribn_whole() {
    for program in programs(20_000) {
        let ribn = rsc(&["-t", "rvm", "-l", "r4rs/tiny", "-"], &program).success();
        let written = rsc(&["run", "-"], ribn).success();
        assert_eq!(format!("(write '{written})"), program.replace(" )", ")"));
    }
}

#[test]
fn what_the_rom_cannot_hold_is_told_so() {
    for program in [130_000, 400_000].into_iter().flat_map(programs) {
        let error = rsc(&["-o", "/dev/null", "-"], program).failure(2);
        assert!(error.contains("too large for the ROM") && error.len() < 1000, "{error}");
    }
}

#[test]
fn a_macro_cannot_repeat_a_literal_without_end() {
    let text = "x".repeat(1_000_000);
    let program =
        format!("(define-syntax m (syntax-rules () ((_) \"{text}\"))) (write (list {}))", "(m)".repeat(21));
    assert!(
        rsc(&["run", "-"], program).failure(2).starts_with("error: the program's literals are too large")
    );
}
