//! `er-macro-transformer`: a macro that is a procedure, and keeps its hygiene by renaming explicitly.
//!
//! The procedure sees each identifier as a symbol. One that has an alias is spelled with it.

use std::cell::Cell;
use std::rc::Rc;

use super::Expander;
use super::macros::Macro;
use super::procedural::{Kind, ProceduralMacro};
use super::scope::{Binding, ScopeId};
use super::special::Form;
use crate::error::{Diagnostic, Result};
use crate::ir::Constant;
use crate::syntax::Syntax;

pub struct Renaming {
    /// The expression of the procedure, and where it stands.
    code: Syntax,
    scope: ScopeId,
    /// How many helpers there were when it last got those that it needs.
    helpers_seen: Cell<usize>,
}

impl Expander<'_, '_> {
    /// (er-macro-transformer PROCEDURE)
    pub(super) fn renaming_macro(&mut self, form: Form, scope: ScopeId) -> Result<Binding> {
        let [code] = form.operands else { return Err(form.malformed()) };
        let procedure = self.evaluate_with_helpers(code, code.to_constant(), scope);
        let procedure =
            procedure.map_err(|why| Diagnostic::at(code.span, format!("cannot define the macro: {why}")))?;
        let renaming = Renaming { code: code.clone(), scope, helpers_seen: Cell::new(self.helpers.count()) };
        let kind = Kind::Renaming(renaming);
        Ok(Binding::Macro(Rc::new(Macro::Procedural(ProceduralMacro { procedure, kind, span: form.span() }))))
    }

    /// A helper may be defined after the macro, as at the prompt.
    pub(super) fn catch_up_on_helpers(&mut self, renaming: &Renaming) {
        if renaming.helpers_seen.replace(self.helpers.count()) != self.helpers.count() {
            self.give_helpers(&renaming.code, renaming.scope);
        }
    }

    /// `rename` asks with an identifier, and `compare` with a list of two.
    pub(super) fn answer(&mut self, renaming: &Renaming, question: &Syntax, scope: ScopeId) -> Constant {
        if let Some(identifier) = question.as_identifier() {
            let renamed = self.scopes.rename(identifier, renaming.scope);
            return self.compile_time.symbol_for_alias(&renamed);
        }
        let identifiers: Vec<_> = question.parts().filter_map(Syntax::as_identifier).collect();
        Constant::Boolean(
            matches!(identifiers[..], [a, b] if self.scopes.mean_the_same((a, scope), (b, scope))),
        )
    }
}
