//! Bodies: definitions and expressions in any order, with the meaning of `letrec*`.

use super::Expander;
use super::binding::variable_name;
use super::letrec::Step;
use super::macros::Head;
use super::scope::{Binding, ScopeId};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::ir::{Expr, ExprKind, LocalId};
use crate::source::Span;
use crate::syntax::{Identifier, Syntax};

/// A definition whose value is still to be expanded.
pub struct Definition {
    pub name: Identifier,
    /// The parameters of `(define (name . parameters) ...)`. A curried definition has several, outermost last.
    parameters: Vec<Syntax>,
    body: Vec<Syntax>,
    pub span: Span,
}

impl Definition {
    /// (define VARIABLE EXPRESSION) | (define (HEAD . PARAMETERS) BODY ...)
    pub fn parse(form: Form) -> Result<Self> {
        let [head, body @ ..] = form.operands else { return Err(form.malformed()) };
        let (mut head, mut parameters) = (head, Vec::new());
        while let ([inner, required @ ..], rest) = head.split_tail() {
            parameters.push(match rest {
                Some(rest) => Syntax::dotted(required.to_vec(), rest.clone(), head.span),
                None => Syntax::list(required, head.span),
            });
            head = inner;
        }
        let name = variable_name(head)?.clone();
        if parameters.is_empty() && body.len() != 1 {
            return Err(form.malformed());
        }
        Ok(Self { name, parameters, body: body.to_vec(), span: form.span() })
    }

    /// The expression of `(define VARIABLE EXPRESSION)`.
    pub fn expression(&self) -> Option<&Syntax> {
        self.body.first().filter(|_| self.parameters.is_empty())
    }
}

enum Item {
    Expression(Syntax),
    Definition(LocalId, Definition),
    /// A second definition of a variable assigns it, as at the top level.
    Redefinition(LocalId, Definition),
}

impl Expander<'_, '_> {
    pub(super) fn defined_value(&mut self, definition: &Definition, scope: ScopeId) -> Result<Expr> {
        let Definition { name, parameters, body, span } = definition;
        let Some((outermost, inner)) = parameters.split_last() else {
            return self.named_value(name, &body[0], scope);
        };
        let mut body = body.clone();
        for parameters in inner {
            let lambda = [self.keyword(Special::Lambda, *span), parameters.clone()];
            body = vec![Syntax::list(lambda.into_iter().chain(body).collect::<Vec<_>>(), *span)];
        }
        let mut lambda = self.nested(*span, |this| this.lambda(outermost, &body, scope, *span))?;
        lambda.name = Some(name.name.to_string());
        Ok(Expr::lambda(lambda, *span))
    }

    /// The body of the form at `span`.
    pub(super) fn body(&mut self, forms: &[Syntax], outer: ScopeId, span: Span) -> Result<Expr> {
        let scope = self.scopes.add_inside(outer);
        let mut items = Vec::new();
        self.scan_body(forms, scope, &mut items)?;
        let last = match items.pop() {
            Some(Item::Expression(last)) => last,
            Some(Item::Definition(_, last) | Item::Redefinition(_, last)) => {
                return Err(Diagnostic::at(
                    last.span,
                    "a body must end with an expression, not a definition",
                ));
            }
            None => return Err(Diagnostic::at(span, "the body has no expression")),
        };
        let definitions = items.iter().filter(|item| matches!(item, Item::Definition(..))).count();
        self.budget.deepen(definitions, span)?;

        let mut steps = items.iter().map(|item| self.step(item, scope)).collect::<Result<Vec<_>>>()?;
        steps.push(Step { variable: None, value: self.expression(&last, scope)? });
        let statements = steps
            .split_off(steps.iter().rposition(|step| step.variable.is_some()).map_or(0, |last| last + 1));
        let result = Expr::sequence(statements.into_iter().map(|step| step.value).collect(), span);
        Ok(if steps.is_empty() { result } else { self.recursive_bindings(steps, result, span) })
    }

    fn step(&mut self, item: &Item, scope: ScopeId) -> Result<Step> {
        Ok(match item {
            Item::Expression(syntax) => Step { variable: None, value: self.expression(syntax, scope)? },
            Item::Definition(local, definition) => {
                Step { variable: Some(*local), value: self.defined_value(definition, scope)? }
            }
            Item::Redefinition(local, definition) => {
                self.unit.program.locals[local.0].assigned = true;
                let value = Box::new(self.defined_value(definition, scope)?);
                Step { variable: None, value: ExprKind::SetLocal(*local, value).at(definition.span) }
            }
        })
    }

    /// Finds every definition before any value is expanded, since each is in scope in all of them.
    fn scan_body(&mut self, forms: &[Syntax], scope: ScopeId, items: &mut Vec<Item>) -> Result<()> {
        for syntax in forms {
            let (syntax, head) = self.expand_macros(syntax, scope)?;
            let Head::Special(special) = head else {
                items.push(Item::Expression(syntax));
                continue;
            };
            let form = Form::new(special, &syntax)?;
            match special {
                Special::Define => items.push(self.declare_local(Definition::parse(form)?, scope)),
                Special::DefineSyntax | Special::DefineMacro | Special::DefineExpander => {
                    let (keyword, binding) = self.macro_definition(form, scope)?;
                    self.scopes.bind(scope, &keyword, binding);
                }
                _ => match self.spliced_forms(form, scope)? {
                    Some((forms, _)) => {
                        self.nested(form.span(), |this| this.scan_body(&forms, scope, items))?
                    }
                    None => items.push(Item::Expression(syntax)),
                },
            }
        }
        Ok(())
    }

    fn declare_local(&mut self, definition: Definition, scope: ScopeId) -> Item {
        if let Some(Binding::Local(local)) = self.scopes.own(scope, &definition.name) {
            return Item::Redefinition(*local, definition);
        }
        let local = self.unit.program.add_written_local(&definition.name, definition.span);
        self.scopes.bind(scope, &definition.name, Binding::Local(local));
        Item::Definition(local, definition)
    }

    /// The forms that stand in the place of a `begin`, a `cond-expand` or an include, and their scope.
    pub(super) fn spliced_forms(
        &mut self,
        form: Form,
        scope: ScopeId,
    ) -> Result<Option<(Vec<Syntax>, ScopeId)>> {
        Ok(Some(match form.special {
            Special::Begin => (form.operands.to_vec(), scope),
            Special::CondExpand => (self.cond_expand(form)?.to_vec(), scope),
            Special::Include | Special::IncludeFolded => (self.include(form)?, scope),
            Special::RibbitInclude | Special::IncludeOnce => self.ribbit_include(form, scope)?,
            _ => return Ok(None),
        }))
    }

    /// An identifier that means a special form wherever it is put.
    pub(super) fn keyword(&mut self, special: Special, span: Span) -> Syntax {
        let identifier = self.scopes.rename(&Identifier::new(special.name()), super::scope::SPECIAL_FORMS);
        Syntax { datum: crate::syntax::Datum::Symbol(identifier), span }
    }
}
