use super::*;
use crate::error::Diagnostic;
use crate::ir::Constant;
use crate::reader::{Dialect, read_all};
use crate::source::{Sources, Span};
use crate::syntax::Syntax;

fn features(names: &[&str]) -> Features {
    let mut features = Features::default();
    for name in names {
        features.enable(name);
    }
    features
}

fn render(host: &HostFile, features: &Features, primitives: &[&str]) -> Result<Rendered, Diagnostic> {
    let primitives: Vec<String> = primitives.iter().map(|&name| name.into()).collect();
    host.render(features, &primitives, &mut |call| (call.function == "encode").then(|| Ok("AB*/".into())))
}

fn parse(text: &str) -> HostFile {
    let mut sources = Sources::default();
    let file = sources.add("host", text);
    HostFile::parse(&sources, file).unwrap()
}

fn specialise(text: &str, on: &[&str]) -> String {
    let host = parse(text);
    let mut features = features(on);
    host.settle(&mut features);
    render(&host, &features, on).unwrap().clean_text("//")
}

fn failure(text: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add("host", text);
    let error = HostFile::parse(&sources, file).and_then(|host| render(&host, &features(&[]), &[]));
    error.unwrap_err().render(&sources).to_string()
}

fn form(text: &str) -> Syntax {
    read_all(text, Span { file: 1, start: 0, end: text.len() as u32 }, Dialect::R7RS).unwrap().remove(0)
}

#[test]
fn feature_blocks_nest_and_keep_the_code_on_their_first_and_last_lines() {
    let text = "a // @@(feature x\nb // @@(feature (and y (not z)))@@\nc // )@@\nd\n";
    assert_eq!(specialise(text, &["x", "y"]), "a\nb\nc\nd\n");
    assert_eq!(specialise(text, &["x", "y", "z"]), "a\nc\nd\n");
    assert_eq!(specialise(text, &["y"]), "d\n");
}

#[test]
fn a_bare_terminator_ends_an_opener() {
    let host = parse("(* @@(feature (or x) @@ *)\na\n(* )@@ *)\n");
    assert_eq!(
        render(&host, &features(&["x"]), &[]).unwrap().text(),
        "(* @@(feature (or x) @@ *)\na\n(* )@@ *)\n"
    );
    assert!(host.warnings().is_empty());
}

#[test]
fn line_endings_do_not_matter() {
    assert_eq!(specialise("// @@(feature x\r\na\r\n// )@@\r\nb", &["x"]), "a\nb\n");
}

#[test]
fn uses_follow_from_live_primitives_and_blocks_but_spare_pinned_features() {
    let text = "// @@(primitives (gen body)\np // @@(primitive (%%p) (use a ##q))@@\nq // @@(primitive (##q))@@\n// )@@\n\
                // @@(feature a (use b c)\n// @@(feature b (use d))@@\n// )@@\n\
                // @@(feature off\n// @@(feature a (use e))@@\n// )@@\n// @@(use f)@@\n";
    let mut features = features(&["##p"]);
    features.pin("c", Constant::Boolean(false));
    parse(text).settle(&mut features);
    assert_eq!(features.values().keys().collect::<Vec<_>>(), ["##p", "##q", "a", "b", "d"]);
}

#[test]
fn a_negative_condition_waits_for_what_the_positive_ones_turn_on() {
    let text = "node // @@(feature (not web) (use node))@@\n// @@(feature dom (use web))@@\nfs // @@(feature node)@@\n";
    assert_eq!(specialise(text, &["dom"]), "");
    assert_eq!(specialise(text, &[]), "node\nfs\n");
}

#[test]
fn a_table_holds_the_live_primitives_in_number_order() {
    let text = "// @@(primitives (gen \"case \" index \":\" body)\n\
                case 0: // @@(primitive (a)\n A\n A2 // @@(feature x)@@\n end // )@@\n\
                stray\n B // @@(primitive (b))@@\n C // @@(primitive (c))@@\n// )@@\n";
    assert_eq!(specialise(text, &["c", "a"]), "case 0: C\ncase 1: A\n end\n");
}

#[test]
fn head_and_body_end_in_no_newline() {
    let text = "// @@(primitives (gen \"<\" head \"|\" body \">\")\n\
                A // @@(primitive (a)\nA2\nA3 // )@@\nB // @@(primitive (b))@@\n// )@@\n";
    assert_eq!(
        render(&parse(text), &features(&["a", "b"]), &["a", "b"]).unwrap().text(),
        "<A // @@(primitive (a)|A2\nA3 // )@@>\n<B // @@(primitive (b))@@|B // @@(primitive (b))@@>\n"
    );
}

#[test]
fn the_spellings_of_the_papers_mean_the_same() {
    let mut host = parse("// @@(location decl)@@\n// @@(location start)@@\n// @@(feature c (uses d))@@\n");
    host.define_feature(&form(r#"(define-feature (a) (uses b) (decl "one") (start "two"))"#)).unwrap();
    host.define_feature(&form(r#"(define-feature (b) (uses c))"#)).unwrap();
    let mut features = features(&["a"]);
    host.settle(&mut features);
    assert!(features.is_on("d"));
    assert_eq!(render(&host, &features, &[]).unwrap().clean_text("//"), "one\ntwo\n");
}

#[test]
fn a_primitive_outside_a_table_stays_or_goes_in_place() {
    assert_eq!(specialise("A // @@(primitive (a))@@\n-\nB // @@(primitive (b))@@\n", &["b"]), "-\nB\n");
}

#[test]
fn a_program_adds_primitives_and_text_that_may_be_annotated() {
    let text = "// @@(location decl)@@\n// @@(primitives (gen head body)\n// )@@\n";
    let mut host = parse(text);
    host.define_primitive(&form(r#"(define-primitive (mine x) (use helper) "one" "two\n")"#)).unwrap();
    host.define_feature(&form(r#"(define-feature helper ((decl "help\nmore // @@(feature off)@@")))"#))
        .unwrap();
    let mut features = features(&["mine"]);
    host.settle(&mut features);
    let lines = render(&host, &features, &["mine"]).unwrap().clean_lines("//");
    let lines: Vec<_> = lines.iter().map(|(text, origin)| (text.as_str(), origin.start)).collect();
    assert_eq!(lines, [("help", 30), ("one", 40), ("two", 46)]);
}

#[test]
fn text_attached_to_its_own_location_is_refused() {
    let mut host = parse("// @@(location a)@@\n");
    host.define_feature(&form(r#"(define-feature (and) ((a "// @@(location a)@@")))"#)).unwrap();
    assert!(format!("{:?}", render(&host, &features(&[]), &[])).contains("contain itself"));
}

#[test]
fn replace_takes_its_pattern_literally_and_leaves_the_ribn_alone() {
    let text = "// @@(replace A 007\nA \");'\" // @@(replace \");'\" (encode 92))@@\n// )@@\n";
    assert_eq!(specialise(text, &[]), "7 \"AB*/\"\n");
    assert_eq!(
        specialise("00 // @@(replace 00 (rvm-code-to-bytes (encode 92) \",\"))@@", &[]),
        "65,66,42,47\n"
    );
    assert_eq!(specialise("L // @@(replace L (list->host '(1 2) \"[\" \"\\t\" \"]\"))@@", &[]), "[1\t2]\n");
}

#[test]
fn malformed_annotations_are_reported_with_their_place() {
    for (text, place, message) in [
        ("a\n// @@(feature x\nb\n", "host:2:4", "this block is never closed by a line with `)@@`"),
        ("\n\n  // )@@", "host:3:6", "this `)@@` closes no block"),
        ("// @@(feature a)@@ @@(feature b)@@", "host:1:20", "a line holds at most one `@@(`"),
        ("é @@(replace \"a b)@@", "host:1:14", "this string is not closed"),
        ("// @@(feature (or a", "host:1:15", "this list is not closed"),
        ("// @@(primitive x)@@", "host:1:4", "expected `primitive (NAME ARGUMENT ...)`"),
        ("x // @@(replace x size)@@", "host:1:6", "the feature `size` has no value"),
        ("x // @@(replace x (f 1))@@", "host:1:6", "unknown function `f`"),
    ] {
        let error = failure(text);
        assert!(error.contains(place) && error.contains(message), "{error}");
    }
    assert!(failure("// @@(featur x)@@").contains("unknown annotation `featur`"));
    assert!(failure("// @@(feature (xor a b))@@").contains("a condition is"));
    assert!(failure(&"// @@(feature a\n".repeat(1000)).contains("nested more than"));
    assert!(failure(&format!("@@(feature {}", "(".repeat(100_000))).contains("nested more than"));
}
