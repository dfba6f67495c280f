//! Text files as people really save them.

/// Turns a file's bytes into text with `\n` between its lines.
///
/// It takes UTF-8, UTF-16 and UTF-32, with a byte-order mark or without, and any mix of line endings.
/// A byte that is not UTF-8 is read as Latin-1, so a comment in any encoding does no harm.
pub fn decode_text(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        // With no mark, the zero bytes of a first character in ASCII give the encoding away.
        [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes),
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    normalise(text)
}

/// Unifies line endings, and drops the marks that joined files and DOS editors leave behind.
pub(crate) fn normalise(mut text: String) -> String {
    if text.contains('\r') {
        // A file that was converted to CRLF twice has two returns before each line feed.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.contains('\u{FEFF}') {
        text = text.trim_start_matches('\u{FEFF}').replace("\n\u{FEFF}", "\n");
    }
    text.truncate(text.trim_end_matches('\u{1A}').len());
    text
}

fn utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect(characters, rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

/// What cannot be decoded stays in the text as U+FFFD, so that a damaged file is not misread in silence.
fn collect(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> String {
    let cut_short = (!rest.is_empty()).then_some(None);
    characters.chain(cut_short).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

#[cfg(test)]
mod tests {
    use super::decode_text;

    const TEXT: &str = "@1 // café\nD=A\n";

    #[test]
    fn every_unicode_encoding_reads_alike() {
        for text in [TEXT.to_owned(), format!("\u{FEFF}{TEXT}")] {
            let encodings: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in encodings {
                assert_eq!(decode_text(&bytes), TEXT);
            }
        }
    }

    #[test]
    fn line_endings_and_stray_bytes_are_mended() {
        assert_eq!(decode_text(b"@1 // caf\xE9\rD=A\r\n\x1A"), TEXT);
        assert_eq!(decode_text(b"@1 // caf\xE9\r\r\n\xEF\xBB\xBFD=A\n"), TEXT);
    }

    #[test]
    fn half_a_character_is_not_dropped() {
        assert_eq!(decode_text(b"\xFF\xFE@\x001\x002"), "@1\u{FFFD}");
    }
}
