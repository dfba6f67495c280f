//! Programs that are compiled for the classic board.

use libtest_mimic::Trial;

use crate::program::Program;
use crate::support::commands::hack;
use crate::support::tools::trial;

const CLASSIC: &str = "--board classic";

pub fn trials() -> Vec<Trial> {
    vec![
        trial("classic::compiled::fib_is_within_its_budget", fib_is_within_its_budget),
        trial("classic::compiled::code_in_line_agrees_at_the_edges", code_in_line_agrees_at_the_edges),
        trial("classic::compiled::lines_have_the_nearest_points", lines_have_the_nearest_points),
        trial("classic::compiled::a_closure_tells_its_count", a_closure_tells_its_count),
        trial("classic::compiled::the_turtle_draws", the_turtle_draws),
        trial("classic::compiled::what_does_not_fit_is_refused", what_does_not_fit_is_refused),
        trial("classic::compiled::the_small_libraries_have_a_repl", the_small_libraries_have_a_repl),
    ]
}

fn fib_is_within_its_budget() {
    let outcome = hack(&["run", "bench/fib.scm", "--board", "classic", "--stats"], "");
    assert!(outcome.stat("instructions") <= 1_500_000, "{}", outcome.stderr);
    assert_eq!(outcome.success(), "6765\n");
}

/// Each macro of `inline.asm` has limits of its own. The flat board, which has none of them, gives the answers.
fn code_in_line_agrees_at_the_edges() {
    let comparisons = ["=", "<", ">", "<=", ">="];
    let with_constants = |operators: &[&str], constants: &[i32]| -> String {
        let call = |operator| constants.iter().map(move |constant| format!("({operator} a {constant}) "));
        operators.iter().flat_map(call).collect()
    };
    let source = format!(
        "(define edges '(-16385 -16384 -16383 -16382 -513 -2 -1 0 1 2 3 511 512 8192 15872 16382 16383 16384))
         (define (same x) (if (pair? x) (car x) x))
         (define (one a) (list {} {}))
         (define (two a b) (list (+ a b) (- a b) (+ (same a) (same b)) {}))
         (for-each (lambda (a) (write (one a)) (for-each (lambda (b) (write (two a b))) edges)) edges)
         (one 'x)",
        with_constants(&comparisons, &[0, 2, 16382, 16383]),
        with_constants(&["+", "-"], &[0, 1, 2, 3, 512]),
        comparisons.map(|operator| format!("({operator} a b) ")).concat(),
    );
    let [classic, flat] = [CLASSIC, ""].map(|flags| Program::new(&source, flags).run(""));
    assert!(flat.stdout.ends_with("error: =: not a number: x\n"), "{}", flat.stdout);
    assert_eq!((classic.stdout, classic.status), (flat.stdout, Some(1)));
}

fn lines_have_the_nearest_points() {
    let lines: [[i64; 4]; 7] = [
        [0, 0, 511, 255],
        [300, 250, 290, 3],
        [500, 7, 3, 9],
        [17, 17, 17, 17],
        [-90_000, -20_000, 90_400, 20_100],
        [100, -300, 140, 9000],
        [-5, 600, 700, 600],
    ];
    let source: String = lines.iter().map(|[a, b, c, d]| format!("(draw-line {a} {b} {c} {d})")).collect();
    let dump = Program::new(&source, CLASSIC).run("--dump 16384..24575").success();
    let drawn: Vec<u16> =
        dump.lines().map(|line| line.split_once(": ").unwrap().1.parse::<i16>().unwrap() as u16).collect();

    let mut expected = vec![0_u16; 8192];
    for [x0, y0, x1, y1] in lines {
        let is_steep = (y1 - y0).abs() > (x1 - x0).abs();
        let mut ends = if is_steep { [(y0, x0), (y1, x1)] } else { [(x0, y0), (x1, y1)] };
        ends.sort_unstable();
        let [(from, side), (to, other_side)] = ends;
        for along in from.max(0)..=to.min(511) {
            let aside = ((along - from) * (other_side - side)) as f64 / (to - from).max(1) as f64;
            let (x, y) = if is_steep {
                (side + aside.round() as i64, along)
            } else {
                (along, side + aside.round() as i64)
            };
            if (0..512).contains(&x) && (0..256).contains(&y) {
                expected[(y * 32 + x / 16) as usize] |= 1 << (x % 16);
            }
        }
    }
    assert_eq!(drawn.iter().zip(&expected).position(|(drawn, expected)| drawn != expected), None);
}

/// SRFI 69 asks this of a hash function, and the first instruction, which knows, cannot be read.
fn a_closure_tells_its_count() {
    let source = "(import (scheme base) (scheme write) (srfi 69))
                  (define (found hash) (let ((table (make-hash-table eqv? hash)))
                    (hash-table-set! table 5 'five) (hash-table-ref/default table 5 #f)))
                  (define (hashes n)
                    (list (lambda (x) (+ x n)) (lambda (x bound) (modulo (+ x n) bound)) (lambda (x . bound) n)))
                  (write (map found (append (hashes 1) (hashes 2))))";
    for flags in [CLASSIC, "--board classic -m"] {
        assert_eq!(Program::new(source, flags).run("").success(), "(five five five five five five)");
    }
}

/// The tree's trunk goes up from (340, 245), which is bit 4 of a row's word 21.
fn the_turtle_draws() {
    let dump = hack(&["run", "turtle", "--dump", "16384..24575"], "").success();
    assert!(dump.contains(&format!("\n{}: 16\n", 16384 + 200 * 32 + 21)));
    assert!(dump.lines().filter(|line| !line.ends_with(": 0")).count() > 1000);
}

fn what_does_not_fit_is_refused() {
    let refusal =
        |source: &str, flags: &str| Program::attempt("out.rom", source, flags).compilation.failure(2);
    let vector = |size: usize| format!("(write (vector-length (car (list '#({})))))", "1 ".repeat(size));
    assert!(refusal(&vector(5000), CLASSIC).contains("the classic board's RAM has room for 4800"));
    let with_eval = format!("{}\n(eval (read))", include_str!("../../../roms/turtle.scm"));
    assert!(refusal(&with_eval, CLASSIC).contains("words too large for the ROM"));
    Program::new(&with_eval, "--board classic -f- hack/syntax-rules");
    assert!(
        hack(&["run", "life", "--board", "classic"], "").failure(2).contains("life is for the flat board")
    );
    let unknown = "(define-primitive (f) \"@MISSING\") (f)";
    assert!(refusal(unknown, CLASSIC).contains("`MISSING` is not defined"));
    assert!(refusal("1", "--board classic -t js").contains("only the target `hack` has a board"));
}

fn the_small_libraries_have_a_repl() {
    let repl = Program::new("(repl)", "--board classic -l r4rs/tiny");
    let printed = hack(&["run".as_ref(), repl.path().as_os_str()], "(map + '(1) '(2))\n").success();
    assert_eq!(printed, "> (3)\n> \n");
}
