//! The only text of the program's that reaches the C: names, each held to what can be nothing but a name.

use super::super::Expander;
use super::super::special::Form;
use crate::error::{Diagnostic, Result};
use crate::syntax::Syntax;

/// The host's own names start so, in either case, where they meet the program's.
const HOSTS_PREFIX: &str = "rvm_";

const KEYWORDS: &str = "auto break case char const continue default do double else enum extern float for goto if \
                        inline int long register restrict return short signed sizeof static struct switch typedef \
                        union unsigned void volatile while asm typeof _Alignas _Alignof _Atomic _Complex _Generic \
                        _Noreturn _Pragma _Static_assert _Thread_local";

impl Expander<'_, '_> {
    /// name = NAME | (NAME "c_name") | (NAME C-NAME). Gives the name in Scheme and the name in C.
    pub(super) fn c_name<'s>(&self, form: Form, name: &'s Syntax) -> Result<(&'s Syntax, String)> {
        match name.as_list() {
            None if name.as_name().is_some() => Ok((name, self.c_identifier(name).map_err(with_own_name)?)),
            Some([name, c_name])
                if name.as_name().is_some() && (c_name.as_text().is_some() || c_name.as_name().is_some()) =>
            {
                Ok((name, self.c_identifier(c_name)?))
            }
            _ => Err(form.special.malformed(name)),
        }
    }

    /// A string as it is, or a symbol with `_` for each `-`.
    pub(super) fn c_identifier(&self, name: &Syntax) -> Result<String> {
        let text =
            name.as_text().or_else(|| Some(self.as_written(name)?.replace('-', "_"))).unwrap_or_default();
        let is_identifier = text.starts_with(|first: char| !first.is_ascii_digit())
            && text.chars().all(|each| each.is_ascii_alphanumeric() || each == '_');
        let fault = if !is_identifier {
            "is not a name in C"
        } else if KEYWORDS.split_whitespace().any(|keyword| keyword == text) {
            "is a keyword of C"
        } else if text.to_ascii_lowercase().starts_with(HOSTS_PREFIX) {
            "starts as the C host's own names do"
        } else {
            return Ok(text);
        };
        Err(Diagnostic::at(name.span, format!("`{name}` {fault}")))
    }

    /// A symbol's name, with the capitals that R4RS's reader has folded away.
    fn as_written(&self, symbol: &Syntax) -> Option<String> {
        let (name, source) = (symbol.as_name()?, self.sources.text(symbol.span.file));
        let written = source.get(symbol.span.start as usize..symbol.span.end as usize);
        Some(written.filter(|written| written.eq_ignore_ascii_case(name)).unwrap_or(name).to_owned())
    }
}

fn with_own_name(mistake: Diagnostic) -> Diagnostic {
    mistake.help("to give C's name apart from Scheme's, write (NAME \"c_name\")")
}

/// The path of a header or of a file to link. C leaves the meaning of `//` in one undefined.
pub fn file(form: Form, name: &Syntax, what: &str) -> Result<String> {
    let text = name.as_text().ok_or_else(|| form.special.malformed(name))?;
    let is_plain = text.chars().all(|each| each.is_alphanumeric() || "_-+./ ".contains(each));
    if is_plain && !text.trim().is_empty() && !text.contains("//") {
        return Ok(text);
    }
    Err(Diagnostic::at(name.span, format!("{name} is not the name of a {what}"))
        .help("it may hold letters, digits, spaces and _ - + . /"))
}

/// What follows the C compiler's `-l`.
pub fn library(form: Form, name: &Syntax) -> Result<String> {
    let text = name.as_text().ok_or_else(|| form.special.malformed(name))?;
    if text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text.chars().all(|each| each.is_ascii_alphanumeric() || "_-+.".contains(each))
    {
        return Ok(text);
    }
    Err(Diagnostic::at(name.span, format!("{name} is not the name of a library"))
        .help("write \"z\" for libz, or the name of a file that ends in .c, .o, .a, .so or .dylib"))
}

/// Any text as a string in C. What is not plain is written in octal, so it can start no trigraph and no annotation.
pub fn string_literal(text: &str) -> String {
    let escaped = text.bytes().map(|byte| match byte {
        _ if byte.is_ascii_alphanumeric() || b"_-./ ".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
