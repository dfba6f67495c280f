//! The part of the library that the REPL of an older ROM loads from its disk. Today's has it all in ROM.

use rsc_front::reader::{Dialect, read_all};
use rsc_front::source::Span;
use rsc_front::syntax::{Datum, Syntax};

/// The files that such a REPL expects its disk to have built in, each as its name and its text.
///
/// Each file of the library's `on-demand` folder is there whole, for `load`. Each of their definitions is
/// also a file of its own, called `:NAME`, which the REPL loads when it finds NAME unbound.
pub fn on_demand_files(library: &[(&str, &'static str)]) -> Vec<(String, &'static str)> {
    let mut files = Vec::new();
    for &(path, text) in library {
        let Some(name) = path.strip_prefix("on-demand/") else { continue };
        files.push((name.to_owned(), text));
        let whole = Span { file: 0, start: 0, end: text.len() as u32 };
        for form in read_all(text, whole, Dialect::R4RS).expect("the built-in library can be read") {
            let source = &text[form.span.start as usize..form.span.end as usize];
            files.extend(defined_name(&form).map(|name| (format!(":{name}"), source)));
        }
    }
    files
}

/// The NAME of `(define NAME ...)` or `(define (NAME ...) ...)`.
fn defined_name(form: &Syntax) -> Option<&str> {
    let Datum::List(items) = &form.datum else { return None };
    let [keyword, target, ..] = &items[..] else { return None };
    let name = match &target.datum {
        Datum::List(header) | Datum::Dotted(header, _) => header.first()?,
        _ => target,
    };
    match (&keyword.datum, &name.datum) {
        (Datum::Symbol(keyword), Datum::Symbol(name)) if &*keyword.name == "define" => Some(&name.name),
        _ => None,
    }
}
