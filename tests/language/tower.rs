//! Flonums against Rust's `f64`, bit for bit, and fractions against num-rational, on seeded operands.

use std::cmp::Ordering;
use std::path::Path;

use fastrand::Rng;
use libtest_mimic::Trial;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::host::{Host, for_long_trials};
use crate::matrix::assert_same_lines;
use crate::support::tools::is_full_matrix;

const SEED: u64 = 14;

const FLONUMS: &str = "
(do ((a (read) (read))) ((eof-object? a))
  (let ((b (read)))
    (for-each (lambda (x) (write x) (newline))
              (list a (+ a b) (- a b) (* a b) (/ a b) (sqrt (abs a)) (round a) (floor a) (< a b) (= a b)))))";

const FRACTIONS: &str = "
(do ((a (read) (read))) ((eof-object? a))
  (let* ((b (read)) (near (exact->inexact a)))
    (write (list (+ a b) (- a b) (* a b) (/ a b) (< a b) (floor a) (inexact->exact near) (< a near) (= a near)))
    (newline)))";

/// Where rounding or printing is known to go wrong.
const EDGES: [&str; 16] = [
    "0.0",
    "-0.0",
    "5e-324",
    "2.4703282292062327e-324",
    "2.4703282292062328e-324",
    "2.2250738585072011e-308",
    "2.2250738585072014e-308",
    "1.7976931348623158e308",
    "1.7976931348623159e308",
    "9007199254740993.0",
    "9007199254740993.00000000000000000001",
    "1e23",
    "9.5367431640625e-7",
    "2.98023223876953125e-8",
    "0.49999999999999994",
    "4503599627370497.5",
];

pub fn trials() -> Vec<Trial> {
    let both = |host: &'static Host| {
        [
            host.trial("tower::flonums_agree_with_f64", &[], |folder| flonums_agree(host, folder)),
            host.trial("tower::fractions_agree_with_num_rational", &[], |folder| {
                fractions_agree(host, folder)
            }),
        ]
    };
    for_long_trials().flat_map(both).collect()
}

fn pair_count(host: &Host) -> usize {
    let count = if host.is_stressed() {
        1
    } else if host.is_hack() {
        12
    } else {
        100
    };
    if is_full_matrix() { count * 4 } else { count }
}

/// A numeral whose power of two is within `reach` of 0, give or take its length.
fn numeral(rng: &mut Rng, reach: u64) -> String {
    let head = rng.u64(..2) << 11 | rng.u64(1023 - reach..=1023 + reach);
    let value = f64::from_bits(
        head << 52 | ((rng.u64(..1 << 52) >> (rng.u32(..3) * 26)) << (rng.u32(..2) * 26)) & !(!0 << 52),
    );
    match rng.u8(..4) {
        0 => format!("{value:.*e}", rng.usize(..25)),
        1 => format!("{}.{}", rng.i32(-999..999), rng.u8(..)),
        _ => format!("{value:e}"),
    }
}

fn flonums_agree(host: &Host, folder: &Path) {
    let mut rng = Rng::with_seed(SEED);
    // Printing a very large or small flonum takes the Hack machine some 50 million instructions.
    let has_time = !host.is_stressed() && (!host.is_hack() || is_full_matrix());
    let mut pairs: Vec<_> = (0..pair_count(host))
        .map(|index| if has_time && index % 4 == 0 { 1023 } else { 30 })
        .map(|reach| [numeral(&mut rng, reach), numeral(&mut rng, reach)])
        .collect();
    if !host.is_stressed() {
        let edges = EDGES.iter().filter(|edge| has_time || !edge.contains("e308") && !edge.contains("e-3"));
        pairs.extend(
            edges
                .zip(EDGES[..2].iter().chain(&["3.0", "0.5"]).cycle())
                .map(|(a, b)| [a, b].map(|x| x.to_string())),
        );
    }

    let input: String = pairs.iter().map(|[a, b]| format!("{a} {b}\n")).collect();
    let output = host.compile(folder, FLONUMS, &[]).run(folder, &input).success();
    let mut lines = output.lines();
    for pair in &pairs {
        let [a, b] = pair.each_ref().map(|text| text.parse::<f64>().unwrap());
        for expected in [a, a + b, a - b, a * b, a / b, a.abs().sqrt(), a.round_ties_even(), a.floor()] {
            let printed = lines.next().unwrap();
            assert!(is_shortest_text(printed, expected), "{printed} for {expected:e}, from {pair:?}");
        }
        for expected in [a < b, a == b] {
            assert_eq!(lines.next(), Some(boolean(expected)), "from {pair:?}");
        }
    }
    assert_eq!(lines.next(), None);
}

fn is_shortest_text(text: &str, value: f64) -> bool {
    let digits =
        |text: &str| text.split('e').next().unwrap().replace(['-', '.'], "").trim_matches('0').to_owned();
    match text {
        "+nan.0" => value.is_nan(),
        "+inf.0" => value == f64::INFINITY,
        "-inf.0" => value == f64::NEG_INFINITY,
        _ => {
            text.parse().map(f64::to_bits) == Ok(value.to_bits())
                && digits(text) == digits(&format!("{value:e}"))
        }
    }
}

fn boolean(value: bool) -> &'static str {
    if value { "#t" } else { "#f" }
}

fn fractions_agree(host: &Host, folder: &Path) {
    let mut rng = Rng::with_seed(SEED);
    let longest = if host.is_stressed() { 20 } else { 80 };
    let mut fraction = || {
        let [above, below] =
            [(); 2].map(|()| rng.u128(..) >> rng.u32(128 - longest..128) | 1 << rng.u32(..3));
        format!("{}{above}/{below}", if rng.bool() { "-" } else { "" })
    };
    let pairs: Vec<_> = (0..pair_count(host)).map(|_| [fraction(), fraction()]).collect();

    let results = |pair: &[String; 2]| {
        let [a, b] = pair.each_ref().map(|text| text.parse::<BigRational>().unwrap());
        assert!(!b.is_zero());
        let near = BigRational::from_float(a.to_f64().unwrap()).unwrap();
        let [below, same] = [Ordering::Less, Ordering::Equal].map(|order| boolean(a.cmp(&near) == order));
        let arithmetic = format!("{} {} {} {}", &a + &b, &a - &b, &a * &b, &a / &b);
        format!("({arithmetic} {} {} {near} {below} {same})\n", boolean(a < b), a.floor())
    };
    let input: String = pairs.iter().map(|[a, b]| format!("{a} {b}\n")).collect();
    let expected: String = pairs.iter().map(results).collect();
    assert_same_lines(&host.compile(folder, FRACTIONS, &[]).run(folder, &input).success(), &expected);
}
