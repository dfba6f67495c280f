//! Output against a compare file, a row at a time.

use std::ops::Range;
use std::rc::Rc;

use hack_assembler::Diagnostic;

use super::Failure;
use super::column::Column;
use super::variable::Variable;

#[derive(Clone)]
pub(super) struct Comparison {
    name: Rc<str>,
    text: Rc<str>,
    /// Where the next expected row starts.
    position: usize,
    pub rows_matched: usize,
}

impl Comparison {
    pub(super) fn new(name: &str, text: &str) -> Self {
        Comparison { name: name.into(), text: text.trim_end().into(), position: 0, rows_matched: 0 }
    }

    /// Checks the next row. `header` names its `columns`, and `blame` adds the command that wrote it.
    pub(super) fn check(
        &mut self,
        actual: &str,
        header: &str,
        columns: &[Column],
        blame: impl FnOnce(Diagnostic) -> Diagnostic,
    ) -> Result<(), Failure> {
        let number = self.rows_matched + 1;
        let Some(line) = self.remaining().next() else {
            let message = format!("the script writes a row {number}, which {} does not have", self.name);
            let rows = Some(format!("expected: the end\n  actual: {actual}"));
            return Err(Failure::in_run(blame(Diagnostic::error(message)), rows));
        };
        let (start, expected) = self.row_in(line);
        let Some((column, cell)) = first_difference(expected, actual) else {
            self.position += line.len();
            self.rows_matched = number;
            return Ok(());
        };
        let name =
            header.split('|').nth(column).map(str::trim).filter(|name| !name.is_empty() && actual != header);
        let message =
            format!("row {number} is wrong{}", name.map(|name| format!(" at {name}")).unwrap_or_default());
        let span = start + cell.start..start + cell.end;
        let diagnostic = blame(Diagnostic::error(message).at(&self.name, &self.text, span, ""));
        let heading = if actual == header { String::new() } else { format!("          {header}\n") };
        let rows = format!("{heading}expected: {expected}\n  actual: {actual}");
        // A row starts with a `|`, so its first cell is empty.
        let variable =
            column.checked_sub(1).and_then(|index| columns.get(index)).map(|column| column.variable);
        let wrong_word = match variable {
            Some(Variable::Ram(address)) if actual != header => Some(address),
            _ => None,
        };
        Err(Failure { wrong_word, ..Failure::in_run(diagnostic, Some(rows)) })
    }

    /// Checks that no row is still expected.
    pub(super) fn finish(&self) -> Result<(), Failure> {
        let Some((start, expected)) = self.remaining().next().map(|line| self.row_in(line)) else {
            return Ok(());
        };
        let (written, all) = (self.rows_matched, self.rows_matched + self.remaining().count());
        let diagnostic = Diagnostic::error(format!("the script wrote only {written} of the {all} rows"));
        let diagnostic = diagnostic.at(&self.name, &self.text, start..start + expected.len(), "");
        Err(Failure::in_run(diagnostic, Some(format!("expected: {expected}\n  actual: the end"))))
    }

    /// Where the row in the next line starts, and the row without the spaces around it.
    fn row_in<'a>(&self, line: &'a str) -> (usize, &'a str) {
        (self.position + line.len() - line.trim_start().len(), line.trim())
    }

    fn remaining(&self) -> impl Iterator<Item = &str> {
        self.text[self.position..].split_inclusive('\n')
    }
}

/// The number of the first cell that differs, and its place in `expected`.
fn first_difference(expected: &str, actual: &str) -> Option<(usize, Range<usize>)> {
    let mut actual = actual.split('|');
    let mut start = 0;
    for (column, cell) in expected.split('|').enumerate() {
        if !actual.next().is_some_and(|actual| cell_matches(cell, actual)) {
            return Some((column, start..start + cell.len()));
        }
        start += cell.len() + 1;
    }
    actual.next().map(|_| (0, 0..expected.len()))
}

/// A `*` stands for any character, and a cell of nothing else for any cell.
fn cell_matches(expected: &str, actual: &str) -> bool {
    let is_wild = expected.contains('*') && expected.bytes().all(|byte| matches!(byte, b'*' | b' '));
    let mut pairs = expected.bytes().zip(actual.bytes());
    is_wild
        || expected.len() == actual.len()
            && pairs.all(|(expected, actual)| expected == actual || expected == b'*')
}
