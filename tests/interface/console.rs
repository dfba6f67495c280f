//! The console and the line editor, which run on the machine.

use std::fs;

use libtest_mimic::Trial;

use crate::support::commands::{hack, hack_in};
use crate::{answers, last_screen};

pub fn all() -> Vec<Trial> {
    crate::trials![
        typing_is_echoed_to_the_screen_alone,
        output_wraps_and_scrolls,
        a_line_can_be_edited_anywhere,
        editing_crosses_a_wrap_and_a_scroll,
        history_goes_up_and_down_and_keeps_the_draft,
        history_does_not_fill_the_heap,
        the_matching_parenthesis_is_shown,
        piped_text_arrives_whole,
        ctrl_c_breaks_a_loop_and_abandons_a_line,
        files_are_loaded_from_inside_and_outside_the_disk,
    ]
}

const UP: &str = "\x1B[A";
const DOWN: &str = "\x1B[B";
const RIGHT: &str = "\x1B[C";
const LEFT: &str = "\x1B[D";
const HOME: &str = "\x1B[H";
const END: &str = "\x1B[F";
const DELETE: &str = "\x1B[3~";
const BACKSPACE: &str = "\x7F";

/// The screen while the editor waits for the key after `typed`. Each NUL is a pause.
fn waiting_screen(typed: &str) -> Vec<String> {
    let input = format!("{typed}{}", "\0".repeat(5000));
    last_screen(&["repl", "--key-delay", "1", "--max-cycles", "1e8"], &input, 3)
}

fn typing_is_echoed_to_the_screen_alone() {
    assert_eq!(hack(&[] as &[&str], "(+ 1 2)").success(), "> 3\n> \n");
    assert_eq!(
        last_screen(&[], "(+ 1\n2)\n(poke 1024 65)\n", 0)[..6],
        ["A ck Scheme. Type (help) to begin.", "> (+ 1", "2)", "3", "> (poke 1024 65)", "65"]
    );
}

fn output_wraps_and_scrolls() {
    let program = r"(begin (do ((i 0 (+ i 1))) ((= i 30)) (write i) (newline))
        (display (make-string 80 #\a)) (newline) (display (make-string 81 #\b))
        (write-char (integer->char 9)) (display 'tab) (exit))";
    let screen = last_screen(&[], program, 0);
    assert_eq!((&*screen[0], &*screen[21]), ("8", "29"));
    assert_eq!(screen[22..], ["a".repeat(80), "b".repeat(80), "b       tab".into()]);
}

fn a_line_can_be_edited_anywhere() {
    let typed = format!(
        "{BACKSPACE}{LEFT}x+ 1 4{HOME}{DELETE}({RIGHT}{RIGHT}2{END}{DELETE}{RIGHT}5){LEFT}{LEFT}{BACKSPACE}"
    );
    assert_eq!(waiting_screen(&typed)[1], "> (+ 21 ▌5)");
    assert_eq!(last_screen(&[], &format!("{typed}\n"), 0)[1..3], ["> (+ 21 5)", "26"]);
    assert_eq!(answers("junk\x152 3\x01(* \x05)\n"), ["6"]);
}

fn editing_crosses_a_wrap_and_a_scroll() {
    let typed = format!(
        "{}\"{}{}{HOME}(string-length {END}\")",
        "\n".repeat(30),
        "x".repeat(90),
        BACKSPACE.repeat(20)
    );
    let screen = waiting_screen(&typed);
    assert_eq!(screen[23..], [format!("►string-length \"{}", "x".repeat(64)), "xxxxxx\")▌".into()]);
    assert_eq!(answers(typed), ["70"]);
}

fn history_goes_up_and_down_and_keeps_the_draft() {
    assert_eq!(answers(format!("1\n\n22\n{UP}{UP}{UP}0\n{UP}{UP}{UP}{DOWN}\n")), ["1", "22", "10", "22"]);
    assert_eq!(answers(format!("12345\n6{UP}{DOWN}{DOWN}7\n")), ["12345", "67"]);
}

fn history_does_not_fill_the_heap() {
    let lines = format!("; {}\n", "x".repeat(98)).repeat(200);
    assert_eq!(answers(format!("{lines}1\n{UP}\n")), ["1", "1"]);
}

fn the_matching_parenthesis_is_shown() {
    assert_eq!(waiting_screen("(a (b [c])")[1], "> (a ►b [c])▌");
    assert_eq!(waiting_screen(&format!("(a (b [c]){LEFT}"))[1], "> (a (b ►c]▌)");
    assert_eq!(waiting_screen("(a \"(\\\"\" ; (\n #\\( b)")[1..3], ["> ►a \"(\\\"\" ; (", " #\\( b)▌"]);
    assert_eq!(waiting_screen("(a \"b)")[1], "> (a \"b)▌");
    assert_eq!(waiting_screen("(a) ")[1], "> (a) ▌");
}

fn piped_text_arrives_whole() {
    let count = "(define (count n) (if (eqv? (read-char) #\\newline) n (count (+ n 1))))\n";
    for length in [638, 639, 640, 641, 1280, 30_000] {
        assert_eq!(answers(format!("{count}(count 0)\n{}\n", "x".repeat(length))), [length.to_string()]);
    }
    assert_eq!(answers("(display\t\"é\t€\")\r\n\x0C(+ 1\r\n2)"), ["é\t€", "3"]);
}

fn ctrl_c_breaks_a_loop_and_abandons_a_line() {
    let lines = answers("(define x 1)\n(let loop () (loop))\n\x03(car (\nhalf\x03x\n");
    assert_eq!(lines, ["error: interrupted", "error: interrupted", "1"]);
}

fn files_are_loaded_from_inside_and_outside_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let disk = folder.path().join("disk");
    fs::create_dir(&disk).unwrap();
    fs::write(disk.join("in side é.scm"), "(define a 1)").unwrap();
    fs::write(folder.path().join("outside.scm"), "(define b (+ a 1))").unwrap();
    fs::write(folder.path().join("neighbour.scm"), "(define b 0)").unwrap();
    let input = "(load \"../neighbour.scm\")\nb\n";
    let output = hack_in(&disk, &["repl", "in side é.scm", "../outside.scm"], input).success();
    assert!(output.matches("error:").count() == 1 && output.ends_with("> 2\n> \n"), "{output}");
}
