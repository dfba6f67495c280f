//! The forms with which a program adds to its host: `define-primitive` and `define-feature`.

use super::features::{Condition, canonical_name};
use super::host_file::HostFile;
use crate::error::{Diagnostic, Result};
use crate::source::Span;
use crate::syntax::Syntax;

impl HostFile {
    /// `(define-primitive (NAME ARGUMENT ...) [(use FEATURE ...)] "host text" ...)`. Gives the name.
    pub fn define_primitive(&mut self, form: &Syntax) -> Result<String> {
        let malformed = || {
            let shape = "(define-primitive (NAME ARGUMENT ...) [(use FEATURE ...)] \"host text\" ...)";
            Diagnostic::at(form.span, format!("expected `{shape}`"))
        };
        let Some([_, signature, rest @ ..]) = form.as_list() else { return Err(malformed()) };
        let ([name, parameters @ ..], _) = signature.split_tail() else { return Err(malformed()) };
        let name = canonical_name(name.as_name().ok_or_else(malformed)?);
        if !self.has_primitive_table() {
            return Err(Diagnostic::at(
                form.span,
                format!("this host cannot take the new primitive `{name}`"),
            )
            .help("its source needs a `primitives` annotation"));
        }
        let (uses, texts) = split_uses(rest)?;
        if texts.is_empty() {
            return Err(malformed());
        }
        self.add_primitive(&name, parameters.len(), &uses, &host_texts(texts)?, form.span)?;
        Ok(name)
    }

    /// `(define-feature CONDITION [(use FEATURE ...)] [((LOCATION "host text" ...) ...)])`.
    ///
    /// Ribbit's papers write `(NAME)` for the condition, and the locations with no list around them.
    pub fn define_feature(&mut self, form: &Syntax) -> Result<()> {
        let malformed = |span| {
            let shape = "(define-feature CONDITION [(use FEATURE ...)] ((LOCATION \"host text\" ...) ...))";
            Diagnostic::at(span, format!("expected `{shape}`"))
        };
        let Some([_, test, rest @ ..]) = form.as_list() else { return Err(malformed(form.span)) };
        let test = match test.as_list() {
            Some([name]) if !matches!(name.as_name(), None | Some("and" | "or" | "not")) => name,
            _ => test,
        };
        let condition =
            Condition::parse(&test.to_constant()).map_err(|message| Diagnostic::at(test.span, message))?;
        let (uses, rest) = split_uses(rest)?;
        let attachments = rest.iter().flat_map(|item| match item.as_list() {
            Some(list) if list.first().and_then(Syntax::as_name).is_none() => list,
            _ => std::slice::from_ref(item),
        });
        for attachment in attachments {
            let Some([location, texts @ ..]) = attachment.as_list() else {
                return Err(malformed(attachment.span));
            };
            let location = location.as_name().ok_or_else(|| malformed(location.span))?;
            self.attach(&condition, location, &host_texts(texts)?)?;
        }
        self.add_rule(condition, &uses, form.span);
        Ok(())
    }
}

/// The names in a leading `(use ...)` or `(uses ...)`, and what follows it.
fn split_uses(items: &[Syntax]) -> Result<(Vec<String>, &[Syntax])> {
    match items.first().and_then(Syntax::as_list) {
        Some([head, names @ ..]) if matches!(head.as_name(), Some("use" | "uses")) => {
            let name = |item: &Syntax| {
                let name = item.as_name().map(str::to_owned);
                name.ok_or_else(|| Diagnostic::at(item.span, "`use` takes the names of features"))
            };
            Ok((names.iter().map(name).collect::<Result<_>>()?, &items[1..]))
        }
        _ => Ok((Vec::new(), items)),
    }
}

fn host_texts(items: &[Syntax]) -> Result<Vec<(String, Span)>> {
    let text = |item: &Syntax| {
        let text =
            item.as_text().ok_or_else(|| Diagnostic::at(item.span, "expected a string of host text"))?;
        Ok((text, item.span))
    };
    items.iter().map(text).collect()
}
