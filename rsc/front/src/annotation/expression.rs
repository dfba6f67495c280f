//! The value of a `replace` annotation's expression.

use super::datum::{elements, form, list, string_constant, text_of};
use super::features::Features;
use crate::ir::Constant;

/// A call in a `replace` expression that only a backend can answer, such as `(encode 92)`.
pub struct Call<'a> {
    pub function: &'a str,
    pub arguments: &'a [Constant],
    /// The text that the result will replace.
    pub pattern: &'a str,
}

/// Answers a [`Call`] with text, with an error's message, or with `None` if it has no such function.
pub type Backend<'a> = dyn FnMut(&Call) -> Option<Result<String, String>> + 'a;

pub struct Evaluator<'a, 'b> {
    pub features: &'a Features,
    pub backend: &'a mut Backend<'b>,
    pub pattern: &'a str,
}

impl Evaluator<'_, '_> {
    pub fn text(&mut self, expression: &Constant) -> Result<String, String> {
        match form(expression) {
            // A RIBN may be megabytes long, so it is not made a constant on its way.
            Some((function, arguments)) if is_text_function(function) => self.call(function, arguments),
            _ => text(&self.evaluate(expression)?),
        }
    }

    fn evaluate(&mut self, expression: &Constant) -> Result<Constant, String> {
        match (expression, form(expression)) {
            (Constant::Symbol(name), _) => literal(name)
                .or_else(|| self.features.value(name).cloned())
                .or_else(|| (&**name == "auto").then(|| string_constant(name)))
                .ok_or_else(|| format!("the feature `{name}` has no value")),
            (_, Some(("quote", [datum]))) => Ok(quoted(datum)),
            (_, Some(("list", items))) => Ok(list(self.evaluate_all(items)?)),
            (_, Some((function, arguments))) if literal(function).is_none() => {
                Ok(string_constant(&self.call(function, arguments)?))
            }
            _ => Ok(quoted(expression)),
        }
    }

    fn evaluate_all(&mut self, expressions: &[Constant]) -> Result<Vec<Constant>, String> {
        expressions.iter().map(|item| self.evaluate(item)).collect()
    }

    fn call(&mut self, function: &str, arguments: &[Constant]) -> Result<String, String> {
        match (function, &self.evaluate_all(arguments)?[..]) {
            ("rvm-code-to-bytes", [Constant::String(codes), separator]) => {
                Ok(join(codes.iter().map(u32::to_string), &text(separator)?))
            }
            ("rvm-code-to-bytes", _) => Err("expected `(rvm-code-to-bytes STRING SEPARATOR)`".into()),
            ("list->host", [items, prefix, separator, suffix]) => {
                let items = elements(items).ok_or("the first argument of `list->host` is not a list")?;
                items.iter().try_for_each(|item| text(item).map(drop))?;
                Ok(text(prefix)?
                    + &join(items.iter().filter_map(text_of), &text(separator)?)
                    + &text(suffix)?)
            }
            ("list->host", _) => Err("expected `(list->host LIST PREFIX SEPARATOR SUFFIX)`".into()),
            (_, arguments) => (self.backend)(&Call { function, arguments, pattern: self.pattern })
                .unwrap_or_else(|| Err(format!("unknown function `{function}`"))),
        }
    }
}

fn is_text_function(name: &str) -> bool {
    !matches!(name, "quote" | "list") && literal(name).is_none()
}

/// Joins texts as they come, so that millions of them need no more room than the result.
pub fn join(mut texts: impl Iterator<Item = String>, separator: &str) -> String {
    let first = texts.next().unwrap_or_default();
    texts.fold(first, |joined, text| joined + separator + &text)
}

fn text(value: &Constant) -> Result<String, String> {
    text_of(value).ok_or_else(|| "a list is not text: join it with `list->host`".to_owned())
}

/// The number or character that an atom spells.
fn literal(atom: &str) -> Option<Constant> {
    let Some(name) = atom.strip_prefix("#\\") else { return atom.parse().ok().map(Constant::Fixnum) };
    let character = if name == "space" { ' ' } else { name.parse().ok()? };
    Some(Constant::Character(character.into()))
}

fn quoted(datum: &Constant) -> Constant {
    match (datum, elements(datum)) {
        (Constant::Symbol(name), _) => literal(name).unwrap_or_else(|| datum.clone()),
        (_, Some(items)) => list(items.iter().map(quoted).collect()),
        _ => datum.clone(),
    }
}
