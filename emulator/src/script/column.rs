//! The columns of an output list, laid out exactly as the course's tools do.

use super::variable::Variable;

/// No part of a column may be wider than this.
const WIDTH_LIMIT: usize = 1000;

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub variable: Variable,
    name: String,
    style: Style,
    left: usize,
    width: usize,
    right: usize,
}

#[derive(Clone, Copy, Debug)]
enum Style {
    Binary,
    Decimal,
    Hexadecimal,
    Text,
}

impl Column {
    // column = variable ("%" ("B" | "D" | "X" | "S") left "." width "." right)?
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let (name, format) = text.split_once('%').unwrap_or((text, "B1.1.1"));
        let malformed =
            || format!("`%{format}` is not a format: write B, D, X or S and three widths, as in %D2.6.2");
        let (letter, widths) = format.split_at_checked(1).ok_or_else(malformed)?;
        let style = match letter {
            "B" | "b" => Style::Binary,
            "D" | "d" => Style::Decimal,
            "X" | "x" => Style::Hexadecimal,
            "S" | "s" => Style::Text,
            _ => return Err(malformed()),
        };
        let widths: Option<Vec<usize>> = widths.split('.').map(|width| width.parse().ok()).collect();
        let Some(&[left, width, right]) = widths.as_deref() else { return Err(malformed()) };
        if left.max(width).max(right) > WIDTH_LIMIT {
            return Err(format!("a column's widths may be at most {WIDTH_LIMIT}"));
        }
        Ok(Column {
            variable: Variable::parse(name)?,
            name: name.replace(' ', ""),
            style,
            left,
            width,
            right,
        })
    }

    /// The name, cut to fit and centred, with the odd space on the right.
    pub(super) fn header(&self) -> String {
        let room = self.left + self.width + self.right;
        format!("{:^room$.room$}", self.name)
    }

    /// A value that is too wide keeps its last digits.
    pub(super) fn cell(&self, value: i64) -> String {
        let Column { left, width, right, .. } = *self;
        let digits = match self.style {
            Style::Binary => format!("{:016b}", value as u16),
            Style::Hexadecimal => format!("{:04x}", value as u16),
            Style::Decimal | Style::Text => value.to_string(),
        };
        let digits = &digits[digits.len().saturating_sub(width)..];
        match self.style {
            Style::Text => format!("{:left$}{digits:<width$}{:right$}", "", ""),
            _ => format!("{:left$}{digits:>width$}{:right$}", "", ""),
        }
    }
}

pub(super) fn row(cells: impl IntoIterator<Item = String>) -> String {
    cells.into_iter().fold("|".to_owned(), |row, cell| row + &cell + "|")
}

#[cfg(test)]
mod tests {
    use super::Column;

    #[test]
    fn columns_are_laid_out_as_in_the_course() {
        for (column, value, header, cell) in [
            ("RAM[0]%D2.6.2", -1, "  RAM[0]  ", "      -1  "),
            ("RAM[10]%D2.6.2", 7, " RAM[10]  ", "       7  "),
            ("RAM[16384]%D1.3.1", -12345, "RAM[1", " 345 "),
            ("D", 6, " D ", " 0 "),
            ("A%B0.18.0", 5, "        A         ", "  0000000000000101"),
            ("PC%X1.4.1", 0xAB, "  PC  ", " 00ab "),
            ("time%S1.4.1", 12, " time ", " 12   "),
            ("time%D0.6.0", 100_000, " time ", "100000"),
        ] {
            let column = Column::parse(column).unwrap();
            assert_eq!((&*column.header(), &*column.cell(value)), (header, cell));
        }
    }
}
