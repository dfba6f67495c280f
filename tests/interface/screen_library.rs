//! The screen library, and the tutorial that teaches it.

use std::fs;

use libtest_mimic::Trial;

use crate::support::commands::{hack, project_path};
use crate::{answers, cells, last_screen};

pub fn all() -> Vec<Trial> {
    crate::trials![
        drawing_is_clipped_alike_at_the_prompt_and_compiled,
        nothing_is_written_outside_the_screen,
        keys_are_characters_or_symbols,
        sleep_follows_the_timer_past_its_wrap,
        random_numbers_are_even_and_repeatable,
        the_library_leaves_the_users_names_alone,
        redefinitions_do_not_reach_the_library,
        the_tutorial_does_what_it_says,
    ]
}

/// `put-string` is loaded before them, and `draw-box` after.
fn redefinitions_do_not_reach_the_library() {
    let input = "(put-string 0 0 \"\")
        (define + -) (define = <) (define (put-char . x) 0) (define (fill-box . x) 0) (define do 1) (define let 2)
        (begin (clear-screen) (draw-box 0 0 4 3) (put-string 1 1 \"ok\") (move-cursor 0 3) (exit))";
    assert_eq!(last_screen(&["repl"], input, 0)[..3], ["┌──┐", "│ok│", "└──┘"]);
}

fn drawing_is_clipped_alike_at_the_prompt_and_compiled() {
    let program = r#"(begin (clear-screen)
        (put-string -2 0 "abcde") (put-char 4 0 (get-char 1 0)) (put-string 78 0 "xyz")
        (draw-box -1 1 4 3) (fill-box 4 1 2 2 #\#)
        (draw-line 7 2 10 5) (plot 12 2) (plot 12 3) (plot 13 2) (plot 13 3) (unplot 13 2)
        (draw-line 15 -100000 15 4) (plot 17 -1)
        (move-cursor 1 4) (write (list (point? 7 2) (point? 7 3) (point? 0 50) (get-char 80 0)))
        (exit))"#;
    let top = format!("{:78}xy", "cde d          █");
    let expected = [&*top, "──┐ ## ▀▄   █▄ █", "  │ ##   ▀▄    ▀", "──┘", " (#t #f #f #f)", ""];
    assert_eq!(last_screen(&["repl"], program, 0)[..6], expected);

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("draw.scm");
    fs::write(&file, program).unwrap();
    assert_eq!(last_screen(&["run", file.to_str().unwrap()], "", 0)[..6], expected);
}

fn nothing_is_written_outside_the_screen() {
    let lines = answers(
        "(begin (fill-box -5 24 100 100000 #\\x) (put-char 0 25 #\\x) (plot 0 50) (peek 2024))\n\
         (move-cursor 80 0)\n(put-char 0 0 65)\n",
    );
    assert_eq!(lines[..2], ["0", "error: move-cursor: off the screen: 80 0"]);
    assert!(lines[2].contains("not a character: 65"), "{lines:?}");
}

fn keys_are_characters_or_symbols() {
    let read = "(define (keys n) (if (= n 0) '() (let ((key (wait-key))) (cons key (keys (- n 1))))))\n";
    assert_eq!(answers(format!("{read}(keys 4)\naa\x1B[D\n1\n")), [r"(#\a #\a left enter)", "1"]);
    assert_eq!(answers("(let wait () (or (memv (key-down) '(#\\z)) (wait)))\nz1\n"), [r"(#\z)", "1"]);
}

fn sleep_follows_the_timer_past_its_wrap() {
    // Both runs unpack the code for bignums, whether or not their time is one.
    let input = |time| format!("(> (- 17000 8000) 17000) (sleep 1) (sleep {time})");
    let cycles = |time| hack(&["--clock", "max", "--stats"], input(time)).stat("cycles");
    let milliseconds = (cycles(17_000) - cycles(10_000)) / 25_000;
    assert!((6_995..7_005).contains(&milliseconds), "{milliseconds}");
}

fn random_numbers_are_even_and_repeatable() {
    let lines = answers(
        "(define counts (make-vector 6 0))
         (do ((i 0 (+ i 1))) ((= i 3000))
           (let ((n (random 6))) (vector-set! counts n (+ (vector-ref counts n) 1))))
         (map (lambda (count) (< 440 count 560)) (vector->list counts))
         (define (draw seed) (seed-random! seed) (random 1000000000000))
         (list (= (draw 1) (draw 1)) (= (draw 1) (draw 2)) (< 16384 (draw 3) 1000000000000) (random 1))
         (random 0)",
    );
    assert_eq!(lines, ["(#t #t #t #t #t #t)", "(#t #f #t 0)", "error: random: not a positive integer: 0"]);
}

fn the_library_leaves_the_users_names_alone() {
    let input = "(define plot 'mine)\n(draw-line 70 40 72 40)\n(list plot (point? 71 40))\nplots\n";
    let lines = answers(input);
    assert!(lines[0] == "(mine #t)" && lines[1].contains("unbound variable: plots"), "{lines:?}");
    assert_eq!(answers("(load \"screen.scm\")\n(procedure? draw-box)\n"), ["#t"]);
}

/// Types the tutorial's code. A comment in it is the answer to the line before.
fn the_tutorial_does_what_it_says() {
    let page = fs::read_to_string(project_path("docs/tutorial.md")).unwrap();
    let blocks = page.split("```scheme").skip(1).map(|block| block.split("```").next().unwrap());
    let (said, code): (Vec<_>, Vec<_>) = blocks.flat_map(str::lines).partition(|line| line.starts_with("; "));
    let code = code.join("\n") + "\n";
    assert_eq!(answers(&code), said.iter().map(|line| &line[2..]).collect::<Vec<_>>());

    // With pauses in place of the key that ends it, the ball is still bouncing at the limit.
    let endless = code + &"\0".repeat(30_000);
    let ball_at = |limit| {
        let screen = last_screen(&["--key-delay", "1", "--max-cycles", limit], &endless, 3);
        assert_eq!([&screen[0], &screen[24]].map(|row| cells(row, 1, 78)), ["─".repeat(78), "─".repeat(78)]);
        assert!(screen[1..24].iter().all(|row| cells(row, 0, 1) + &cells(row, 79, 1) == "││"), "{screen:#?}");
        assert_eq!(screen.concat().matches('☻').count(), 1, "{screen:#?}");
        screen.concat().find('☻')
    };
    assert_ne!(ball_at("300000000"), ball_at("310000000"));
}
