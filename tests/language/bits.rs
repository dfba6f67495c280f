//! The bit operations against num-bigint, on operands that crowd the edges of fixnums, words and chunks.

use std::path::Path;

use fastrand::Rng;
use libtest_mimic::Trial;
use num_bigint::{BigInt, Sign};

use crate::host::{Host, for_long_trials};
use crate::matrix::assert_same_lines;

const SEED: u64 = 16;
const RANDOM_ROWS: usize = 100;

const CALCULATOR: &str = "
(do ((a (read) (read))) ((eof-object? a))
  (let* ((b (read)) (count (read)))
    (write (list (bitwise-and a b) (bitwise-ior a b) (bitwise-xor a b) (bitwise-not a)
                 (arithmetic-shift a count) (bit-count a) (integer-length a)))
    (newline)))";

pub fn trials() -> Vec<Trial> {
    let hosts = for_long_trials().filter(|host| !host.is_stressed());
    hosts.map(|host| host.trial("bits::agree_with_num_bigint", &[], |folder| agree(host, folder))).collect()
}

fn agree(host: &Host, folder: &Path) {
    let mut rng = Rng::with_seed(SEED);
    let fixnum_bits = if host.is_hack() { 14 } else { 29 };
    let edges =
        [0, 1, -1, 5, -6, (1 << fixnum_bits) - 1, 1 << fixnum_bits, -1 << fixnum_bits].map(BigInt::from);
    let counts = [0, 1, -1, fixnum_bits - 1, fixnum_bits, 1 - fixnum_bits, -fixnum_bits, -fixnum_bits - 3];
    let mut rows = Vec::new();
    for a in &edges {
        rows.extend(edges.iter().zip(counts).map(|(b, count)| (a.clone(), b.clone(), count)));
    }
    rows.extend((0..RANDOM_ROWS).map(|_| (operand(&mut rng), operand(&mut rng), rng.i32(-40..40))));
    rows.push((1 - (BigInt::from(3) << 1000), BigInt::from(-2), -990));

    let input: String = rows.iter().map(|(a, b, count)| format!("{a} {b} {count}\n")).collect();
    let expected: String = rows.iter().map(|(a, b, count)| results(a, b, *count)).collect();
    assert_same_lines(&host.compile(folder, CALCULATOR, &[]).run(folder, &input).success(), &expected);
}

fn operand(rng: &mut Rng) -> BigInt {
    let magnitude = match rng.u8(..3) {
        0 => BigInt::from(rng.u16(..)),
        1 => (BigInt::from(1) << rng.u32(..90)) + rng.i32(-1..=1),
        _ => BigInt::from(rng.u128(..) >> rng.u32(32..128)),
    };
    if rng.bool() { -magnitude } else { magnitude }
}

fn results(a: &BigInt, b: &BigInt, count: i32) -> String {
    let shifted = if count < 0 { a >> -count } else { a << count };
    let natural = if a.sign() == Sign::Minus { !a } else { a.clone() };
    let (ones, length) = (natural.magnitude().count_ones(), natural.bits());
    format!("({} {} {} {} {shifted} {ones} {length})\n", a & b, a | b, a ^ b, !a)
}
