//! The library's transcendental functions on Hack, against Rust's.

use std::f64::consts::{FRAC_PI_2, PI};

use fastrand::Rng;
use libtest_mimic::Trial;

use crate::flonum_table::{EDGES, cases, is_same, pairs_of, tabulate};
use crate::support::tools::{is_full_matrix, trial};

/// What the manual promises, in units in the last place.
const LARGEST_ERROR: u64 = 2;

type Function = (&'static str, fn(f64, f64) -> f64);
type Operands = fn(&mut Rng) -> (f64, f64);

const EXP: Function = ("(%flexp a)", |a, _| a.exp());
const LOG: Function = ("(%fllog a)", |a, _| a.ln());
const EXPT: Function = ("(%flexpt a b)", f64::powf);
const ATAN: Function = ("(%flatan2 a b)", f64::atan2);
const CIRCULAR: [Function; 3] =
    [("(%flsin a)", |a, _| a.sin()), ("(%flcos a)", |a, _| a.cos()), ("(%fltan a)", |a, _| a.tan())];
const INVERSE: [Function; 2] = [("(%flasin a)", |a, _| a.asin()), ("(%flacos a)", |a, _| a.acos())];

pub fn trials() -> Vec<Trial> {
    vec![
        trial("flonum_functions::exp", || {
            let operands: Operands = |random| (signed(random, -8.0, 9.6), 0.0);
            agree(
                &[EXP],
                &[singly(&EDGES), singly(&[709.78, 709.79, 745.1, 745.2]), some(operands)].concat(),
            );
        }),
        trial("flonum_functions::log", || {
            let anywhere: Operands = |random| (size(random, -1074.0, 1024.0), 0.0);
            let near_one: Operands = |random| (1.0 + signed(random, -20.0, 0.0), 0.0);
            agree(&[LOG], &[singly(&EDGES), some(anywhere), some(near_one)].concat());
        }),
        trial("flonum_functions::expt", || {
            let any_result: Operands = |random| {
                let base = size(random, -2.0, 2.0);
                (base, (random.f64() * 2100.0 - 1076.0) / base.log2())
            };
            agree(&[EXPT], &[pairs_of(&[EDGES.as_slice(), &[2.0]].concat()), some(any_result)].concat());
        }),
        trial("flonum_functions::whole_powers_are_exact", whole_powers_are_exact),
        trial("flonum_functions::sin_cos_and_tan", || {
            let anywhere: Operands = |random| (signed(random, -4.0, 24.0), 0.0);
            let near_an_axis: Operands = |random| (size(random, 0.0, 23.0).round() * FRAC_PI_2, 0.0);
            let edges: Vec<f64> = EDGES.into_iter().filter(|&size| size != f64::MAX).collect();
            agree(&CIRCULAR, &[singly(&edges), some(anywhere), some(near_an_axis)].concat());
        }),
        trial("flonum_functions::huge_angles", huge_angles),
        trial("flonum_functions::asin_and_acos", || {
            let anywhere: Operands = |random| (signed(random, -6.0, 0.0), 0.0);
            let near_one: Operands = |random| (1.0 - size(random, -53.0, 0.0), 0.0);
            agree(&INVERSE, &[singly(&EDGES), some(anywhere), some(near_one)].concat());
        }),
        trial("flonum_functions::atan", || {
            let anywhere: Operands = |random| {
                let x = signed(random, -1060.0, 1015.0);
                (x * signed(random, -8.0, 8.0), x)
            };
            agree(&[ATAN], &[pairs_of(&EDGES), some(anywhere)].concat());
        }),
    ]
}

/// A number between two powers of two.
fn size(random: &mut Rng, lowest: f64, highest: f64) -> f64 {
    (lowest + random.f64() * (highest - lowest)).exp2()
}

fn signed(random: &mut Rng, lowest: f64, highest: f64) -> f64 {
    size(random, lowest, highest) * if random.bool() { 1.0 } else { -1.0 }
}

fn some(operands: Operands) -> Vec<(f64, f64)> {
    let mut random = Rng::with_seed(1614);
    (0..cases(60)).map(|_| operands(&mut random)).collect()
}

fn singly(sizes: &[f64]) -> Vec<(f64, f64)> {
    sizes.iter().flat_map(|&size| [(size, 0.0), (-size, 0.0)]).collect()
}

/// Flonums of one sign are in the order of their bits. A zero, an infinity or a NaN has to be just that.
fn is_near(found: f64, expected: f64) -> bool {
    let is_ordinary = |x: f64| x.is_finite() && x != 0.0;
    let error = found.to_bits().abs_diff(expected.to_bits());
    is_same(found, expected) || is_ordinary(found) && is_ordinary(expected) && error <= LARGEST_ERROR
}

fn agree(functions: &[Function], pairs: &[(f64, f64)]) {
    let expressions: Vec<&str> = functions.iter().map(|function| function.0).collect();
    for (&(a, b), row) in pairs.iter().zip(tabulate(&expressions, pairs, "")) {
        for ((expression, function), found) in functions.iter().zip(row) {
            let expected = function(a, b);
            assert!(is_near(found, expected), "{expression} of {a:e} and {b:e}: {found:e}, not {expected:e}");
        }
    }
}

fn huge_angles() {
    agree(&CIRCULAR[..2], &[(2f64.powi(24), 0.0), (-1e22, 0.0)]);
    if is_full_matrix() {
        agree(&CIRCULAR, &singly(&[1e9 * PI, 1e100, f64::MAX]));
        // No flonum is nearer to a multiple of pi/2, and not every system's `cos` gets it right.
        let nearest = 6381956970095103.0 * 2f64.powi(797);
        agree(&[("(%flcos a)", |_, _| -4.687165924254628e-19)], &[(nearest, 0.0)]);
    }
}

fn whole_powers_are_exact() {
    let mut powers = vec![(2.0, -1074.0, 5e-324), (0.5, 3.0, 0.125), (9.0, 0.5, 3.0), (16.0, -0.25, 0.5)];
    for base in [-3i128, 2, 7, 10] {
        let exact = (1..60).map_while(|power| Some((power, base.checked_pow(power)?)));
        let flonums = exact.filter(|&(_, result)| result as f64 as i128 == result);
        powers.extend(flonums.map(|(power, result)| (base as f64, f64::from(power), result as f64)));
    }
    let pairs: Vec<(f64, f64)> = powers.iter().map(|&(base, power, _)| (base, power)).collect();
    for ((base, power, expected), row) in powers.into_iter().zip(tabulate(&[EXPT.0], &pairs, "")) {
        assert_eq!(row[0], expected, "{base} to the power {power}");
    }
}
