//! `peek`, `poke` and `halt`, the numbered primitives, and a program's own in Hack assembly.

use libtest_mimic::Trial;

use crate::program::Program;
use crate::support::commands::hack;
use crate::support::scheme::expected_output;
use crate::support::tools::trial;

const MANUAL: &str = include_str!("../../docs/vm.md");

/// A word of the screen, which nothing that these programs print reaches.
const WORD: &str = "2000";

const NUMBERED: &str = "
(define (show x) (write x) (newline))
(define my-poke (rib 21 0 1))
(show (my-poke 2000 66)) ;=> 66
(show ((rib 20 0 1) 2000)) ;=> 66
(show (map (lambda (n) ((rib n 0 1) 17 5)) '(2 3 12 13 14 15 16 17))) ;=> (17 5 #f #f 22 12 85 3)
(show (map (lambda (n) ((rib n 0 1) (rib 7 8 9))) '(5 6 7 8))) ;=> (#t 7 8 9)
(show ((rib 0 0 1) 1 2 0)) ;=> (1 . 2)
((rib 22 0 1))
(show 'not-reached)
";

pub fn trials() -> Vec<Trial> {
    vec![
        trial("primitives::every_word_survives_poke_and_peek", every_word_survives_poke_and_peek),
        trial("primitives::poke_stores_the_bits", poke_stores_the_bits),
        trial("primitives::words_out_of_range_are_errors", words_out_of_range_are_errors),
        trial("primitives::equal_characters_are_one", || {
            let source = "(write (map eq? (list #\\a (string-ref \"b\" 0) (integer->char 255)) (list #\\a #\\b (integer->char 255))))";
            assert_eq!(Program::new(source, "").run("").success(), "(#t #t #t)");
            assert_eq!(hack(&["repl"], source).success(), "> (#t #t #t)\n> \n");
        }),
        trial("primitives::numbered", || {
            assert_eq!(Program::new(NUMBERED, "").run("").success(), expected_output(NUMBERED));
            assert_eq!(hack(&["repl"], NUMBERED).success().replace("> ", ""), expected_output(NUMBERED));
        }),
        trial("primitives::the_manuals_own", || {
            let example = MANUAL.split("```").find_map(|block| block.strip_prefix("scheme")).unwrap();
            for flags in ["", "-f+ gc-stress", "-l r4rs/tiny"] {
                assert_eq!(Program::new(example, flags).run("").success(), expected_output(example));
            }
        }),
        trial("primitives::own_replaces_a_built_in", || {
            let source = "(define-primitive (%bit-and a b) \"load ACC\" \"@RIGHT\" \"D=D|M\" \"save ACC\")
                          (display (%bit-and 12 3))";
            assert_eq!(Program::new(source, "").run("").success(), "15");
        }),
        trial("primitives::a_mistake_in_own_assembly_is_shown", || {
            let program = Program::attempt("out.rom", "(define-primitive (f) \"D=Q+1\") (f)", "");
            assert!(program.compilation.failure(2).contains("D=Q+1"));
        }),
    ]
}

fn every_word_survives_poke_and_peek() {
    let source = format!(
        "(do ((n -32768 (+ n 1))) ((> n 65535) (display 'done))
           (if (not (and (= (poke {WORD} n) n) (= (peek {WORD}) (if (> n 32767) (- n 65536) n))))
               (error \"changed\" n)))"
    );
    assert_eq!(Program::new(&source, "").run("").success(), "done");
}

fn poke_stores_the_bits() {
    let source =
        "(poke 2000 #xABCD) (poke 2001 -32768) (poke 2002 16384) (poke -20000 -2) (poke 45537 (peek 45536))";
    let output = Program::new(source, "").run("--dump 2000..2002 --dump 45536..45537").success();
    assert_eq!(output, "2000: -21555\n2001: -32768\n2002: 16384\n45536: -2\n45537: -2\n");
}

fn words_out_of_range_are_errors() {
    for (call, message) in [
        ("(poke 2000 65536)", "poke: out of range: 65536"),
        ("(poke 2000 -32769)", "poke: out of range: -32769"),
        ("(poke 1000000 0)", "poke: out of range: 1000000"),
        ("(peek -40000)", "peek: out of range: -40000"),
        ("(poke 2000 #\\a)", "poke: not a number: #\\a"),
    ] {
        assert_eq!(hack(&["repl"], format!("{call}\n")).success(), format!("> error: {message}\n> \n"));
    }
}
