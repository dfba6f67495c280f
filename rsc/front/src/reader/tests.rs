use super::{Dialect, read_all};
use crate::source::Span;

fn reread(text: &str, dialect: Dialect) -> String {
    let data = read_all(text, Span::default(), dialect).expect(text);
    data.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn reads_each_kind_of_datum() {
    for (text, expected) in [
        ("(a . (b . (c)))", "(a b c)"),
        ("[a (b . c)]", "(a (b . c))"),
        ("'a `(,b ,@c)", "(quote a) (quasiquote ((unquote b) (unquote-splicing c)))"),
        (
            "#xff #b-101 #e#o17 +5 123456789012345678901234567890",
            "255 -5 15 5 123456789012345678901234567890",
        ),
        ("10/2 #x-a/2 #e1.0 #e1.5e2", "5 -5 1 150"),
        (
            "6/4 .5 -0. 1e21 1d-7 15#.# #i1/3 #e.1 #x1.8",
            "3/2 0.5 -0.0 1e21 1.0e-7 150.0 0.3333333333333333 1/10 1.5",
        ),
        (
            "1+2i 0-i 1e+2-.5i 1+0i 2@0 -inf.0 1e400 2e-324 3e-324",
            "1+2i -i 100.0-0.5i 1 2 -inf.0 +inf.0 0.0 5.0e-324",
        ),
        ("1+ -1+ ... - +a", "1+ -1+ ... - +a"),
        (r"#\a #\A #\( #\space #\x41 #\x #\λ", r"#\a #\A #\( #\x20 #\A #\x #\λ"),
        ("\"a\\x41;\\n\\  \r\n  b\r\nc\"", r#""aA\nb\nc""#),
        ("#(1 #t #false) #u8(0 255)", "#(1 #t #f) #u8(0 255)"),
        ("%%rib ##rib |A b|", "##rib ##rib A b"),
    ] {
        assert_eq!(reread(text, Dialect::R4RS), expected);
    }
}

#[test]
fn skips_what_lies_between_data() {
    let text =
        "\u{feff}#!/usr/bin/env rsc\r\n; é\r\x0c#| a #| é |# |# 1 #;(2) #; #; 3 4 (5 #;6) ; no newline";
    assert_eq!(reread(text, Dialect::R4RS), "1 (5)");
}

#[test]
fn folds_case_as_the_dialect_and_directives_say() {
    assert_eq!(reread("Ab #!no-fold-case Cd", Dialect::R4RS), "ab Cd");
    assert_eq!(reread("Ab #!fold-case Cd", Dialect::R7RS), "Ab cd");
    assert_eq!(reread("#lang sicp\r\nAb", Dialect::R4RS), "Ab");
    assert_eq!(reread("; 1.1\n#lang r5rs ; old\nAb", Dialect::R7RS), "ab");
}
