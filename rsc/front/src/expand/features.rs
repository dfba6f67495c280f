//! Code that depends on the host: `cond-expand` is decided at once, and `if-feature` later, with liveness.

use super::Expander;
use super::scope::ScopeId;
use super::special::Form;
use crate::annotation::Condition;
use crate::error::{Diagnostic, Result};
use crate::ir::{Constant, Expr};
use crate::number;
use crate::syntax::Syntax;
use crate::unit::Role;

impl Expander<'_, '_> {
    /// (use-feature FEATURE ... (FEATURE VALUE) ...)
    pub(super) fn use_feature(&mut self, form: Form) -> Result<Expr> {
        let feature = |item: &Syntax| {
            let (name, value) = match item.as_list() {
                Some([name, value]) => (name, value.to_constant()),
                _ => (item, Constant::Boolean(true)),
            };
            name.as_name().map(|name| (name.to_owned(), value)).ok_or_else(|| form.special.malformed(item))
        };
        let features: Vec<_> = form.operands.iter().map(feature).collect::<Result<_>>()?;
        // The literals that follow are already read by this one.
        if features.iter().any(|(name, _)| name == "unicode") && !self.target.pinned.is_pinned("unicode") {
            self.target.model.unicode = true;
        }
        Ok(Expr::global(self.unit.add_global("use-feature", true, Role::FeatureUse(features)), form.span()))
    }

    /// (if-feature CONDITION THEN [ELSE])
    pub(super) fn if_feature(&mut self, form: Form, scope: ScopeId) -> Result<Expr> {
        let [written, ..] = form.operands else { return Err(form.malformed()) };
        let condition =
            Condition::parse(&written.to_constant()).map_err(|why| Diagnostic::at(written.span, why))?;
        let test = self.unit.add_global("if-feature", true, Role::FeatureTest(condition));
        self.branches(Expr::global(test, written.span), form, scope)
    }

    /// The forms of the first clause of `(cond-expand (REQUIREMENT FORM ...) ...)` that applies.
    pub(super) fn cond_expand<'f>(&self, form: Form<'f>) -> Result<&'f [Syntax]> {
        for clause in form.operands {
            let [requirement, forms @ ..] = form.list(clause)? else {
                return Err(form.special.malformed(clause));
            };
            if self.is_met(requirement)? {
                return Ok(forms);
            }
        }
        Ok(&[])
    }

    /// Whether the name is R7RS's for a kind of number that the library has and the options allow.
    fn has_numbers(&self, name: &str) -> bool {
        let pinned = self.target.pinned;
        let is_allowed = |feature| pinned.is_on(feature) || !pinned.is_pinned(feature);
        number::KINDS.iter().any(|&(feature, standard)| standard == name && is_allowed(feature))
            && self.library_defines("%nearest-flonum")
    }

    fn is_met(&self, requirement: &Syntax) -> Result<bool> {
        if let Some(name) = requirement.as_name() {
            return Ok(matches!(name, "else" | "ribbit")
                || self.modules.has_feature(name)
                || self.has_numbers(name)
                || self.srfi_file(name).is_some());
        }
        let each = |parts: &[Syntax]| parts.iter().map(|part| self.is_met(part)).collect::<Result<Vec<_>>>();
        let parts = requirement.as_list().and_then(<[_]>::split_first);
        match parts.and_then(|(operator, parts)| Some((operator.as_name()?, parts))) {
            Some(("and", parts)) => Ok(!each(parts)?.contains(&false)),
            Some(("or", parts)) => Ok(each(parts)?.contains(&true)),
            Some(("not", [part])) => Ok(!self.is_met(part)?),
            Some(("host", [host])) => Ok(host.as_name() == Some(&self.target.options.target)),
            Some(("board", [board])) => {
                Ok(self.target.options.target == "hack" && board.as_name() == Some(&self.target.options.board))
            }
            Some(("primitive", [name])) => Ok(name.as_name().is_some_and(|name| {
                // A host's `prim-io` library may write one of Ribbit's primitives in Scheme.
                self.target.has_primitive(name) || name.starts_with("##") && self.library_defines(name)
            })),
            Some(("library", [name])) => self.has_module(name),
            _ => Err(Diagnostic::at(requirement.span, "malformed requirement").help(
                "write a name, (host NAME), (board NAME), (primitive NAME), (library (NAME ...)), (and ...), (or ...) or (not ...)",
            )),
        }
    }
}
