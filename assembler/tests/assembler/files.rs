//! `.hack`, `.hex` and `.rom` files.

use std::fs;

use hack_assembler::{Board, Format, Image, Line, SymbolKind, assemble, load};

/// What `version-1.rom` was made from. That file is never made again: it stands for those that users keep.
const SOURCE: &str = ".board flat\n.var n\n.const K = -2\n.macro go to\n@to\n0;JMP\n.end\n(END) go END\n#K\n";
const VERSION_1: &[u8] = include_bytes!("../version-1.rom");

fn sample() -> Image {
    let mut image = assemble("sample.asm", SOURCE).unwrap().image;
    image.attachments.insert("notes".to_owned(), vec![1, 2, 255]);
    image
}

fn decode(bytes: &[u8], format: Format) -> Result<Image, String> {
    Image::decode("a", bytes, format, Board::Flat).map_err(|error| error.to_string())
}

#[test]
fn a_version_1_rom_still_reads() {
    assert_eq!(decode(VERSION_1, Format::Rom), Ok(sample()));
}

#[test]
fn an_image_knows_its_names_and_lines() {
    let image = sample();
    let symbols: Vec<_> =
        image.symbols.iter().map(|symbol| (&*symbol.name, symbol.kind, symbol.value)).collect();
    assert_eq!(
        symbols,
        [("n", SymbolKind::Variable, 0), ("K", SymbolKind::Constant, -2), ("END", SymbolKind::Label, 0x800)]
    );
    assert_eq!(image.label_before(0x801), Some(("END", 1)));
    let origin = image.origin(0x801).unwrap();
    assert_eq!(origin.line, Line { file: 0, number: 8 });
    assert_eq!(image.source_line(origin.written), Some(("sample.asm", "0;JMP")));
}

#[test]
fn each_format_round_trips() {
    let image = sample();
    assert_eq!(image.encode(Format::Hex), b"0800\nea87\nfffe\n");
    assert_eq!(image.encode(Format::Hack), b"0000100000000000\n1110101010000111\n1111111111111110\n");
    for format in [Format::Hack, Format::Hex] {
        assert_eq!(decode(&image.encode(format), format), Ok(Image::new(Board::Flat, image.words.clone())));
    }
    assert_eq!(decode(&image.encode(Format::Rom), Format::Rom), Ok(image));
}

#[test]
fn every_cut_and_every_flipped_bit_of_a_rom_is_noticed() {
    for length in 0..VERSION_1.len() {
        assert!(decode(&VERSION_1[..length], Format::Rom).unwrap_err().contains("cut short"));
    }
    for bit in 0..VERSION_1.len() * 8 {
        let mut bytes = VERSION_1.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(decode(&bytes, Format::Rom).is_err());
    }
    assert!(decode(b"HACKROM\0\x02\0\0\0", Format::Rom).unwrap_err().contains("of version 2"));
}

#[test]
fn a_hack_file_is_read_as_people_save_it() {
    let bytes = b"\xEF\xBB\xBF0000000000000010 \r\n\r\n\t1110 1100 0001 0000 // D=A";
    assert_eq!(decode(bytes, Format::Hack).unwrap().words, [2, 0xEC10]);
}

#[test]
fn every_bad_line_of_a_hack_file_is_shown() {
    let error = decode(b"0000000000000012\n0000000000000000\n101\n@5\n", Format::Hack).unwrap_err();
    for part in
        ["a:1:16", "'2' is not a binary digit", "a:3:1", "this line has 3", "a:4:1", "looks like assembly"]
    {
        assert!(error.contains(part), "{error}");
    }
    let error = Image::decode("a", "0000\n".repeat(30722).as_bytes(), Format::Hex, Board::Flat).unwrap_err();
    assert_eq!(error.excess_words, Some(2));
}

#[test]
fn load_goes_by_the_ending_and_checks_the_board() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, bytes: &[u8]| {
        fs::write(folder.path().join(name), bytes).unwrap();
        folder.path().join(name)
    };
    file("part.asm", b"\xFF\xFE@\x007\x00");
    let main = file("MAIN.ASM", b".include \"part.asm\"");
    assert_eq!(load(&main, None).unwrap().image.words, [7]);
    assert!(load(&main, Some(Board::Flat)).unwrap_err().to_string().contains("is for the classic board"));
    assert_eq!(load(&file("a.hex", b"0001"), Some(Board::Flat)).unwrap().image.word(0x800), Some(1));
    assert!(load(&file("a.txt", b"@1"), None).unwrap_err().to_string().contains("does not end in"));
}
