//! The Scheme level on the classic board, where the compiled instructions are code.

use std::fs;

use crate::scheme::{assert_in_order, figures};
use crate::support::commands::{hack, hack_in, rsc_in};

const LIMIT: &str = "--max-cycles=20000000";

/// Once with its code in line, and once threaded.
pub fn compiled_procedure() {
    let folder = tempfile::tempdir().unwrap();
    let source = "(define (sum items)\n(if (null? items)\n0\n(+ (car items) (sum (cdr items)))))\n\
                  (display (sum (list 1 2 \"three\")))";
    fs::write(folder.path().join("sum.scm"), source).unwrap();
    rsc_in(folder.path(), &["--board", "classic", "-m", "-o", "sum.rom", "sum.scm"], "").success();
    let commands = "break sum\ncontinue\ncontinue\nprint items\nbt\nrib\nreverse-rib\ninfo locals\nlist sum\n\
                    delete\nbreak %+/slow\ncontinue\nbt\nheap\n";
    for file in ["sum.scm", "sum.rom"] {
        let text = hack_in(folder.path(), &["debug", file, "--board", "classic", LIMIT], commands).success();
        assert_in_order(
            &text,
            &[
                "items = (2 \"three\")\n#0  sum [(2 \"three\")] at sum.scm:2\n#1  sum [(1 2 \"three\"), 1] at sum.scm:4\n",
                "=> rib",
                "if_null",
                "items = (2 \"three\")\n",
                "call sum",
                "#0  %+/slow [\"three\", 0]",
            ],
        );
        let [live, free, garbage, stack, total] =
            ["live", "free", "garbage", "stack", "total"].map(|name| figures(&text, name)[0]);
        assert!(live + free + garbage + stack == total && (4000..5461).contains(&total), "{text}");
    }
}

pub fn typed_procedure() {
    let commands = "type (define (down n) (if (= n 0) 'done (cons n (down (- n 1)))))\\n(down 5)\\n\n\
                    break down if n == 3\ncontinue\nbt 3\nprint car\nrib\ndelete\nbreak %print\ncontinue\nbt 1\nscreen\n";
    let text = hack(&["debug", "repl", "--board", "classic", LIMIT], commands).success();
    assert_in_order(
        &text,
        &[
            "#0  down [3]\n#1  down [4, 4]\n#2  down [5, 5]",
            "car = #<procedure car>",
            "<down>",
            "#0  %print [(5 4 3 2 1 . done), #t]",
            "> (down 5)",
        ],
    );
}

pub fn profile() {
    let report =
        hack(&["run", "bench/tak.scm", "--board", "classic", "--profile", "--max-cycles=400000"], "").stderr;
    let first = report.lines().skip_while(|line| !line.ends_with("procedure")).nth(1);
    assert!(first.is_some_and(|line| line.ends_with(" tak")), "{report}");
}
