//! Has Hack work out expressions for many pairs of flonums, which go in and come out as their bits.

use crate::program::Program;
use crate::support::commands::hack;
use crate::support::tools::is_full_matrix;

/// Each digit of a flonum travels as two printable characters, in this base.
const BASE: u64 = 91;
const FIRST_CODE: u64 = 33;
const DIGIT_BITS: u64 = 13;
const CHARACTERS_PER_FLONUM: usize = 10;

const DRIVER: &str = include_str!("programs/flonum-table.scm");

/// The sizes at which a rule of the standard begins or ends.
pub const EDGES: [f64; 11] = [
    0.0,
    5e-324,
    f64::MIN_POSITIVE.next_down(),
    f64::MIN_POSITIVE,
    0.5,
    1.0,
    1f64.next_up(),
    3.0,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

/// How many random cases to try.
pub fn cases(usual: usize) -> usize {
    if is_full_matrix() { usual * 50 } else { usual }
}

/// Every pair of these sizes, with every pair of signs.
pub fn pairs_of(sizes: &[f64]) -> Vec<(f64, f64)> {
    let signed = || sizes.iter().flat_map(|&size| [size, -size]);
    signed().flat_map(|a| signed().map(move |b| (a, b))).collect()
}

/// Zeros differ by their sign, but one NaN is as good as another.
pub fn is_same(a: f64, b: f64) -> bool {
    a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
}

/// A row for each pair, with the value of each expression in `a` and `b`.
pub fn tabulate(expressions: &[&str], pairs: &[(f64, f64)], flags: &str) -> Vec<Vec<f64>> {
    let source = format!("(define (row a b) (list {}))\n{DRIVER}", expressions.join(" "));
    let program = Program::new(&source, flags);
    let input: String = pairs.iter().map(|&(a, b)| encode(a) + &encode(b) + "\n").collect();
    let output = hack(&["run".as_ref(), program.path().as_os_str()], input).success();
    let row = |line: &str| line.as_bytes().chunks(CHARACTERS_PER_FLONUM).map(decode).collect();
    let table: Vec<Vec<f64>> = output.lines().map(row).collect();
    assert!(table.len() == pairs.len() && table.iter().all(|row| row.len() == expressions.len()), "{output}");
    table
}

fn encode(x: f64) -> String {
    let digits = (0..5).rev().map(|place| (x.to_bits() >> (place * DIGIT_BITS)) % (1 << DIGIT_BITS));
    digits
        .flat_map(|digit| [digit / BASE, digit % BASE])
        .map(|part| (part + FIRST_CODE) as u8 as char)
        .collect()
}

fn decode(text: &[u8]) -> f64 {
    let part = |code: u8| u64::from(code) - FIRST_CODE;
    let digits = text.chunks(2).map(|codes| part(codes[0]) * BASE + part(codes[1]));
    f64::from_bits(digits.fold(0, |bits, digit| (bits << DIGIT_BITS) + digit))
}
