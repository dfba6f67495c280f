//! The built-in SRFI libraries: in an embedded interpreter, and what they add to a compiled program.

use rsc::embed::Interpreter;
use rsc::{Options, Source};

fn compile(text: &str, target: &str) -> Vec<u8> {
    let mut options = Options::default();
    options.target = target.into();
    match rsc::compile(Source::Text { name: "program", bytes: text.as_bytes() }, &options) {
        Ok(output) => output.bytes,
        Err(error) => panic!("{error}"),
    }
}

/// The number of each library, and the names in its row of `r7rs/srfis.scm`.
fn rows() -> Vec<(&'static str, Vec<&'static str>)> {
    let (_, file) = rsc_lib::FILES.iter().find(|(path, _)| *path == "r7rs/srfis.scm").unwrap();
    let row = |text: &'static str| {
        let mut words = text.split(')').next().unwrap().split_whitespace();
        (words.next().unwrap(), words.collect())
    };
    file.split("\n (srfi-").skip(1).map(row).collect()
}

#[test]
fn an_interpreter_imports_every_library() {
    let mut scheme = Interpreter::new();
    let files =
        rsc_lib::FILES.iter().filter_map(|(path, _)| path.strip_prefix("srfi/")?.strip_suffix(".sld"));
    for number in files {
        let text = format!("(import (srfi {number})) (cond-expand (srfi-{number} #t) (else #f))");
        assert!(scheme.eval::<bool>(&text).unwrap(), "{number}");
    }
    assert_eq!(scheme.eval::<Vec<i64>>("(sort (map (cut bitwise-xor 1 <>) (iota 3)) <)").unwrap(), [0, 1, 3]);
}

/// The compiler lets a library name all of `(ribbit)`, but `eval` gives it only its row. So here each is compiled as
/// a user's, with just those names, and with `$` for the `%` of a name that needs no import.
#[test]
fn a_row_has_all_that_its_library_uses() {
    let program: String = (rows().iter())
        .map(|(number, helpers)| {
            let renamed: String =
                helpers.iter().map(|name| format!("({name} {})", name.replace('%', "$"))).collect();
            let import =
                format!("(rename (only (ribbit) %check {}) (%check $check) {renamed})", helpers.join(" "));
            let text = rsc_embed::library_text(&format!("srfi/{number}.sld")).unwrap();
            text.replace('%', "$").replace("(ribbit)", &import) + &format!("(import (srfi {number}))")
        })
        .collect();
    assert!(program.contains("(srfi 151)"));
    compile(&program, "rvm");
}

#[test]
fn what_is_imported_and_never_used_takes_no_room() {
    let program = |imports| format!("(import (scheme base) {imports}) (newline)");
    let imports = "(srfi 1) (srfi 27) (srfi 41) (srfi 64) (srfi 69) (srfi 95) (srfi 133) (srfi 151)";
    assert_eq!(compile(&program(imports), "rvm").len(), compile(&program(""), "rvm").len());
}

#[test]
fn a_look_up_takes_the_same_steps_in_a_table_of_any_size() {
    let mut scheme = Interpreter::new();
    scheme
        .eval::<()>("(import (srfi 1) (srfi 69)) (define-record-type thing (make-thing n) thing? (n n))")
        .unwrap();
    for (same, key) in [
        ("eq?", "(list 0)"),
        ("eq?", "(lambda () n)"),
        ("eq?", "(string->symbol (number->string n))"),
        ("eqv?", "(* n 1024)"),
        ("eqv?", "(/ n 8.0)"),
        ("equal?", "(make-thing 0)"),
        ("equal?", "(cons (quotient n 50) (remainder n 50))"),
        ("string=?", "(number->string n)"),
    ] {
        scheme.limit_steps(None);
        let fill = format!(
            "(define keys (list-tabulate 2500 (lambda (n) {key})))
             (define table (alist->hash-table (map list keys) {same}))"
        );
        scheme.eval::<()>(&fill).unwrap();
        scheme.limit_steps(Some(2500 * 150));
        let found = scheme.eval::<i64>("(count (lambda (key) (hash-table-exists? table key)) keys)");
        assert_eq!(found.map_err(|error| error.to_string()), Ok(2500), "{key}");
    }
}
