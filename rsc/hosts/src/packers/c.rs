//! C source with no comments, and no needless space.

/// Drops the comments, and the space that separates nothing. A preprocessor line keeps its own.
pub fn minify(source: &str) -> String {
    let mut text = String::new();
    for line in without_comments(&source.replace("\\\n", "")).lines().map(str::trim) {
        if line.starts_with('#') {
            text.extend((!text.is_empty() && !text.ends_with('\n')).then_some('\n'));
            text += line;
            text.push('\n');
            continue;
        }
        let mut is_spaced = true;
        for piece in pieces(line) {
            if piece.trim().is_empty() {
                is_spaced = true;
                continue;
            }
            if std::mem::take(&mut is_spaced)
                && text.ends_with(|last| piece.starts_with(|next| joins(last, next)))
            {
                text.push(' ');
            }
            text += piece;
        }
    }
    text + "\n"
}

fn without_comments(source: &str) -> String {
    pieces(source)
        .map(|piece| if piece.starts_with("//") || piece.starts_with("/*") { " " } else { piece })
        .collect()
}

/// Splits source into whole comments, whole literals and single characters.
pub fn pieces(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let length = if rest.starts_with("//") {
            rest.find('\n')
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").map(|at| at + 4)
        } else if first == '"' || first == '\'' {
            let mut is_escaped = true;
            let end = rest.find(|character| {
                let ends = !is_escaped && character == first || character == '\n';
                is_escaped = !is_escaped && character == '\\';
                ends
            });
            end.map(|at| at + 1)
        } else {
            Some(first.len_utf8())
        };
        let piece;
        (piece, rest) = rest.split_at(length.unwrap_or(rest.len()));
        Some(piece)
    })
}

/// Whether two characters could be read as part of one token.
fn joins(last: char, next: char) -> bool {
    let is_word = |character: char| character.is_alphanumeric() || "_$\"'.".contains(character);
    let is_operator = |character: char| "+-*/%&|^<>=!:".contains(character);
    let is_exponent = "eEpP".contains(last) && "+-".contains(next);
    is_word(last) && is_word(next) || is_operator(last) && is_operator(next) || is_exponent
}

#[cfg(test)]
mod tests {
    #[test]
    fn minifying_keeps_literals_directives_and_tokens_apart() {
        let source = "int a = b - -1; // it's\n#define F (x) /* y */ \\\n + 1\n  f( \"// \\\" /*\" , '\"' ) ;\nelse\ng;";
        assert_eq!(
            super::minify(source),
            "int a=b- -1;\n#define F (x)    + 1\nf(\"// \\\" /*\",'\"');else g;\n"
        );
    }
}
