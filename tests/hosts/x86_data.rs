//! What only the x86 host does in its own way: long numbers, the nursery, and buffers.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use fastrand::Rng;
use libtest_mimic::Trial;
use num_bigint::BigInt;

use crate::build::{Build, assert_contains};
use crate::compiled::prints_what_it_says;
use crate::support::commands::{Outcome, run};
use crate::support::tools::{share, trial_needing};

const GENERATIONS: &str = include_str!("generations.scm");

/// Where the kernel counts a process's reads and writes.
const COUNTERS: &str = "/proc/self/io";

/// Takes the flags to compile with.
type Test = fn(&str);

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for flags in share(["", "-m"]) {
        let tests: [(&str, &str, Test); 7] = [
            ("long_numbers_agree", "nasm", long_numbers_agree),
            ("old_objects_keep_new_ones", "nasm", old_objects_keep_new_ones),
            ("own_primitives_may_store_and_print", "nasm", own_primitives_may_store_and_print),
            ("transfers_in_blocks", COUNTERS, transfers_in_blocks),
            ("keeps_many_files_apart", "nasm", keeps_many_files_apart),
            ("shares_its_streams", "/dev/stderr", shares_its_streams),
            ("reports_a_lost_block", "/dev/full", reports_a_lost_block),
        ];
        trials.extend(tests.map(|(name, needs, test)| {
            trial_needing(&["nasm", needs], format!("asm::{name} {flags}"), move || test(flags))
        }));
    }
    trials
}

fn executable(source: &str, flags: &str) -> Build {
    Build::new(source, &format!("-t asm -x {flags}"))
}

/// The script has the program as `$0`, and runs in its folder.
fn in_shell(build: &Build, script: &str) -> Outcome {
    run(Command::new("sh").args(["-c", script]).arg(&build.path).current_dir(&build.folder), "")
}

/// Up to 160 words, which is well past where multiplication and division start to work by halves.
fn long_number(rng: &mut Rng) -> BigInt {
    let (bits, longest_run) = (rng.u64(1..160 * 32), [2, 40, 2000][rng.usize(..3)]);
    let mut number = BigInt::from(1);
    while number.bits() < bits {
        let run = rng.usize(1..=longest_run);
        number = if rng.bool() { number << run } else { ((number + 1) << run) - 1 };
    }
    number
}

fn long_numbers_agree(flags: &str) {
    let source = "(do ((a (read) (read))) ((eof-object? a))
                    (let ((b (read)))
                      (for-each (lambda (n) (display (number->string n 32)) (newline))
                                (list (* a b) (quotient a b) (remainder a b)))))";
    let mut rng = Rng::with_seed(86);
    let (mut input, mut expected) = (String::new(), Vec::new());
    for round in 0..60 {
        let (a, b) = (long_number(&mut rng), long_number(&mut rng));
        // Just below a multiple of the divisor, a guess is too high. At a power of two, it does not even fit.
        let a = match round % 3 {
            0 => a,
            1 => a * &b - 1,
            _ => (&b << a.bits()) - 1,
        };
        writeln!(input, "{a} {b}").unwrap();
        expected.extend([&a * &b, &a / &b, &a % &b].map(|number| number.to_str_radix(32)));
    }
    let output = executable(source, flags).run_with("env", &input).success();
    assert_eq!(output.lines().count(), expected.len());
    assert_eq!(output.lines().zip(&expected).position(|(line, expected)| line != expected), None);
}

fn old_objects_keep_new_ones(flags: &str) {
    for stress in share(["", "-f+ debug-gc"]) {
        prints_what_it_says(GENERATIONS, "asm", &format!("-l r7rs {flags} {stress}"));
    }
}

/// Such a primitive knows nothing of the nursery or of the buffers.
fn own_primitives_may_store_and_print(flags: &str) {
    let source = r#"
        (define-primitive (store! pair x) "takes 2" "mov [eax + CAR], edx" "give")
        (define-primitive (star)
          "takes 0" "push '*'" "mov ebx, 1" "mov ecx, esp" "mov edx, 1" "system_call SYS_WRITE" "pop eax"
          "mov eax, FALSE" "give")
        (define (churn) (do ((i 0 (+ i 1))) ((= i 100000)) (cons i i)))
        (define pair (cons 0 0))
        (churn) (store! pair (list 1)) (churn)
        (write pair) (newline) (star) (display "a") (star)"#;
    assert_eq!(executable(source, flags).execute().success(), "((1) . 0)\n*a*");
}

fn transfers_in_blocks(flags: &str) {
    let source = format!(
        "(define (copy from . ports)
           (do ((char (read-char from) (read-char from))) ((eof-object? char))
             (for-each (lambda (port) (write-char char port)) ports)))
         (call-with-output-file \"copy\" (lambda (file) (copy (current-input-port) file (current-output-port))))
         (copy (open-input-file \"copy\") (current-output-port))
         (copy (open-input-file {COUNTERS:?}) (current-output-port))"
    );
    let build = executable(&source, flags);
    let text = "a line\n".repeat(5000);
    fs::write(build.folder.path().join("text"), &text).unwrap();
    let output = in_shell(&build, "exec \"$0\" <text").success();
    let counters = output.strip_prefix(&text.repeat(2)).expect("the copies differ");
    let calls = counters.lines().filter_map(|line| line.strip_prefix("sysc")?[3..].parse::<usize>().ok());
    assert!((30..100).contains(&calls.sum::<usize>()), "{counters}");
}

/// There are more of them than buffers.
fn keeps_many_files_apart(flags: &str) {
    let source = "
        (define names (do ((i 0 (+ i 1)) (names '() (cons (number->string i) names))) ((= i 300) names)))
        (define outputs (map open-output-file names))
        (for-each write names outputs)
        (for-each write names outputs)
        (for-each close-output-port outputs)
        (define (read-twice)
          (let* ((inputs (map open-input-file names)) (first (map read inputs)) (second (map read inputs)))
            (for-each close-input-port inputs)
            (list (equal? first names) (equal? second names))))
        (let ((unfinished (open-input-file \"0\"))) (read-char unfinished) (close-input-port unfinished))
        (write (read-twice))";
    assert_eq!(in_shell(&executable(source, flags), "ulimit -n 400; \"$0\"").success(), "(#t #t)");
}

/// What it read ahead is left for the next reader, and what it wrote to one pipe by two names stays in order.
fn shares_its_streams(flags: &str) {
    let source = "(define errors (open-output-file \"/dev/stderr\"))
                  (write-char (read-char)) (write-char (read-char) errors) (write-char (read-char))";
    let script = "printf abcdef >text; { \"$0\"; cat; } <text 2>&1 | cat";
    assert_eq!(in_shell(&executable(source, flags), script).success(), "abcdef");
}

fn reports_a_lost_block(flags: &str) {
    let source = "(define full (open-output-file \"/dev/full\"))
                  (display \"lost\" full)
                  (if (eqv? (read-char) #\\c) (close-output-port full))";
    let build = executable(source, flags);
    assert_contains(&build.run_with("env", "c").failure(1), "cannot write to file");
    assert_eq!(build.run_with("env", "").failure(1), "error: cannot write the output\n");
}
