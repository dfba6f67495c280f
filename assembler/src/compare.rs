//! Our words against those of a student's own assembler.

use std::path::Path;

use crate::{Diagnostic, Image, Instruction};

/// The parts of each kind of instruction, from the left, with their widths in bits.
const LOAD_FIELDS: &[(&str, usize)] = &[("first bit", 1), ("value", 15)];
const COMPUTE_FIELDS: &[(&str, usize)] =
    &[("first three bits", 3), ("a-bit", 1), ("computation", 6), ("destination", 3), ("jump", 3)];

/// The first word of the file `name` that is not as in `expected`, with the line that it should have come from.
pub fn first_difference(expected: &Image, actual: &[u16], name: &Path) -> Option<Diagnostic> {
    let (name, length) = (name.display(), expected.words.len());
    let index =
        (0..length.max(actual.len())).find(|&index| expected.words.get(index) != actual.get(index))?;
    let (number, address) = (index + 1, expected.board.rom_start() + index as u16);
    let diagnostic = match (expected.words.get(index), actual.get(index)) {
        (Some(&right), Some(&wrong)) => {
            let (fields, picture) = explain(right, wrong);
            let message = format!("word {number} of {name} (ROM address {address}) is wrong in its {fields}");
            let count = expected.words.iter().zip(actual).filter(|(right, wrong)| right != wrong).count();
            let extent = match actual.len() {
                found if found == length => format!("wrong words in all: {count} of {length}"),
                found => format!("the file's length in words is {found}, and should be {length}"),
            };
            Diagnostic::error(message).help(format!("{extent}\n{picture}"))
        }
        (Some(_), None) => Diagnostic::error(format!("{name} has only {index} of the {length} words")),
        (None, _) => Diagnostic::error(format!("{name} goes on after the program's last word"))
            .help(format!("the file's length in words is {}, and should be {length}", actual.len())),
    };
    Some(expected.point_at(address, diagnostic))
}

/// The names of the fields that differ, and the two words one above the other with those fields marked.
fn explain(right: u16, wrong: u16) -> (String, String) {
    let is_load = |word| Instruction(word).value().is_some();
    let (right_bits, wrong_bits) = (format!("{right:016b}"), format!("{wrong:016b}"));
    let (mut names, mut rows, mut start) = (Vec::new(), [const { String::new() }; 3], 0);
    for &(name, width) in if is_load(right) { LOAD_FIELDS } else { COMPUTE_FIELDS } {
        let (right_field, wrong_field) = (&right_bits[start..][..width], &wrong_bits[start..][..width]);
        // If the kind of instruction is wrong, its other fields have no meaning.
        let differs = right_field != wrong_field && (start == 0 || is_load(right) == is_load(wrong));
        names.extend(differs.then_some(name));
        let mark = if differs { "^" } else { " " }.repeat(width);
        for (row, cell) in rows.iter_mut().zip([right_field, wrong_field, &mark]) {
            *row += &format!("{cell} ");
        }
        start += width;
    }
    let [above, below, marks] = rows;
    let (right, wrong) = (Instruction(right), Instruction(wrong));
    let picture = format!("expected: {above} {right}\n   found: {below} {wrong}\n          {marks}");
    (names.join(" and "), picture.trim_end().to_owned())
}
