//! Words to text and back.

use hack_assembler::{Board, Image, Instruction, Symbol, SymbolKind, assemble, disassemble};

fn reassembled(image: &Image) -> Image {
    assemble("again.asm", &disassemble(image)).unwrap().image
}

#[test]
fn every_word_survives() {
    let words: Vec<u16> = (0..=u16::MAX).collect();
    for half in words.chunks(0x8000) {
        assert_eq!(reassembled(&Image::new(Board::Classic, half.to_vec())).words, half);
    }
}

#[test]
fn random_programs_survive_with_their_jumps() {
    let mut random = fastrand::Rng::with_seed(1);
    for board in [Board::Classic, Board::Flat] {
        let mut word =
            || if random.bool() { board.rom_start() + random.u16(..520) } else { random.u16(0xE000..) };
        let image = Image::new(board, (0..500).map(|_| word()).collect());
        let again = reassembled(&image);
        assert!(!again.symbols.is_empty(), "jump targets get labels");
        assert_eq!((again.board, again.words), (board, image.words));
    }
}

#[test]
fn names_and_data_are_kept() {
    let image = assemble("a.asm", "(TOP) @count\nM=M+1\n@KBD\nD=M\n@TOP\nD;JEQ\n#7").unwrap().image;
    let text = disassemble(&image);
    let code: Vec<_> = text.lines().map(|line| line.split("//").next().unwrap().trim()).collect();
    assert_eq!(
        code,
        [".const count = 16", "(TOP)", "@count", "M=M+1", "@KBD", "D=M", "@TOP", "D;JEQ", "#0x0007"]
    );
}

#[test]
fn names_that_are_not_symbols_stay_out_of_the_text() {
    let mut image = Image::new(Board::Classic, vec![0, 0xEA87]);
    for (name, value) in [("x)\nD=1\n(y", 0), ("SP", 0), ("L0", 1), ("L0", 2)] {
        image.symbols.push(Symbol { name: name.to_owned(), kind: SymbolKind::Label, value });
    }
    assert_eq!(reassembled(&image).words, image.words);
}

#[test]
fn the_book_has_28_computations() {
    let standard = (0x8000..=u16::MAX).filter(|&word| Instruction(word).is_standard());
    assert_eq!(standard.count(), 28 * 8 * 8);
    let image = assemble("a.asm", ".board flat\nD=M\n#0xE040\nD=ALU[0000001]").unwrap().image;
    assert_eq!(image.nonstandard_instructions().collect::<Vec<_>>(), [0x802]);
}

/// The ALU, from its control bits, is an oracle for the table of mnemonics.
#[test]
fn each_mnemonic_computes_what_it_says() {
    let (d, a, m) = (0x1234, 0x0F0F, 0x2468);
    for word in (0..128).map(|code| 0xE000 | code << 6).filter(|&word| Instruction(word).is_standard()) {
        let is_set = |bit: u16| word >> bit & 1 == 1;
        let input = |value: u16, zero, negate| {
            let value = if is_set(zero) { 0 } else { value };
            if is_set(negate) { !value } else { value }
        };
        let (x, y) = (input(d, 11, 10), input(if is_set(12) { m } else { a }, 9, 8));
        let result = if is_set(7) { x.wrapping_add(y) } else { x & y };
        let result = if is_set(6) { !result } else { result };
        let formula = Instruction(word).to_string().replace('!', "~");
        let source = format!(".const D = {d}\n.const A = {a}\n.const M = {m}\n#{formula}");
        assert_eq!(assemble("a.asm", &source).unwrap().image.words, [result], "{formula}");
    }
}
