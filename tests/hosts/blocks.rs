//! What the C and WebAssembly hosts do in bulk: long integers, the collection of arrays, and buffered streams.
//! The last holds for x86 and the scripts too.

use std::fs::{self, File};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixDatagram;
use std::process::Command;

use fastrand::Rng;
use libtest_mimic::Trial;
use num_bigint::BigInt;

use crate::build::{Build, assert_contains};
use crate::support::commands::{PATIENCE, run};
use crate::support::tools::trial_needing;

const SEED: u64 = 1;
const PAIRS: usize = 200;
const PRIME: u32 = 500_000_003;

/// An operand is a list of runs, each a number of equal limbs. Only each result's residue is printed.
const CALCULATOR: &str = "
(define (operand runs)
  (do ((runs runs (cdr runs))
       (n 0 (do ((left (caar runs) (- left 1)) (n n (+ (* n 4294967296) (cdar runs)))) ((= left 0) n))))
      ((null? runs) n)))
(do ((a (read) (read))) ((eof-object? a))
  (let* ((a (operand a)) (b (operand (read))))
    (write (map (lambda (n) (remainder n 500000003))
                (list (+ a b) (- b a) (* a b) (quotient a b) (remainder a b)
                      (quotient (- (* a b) 1) b) (remainder (- (* a b) 1) b))))
    (newline)))";

/// Arrays of both kinds die from under others, which refer to one another, in a heap that holds few of them.
const SLIDING: &str = "
(define ring (make-vector 7 #f))
(do ((i 0 (+ i 1))) ((= i 3000))
  (let ((text (make-string (remainder (* i 7919) 50000) (integer->char (+ 65 (remainder i 26)))))
        (slot (remainder (* i i) 7)))
    (vector-set! ring slot (vector text (list i) (make-vector (remainder i 100) (expt i 9))))))
(define (sound? entry)
  (or (not entry)
      (let ((i (car (vector-ref entry 1))))
        (and (string=? (vector-ref entry 0)
                       (make-string (remainder (* i 7919) 50000) (integer->char (+ 65 (remainder i 26)))))
             (equal? (vector-ref entry 2) (make-vector (remainder i 100) (expt i 9)))
             i))))
(write (map sound? (vector->list ring)))

;; More than half of the heap, which could not be copied.
(define large (make-string 10000000 #\\a))
(do ((i 0 (+ i 1))) ((= i 1000)) (string-set! large (* i 10000) (string-ref (make-string 10000 #\\b) i)))
(write (substring large 9989999 9990002))";

const STREAMS: &str = r#"
(case (read-char)
  ((#\c) (do ((c (read-char) (read-char))) ((eof-object? c)) (write-char c)))
  ((#\f) (let ((odd (open-output-file "odd")) (even (open-output-file "even")))
           (do ((i 0 (+ i 1))) ((= i 3000)) (write i (if (odd? i) odd even)))
           (write (string-length (number->string (call-with-input-file "odd" read))))
           (display "." even)))
  (else (call-with-output-file "/dev/full" (lambda (port) (display "lost" port)))))"#;

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (target, tool) in [("c", "cc"), ("wasm", "node")] {
        trials.extend([
            trial_needing(&[tool], format!("{target}::blocks long_integers"), move || {
                long_integers_agree(&mut Command::new(
                    &Build::new(CALCULATOR, &format!("-t {target} -x")).path,
                ));
            }),
            trial_needing(&[tool], format!("{target}::blocks slide"), move || {
                let build = Build::new(SLIDING, &format!("-t {target} -x -f= heap-limit 16"));
                assert_eq!(build.execute().success(), "(2996 2997 2999 #t 2998 #t #t)\"aba\"");
            }),
        ]);
    }
    for (target, tool) in [("asm", "nasm"), ("c", "cc"), ("wasm", "node"), ("js", "node"), ("py", "python3")]
    {
        trials.push(trial_needing(&[tool, "/dev/full"], format!("{target}::blocks streams"), move || {
            let build = Build::new(STREAMS, &format!("-t {target} -x"));
            copies_in_few_writes(&build);
            loses_nothing_in_files(&build);
        }));
    }
    trials.push(trial_needing(&["cc"], "c::blocks narrow_limbs", || {
        let build = Build::named("program.c", CALCULATOR, "-t c");
        let mut compiler = Command::new("cc");
        run(compiler.args(["-U__SIZEOF_INT128__", "program.c"]).current_dir(&build.folder), "").success();
        long_integers_agree(&mut Command::new(build.folder.path().join("a.out")));
    }));
    trials
}

/// Long runs of extreme limbs make long carries, and the guesses of long division wrong.
fn operand(rng: &mut Rng) -> (String, BigInt) {
    let longest = rng.choice([1, 3, 50, 120]).unwrap();
    let (mut text, mut value) = (String::new(), BigInt::ZERO);
    for run in 0..rng.usize(1..=5) {
        let limbs = [0, 1, 1 << 31, u32::MAX, u32::MAX, rng.u32(1..), rng.u32(1..)];
        let (count, limb) = (rng.usize(1..=longest), limbs[rng.usize(usize::from(run == 0)..limbs.len())]);
        text += &format!("({count} . {limb})");
        value = (0..count).fold(value, |value, _| (value << 32) + limb);
    }
    (format!("({text})"), value)
}

fn long_integers_agree(calculator: &mut Command) {
    let mut rng = Rng::with_seed(SEED);
    let pairs: Vec<_> = (0..PAIRS).map(|_| (operand(&mut rng), operand(&mut rng))).collect();
    let input: String = pairs.iter().map(|((a, _), (b, _))| format!("{a} {b}\n")).collect();
    let output = run(calculator, &input).success();
    assert_eq!(output.lines().count(), PAIRS);
    for ((((_, a), (_, b)), line), operands) in pairs.iter().zip(output.lines()).zip(input.lines()) {
        let results =
            [a + b, b - a, a * b, a / b, a % b, a - 1, b - 1].map(|n: BigInt| (n % PRIME).to_string());
        assert_eq!(line, format!("({})", results.join(" ")), "{operands}");
    }
}

/// Each write arrives as a datagram of its own.
fn copies_in_few_writes(build: &Build) {
    let text = "a line of text\n".repeat(2000);
    let input = build.folder.path().join("input");
    fs::write(&input, format!("c{text}")).unwrap();
    let (output, its_output) = UnixDatagram::pair().unwrap();
    output.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut command = Command::new(&build.path);
    let mut child =
        command.stdin(File::open(input).unwrap()).stdout(OwnedFd::from(its_output)).spawn().unwrap();
    let (mut copied, mut writes, mut buffer) = (Vec::<u8>::new(), 0, vec![0; text.len()]);
    while copied.len() < text.len() {
        let size = output.recv(&mut buffer).unwrap();
        copied.extend(&buffer[..size]);
        writes += 1;
    }
    assert!(child.wait().unwrap().success());
    assert!(copied == text.as_bytes() && writes < 100, "{writes} writes");
}

/// The files are written in turn, one is read meanwhile, and neither is closed.
fn loses_nothing_in_files(build: &Build) {
    let digits = |first: usize| (first..3000).step_by(2).map(|n| n.to_string()).collect::<String>();
    assert_eq!(build.run_with("env", "f").success(), digits(1).len().to_string());
    assert_eq!(fs::read_to_string(build.folder.path().join("even")).unwrap(), digits(0) + ".");
    assert_contains(&build.run_with("env", "x").failure(1), "cannot write to file");
}
