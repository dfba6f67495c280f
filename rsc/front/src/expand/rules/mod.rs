//! `syntax-rules`. Patterns and templates are checked and compiled when the macro is defined.

mod pattern;
mod template;

use super::scope::{ScopeId, Scopes};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::source::Span;
use crate::syntax::{Identifier, Syntax};
use pattern::{Matcher, Pattern};
use template::Template;

pub struct Rules {
    rules: Vec<(Pattern, Template)>,
    /// Where the macro was defined.
    scope: ScopeId,
    span: Span,
}

/// The identifiers that have a meaning of their own in one `syntax-rules` form.
struct Vocabulary<'a> {
    /// The one that takes the place of `...`.
    ellipsis: Option<&'a Identifier>,
    literals: Vec<&'a Identifier>,
    scopes: &'a Scopes,
    scope: ScopeId,
}

impl Vocabulary<'_> {
    fn is_literal(&self, syntax: &Syntax) -> bool {
        syntax.as_identifier().is_some_and(|identifier| self.literals.contains(&identifier))
    }

    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        !self.is_literal(syntax)
            && match self.ellipsis {
                Some(ellipsis) => syntax.as_identifier() == Some(ellipsis),
                None => self.scopes.is_keyword(syntax, self.scope, Special::Ellipsis),
            }
    }
}

impl Rules {
    /// (syntax-rules [ELLIPSIS] (LITERAL ...) (PATTERN TEMPLATE) ...)
    pub fn parse(form: Form, scope: ScopeId, scopes: &Scopes) -> Result<Self> {
        let ellipsis = form.operands.first().and_then(Syntax::as_identifier);
        let [literals, rules @ ..] = &form.operands[usize::from(ellipsis.is_some())..] else {
            return Err(form.malformed());
        };
        let literals = form
            .list(literals)?
            .iter()
            .map(|each| each.as_identifier().ok_or_else(|| form.special.malformed(each)));
        let vocabulary = Vocabulary { ellipsis, literals: literals.collect::<Result<_>>()?, scopes, scope };

        let parse_rule = |rule: &Syntax| match rule.as_list() {
            Some([pattern, template]) if !pattern.split_tail().0.is_empty() => {
                let pattern = Pattern::parse(pattern, &vocabulary)?;
                let template = Template::parse(template, &pattern.variables, &vocabulary)?;
                Ok((pattern, template))
            }
            _ => Err(form.special.malformed(rule)),
        };
        Ok(Self { rules: rules.iter().map(parse_rule).collect::<Result<_>>()?, scope, span: form.span() })
    }

    /// Rewrites a use of the macro, which stands in `scope`, by the first rule that matches.
    pub fn expand(&self, form: &Syntax, scope: ScopeId, scopes: &mut Scopes) -> Result<Syntax> {
        for (pattern, template) in &self.rules {
            let matcher = Matcher { scopes, definition: self.scope, usage: scope };
            if let Some(matched) = matcher.match_form(pattern, form) {
                return template
                    .fill(&matched, form.span, |identifier| scopes.rename(identifier, self.scope));
            }
        }
        let keyword = form.split_tail().0.first().and_then(Syntax::as_name).unwrap_or_default();
        Err(Diagnostic::at(form.span, format!("no rule of `{keyword}` matches"))
            .note(self.span, "the rules are here"))
    }
}
