//! The VM's assembly, built in.

macro_rules! chapters {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../asm/", $name)))),*] };
}

const CHAPTERS: [(&str, &str); 24] = chapters!(
    "memory.asm" "macros.asm" "boot.asm" "steps.asm" "branches.asm" "calls.asm" "closures.asm" "unpack.asm"
    "slow-paths.asm" "continuations.asm" "ribs.asm" "sequences.asm" "arithmetic.asm" "multiply.asm" "bits.asm"
    "flonums.asm" "words.asm" "room.asm" "mark.asm" "compact.asm" "constants.asm"
    "flonum-digits.asm" "flonum-rounding.asm" "flonum-arithmetic.asm"
);

/// The VM's annotated source as one text, with its chapters in place of the lines that include them.
pub fn source() -> String {
    let chapter = |line: &str| {
        let name = line.strip_prefix(".include ")?.trim_matches('"');
        CHAPTERS.iter().find(|chapter| chapter.0 == name).map(|chapter| chapter.1)
    };
    include_str!("../asm/vm.asm").lines().flat_map(|line| [chapter(line).unwrap_or(line), "\n"]).collect()
}
