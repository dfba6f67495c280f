//! The VM's assembly, built in.

use hack_assembler::Board;

macro_rules! chapters {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../asm/", $name)))),*] };
}

const CHAPTERS: &[(&str, &str)] = chapters!(
    "memory.asm" "macros.asm" "dispatch.asm" "boot.asm" "steps.asm" "branches.asm" "calls.asm" "closures.asm" "unpack.asm"
    "slow-paths.asm" "continuations.asm" "ribs.asm" "sequences.asm" "arithmetic.asm" "multiply.asm" "bits.asm"
    "flonums.asm" "words.asm" "room.asm" "mark.asm" "compact.asm" "constants.asm"
    "flonum-digits.asm" "flonum-rounding.asm" "flonum-arithmetic.asm"
    "classic/memory.asm" "classic/dispatch.asm" "classic/keyboard.asm" "classic/data.asm" "classic/screen.asm"
    "classic/inline.asm"
);

/// The VM's annotated source as one text, with its chapters in place of the lines that include them.
pub fn source() -> String {
    source_for(Board::Flat)
}

/// The same as [`source`], for either board.
pub fn source_for(board: Board) -> String {
    let chapter = |line: &str| {
        let name = line.strip_prefix(".include ")?.trim_matches('"');
        CHAPTERS.iter().find(|chapter| chapter.0 == name).map(|chapter| chapter.1)
    };
    let contents = match board {
        Board::Classic => include_str!("../asm/classic/vm.asm"),
        Board::Flat => include_str!("../asm/vm.asm"),
    };
    contents.lines().flat_map(|line| [chapter(line).unwrap_or(line), "\n"]).collect()
}
