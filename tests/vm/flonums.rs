//! The VM's flonum primitives against Rust's `f64`, bit for bit.

use fastrand::Rng;
use libtest_mimic::Trial;

use crate::flonum_table::{EDGES, cases, is_same, pairs_of, tabulate};
use crate::program::Program;
use crate::support::tools::trial;

type Operation = fn(f64, f64) -> f64;

const PRIMITIVES: [(&str, Operation); 8] = [
    ("(%fl+ a b)", |a, b| a + b),
    ("(%fl- a b)", |a, b| a - b),
    ("(%fl* a b)", |a, b| a * b),
    ("(%fl/ a b)", |a, b| a / b),
    ("(%flsqrt a)", |a, _| a.sqrt()),
    ("(%fltruncate a)", |a, _| a.trunc()),
    ("(if (%fl< a b) a b)", |a, b| if a < b { a } else { b }),
    ("(truth (%fl= a b))", |a, b| f64::from(a == b)),
];

const COUNT_IN_BOTH: &str = "
(do ((n -16384 (+ n 1)) (x -16384. (%fl+ x 1.)))
    ((not (and (%fixnum? n) (%fl= (%fixnum->flonum n) x) (eq? (%flonum->fixnum x) n))) (write n)))";

const SIGN: u64 = 1 << 63;
const FRACTION_BITS: u64 = 52;

pub fn trials() -> Vec<Trial> {
    vec![
        trial("flonums::edges", || agree(&pairs_of(&EDGES), "")),
        trial("flonums::hard_cases", || agree(&hard_pairs(cases(1000)), "")),
        trial("flonums::with_a_collection_at_every_allocation", || {
            agree(&hard_pairs(cases(30)), "-f+ gc-stress");
        }),
        trial("flonums::every_fixnum_converts_and_comes_back", || {
            assert_eq!(Program::new(COUNT_IN_BOTH, "").run("").success(), "16384");
        }),
        trial("flonums::a_product_and_a_sum_keep_to_their_budget", || {
            let instructions = |step: &str| {
                let source = format!("(do ((n 0 (+ n 1)) (x .1 {step})) ((= n 1000) (write (%fl< x 0.))))");
                Program::new(&source, "").run("--stats").stat("instructions")
            };
            let step = (instructions("(%fl+ (%fl* x -.987654321) .123456789)") - instructions("x")) / 1000;
            assert!(step <= 6500, "{step} instructions");
        }),
    ]
}

fn agree(pairs: &[(f64, f64)], flags: &str) {
    let table = tabulate(&PRIMITIVES.map(|primitive| primitive.0), pairs, flags);
    for (&(a, b), row) in pairs.iter().zip(table) {
        for ((expression, operation), found) in PRIMITIVES.into_iter().zip(row) {
            let expected = operation(a, b);
            assert!(is_same(found, expected), "{expression} of {a:e} and {b:e}: {found:e}, not {expected:e}");
        }
    }
}

/// Long runs of equal bits make ties, exact results and long carries, which even chances almost never do.
fn fraction(random: &mut Rng) -> u64 {
    let mut run = || (1 << random.u64(..=FRACTION_BITS)) - 1;
    let runs = run() ^ run() ^ run();
    let noise = random.u64(..1 << FRACTION_BITS);
    [noise, runs, noise & runs, noise | runs, noise & !runs][random.usize(..5)]
}

fn flonum(random: &mut Rng, exponent_field: i64) -> f64 {
    let head = (exponent_field.clamp(0, 2046) as u64) << FRACTION_BITS;
    f64::from_bits(random.u64(..) & SIGN | head | fraction(random))
}

fn hard_pairs(count: usize) -> Vec<(f64, f64)> {
    let random = &mut Rng::with_seed(754);
    let pair = |_| {
        let fields = [0..2047, -20..60, 1010..1080, 2040..2050];
        let field = random.choice(fields).map(|range| random.i64(range)).unwrap();
        let (a, near) = (flonum(random, field), random.i64(-60..60));
        let limit = [-1022, 1023][random.usize(..2)] + near;
        match random.u8(..7) {
            0 => (a, f64::from_bits(random.u64(..))),
            // Digits that overlap, and digits that cancel.
            1 => (a, flonum(random, field + near)),
            2 => (a, flonum(random, field + near % 3)),
            3 => (a, f64::from_bits(a.to_bits() ^ fraction(random) >> random.u64(..FRACTION_BITS))),
            // A product, and a quotient, on the point of underflow or overflow.
            4 => (a, flonum(random, 2046 + limit - field)),
            5 => (a, flonum(random, field - limit)),
            // A root and a quotient that are all but exact.
            _ => {
                let root = flonum(random, 1023 + near);
                (f64::from_bits((root * root).to_bits() + random.u64(..3) - 1), root)
            }
        }
    };
    (0..count).map(pair).collect()
}
