//! Integer arithmetic against num-bigint, on seeded operands that crowd the edges of fixnums and digits.

use std::fmt::Write;
use std::path::Path;

use fastrand::Rng;
use libtest_mimic::Trial;
use num_bigint::{BigInt, Sign};

use crate::host::{Host, for_long_trials};
use crate::matrix::assert_same_lines;

const SEED: u64 = 15;
const RANDOM_PAIRS: usize = 150;

const CALCULATOR: &str = "
(do ((a (read) (read))) ((eof-object? a))
  (let ((b (read)))
    (write (list (+ a b) (- a b) (* a b) (< a b) (= a b) (number->string a 16)))
    (if (not (zero? b)) (write (list (quotient a b) (remainder a b) (modulo a b))))
    (newline)))";

/// Reads two integers and an operator, and prints the result.
const SMALL_CALCULATOR: &str = "
(let* ((a (read)) (b (read)))
  (write (case (read) ((+) (+ a b)) ((-) (- a b)) ((*) (* a b)) (else (quotient a b))))
  (newline))";

pub fn trials() -> Vec<Trial> {
    let hosts = for_long_trials().filter(|host| !host.is_stressed());
    hosts
        .flat_map(|host| {
            [
                host.trial("bignums::agree_with_num_bigint", &[], |folder| {
                    agree_with_num_bigint(host, folder)
                }),
                host.trial("bignums::off_overflow_is_an_error", &[], |folder| {
                    overflow_is_an_error(host, folder)
                }),
            ]
        })
        .collect()
}

/// The smallest positive integer that is not one of the host's fixnums.
fn fixnum_limit(host: &Host) -> i64 {
    if host.name == "hack" { 1 << 14 } else { 1 << 29 }
}

fn agree_with_num_bigint(host: &Host, folder: &Path) {
    let limit = fixnum_limit(host);
    let edges = [0, 1, -1, limit - 1, limit, -limit, -limit - 1].map(BigInt::from);
    let mut pairs: Vec<_> = edges.iter().flat_map(|a| edges.iter().map(|b| (a.clone(), b.clone()))).collect();
    let mut rng = Rng::with_seed(SEED);
    for _ in 0..RANDOM_PAIRS {
        let (a, b) = (operand(&mut rng, limit), operand(&mut rng, limit));
        // A dividend next to a multiple of the divisor is where long division guesses wrong.
        pairs.push((&a * &b + rng.i32(-1..=1), b.clone()));
        pairs.push((a, b));
    }

    for _ in 0..if host.is_hack() { 0 } else { RANDOM_PAIRS } {
        let (a, b) = (of_words(&mut rng), of_words(&mut rng));
        pairs.push((&a * &b + rng.i32(-1..=1), b.clone()));
        pairs.push((a, b));
    }

    let input: String = pairs.iter().map(|(a, b)| format!("{a} {b}\n")).collect();
    let expected: String = pairs.iter().map(|(a, b)| results(a, b)).collect();
    assert_same_lines(&host.compile(folder, CALCULATOR, &[]).run(folder, &input).success(), &expected);
}

fn operand(rng: &mut Rng, limit: i64) -> BigInt {
    let near = rng.i64(-2..=2);
    let magnitude = match rng.u8(..6) {
        0 => BigInt::from(limit + near),
        1 => BigInt::from(limit.isqrt() + near),
        2 => BigInt::from(rng.i64(..limit).rem_euclid(limit)),
        3 => BigInt::from(10).pow(rng.u32(..16)) + near,
        4 => BigInt::from(2).pow(rng.u32(..40)) + near,
        _ => (0..rng.usize(1..30)).fold(BigInt::ZERO, |n, _| n * 10 + [0, 9, rng.u8(..10)][rng.usize(..3)]),
    };
    if rng.bool() { -magnitude } else { magnitude }
}

/// Made of the machine words at which a carry, a borrow or the guess of a quotient's digit goes wrong.
fn of_words(rng: &mut Rng) -> BigInt {
    let words =
        (0..rng.usize(1..7)).map(|_| [0, 1, 1 << 31, u32::MAX >> 1, u32::MAX, rng.u32(..)][rng.usize(..6)]);
    let magnitude = BigInt::new(Sign::Plus, words.collect());
    if rng.bool() { -magnitude } else { magnitude }
}

fn results(a: &BigInt, b: &BigInt) -> String {
    let boolean = |value| if value { "#t" } else { "#f" };
    let mut line =
        format!("({} {} {} {} {} \"{a:x}\")", a + b, a - b, a * b, boolean(a < b), boolean(a == b));
    if b.sign() != Sign::NoSign {
        write!(line, "({} {} {})", a / b, a % b, (a % b + b) % b).unwrap();
    }
    line + "\n"
}

fn overflow_is_an_error(host: &Host, folder: &Path) {
    let program = host.compile(folder, SMALL_CALCULATOR, &["-f-", "bignum"]);
    let limit = fixnum_limit(host);
    let (half, max, min) = (limit / 2, limit - 1, -limit);
    for (a, operator, b, result) in [
        (max - 1, "+", 1, Some(max)),
        (max, "+", 1, None),
        (min + 1, "-", 1, Some(min)),
        (0, "-", min, None),
        (half, "*", -2, Some(min)),
        (half, "*", 2, None),
        (max, "*", max, None),
        (min, "quotient", 1, Some(min)),
        (min, "quotient", -1, None),
    ] {
        let outcome = program.run(folder, &format!("{a} {b} {operator}\n"));
        let expected = match result {
            Some(value) => (format!("{value}\n"), Some(0)),
            None => (format!("error: {operator}: integer overflow: {a} {b}\n"), Some(1)),
        };
        assert_eq!((host.printed(&outcome), outcome.status), expected);
    }
}
