//! The classic board's REPL, as `hack` runs it.

use std::fs;

use libtest_mimic::Trial;

use crate::support::commands::{hack, hack_in};
use crate::support::scheme::without_prompts;
use crate::support::tools::trial;

pub fn trials() -> Vec<Trial> {
    vec![
        trial("classic::repl::holds_3000_pairs_and_outlives_more", holds_3000_pairs_and_outlives_more),
        trial("classic::repl::the_screen_wraps_scrolls_and_is_read_as_text", the_screen_is_read_as_text),
        trial("classic::repl::reaches_the_pixels_and_nothing_past_them", reaches_the_pixels),
        trial("classic::repl::a_pipe_loses_no_key_and_can_break", a_pipe_loses_no_key_and_can_break),
        trial("classic::repl::a_file_is_typed_and_the_status_kept", a_file_is_typed_and_the_status_kept),
    ]
}

fn session(input: &str, options: &[&str]) -> String {
    hack(&[&["repl", "--board", "classic", "--max-cycles", "1e9"], options].concat(), input).success()
}

fn answers(input: &str) -> String {
    without_prompts(&session(input, &[]))
}

fn holds_3000_pairs_and_outlives_more() {
    let input = "(define (count n list) (if (= n 0) list (count (- n 1) (cons n list))))
                 (define all (count 3400 '()))
                 (length all)
                 (count 1000 '())
                 (define (deep) (+ 1 (deep)))
                 (deep)
                 (set! all 0)
                 (length (count 3000 '()))\n";
    assert_eq!(answers(input), "3400\nerror: out of memory\nerror: out of memory\n3000\n");
}

fn the_screen_is_read_as_text() {
    let input = "(do ((i 0 (+ i 1))) ((= i 30)) (display i) (newline))
                 (do ((i 32 (+ i 1))) ((= i 127)) (write-char (integer->char i)))\n";
    let printed = session(input, &["--dump-screen", "-"]);
    let screen: Vec<&str> = printed.lines().rev().take(23).collect();
    let all: String = (' '..='~').collect();
    assert_eq!(screen[2..4], [&all[64..], &all[..64]]);
    assert_eq!(screen[22], "13");
}

fn reaches_the_pixels() {
    let input =
        "(begin (clear-screen) (poke 24575 -32768) (plot 16 250) (plot 18 250) (unplot 16 250) (plot 512 0)
                   (put-string 62 20 \"abc\") (draw-box 10 10 3 3)
                   (list (point? 511 255) (peek 24385) (point? 0 256) (point? -1 0) (point? 83 116)
                         (get-char 63 20) (get-char 0 21) (get-char 64 0)))
                 (peek 24577)
                 (poke 24576 1)
                 (peek -1)
                 (plot 'a 0)
                 (list (wait-key) (wait-key))\nq\x1B[A";
    let errors = "error: peek: out of range: 24577\nerror: poke: out of range: 24576\n\
                  error: peek: out of range: -1\nerror: plot: not a number: a\n";
    assert_eq!(answers(input), format!("(#t 4 #f #f #t #\\b #\\space #f)\n{errors}(#\\q up)\n"));
}

/// The first loop is long enough for all the input to be taken from the queue, if the VM did not stop at 64 keys.
fn a_pipe_loses_no_key_and_can_break() {
    let letters = "abcdefghijklmnopqrstuvwxyz".repeat(8);
    let input = format!("(do ((i 0 (+ i 1))) ((= i 16000)))\n'{letters}\n(do () (#f))\n\x1B(+ 1 2)\n");
    assert_eq!(answers(&input), format!("{letters}\nerror: interrupted\n3\n"));
}

fn a_file_is_typed_and_the_status_kept() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.scm"), "\u{FEFF}; é\r\n(define (twice x)\r\n\t(* 2 x))").unwrap();
    let outcome = hack_in(folder.path(), &["repl", "--board", "classic", "a.scm"], "(exit (twice 21))\n");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(42), "> > "));
}
