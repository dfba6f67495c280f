//! A web page that runs a program in a console.

use crate::packers::minify::{Language, minify};

const TERMINAL: &str = include_str!("../web/terminal.js");
const PAGE: &str = include_str!("../web/page.html");

/// The script, after the one that makes `terminal` for it. The VM's names stay out of the page's scope.
pub fn with_terminal(script: &str, small: bool) -> String {
    let terminal = if small { minify(TERMINAL, "", Language::JavaScript) } else { TERMINAL.to_owned() };
    format!("{terminal}\n{{\n{script}\n}}\n")
}

/// A page with the script in it.
pub fn html(script: &str) -> String {
    // These two would end or confuse the script element. They can only be in a string or a comment.
    let mut pieces = script.split('<');
    let mut escaped = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_markup =
            piece.starts_with("!--") || piece.get(..7).is_some_and(|tag| tag.eq_ignore_ascii_case("/script"));
        escaped += if is_markup { "\\x3c" } else { "<" };
        escaped += piece;
    }
    PAGE.replacen("/* the program */", &escaped, 1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_that_looks_like_markup_stays_in_the_script() {
        let page = super::html(r#"if (a<b) f("</ScRiPt><!--é")"#);
        assert!(page.contains(r#"if (a<b) f("\x3c/ScRiPt>\x3c!--é")"#));
    }
}
