//! Defining macros and running them, within the limits.

use std::rc::Rc;

use super::Expander;
use super::binding::variable_name;
use super::procedural::ProceduralMacro;
use super::rules::Rules;
use super::scope::{Binding, ScopeId};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::ir::Expr;
use crate::limits;
use crate::syntax::{Identifier, Syntax};

pub enum Macro {
    Rules(Rules),
    Procedural(ProceduralMacro),
}

/// What a form starts with, once that is no macro.
pub enum Head {
    Special(Special),
    Other,
}

impl Expander<'_, '_> {
    /// Rewrites a form until it does not start with a macro.
    pub(super) fn expand_macros(&mut self, syntax: &Syntax, scope: ScopeId) -> Result<(Syntax, Head)> {
        let mut syntax = syntax.clone();
        loop {
            let Some(keyword) = syntax.split_tail().0.first().and_then(Syntax::as_identifier) else {
                return Ok((syntax, Head::Other));
            };
            let transformer = match self.scopes.resolve(keyword, scope).binding {
                Some(Binding::Macro(transformer)) => transformer,
                Some(Binding::Special(special)) => return Ok((syntax, Head::Special(special))),
                _ => return Ok((syntax, Head::Other)),
            };
            let expansion = match &*transformer {
                Macro::Rules(rules) => rules.expand(&syntax, scope, &mut self.scopes)?,
                Macro::Procedural(procedural) => self.run_macro(procedural, &syntax, scope)?,
            };
            self.charge_for(&expansion, keyword, &syntax)?;
            syntax = expansion;
        }
    }

    /// Counts what a macro gave. Shared parts count each time, since every later stage will walk them so.
    fn charge_for(&mut self, expansion: &Syntax, keyword: &Identifier, form: &Syntax) -> Result<()> {
        let mut room = limits::EXPRESSIONS;
        let problem = if fits(expansion, &mut room, limits::EXPRESSION_NESTING) {
            self.budget.macro_work += limits::EXPRESSIONS - room + limits::MACRO_USE_COST;
            if self.budget.macro_work <= limits::MACRO_WORK {
                return Ok(());
            }
            "does not end"
        } else if room == 0 {
            "is too large"
        } else {
            "is nested too deep"
        };
        let message = format!("the expansion of `{}` {problem}", keyword.name);
        Err(self
            .budget
            .spend(Diagnostic::at(form.span, message).help("does the macro use itself without end?")))
    }

    /// (define-syntax KEYWORD TRANSFORMER)
    pub(super) fn macro_definition(&mut self, form: Form, scope: ScopeId) -> Result<(Identifier, Binding)> {
        if form.special != Special::DefineSyntax {
            return self.procedural_macro(form, scope);
        }
        let [keyword, transformer] = form.operands else { return Err(form.malformed()) };
        let keyword = keyword.as_identifier().ok_or_else(|| form.special.malformed(keyword))?;
        Ok((keyword.clone(), self.transformer(transformer, scope)?))
    }

    /// transformer = (syntax-rules ...) | (er-macro-transformer ...) | KEYWORD | a use of a macro that gives one
    fn transformer(&mut self, syntax: &Syntax, scope: ScopeId) -> Result<Binding> {
        let (syntax, head) = self.expand_macros(syntax, scope)?;
        if let Head::Special(Special::SyntaxRules) = head {
            let rules = Rules::parse(Form::new(Special::SyntaxRules, &syntax)?, scope, &self.scopes)?;
            return Ok(Binding::Macro(Rc::new(Macro::Rules(rules))));
        }
        if let Head::Special(special @ Special::ErMacroTransformer) = head {
            return self.renaming_macro(Form::new(special, &syntax)?, scope);
        }
        match syntax.as_identifier().and_then(|keyword| self.scopes.resolve(keyword, scope).binding) {
            Some(binding @ (Binding::Special(_) | Binding::Macro(_))) => Ok(binding),
            _ => Err(Diagnostic::at(
                syntax.span,
                "expected `(syntax-rules ...)` or `(er-macro-transformer ...)`",
            )),
        }
    }

    /// (let-syntax ((KEYWORD TRANSFORMER) ...) BODY ...), and `letrec-syntax`
    pub(super) fn let_syntax(&mut self, form: Form, outer: ScopeId) -> Result<Expr> {
        let [bindings, body @ ..] = form.operands else { return Err(form.malformed()) };
        let inner = self.scopes.add_inside(outer);
        for binding in form.list(bindings)? {
            let [keyword, transformer] = form.list(binding)? else {
                return Err(form.special.malformed(binding));
            };
            let transformer = self
                .transformer(transformer, if form.special == Special::LetSyntax { outer } else { inner })?;
            self.scopes.bind(inner, variable_name(keyword)?, transformer);
        }
        self.body(body, inner, form.span())
    }
}

/// Whether the syntax has no more data than `room`, which is lowered by their number, and is at most `depth` deep.
fn fits(syntax: &Syntax, room: &mut usize, depth: usize) -> bool {
    if *room == 0 || depth == 0 {
        return false;
    }
    *room -= 1;
    syntax.parts().all(|part| fits(part, room, depth - 1))
}

/// (syntax-error "message" DATUM ...)
pub fn syntax_error(form: Form) -> Diagnostic {
    match form.operands.split_first().and_then(|(message, data)| Some((message.as_text()?, data))) {
        Some((message, data)) => Diagnostic::at(
            form.span(),
            data.iter().fold(message, |message, datum| format!("{message} {datum}")),
        ),
        None => form.malformed(),
    }
}
