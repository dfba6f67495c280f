//! Expressions: variables, constants and calls, and the way to each special form.

use super::Expander;
use super::macros::Head;
use super::scope::{Binding, ScopeId};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::ir::{Expr, ExprKind};
use crate::source::Span;
use crate::syntax::{Datum, Identifier, Syntax};

impl Expander<'_, '_> {
    pub(super) fn expression(&mut self, syntax: &Syntax, scope: ScopeId) -> Result<Expr> {
        self.nested(syntax.span, |this| {
            let (syntax, head) = this.expand_macros(syntax, scope)?;
            match (&syntax.datum, head) {
                (_, Head::Special(special)) => this.special_form(Form::new(special, &syntax)?, scope),
                (Datum::Symbol(identifier), _) => this.variable(identifier, scope, syntax.span),
                (Datum::List(items), _) => this.call(items, scope, syntax.span),
                (Datum::Dotted(..), _) => Err(Diagnostic::at(syntax.span, "a call cannot have a `.`")),
                (Datum::Labeled(_, inner), _) if inner.as_list().is_some() => this.expression(inner, scope),
                _ => this.quotation(&syntax),
            }
        })
    }

    /// Runs `expand` one level deeper, and comes back up from however deep it went.
    pub(super) fn nested<T>(&mut self, span: Span, expand: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depth = self.budget.depth;
        let result = self.budget.deepen(1, span).and_then(|()| expand(self));
        self.budget.depth = depth;
        result
    }

    pub(super) fn expressions(&mut self, forms: &[Syntax], scope: ScopeId) -> Result<Vec<Expr>> {
        forms.iter().map(|form| self.expression(form, scope)).collect()
    }

    /// Expressions that run in order. With none, the unspecified value.
    pub(super) fn sequence(&mut self, forms: &[Syntax], scope: ScopeId, span: Span) -> Result<Expr> {
        Ok(Expr::sequence(self.expressions(forms, scope)?, span))
    }

    fn variable(&mut self, identifier: &Identifier, scope: ScopeId, span: Span) -> Result<Expr> {
        let meaning = self.scopes.resolve(identifier, scope);
        match meaning.binding {
            Some(Binding::Local(local)) => Ok(Expr::local(local, span)),
            Some(Binding::Global(_)) | None => {
                let global = self.global_for(&meaning);
                Ok(Expr::global(self.raw_operation(global, span).unwrap_or(global), span))
            }
            Some(Binding::Special(_) | Binding::Macro(_)) => {
                Err(Diagnostic::at(span, format!("`{}` is a keyword, not a variable", identifier.name)))
            }
        }
    }

    fn call(&mut self, items: &[Syntax], scope: ScopeId, span: Span) -> Result<Expr> {
        let Some((operator, operands)) = items.split_first() else {
            return Err(
                Diagnostic::at(span, "`()` is not an expression").help("the empty list is written '()")
            );
        };
        Ok(Expr::call(self.expression(operator, scope)?, self.expressions(operands, scope)?, span))
    }

    /// (set! VARIABLE EXPRESSION)
    fn assignment(&mut self, form: Form, scope: ScopeId) -> Result<Expr> {
        let [target, value] = form.operands else { return Err(form.malformed()) };
        let identifier = target.as_identifier().ok_or_else(|| form.special.malformed(target))?;
        let variable = self.variable(identifier, scope, target.span)?;
        let value = Box::new(self.named_value(identifier, value, scope)?);
        Ok(match variable.kind {
            ExprKind::Local(local) => {
                self.unit.program.locals[local.0].assigned = true;
                ExprKind::SetLocal(local, value).at(form.span())
            }
            ExprKind::Global(global) => {
                self.unit.facts[global.0].is_set = true;
                ExprKind::SetGlobal(global, value).at(form.span())
            }
            _ => unreachable!("a variable is local or global"),
        })
    }

    /// The value of a variable. A procedure that is written there takes the variable's name.
    pub(super) fn named_value(&mut self, name: &Identifier, value: &Syntax, scope: ScopeId) -> Result<Expr> {
        let mut value = self.expression(value, scope)?;
        if let ExprKind::Lambda(lambda) = &mut value.kind {
            lambda.name.get_or_insert_with(|| name.name.to_string());
        }
        Ok(value)
    }

    fn special_form(&mut self, form: Form, scope: ScopeId) -> Result<Expr> {
        use Special::*;
        let span = form.span();
        let misplaced =
            |place: &str| Err(Diagnostic::at(span, format!("`{}` belongs {place}", form.special.name())));
        match (form.special, form.operands) {
            (Quote, [datum]) => self.quotation(datum),
            (Quasiquote, [template]) => self.quasiquotation(template, scope),
            (HostConstant, [datum]) => {
                Ok(ExprKind::HostConstant(datum.to_constant_for(&self.target.model)).at(span))
            }
            (Lambda, [parameters, body @ ..]) => {
                Ok(Expr::lambda(self.lambda(parameters, body, scope, span)?, span))
            }
            (Delay, [expression]) => self.delay(expression, scope, span),
            (Quote | Quasiquote | HostConstant | Lambda | Delay, _) => Err(form.malformed()),
            (Set, _) => self.assignment(form, scope),
            (If, _) => self.if_form(form, scope),
            (When | Unless, _) => self.when_or_unless(form, scope),
            (And | Or, _) => self.and_or(form, scope),
            (Cond, _) => self.cond(form, scope),
            (Case, _) => self.case(form, scope),
            (Let, _) => self.let_form(form, scope),
            (LetStar, _) => self.let_star(form, scope),
            (Letrec | LetrecStar, _) => self.letrec(form, scope),
            (Do, _) => self.do_loop(form, scope),
            (LetSyntax | LetrecSyntax, _) => self.let_syntax(form, scope),
            (UseFeature, _) => self.use_feature(form),
            (IfFeature, _) => self.if_feature(form, scope),
            (StandardVariables, _) => Ok(self.standard_variables(span)),
            (SrfiText, _) => self.srfi_text(form),
            (IncludeString, _) => self.include_string(form),
            (SyntaxError, _) => Err(super::macros::syntax_error(form)),
            (Begin | CondExpand | Include | IncludeFolded | RibbitInclude | IncludeOnce, _) => {
                let (forms, scope) = self.spliced_forms(form, scope)?.unwrap_or((Vec::new(), scope));
                self.sequence(&forms, scope, span)
            }
            (Unquote | UnquoteSplicing, _) => misplaced("inside a quasiquote"),
            (Else | Arrow, _) => misplaced("in a clause of `cond` or `case`"),
            (Ellipsis | Underscore, _) => misplaced("in a rule of `syntax-rules`"),
            (SyntaxRules | ErMacroTransformer, _) => misplaced("in a macro's definition"),
            (Define | DefineSyntax | DefineMacro | DefineExpander, _) => {
                misplaced("at the top level or in a body, not where a value is expected")
            }
            (Import | DefineLibrary | Export | DefineFeature | DefinePrimitive, _)
            | (CInclude | CSystemInclude | CLink | DefineC | DefineCConst | DefineCType, _)
            | (DefineIntegrable | DefineOverride | IncludeSpare | RawPrimitivesOnly | Environment, _) => {
                misplaced("at the top level")
            }
        }
    }

    /// (delay EXPRESSION)
    fn delay(&mut self, expression: &Syntax, scope: ScopeId, span: Span) -> Result<Expr> {
        let body = self.expression(expression, scope)?;
        let thunk = crate::ir::Lambda::new(None, Vec::new(), None, body);
        Ok(self.library_call("%make-promise", vec![Expr::lambda(thunk, span)], span))
    }
}
