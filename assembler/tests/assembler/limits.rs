//! Programs that are too large, too deep or no programs at all.

use hack_assembler::{Error, assemble, assemble_with};

fn error(source: &str) -> Error {
    assemble("a.asm", source).unwrap_err()
}

fn assert_refused(source: &str, message: &str) {
    let error = error(source);
    assert!(error.diagnostics.iter().any(|diagnostic| diagnostic.message().contains(message)), "{error}");
}

#[test]
fn a_full_rom_fits_and_the_excess_is_exact() {
    for (board, capacity) in [("classic", 32768), ("flat", 30720)] {
        let program =
            |words: usize| format!(".board {board}\n@END\n{}(END) D=0\n", "D=0\n".repeat(words - 2));
        assert_eq!(assemble("a.asm", &program(capacity)).unwrap().image.words.len(), capacity);
        let error = error(&program(capacity + 17));
        assert_eq!((error.excess_words, error.diagnostics.len()), (Some(17), 1));
        assert!(error.to_string().contains(&format!("a.asm:{}:1", capacity + 2)), "{error}");
    }
}

#[test]
fn variables_stop_at_the_screen() {
    let variables = |count| (0..count).map(|index| format!("@v{index}\n")).collect::<String>();
    assert_eq!(assemble("a.asm", &variables(16368)).unwrap().image.words.last(), Some(&0x3FFF));
    assert_refused(&variables(16369), "no room");
}

#[test]
fn deep_nesting_is_refused() {
    assert_refused(&format!("@{}1", "(".repeat(100_000)), "nests more than 256");
    assert_refused(&format!("@{}1", "-".repeat(100_000)), "nests more than 256");
    assert_refused(".macro again\nagain\nagain\n.end\nagain", "nest more than 256");
    let chain: String = (0..1000).map(|index| format!(".const c{index} = c{} + 1\n", index + 1)).collect();
    assert_refused(&format!("{chain}.const c1000 = 0\n@c0"), "more than 256 deep");
    let error = assemble_with("a.asm", ".include \"d/a.asm\"", |_| Ok(".include \"d/a.asm\"".to_owned()))
        .unwrap_err();
    assert!(error.to_string().contains("includes nest more than 256"));
}

#[test]
fn long_flat_expressions_are_fine() {
    assert_eq!(assemble("a.asm", &format!("@0{}", "+1".repeat(30_000))).unwrap().image.words, [30_000]);
}

#[test]
fn exponential_macros_are_refused() {
    let levels: String =
        (1..60).map(|level| format!(".macro m{level}\nm{0}\nm{0}\n.end\n", level - 1)).collect();
    assert_refused(&format!(".macro m0\n.end\n{levels}m59"), "expands to more than");
    assert_refused(".macro double x\ndouble x+x+x+x\n.end\ndouble 1", "expands to more than");
}

#[test]
fn a_flood_of_errors_is_cut_off() {
    assert_eq!(error(&"oops\n".repeat(5000)).diagnostics.len(), 1001);
    assert_eq!(error("\x7FELF\x02\x01\0\0\0\n\0").diagnostics.len(), 1);
}

#[test]
fn token_soup_never_panics() {
    const WORDS: &str = "@ # ( ) , = ; + - * / % << ! ~ D M A JMP 0 1 40000 x m %l é ' \" \\ /* */ // 'c' \"s\" ALU[ ] \
        .macro .end .if .else .endif .const .var .align .assert .board flat .include";
    let words: Vec<&str> = WORDS.split_whitespace().chain(["\n"; 12]).collect();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..3000 {
        let mut soup = |count| -> String {
            (0..count)
                .flat_map(|_| [words[random.usize(..words.len())], ["", " "][random.usize(..2)]])
                .collect()
        };
        let source = format!(".macro m x\n{}\nx\n.end\nm {}", soup(6), soup(12));
        if let Err(error) = assemble("a.asm", &source) {
            assert!(error.to_string().contains("--> a.asm:"), "{source}");
        }
    }
}
