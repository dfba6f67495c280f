//! The Scheme level.

use std::fs;

use crate::support::commands::{hack, hack_in, project_path, rsc_in};

/// No session here needs more, and a broken ROM must not run for ever.
const LIMIT: &str = "--max-cycles=60000000";

fn session(file: &str, commands: &str) -> String {
    let outcome = hack(&["debug", file, LIMIT], commands);
    assert_eq!(outcome.stderr, "");
    outcome.success()
}

#[track_caller]
pub fn assert_in_order(text: &str, parts: &[&str]) {
    parts.iter().fold(text, |rest, part| {
        rest.split_once(part).unwrap_or_else(|| panic!("no `{part}` in:\n{text}")).1
    });
}

/// Each number that follows `name=` in a text.
pub fn figures(text: &str, name: &str) -> Vec<u64> {
    let words = text.split_whitespace().filter_map(|word| word.strip_prefix(name)?.strip_prefix('='));
    words.map(|number| number.parse().unwrap()).collect()
}

pub fn variables_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let source = "(define (counter count) (lambda (step)\n(set! count (+ count step))\ncount))\n\
                  (define step 'global) (define next (counter 40)) (next 1) (next 2) (display (next 3))";
    fs::write(folder.path().join("count.scm"), source).unwrap();
    let commands = "break count.scm:2 if step == 2\rcontinue\rprint count\r\nprint step\n";
    let text = hack_in(folder.path(), &["debug", "count.scm", LIMIT], commands).success();
    assert!(text.ends_with("count = 41\nstep = 2\n"), "{text}");
}

/// The optimiser would remove `y` and `z`, and `or` brings a hidden variable that is called `value` too.
pub fn let_variables() {
    let folder = tempfile::tempdir().unwrap();
    let source = "(define (show x) (display x) #f)
                  (define (f x value)
                    (let ((y (* x 2)) (z 1))
                      (show (+ y z))
                      (let ((x (list x)) (sum 5))
                        (for-each (lambda (n) (set! sum (+ sum n))) x)
                        (or (show 0)
                            (show sum))))
                    (do ((i 0 (+ i 1))) ((= i 3))
                      (show (list i x value))))
                  (f 10 'own) (f 11 'own)";
    fs::write(folder.path().join("f.scm"), source).unwrap();
    let commands = "b :4\nb :8\nb :10 if i == 2\nc\ninfo locals\nc\ninfo locals\nc\ninfo locals\np y\n";
    let outcome = hack_in(folder.path(), &["debug", "f.scm", LIMIT], commands);
    assert!(outcome.stderr.contains("`y` is not a register"), "{}", outcome.stderr);
    let text = outcome.success();
    assert_in_order(
        &text,
        &[
            "\nx = 10\nvalue = own\ny = 20\nz = 1\n",
            "\nvalue = own\ny = 20\nz = 1\nx = (10)\nsum = 15\n",
            "\nx = 10\nvalue = own\ni = 2\n",
        ],
    );

    // A ROM has the variables that the optimiser has left.
    rsc_in(folder.path(), &["f.scm", "-o", "other.rom"], "").success();
    let text = hack_in(folder.path(), &["debug", "other.rom", LIMIT], "b :8\nc\np sum\n").success();
    assert!(text.ends_with("sum = 15\n"), "{text}");
}

pub fn typed_variables() {
    let text = session(
        "repl",
        "type (define n 'global)
         type (define (id a) a)
         type (define (f n . more) (set! n (+ n 1)) (+ 1 (let ((y (* n 2)) (more 7)) (id (+ y (id more))))))
         type (define (adder base) (lambda (step) (id (+ base step))))
         type (define add (adder 40))
         type (f 4) (f 5 'x) (add 2)
         break f if n == 5
         continue
         info locals
         break id
         continue
         print a
         print n
         rib 2
         info locals
         delete
         break add
         continue
         info locals",
    );
    assert_in_order(
        &text,
        &[
            "\nn = 5\nmore = (x)\n",
            "a = 7\nn = global\n",
            "\nn = 6\ny = 12\nmore = 7\n",
            "\nstep = 2\nbase = 40\n",
        ],
    );
}

pub fn compiled_procedure() {
    let text = session(
        "bench/fib.scm",
        "break fib if $1 == 18\nc\nbt\nstack 2\np fib\nlist\nlist fib\nrc\nd\nb fib.scm:5\nc\nc\n",
    );
    assert_in_order(
        &text,
        &[
            "Breakpoint 1\n=> rib",
            "<fib>",
            "bench/fib.scm:3  (if (< n 2)",
            "#0  fib [18] at bench/fib.scm:3\n#1  fib [19] at bench/fib.scm:3\n#2  fib [20]",
            "  0: 18\n  1: 19\n... and",
            "fib = #<procedure fib>",
            "=>          3:   (if (< n 2)",
            "call fib",
            "Back at the start.",
            "Breakpoint 2\n=> rib",
            "(display (fib 20))",
        ],
    );
}

pub fn typed_procedure() {
    let text = session(
        "repl",
        "break leaf if $1 == 3
         type (define junk (make-vector 500 0))
         c
         heap
         type (define (leaf n) (list n \"s\" #\\n 'x))
         type (define (churn n) (make-vector 500 0) (if (> n 0) (cons (leaf n) (churn (- n 1))) '()))
         type (set! junk 0)
         type (define kept (churn 100))
         c
         bt 2
         heap
         c
         print kept
         print junk + 1
         screen",
    );
    assert_in_order(
        &text,
        &[
            "once one of that name is defined",
            "Waiting for a key",
            "Breakpoint 1\n=> rib",
            "#0  leaf [3]\n#1  churn [3",
            "Waiting for a key",
            "kept = ((100 \"s\" #\\n x) (99 ",
            "junk + 1 = 1",
            "> (define kept (churn 100))",
        ],
    );
    assert!(figures(&text, "live")[0] > 500 && figures(&text, "collections")[1] >= 4, "{text}");
    let parts = ["live", "free", "garbage", "stack"].map(|name| figures(&text, name)[1]);
    assert_eq!(parts.iter().sum::<u64>(), figures(&text, "total")[1]);
}

pub fn ribs_go_forwards_and_back() {
    let text =
        session("bench/fib.scm", "b fib\nc\nd\nregs\nrib\nregs\nrib 60000\nregs\nrr 60000\nregs\nrr\nregs\n");
    let cycles = figures(&text, "cycles");
    assert!(cycles[0] < cycles[1] && cycles[1] + 1_000_000 < cycles[2], "{cycles:?}");
    assert_eq!(cycles[3..], [cycles[1], cycles[0]]);
}

pub fn going_back_leaves_files_alone() {
    let folder = tempfile::tempdir().unwrap();
    let program = "(define n (+ 1 (call-with-input-file \"n\" read)))
                   (call-with-output-file \"n\" (lambda (port) (write n port)))
                   (display \"done\")";
    fs::write(folder.path().join("count.scm"), program).unwrap();
    fs::write(folder.path().join("n"), "41").unwrap();
    let text = hack_in(folder.path(), &["debug", "count.scm", LIMIT], "c\np n\nrc\nc\np n\n").success();
    assert_in_order(&text, &["done\nHalted.", "n = 42", "Back at the start.", "Halted.", "n = 42"]);
    assert_eq!(text.matches("done\n").count(), 1);
    assert_eq!(fs::read_to_string(folder.path().join("n")).unwrap(), "42");
}

/// Whatever is in memory, each command answers.
pub fn corrupt_machine() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut commands = "type (define (f x) (cons x '#(1 \"a\")))\nc\n".to_owned();
    for _ in 0..25 {
        for _ in 0..150 {
            let address = if random.u8(..30) == 0 { random.u16(..100) } else { random.u16(0x8000..0x8900) };
            let value =
                [random.u16(..), random.u16(10_923..11_700), 0x8000 + random.u16(..11)][random.usize(..3)];
            commands += &format!("set {address} {value}\n");
        }
        commands += &format!(
            "stack\nbt\nheap\np f\nlist f\nx/40i {}\np/v {}\n",
            random.u16(0x8000..),
            random.u16(..)
        );
    }
    let text = hack(&["debug", "repl", LIMIT], commands).success();
    assert_eq!(figures(&text, "total").len(), 25);
}

pub fn profile() {
    let typed = "(define (spin n) (if (> n 0) (begin (cons n n) (spin (- n 1))))) (spin 16000)";
    let outcome = hack(&["repl", "--profile", "--stats", LIMIT], typed);
    assert_eq!(outcome.status, Some(0));
    let (labels, procedures) = outcome.stderr.split_once("share  procedure\n").unwrap();
    for table in [labels, procedures] {
        let rows = table.lines().filter(|line| line.contains("%  "));
        let counts: Vec<u64> =
            rows.map(|row| row.split_whitespace().next().unwrap().parse().unwrap()).collect();
        let (total, counts) = counts.split_last().unwrap();
        assert_eq!([*total, counts.iter().sum()], [outcome.stat("instructions"); 2]);
    }
    assert!(procedures.lines().next().unwrap().ends_with("  spin"), "{procedures}");
    assert!(procedures.contains("(garbage collector)"), "{procedures}");
}

/// Runs the page's commands. Its answers must come in order, with `…` for what changes with the library.
pub fn walk() {
    let page = fs::read_to_string(project_path("docs/walk.md")).unwrap();
    let lines = page.split("```text\n").skip(1).flat_map(|block| block.split("```").next().unwrap().lines());
    let (commands, answers): (Vec<_>, Vec<_>) = lines.partition(|line| line.starts_with("(hack) "));
    let text = session("repl", &commands.join("\n").replace("(hack) ", ""));
    assert!(answers.len() > 10);
    assert_in_order(&text, &answers.iter().flat_map(|line| line.split('…')).collect::<Vec<_>>());
}

pub fn numbers_of_every_kind() {
    let folder = tempfile::tempdir().unwrap();
    let numbers = "(-100000/3 0.1 -0.0 -inf.0 1/2-3i 1.5+2.0i)";
    let source = format!("(define (show numbers) (display (length numbers)))\n(show '{numbers}) (show '())");
    fs::write(folder.path().join("numbers.scm"), source).unwrap();
    let commands = "break show\ncontinue\nprint numbers\n";
    let text = hack_in(folder.path(), &["debug", "numbers.scm", LIMIT], commands).success();
    assert_in_order(&text, &[&format!("numbers = {numbers}\n")]);
}

/// Each collection drops or moves the code, while a call of it is waiting.
pub fn packed_procedure() {
    let text = session(
        "repl",
        "break fold-right
         break leaf if $1 == 1
         type (define (leaf x rest) (make-vector 3000 0) (cons x rest))
         type (fold-right leaf '() '(1 2 3 4 5 6 7 8))
         c
         rib 2
         list fold-right
         c
         bt
         heap
         c",
    );
    let parts = [
        "Breakpoint 1\n=> rib",
        "<fold-right>",
        "common/lists.scm:",
        "Breakpoint 2",
        "#0  leaf [1, (2 3 4",
        "#1  %",
    ];
    assert_in_order(&text, &parts);
    assert!(figures(&text, "collections")[0] >= 2 && text.contains("(1 2 3 4 5 6 7 8)\n>"), "{text}");
}
