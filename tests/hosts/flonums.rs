//! Each host's flonum primitives, against Rust's `f64`.
//!
//! Numbers go in and out as the fields of their ribs, so neither the reader nor the printer has a part in it.

use libtest_mimic::Trial;

use crate::build::Build;
use crate::support::commands::rsc;
use crate::support::tools::{is_full_matrix, trial, trial_needing};

/// A Scheme expression in x and y, what it should give, and by how many units it may miss.
type Operation = (&'static str, fn(f64, f64) -> f64, u64);

const EXACT: [Operation; 9] = [
    ("(%fl+ x y)", |x, y| x + y, 0),
    ("(%fl- x y)", |x, y| x - y, 0),
    ("(%fl* x y)", |x, y| x * y, 0),
    ("(%fl/ x y)", |x, y| x / y, 0),
    ("(%flsqrt x)", |x, _| x.sqrt(), 0),
    ("(%fltruncate x)", |x, _| x.trunc(), 0),
    ("(%fixnum->flonum (if (%fl< x y) -7 0))", |x, y| if x < y { -7.0 } else { 0.0 }, 0),
    ("(%fixnum->flonum (if (%fl= x y) -7 0))", |x, y| if x == y { -7.0 } else { 0.0 }, 0),
    (
        "(if (%fl< (%fl* x x) fixnum-limit-squared) (%fixnum->flonum (%flonum->fixnum (%fltruncate x))) x)",
        |x, _| if x * x < FIXNUM_LIMIT * FIXNUM_LIMIT { f64::from(x as i32) } else { x },
        0,
    ),
];

/// Those of the x87 come first.
const FUNCTIONS: [Operation; 9] = [
    ("(%flexp x)", |x, _| x.exp(), 2),
    ("(%fllog x)", |x, _| x.ln(), 2),
    ("(%flasin x)", |x, _| x.asin(), 2),
    ("(%flacos x)", |x, _| x.acos(), 2),
    ("(%flatan2 x y)", f64::atan2, 2),
    ("(%flsin x)", |x, _| x.sin(), 2),
    ("(%flcos x)", |x, _| x.cos(), 2),
    ("(%fltan x)", |x, _| x.tan(), 2),
    ("(%flexpt x y)", f64::powf, 2),
];

/// The flags for each host, its tool, and how many of the functions it has.
const HOSTS: [(&str, &str, usize); 6] = [
    ("-t asm -f+ debug-gc", "nasm", 5),
    ("-t asm -m", "nasm", 5),
    ("-t c -f+ debug-gc", "cc", 9),
    ("-t js -m", "node", 9),
    ("-t py -m", "python3", 9),
    ("-t wasm -f+ debug-gc", "node", 0),
];

const FIXNUM_LIMIT: f64 = (1 << 29) as f64;
const HALF_FRACTION_BITS: u64 = 26;

pub fn trials() -> Vec<Trial> {
    let compiled = HOSTS.map(|(flags, tool, functions)| {
        trial_needing(&[tool], format!("flonums::{flags}"), move || {
            check(&FUNCTIONS[..functions], |source| {
                Build::new(source, &format!("{flags} -x")).execute().success()
            });
        })
    });
    let run = trial("flonums::run", || check(&FUNCTIONS, |source| rsc(&["run", "-"], source).success()));
    compiled.into_iter().chain([run]).collect()
}

/// Every pair of the special values, some edges, and random numbers: of any size, and of everyday sizes.
fn operands() -> Vec<(f64, f64)> {
    let signed = |values: &[f64]| values.iter().flat_map(|&x| [x, -x]).collect::<Vec<_>>();
    let special = signed(&[0.0, 0.5, 1.0, 3.0, f64::MAX, f64::INFINITY, f64::NAN]);
    let edges = signed(&[5e-324, f64::MIN_POSITIVE, 1.0 - f64::EPSILON, 709.7, 745.1, FIXNUM_LIMIT - 0.5]);
    let mut pairs: Vec<_> = special.iter().flat_map(|&x| special.iter().map(move |&y| (x, y))).collect();
    pairs.extend(edges.iter().map(|&x| (x, 0.5)));
    // Rounded first to 64 bits, as by the x87, this sum would be 1.
    pairs.push((1.0, f64::EPSILON / 2.0 * (1.0 + f64::EPSILON)));

    let mut random = fastrand::Rng::with_seed(754);
    for _ in 0..if is_full_matrix() { 300 } else { 15 } {
        pairs.push((f64::from_bits(random.u64(..)), f64::from_bits(random.u64(..))));
        for size in [2.0, 1500.0] {
            pairs.push(((random.f64() - 0.5) * size, (random.f64() - 0.5) * size));
        }
    }
    pairs
}

fn fields(number: f64) -> String {
    let part = |place| number.to_bits() >> (place * HALF_FRACTION_BITS) & ((1 << HALF_FRACTION_BITS) - 1);
    format!("{} {} {}", part(2), part(1), part(0))
}

fn check(functions: &[Operation], run: impl Fn(&str) -> String) {
    let (operations, operands) = ([&EXACT, functions].concat(), operands());
    let shown: Vec<_> = operations.iter().map(|(expression, ..)| format!("(show {expression})")).collect();
    let data: Vec<_> = operands.iter().map(|&(x, y)| format!("({} {})", fields(x), fields(y))).collect();
    let output = run(&format!(
        "(define (flonum fields) (##rib (car fields) (##rib (cadr fields) (caddr fields) 0) 31))
         (define fixnum-limit-squared (flonum '({})))
         (define (show x)
           (for-each (lambda (field) (display field) (display \" \"))
                     (list (##field0 x) (##field0 (##field1 x)) (##field1 (##field1 x)))))
         (for-each (lambda (fields) (let ((x (flonum fields)) (y (flonum (cdddr fields)))) {}))
                   '({}))",
        fields(FIXNUM_LIMIT * FIXNUM_LIMIT),
        shown.join(" "),
        data.join(" "),
    ));

    let parts: Vec<u64> = output.split_whitespace().map(|part| part.parse().unwrap()).collect();
    let mut results =
        parts.chunks(3).map(|parts| parts.iter().fold(0, |bits, part| bits << HALF_FRACTION_BITS | part));
    for (x, y) in operands {
        for (expression, operate, tolerance) in &operations {
            let (found, expected) = (f64::from_bits(results.next().unwrap()), operate(x, y));
            let is_near = found.to_bits().abs_diff(expected.to_bits()) <= *tolerance;
            assert!(
                if expected.is_nan() { found.is_nan() } else { is_near && !found.is_nan() },
                "{expression} with x = {x:?} and y = {y:?} is {found:?}, not {expected:?}"
            );
        }
    }
}
