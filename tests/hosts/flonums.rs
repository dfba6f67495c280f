//! Each host's flonum primitives, against Rust's `f64`.
//!
//! Numbers go in and out as the fields of their ribs, so neither the reader nor the printer has a part in it.

use libtest_mimic::Trial;

use crate::build::Build;
use crate::support::commands::rsc;
use crate::support::tools::{is_full_matrix, share, trial, trial_needing};

/// A Scheme expression in x and y, what it should give, and by how many units it may miss.
type Operation = (&'static str, fn(f64, f64) -> f64, u64);

const EXACT: [Operation; 10] = [
    ("(%fl+ x y)", |x, y| x + y, 0),
    ("(%fl- x y)", |x, y| x - y, 0),
    ("(%fl* x y)", |x, y| x * y, 0),
    ("(%fl/ x y)", |x, y| x / y, 0),
    ("(%flsqrt x)", |x, _| x.sqrt(), 0),
    ("(%fltruncate x)", |x, _| x.trunc(), 0),
    // Some hosts do generic arithmetic on flonums without the library.
    ("(- (* (+ x y) y) x)", |x, y| (x + y) * y - x, 0),
    ("(- 1 (* (+ x 2) -3))", |x, _| 1.0 - (x + 2.0) * -3.0, 0),
    (
        "(truths (%fl< x y) (%fl= x y) (= x y) (< x y) (> x y) (<= x y) (>= x y) (< x 0) (>= 1 x))",
        |x, y| truths(&[x < y, x == y, x == y, x < y, x > y, x <= y, x >= y, x < 0.0, 1.0 >= x]),
        0,
    ),
    (
        "(if (< -536870912.0 x 536870912.0) (%fixnum->flonum (%flonum->fixnum (%fltruncate x))) x)",
        |x, _| if x.abs() < FIXNUM_LIMIT { f64::from(x as i32) } else { x },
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
    ("-t asm", "nasm", 5),
    ("-t asm -m", "nasm", 5),
    ("-t c", "cc", 9),
    ("-t js", "node", 9),
    ("-t py -m", "python3", 9),
    ("-t wasm", "node", 0),
];

/// Only the host's text makes a flonum here, so that must be what brings in the library's code for them.
const CONVERTING: &str = r#"
(cond-expand
 ((host c)
  (define-primitive (eighth) (use float2scm) "push(vm, float2scm(vm, 0.125));")
  (define-primitive (eighths-in x) (use scm2float) "push(vm, FIXNUM((int)(scm2float(POP1()) * 8)));"))
 ((host js)
  (define-primitive (eighth) (use float2scm) "() => push(float2scm(0.125)),")
  (define-primitive (eighths-in x) (use scm2float) "prim1((x) => scm2float(x) * 8),"))
 ((host py)
  (define-primitive (eighth) (use float2scm) "lambda: push(float2scm(0.125)),")
  (define-primitive (eighths-in x) (use scm2float) "prim1(lambda x: int(scm2float(x) * 8)),")))
(write (list (eighth) (+ (eighth) (eighths-in (eighth)))))"#;

const FIXNUM_LIMIT: f64 = (1 << 29) as f64;
const HALF_FRACTION_BITS: u64 = 26;

pub fn trials() -> Vec<Trial> {
    let compiled = HOSTS.map(|(flags, tool, functions)| {
        trial_needing(&[tool], format!("flonums::{flags}"), move || {
            check(&FUNCTIONS[..functions], |source| {
                let strain = if is_full_matrix() { "-f+ debug-gc" } else { "" };
                Build::new(source, &format!("{flags} -x {strain}")).execute().success()
            });
        })
    });
    let run = trial("flonums::run", || check(&FUNCTIONS, |source| rsc(&["run", "-"], source).success()));
    let conversions = share([("py", "python3"), ("js", "node"), ("c", "cc")]).map(|(target, tool)| {
        trial_needing(&[tool], format!("flonums::{target} converts"), move || {
            assert_eq!(
                Build::new(CONVERTING, &format!("-t {target} -x")).execute().success(),
                "(0.125 1.125)"
            );
        })
    });
    compiled.into_iter().chain([run]).chain(conversions).collect()
}

/// Each x with its ys: every pair of the special values, some edges, and random numbers of any and of everyday sizes.
fn operands() -> Vec<(f64, Vec<f64>)> {
    let signed = |values: &[f64]| values.iter().flat_map(|&x| [x, -x]).collect::<Vec<_>>();
    let special = signed(&[0.0, 0.5, 1.0, 3.0, f64::MAX, f64::INFINITY, f64::NAN]);
    let edges = signed(&[5e-324, f64::MIN_POSITIVE, 1.0 - f64::EPSILON, 709.7, 745.1, FIXNUM_LIMIT - 0.5]);
    let mut rows: Vec<_> = special.iter().map(|&x| (x, special.clone())).collect();
    rows.extend(edges.iter().map(|&x| (x, vec![0.5])));
    // Rounded first to 64 bits, as by the x87, this sum would be 1.
    rows.push((1.0, vec![f64::EPSILON / 2.0 * (1.0 + f64::EPSILON)]));

    let mut random = fastrand::Rng::with_seed(754);
    for _ in 0..if is_full_matrix() { 40 } else { 10 } {
        rows.push((f64::from_bits(random.u64(..)), vec![f64::from_bits(random.u64(..))]));
        for size in [2.0, 1500.0] {
            rows.push(((random.f64() - 0.5) * size, vec![(random.f64() - 0.5) * size]));
        }
    }
    rows
}

/// Booleans as the bits of one number.
fn truths(answers: &[bool]) -> f64 {
    answers.iter().fold(0.0, |bits, &answer| 2.0 * bits + f64::from(answer))
}

fn fields(number: &f64) -> String {
    let part = |place| number.to_bits() >> (place * HALF_FRACTION_BITS) & ((1 << HALF_FRACTION_BITS) - 1);
    format!("({} {} {})", part(2), part(1), part(0))
}

fn check(functions: &[Operation], run: impl Fn(&str) -> String) {
    let (operations, operands) = ([&EXACT, functions].concat(), operands());
    let (binary, unary): (Vec<_>, Vec<_>) = operations.iter().partition(|(text, ..)| text.contains('y'));
    let shown = |operations: &[&Operation]| {
        operations.iter().map(|(text, ..)| format!("(show {text})")).collect::<Vec<_>>().join(" ")
    };
    let row =
        |(x, ys): &(f64, Vec<f64>)| format!("({}{})", fields(x), ys.iter().map(fields).collect::<String>());
    let data: Vec<_> = operands.iter().map(row).collect();
    let output = run(&format!(
        "(define (flonum fields) (##rib (car fields) (##rib (cadr fields) (caddr fields) 0) 31))
         (define (truths . answers)
           (do ((rest answers (cdr rest)) (bits 0 (+ bits bits (if (car rest) 1 0))))
               ((null? rest) (%fixnum->flonum bits))))
         (define (show x)
           (for-each (lambda (field) (display field) (display \" \"))
                     (list (##field0 x) (##field0 (##field1 x)) (##field1 (##field1 x)))))
         (for-each (lambda (row)
                     (let ((x (flonum (car row))))
                       {}
                       (for-each (lambda (y) {}) (map flonum (cdr row)))))
                   '({}))",
        shown(&unary),
        shown(&binary),
        data.join(" "),
    ));

    let parts: Vec<u64> = output.split_whitespace().map(|part| part.parse().unwrap()).collect();
    let mut results =
        parts.chunks(3).map(|parts| parts.iter().fold(0, |bits, part| bits << HALF_FRACTION_BITS | part));
    for (x, ys) in operands {
        let on_both = ys.iter().flat_map(|&y| binary.iter().map(move |operation| (operation, y)));
        for ((expression, operate, tolerance), y) in
            unary.iter().map(|operation| (operation, x)).chain(on_both)
        {
            let (found, expected) = (f64::from_bits(results.next().unwrap()), operate(x, y));
            let is_near = found.to_bits().abs_diff(expected.to_bits()) <= *tolerance;
            assert!(
                if expected.is_nan() { found.is_nan() } else { is_near && !found.is_nan() },
                "{expression} with x = {x:?} and y = {y:?} is {found:?}, not {expected:?}"
            );
        }
    }
}
