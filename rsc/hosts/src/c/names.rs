//! Keeps the C host's names apart from those in a program's headers, which may well have a `push` or a `TRUE` too.

use std::collections::HashSet;

use super::SOURCE;
use crate::packers::c::pieces;

const PREFIX: &str = "rvm_";

/// The line after which the source is the program's.
const PROGRAMS_PART: &str = "// ---- The program's own C";

/// The names that the host declares, but does not choose.
const FIXED_NAMES: [&str; 2] = ["main", "environ"];

/// Gives the prefix to each of the host's names that has the whole file as its scope, up to the program's part.
pub fn with_prefixes(source: &str) -> String {
    let Some(end) = source.rfind(PROGRAMS_PART) else { return source.to_owned() };
    let names = file_scope_names(SOURCE);
    let (mut text, mut is_include) = (String::new(), false);
    for token in tokens(&source[..end]) {
        is_include = token != "\n" && (is_include || token == "include");
        if names.contains(token) && !is_include {
            text += PREFIX;
        }
        text += token;
    }
    text + &source[end..]
}

/// Macros, enumerators, and each name at the top level that a declarator ends with.
fn file_scope_names(source: &str) -> HashSet<&str> {
    let mut names = HashSet::new();
    let (mut previous, mut depth) = ("", 0);
    let (mut in_directive, mut in_enum, mut in_initializer) = (false, false, false);
    for token in tokens(source).filter(|token| *token != " " && !token.starts_with("//")) {
        if token == "#" || in_directive {
            names.extend((previous == "define").then_some(token));
            in_directive = token != "\n" || previous == "\\";
        } else if token == "\n" {
            continue;
        } else {
            if depth == usize::from(in_enum) {
                names.extend((!in_initializer && "([=,;}".contains(token)).then_some(previous));
                in_initializer = token == "=" || in_initializer && !",;}".contains(token);
            }
            in_enum = token == "{" && previous == "enum" && depth == 0 || in_enum && token != "}";
            depth =
                depth + usize::from("([{".contains(token)) - usize::from(")]}".contains(token) && depth > 0);
        }
        previous = token;
    }
    names.retain(|name| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && !name.to_ascii_lowercase().starts_with(PREFIX)
            && !FIXED_NAMES.contains(name)
    });
    names
}

/// Whole words, comments and literals, and single characters.
fn tokens(source: &str) -> impl Iterator<Item = &str> {
    let is_word =
        |piece: &&str| piece.starts_with(|first: char| first.is_ascii_alphanumeric() || first == '_');
    let (mut pieces, mut end) = (pieces(source).peekable(), 0);
    std::iter::from_fn(move || {
        let (start, first) = (end, pieces.next()?);
        end += first.len();
        while let Some(letter) = pieces.next_if(|next| is_word(&first) && is_word(next)) {
            end += letter.len();
        }
        Some(&source[start..end])
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_is_declared_at_the_top_level_is_named() {
        let source = "#define A(x) \\\n  b(x);\nenum { C = sizeof(d), E };\ntypedef struct { int f; } G;\n\
                      static int h = true, i[2]; // j;\nstatic void k(int l) { enum { M }; int n = 1; }\nint main(void);";
        let mut names: Vec<&str> = super::file_scope_names(source).into_iter().collect();
        names.sort_unstable();
        assert_eq!(names, ["A", "C", "E", "G", "h", "i", "k"]);
    }
}
