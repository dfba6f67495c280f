//! The embedding interface, as a Rust program uses it.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::{fs, thread};

use rsc::embed::{Error, FromScheme, Interpreter, IntoScheme, Opaque, Symbol, Value};

const MEBIBYTE: usize = 1 << 20;

/// Allocates more than a heap of two mebibytes holds, and keeps none of it.
const CHURN: &str = "(do ((i 0 (+ i 1))) ((= i 40)) (make-vector 10000 i))";

fn failure(scheme: &mut Interpreter, text: &str) -> String {
    scheme.eval::<()>(text).expect_err(text).to_string()
}

#[derive(Clone, Default)]
struct Console(Arc<Mutex<Vec<u8>>>);

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn values_convert_both_ways() {
    fn round_trip<T>(scheme: &mut Interpreter, value: T, text: &str)
    where
        T: IntoScheme + FromScheme + Clone + PartialEq + std::fmt::Debug,
    {
        let converted = value.clone().into_scheme(scheme).unwrap();
        assert_eq!(scheme.show(&converted).unwrap(), text);
        assert_eq!(scheme.eval::<T>(&format!("'{text}")).unwrap(), value);
    }
    let scheme = &mut Interpreter::new();
    for number in [0, -1, (1 << 29) - 1, 1 << 29, -(1 << 29), -(1 << 29) - 1, 100_000_000_000, i128::MIN] {
        round_trip(scheme, number, &number.to_string());
    }
    round_trip(scheme, (true, 'λ', "a\n😀".to_owned()), r#"(#t #\λ "a\n😀")"#);
    round_trip(scheme, vec![Some(Symbol("two words".into())), None], "(|two words| #f)");
    round_trip(scheme, vec![vec![], vec![1u8]], "(() (1))");

    scheme.define("bytes", [1u8, 255].as_slice()).unwrap();
    assert_eq!(scheme.eval::<Vec<u8>>("(bytevector-append bytes bytes)").unwrap(), [1, 255, 1, 255]);
    assert_eq!(scheme.eval::<(u8, u8)>("#(1 2)").unwrap(), (1, 2));
}

#[test]
fn floats_convert_both_ways() {
    let scheme = &mut Interpreter::new();
    for (number, text) in [(0.1, "0.1"), (-0.0, "-0.0"), (2.0, "2.0"), (f64::NEG_INFINITY, "-inf.0")] {
        let converted = number.into_scheme(scheme).unwrap();
        assert_eq!(scheme.show(&converted).unwrap(), text);
        assert_eq!(scheme.eval::<f64>(text).unwrap().to_bits(), number.to_bits());
    }
    scheme.register("hypot", |_, (x, y): (f64, f32)| Ok(x.hypot(y.into()))).unwrap();
    scheme.define("tenth", 0.1f32).unwrap();
    assert_eq!(scheme.eval::<f64>("(* 2 (hypot 3/2 2))").unwrap(), 5.0);
    assert_eq!(scheme.eval::<(f32, f64)>("(list tenth tenth)").unwrap(), (0.1, 0.1f32.into()));
    assert!(scheme.eval::<f32>("+nan.0").unwrap().is_nan());

    assert_eq!(failure(scheme, "(hypot +i 1)"), "hypot: expected a real number, found a complex number");
    let refusal = scheme.eval::<u8>("2.0").unwrap_err().to_string();
    assert_eq!(refusal, "expected an integer that fits u8, found an inexact number");
}

#[test]
fn an_exact_number_converts_to_the_nearest_float() {
    let scheme = &mut Interpreter::new();
    for (text, nearest) in [
        ("-7", -7.0),
        ("-1/3", -1.0 / 3.0),
        ("(+ (expt 2 53) 1)", 9007199254740992.0),
        ("(+ (expt 2 53) 1 (expt 10 -1200))", 9007199254740994.0),
        ("(/ 3 (expt 2 1075))", 1e-323),
        ("(expt 10 400)", f64::INFINITY),
    ] {
        assert_eq!(scheme.eval::<f64>(text).unwrap(), nearest, "{text}");
    }
    assert_eq!(scheme.eval::<f32>("1/3").unwrap(), 1.0 / 3.0);
}

#[test]
fn a_value_of_the_wrong_type_is_an_error() {
    let mut scheme = Interpreter::new();
    assert_eq!(
        scheme.eval::<u8>("256").unwrap_err().to_string(),
        "expected an integer that fits u8, found 256"
    );
    assert_eq!(scheme.eval::<String>("'a").unwrap_err().to_string(), "expected a string, found a symbol");
    assert!(matches!(scheme.eval::<Vec<u8>>("'#0=(1 . #0#)"), Err(Error::Conversion(_))));
    assert!(matches!(scheme.eval::<(u8, u8)>("'(1 2 3)"), Err(Error::Conversion(_))));
    let list: Value = scheme.eval("list").unwrap();
    assert!(matches!(scheme.call::<()>(&list, 5), Err(Error::Conversion(_))));
}

#[test]
fn errors_come_back_and_leave_definitions_intact() {
    let scheme = &mut Interpreter::new();
    scheme.eval::<()>("(define kept 1)").unwrap();
    assert_eq!(failure(scheme, "(car 5)"), "car: not a pair: 5");
    assert_eq!(failure(scheme, "(if)"), "bad syntax: (if)");
    assert_eq!(failure(scheme, "(1 2"), "read: input ends inside a list: (1 2)");
    assert_eq!(failure(scheme, "(field0-set! '() 1)"), "unbound variable: field0-set!");
    assert_eq!(failure(scheme, "(error \"long\" (make-list 5000 1))").len(), 1003);
    assert!(matches!(scheme.eval::<()>("(exit 7)"), Err(Error::Exited(7))));

    let Err(Error::Raised { condition, .. }) = scheme.eval::<()>("(raise '(1 2))") else { panic!() };
    assert_eq!(Vec::<u8>::from_scheme(&condition, scheme).unwrap(), [1, 2]);
    assert_eq!(scheme.call::<()>(&condition, ()).unwrap_err().to_string(), "not a procedure: (1 2)");
    assert_eq!(scheme.eval::<u8>("kept").unwrap(), 1);
}

#[test]
fn closures_are_procedures() {
    let scheme = &mut Interpreter::new();
    scheme.register("sum", |_, numbers: Vec<i64>| Ok(numbers.iter().sum::<i64>())).unwrap();
    scheme.register("answer", |_, ()| Ok(42)).unwrap();
    scheme
        .register("halve", |_, (n,): (u32,)| if n % 2 == 0 { Ok(n / 2) } else { Err("odd".into()) })
        .unwrap();
    scheme.register::<(), ()>("crash", |_, ()| panic!("on purpose")).unwrap();

    assert_eq!(scheme.eval::<Vec<i64>>("(map sum '(1 2) (list (answer) (halve 8)))").unwrap(), [43, 6]);
    assert_eq!(
        scheme.eval::<String>("(guard (e (#t (error-object-message e))) (halve 1))").unwrap(),
        "halve: odd"
    );
    assert_eq!(failure(scheme, "(halve -2)"), "halve: expected an integer that fits u32, found -2");
    assert_eq!(failure(scheme, "(answer 1)"), "answer: wrong number of arguments: 1, not 0");
    assert_eq!(failure(scheme, "(crash)"), "crash: panicked: on purpose");
}

#[test]
fn closures_call_back() {
    let scheme = &mut Interpreter::new();
    scheme.register("through", |scheme, (thunk,): (Value,)| scheme.call::<Value>(&thunk, ())).unwrap();
    scheme
        .register("ignoring", |scheme, (thunk,): (Value,)| Ok(scheme.call::<()>(&thunk, ()).is_ok()))
        .unwrap();
    let mut number = |text: &str| scheme.eval::<i64>(text).unwrap();

    assert_eq!(number("(+ 1 (through (lambda () (+ 2 (through (lambda () 3))))))"), 6);
    assert_eq!(number("(guard (e (#t (+ e 1))) (through (lambda () (raise 1))))"), 2);
    assert_eq!(
        number("(+ 1 (call/cc (lambda (k) (ignoring (lambda () (through (lambda () (k 2))))) 10)))"),
        3
    );
    assert_eq!(number("(define p (make-parameter 1)) (parameterize ((p 2)) (through p))"), 2);
    assert!(failure(scheme, "(let loop () (through loop))").ends_with("are more than 100 deep"));

    scheme.limit_steps(Some(50_000));
    let hidden = scheme.eval::<()>("(ignoring (lambda () (let loop () (loop))))");
    assert!(matches!(hidden, Err(Error::OutOfSteps)));
}

#[test]
fn held_values_survive_collections_and_dropped_ones_do_not() {
    let scheme = &mut Interpreter::new();
    scheme.limit_heap(2 * MEBIBYTE);
    let counter: Value = scheme.eval("(let ((n 0)) (lambda () (set! n (+ n 1)) n))").unwrap();
    let symbol: Value = scheme.eval("(string->symbol \"known only to Rust\")").unwrap();
    for count in 1..=5 {
        scheme.eval::<Value>("(make-vector 60000)").unwrap();
        scheme.eval::<()>(CHURN).unwrap();
        assert_eq!(scheme.call::<u8>(&counter, ()).unwrap(), count);
    }
    scheme.define("symbol", symbol).unwrap();
    assert!(scheme.eval::<bool>("(eq? symbol '|known only to Rust|)").unwrap());
}

#[test]
fn the_heap_limit_covers_data_and_stack() {
    let scheme = &mut Interpreter::new();
    scheme.limit_heap(2 * MEBIBYTE);
    for text in [
        "(let loop () (+ 1 (loop)))",
        "(guard (e (#t 'caught)) (let loop ((all '())) (loop (cons 1 all))))",
        "(make-vector 500000000)",
        "(define hoard '()) (let loop () (set! hoard (cons 1 hoard)) (loop))",
    ] {
        assert!(matches!(scheme.eval::<()>(text), Err(Error::OutOfMemory)), "{text}");
    }
    scheme.eval::<()>("(set! hoard #f)").unwrap();
    scheme.eval::<()>(CHURN).unwrap();
}

#[test]
fn code_and_symbols_are_collected() {
    let scheme = &mut Interpreter::new();
    scheme.limit_heap(MEBIBYTE);
    // Each turn makes a symbol and code that hold on to 24,000 bytes between them.
    let text = "(do ((i 0 (+ i 1))) ((= i 80))
                  (string->symbol (make-string 1000 (integer->char (+ i 33))))
                  (eval `(string-length ,(make-string 1000))))";
    scheme.eval::<()>(text).unwrap();
}

#[test]
fn a_stream_does_not_keep_the_elements_that_it_has_passed() {
    let scheme = &mut Interpreter::new();
    scheme.limit_heap(MEBIBYTE);
    let text = "(define (from n) (delay (cons n (from (+ n 1)))))
                (define (drop stream k) (delay-force (if (= k 0) stream (drop (cdr (force stream)) (- k 1)))))
                (car (force (drop (from 0) 30000)))";
    assert_eq!(scheme.eval::<u32>(text).unwrap(), 30_000);
}

#[test]
fn the_step_limit_is_exact_and_stops_anything() {
    let scheme = &mut Interpreter::new();
    let spin: Value = scheme.eval("(define (spin n) (if (> n 0) (spin (- n 1)))) spin").unwrap();
    scheme.limit_steps(Some(25_000));
    assert!(scheme.call::<()>(&spin, (24_900,)).is_ok());
    assert!(scheme.call::<()>(&spin, (24_900,)).is_ok());
    for text in [
        "(spin 25000)",
        "(make-vector 500000)",
        "(guard (e (#t 0)) (spin 30000))",
        "(expt 7 1000000)",
        "#0=(f . #0#)",
    ] {
        assert!(matches!(scheme.eval::<()>(text), Err(Error::OutOfSteps)), "{text}");
    }
}

#[test]
fn stopping_in_the_middle_of_a_search_for_cycles_leaves_data_whole() {
    let scheme = &mut Interpreter::new();
    let long: Value = scheme.eval("(make-list 3000 1)").unwrap();
    scheme.limit_steps(Some(1000));
    assert!(matches!(scheme.show(&long), Err(Error::OutOfSteps)));
    assert_eq!(Vec::<u8>::from_scheme(&long, scheme).unwrap().len(), 3000);
}

#[test]
fn interpreters_are_isolated_and_move_between_threads() {
    let spawn = |number: u32| {
        let mut scheme = Interpreter::new();
        scheme.define("car", number).unwrap();
        thread::spawn(move || scheme.eval::<(u32, Value)>("(list car cdr)").unwrap())
    };
    let [(one, foreign), (two, _)] = [spawn(1), spawn(2)].map(|thread| thread.join().unwrap());
    assert_eq!((one, two), (1, 2));

    let mut scheme = Interpreter::new();
    assert_eq!(scheme.eval::<u8>("(car '(3))").unwrap(), 3);
    assert_eq!(scheme.show(&foreign).unwrap_err().to_string(), "a value of another interpreter");
}

#[test]
fn there_is_no_console_unless_one_is_given() {
    let scheme = &mut Interpreter::new();
    assert_eq!(failure(scheme, "(display 1)"), "there is no console");
    assert_eq!(failure(scheme, "(read-char)"), "there is no console");
    assert!(scheme.eval::<bool>("(null? (append (command-line) (get-environment-variables)))").unwrap());

    let console = Console::default();
    scheme.set_input("(λ 1)".as_bytes());
    scheme.set_output(console.clone());
    scheme.eval::<()>("(write (read)) (display '! (current-error-port))").unwrap();
    assert_eq!(*console.0.lock().unwrap(), "(λ 1)!".as_bytes());
}

#[test]
fn there_are_no_files_but_those_in_a_folder_that_is_given() {
    let outer = tempfile::tempdir().unwrap();
    let (inner, secret) = (outer.path().join("inner"), outer.path().join("secret"));
    fs::create_dir(&inner).unwrap();
    fs::write(&secret, "1").unwrap();
    let scheme = &mut Interpreter::new();
    scheme.define("secret", secret.to_str().unwrap()).unwrap();
    assert!(failure(scheme, "(open-input-file secret)").contains("cannot open file"));

    scheme.allow_files(&inner).unwrap();
    scheme.eval::<()>("(write 'unclosed (open-output-file \"note\"))").unwrap();
    assert_eq!(fs::read_to_string(inner.join("note")).unwrap(), "unclosed");
    for text in ["(load secret)", "(open-output-file \"../secret\")", "(delete-file \"../secret\")"] {
        assert!(
            scheme.eval::<bool>(&format!("(guard (e (#t (file-error? e))) {text} #f)")).unwrap(),
            "{text}"
        );
    }
    assert_eq!(fs::read_to_string(secret).unwrap(), "1");
}

/// Any standard procedure on any arguments gives a value or a Scheme error, and never upsets the machine.
#[test]
fn random_calls_end_cleanly() {
    let exports = include_str!("../lib/r7rs/exports.scm");
    let scheme = &mut Interpreter::new();
    scheme.limit_heap(4 * MEBIBYTE);
    let listed = &exports[exports.find("((scheme base)").unwrap()..exports.find("((scheme r5rs)").unwrap()];
    let names = listed.split([' ', '\n', '(', ')']).filter(|name| !name.is_empty());
    let procedures: Vec<(&str, Value)> =
        names.filter_map(|name| Some((name, scheme.eval(name).ok()?))).collect();
    let samples: Vec<Value> = scheme
        .eval(
            r#"(list 0 1 2 -1 (expt 10 20) #f #\a 'a "" (string #\a #\b) '() (list 1 2) (cons 1 2) '((a . 1))
                 (vector 1 2) (bytevector 1 200) list (values) (delay 1) (open-input-string "a b")
                 (open-output-string) (open-input-bytevector #u8(1)) (guard (e (#t e)) (error 'a)))"#,
        )
        .unwrap();
    scheme.limit_steps(Some(5000));
    let mut random = fastrand::Rng::with_seed(8);
    assert!(procedures.len() > 250);
    for (name, procedure) in &procedures {
        for _ in 0..12 {
            let arguments: Vec<&Value> =
                (0..random.usize(..4)).map(|_| random.choice(&samples).unwrap()).collect();
            let outcome = scheme.call::<()>(procedure, arguments);
            assert!(!matches!(outcome, Err(Error::Other(_) | Error::Conversion(_))), "{name}: {outcome:?}");
        }
    }
}

#[test]
fn a_rust_value_goes_into_scheme_and_comes_back_by_type() {
    let mut scheme = Interpreter::new();
    scheme.define("names", Opaque(vec!["a"])).unwrap();
    scheme.define("number", Opaque(5_u8)).unwrap();
    let add = |scheme: &mut Interpreter, (names,): (Value,)| {
        scheme.opaque::<Vec<&str>>(&names).map(|names| names.push("b"))
    };
    scheme.register("add!", add).unwrap();

    scheme.eval::<()>(&format!("(add! names) {CHURN} (add! names)")).unwrap();
    assert_eq!(scheme.eval::<Opaque<Vec<&str>>>("(car (list names))").unwrap().0, ["a", "b", "b"]);
    assert_eq!(
        scheme.eval::<(bool, bool)>("(list (equal? names names) (equal? names number))").unwrap(),
        (true, false)
    );
    assert!(failure(&mut scheme, "(add! number)").starts_with("add!: expected "));
    assert!(failure(&mut scheme, "(add! \"text\")").ends_with("found a string"));

    let number: Value = scheme.eval("number").unwrap();
    assert!(scheme.take_opaque::<i8>(&number).is_err());
    assert_eq!(scheme.take_opaque::<u8>(&number).unwrap(), 5);
    assert!(scheme.opaque::<u8>(&number).is_err());
    assert!(Interpreter::new().opaque::<u8>(&number).is_err());
}

#[test]
fn a_rust_value_is_dropped_when_it_is_collected() {
    let (mut scheme, counted) = (Interpreter::new(), Arc::new(()));
    let weak = Arc::downgrade(&counted);
    scheme.register("make", move |_, ()| Ok(Opaque(weak.upgrade().unwrap()))).unwrap();
    let in_scheme = || Arc::strong_count(&counted) - 1;

    let held: Value = scheme.eval("(define kept (make)) (make) (make) (make)").unwrap();
    assert_eq!(in_scheme(), 4);
    scheme.eval::<()>(CHURN).unwrap();
    assert_eq!(in_scheme(), 2);
    scheme.eval::<()>("(set! kept #f)").unwrap();
    scheme.collect_garbage();
    assert_eq!(in_scheme(), 1);
    drop(scheme);
    assert_eq!(in_scheme(), 0);
    drop(held);
}

#[test]
fn libraries_are_defined_from_rust_and_from_text() {
    let mut scheme = Interpreter::new();
    let (double, limit) =
        (scheme.procedure("double", |_, (n,): (i64,)| Ok(2 * n)), 21.into_scheme(&mut scheme).unwrap());
    scheme.define_library("(app core 1)", [("double", double), ("limit", limit)]).unwrap();
    assert_eq!(failure(&mut scheme, "limit"), "unbound variable: limit");

    let text = "(define-library (app) (export answer) (import (scheme base) (app core 1))
                  (begin (define answer (double limit))))";
    scheme.eval::<()>(text).unwrap();
    let imports = "(import (app) (prefix (app core 1) core-))";
    assert_eq!(
        scheme.eval::<(i64, i64)>(&format!("{imports} (list answer (core-double 2))")).unwrap(),
        (42, 4)
    );
    assert!(scheme.eval::<bool>("(cond-expand ((library (app core 1)) #t) (else #f))").unwrap());
    for name in ["app", "()", "(app . core)", "(app \"core\")", "(app) (core)", "(app", ""] {
        assert!(scheme.define_library(name, []).is_err(), "{name}");
    }
}

#[test]
fn the_limits_bound_work_in_bulk() {
    let mut scheme = Interpreter::new();
    scheme.limit_heap(8 * MEBIBYTE);
    // As a list it would take twelve times as much.
    scheme.eval::<()>("(define bytes (make-bytevector 3000000 7)) (define big (expt 7 100000))").unwrap();
    let squarings = format!("(let* ((n big) {}) n)", "(n (* n n)) ".repeat(40));
    for text in ["(make-string 500000000)", "(bytevector-append bytes bytes bytes)"] {
        assert!(matches!(scheme.eval::<()>(text), Err(Error::OutOfMemory)), "{text}");
    }

    scheme.limit_steps(Some(100_000));
    for text in
        ["(bytevector-copy! bytes 1 bytes 0 2999999)", "(equal? bytes (bytevector-copy bytes))", &squarings]
    {
        assert!(matches!(scheme.eval::<()>(text), Err(Error::OutOfSteps)), "{text}");
    }
    assert_eq!(scheme.eval::<u8>("(bytevector-u8-ref bytes 2999999)").unwrap(), 7);
}
