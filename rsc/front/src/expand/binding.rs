//! The forms that bind variables: `lambda`, `let` and its kin, and `do`.

use super::Expander;
use super::letrec::Step;
use super::scope::{Binding, ScopeId};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::ir::{Constant, Expr, ExprKind, Lambda, LocalId};
use crate::source::Span;
use crate::syntax::{Identifier, Syntax};

/// `(VARIABLE EXPRESSION)`, or in a `do` also `(VARIABLE EXPRESSION STEP)`.
struct Initializer<'a> {
    variable: &'a Syntax,
    value: &'a Syntax,
    step: Option<&'a Syntax>,
}

fn initializers<'a>(form: Form<'a>, list: &'a Syntax) -> Result<Vec<Initializer<'a>>> {
    let parse = |binding: &'a Syntax| match binding.as_list() {
        Some([variable, value]) => Ok(Initializer { variable, value, step: None }),
        Some([variable, value, step]) if form.special == Special::Do => {
            Ok(Initializer { variable, value, step: Some(step) })
        }
        _ => Err(form.special.malformed(binding)),
    };
    form.list(list)?.iter().map(parse).collect()
}

pub fn variable_name(syntax: &Syntax) -> Result<&Identifier> {
    syntax.as_identifier().ok_or_else(|| Diagnostic::at(syntax.span, "expected the name of a variable"))
}

impl Expander<'_, '_> {
    /// Binds a new variable, which must not be in that scope already.
    pub(super) fn bind_local(&mut self, variable: &Syntax, scope: ScopeId) -> Result<LocalId> {
        let identifier = variable_name(variable)?;
        if self.scopes.own(scope, identifier).is_some() {
            return Err(Diagnostic::at(variable.span, format!("`{}` is bound twice", identifier.name)));
        }
        let local = self.unit.program.add_written_local(identifier, variable.span);
        self.scopes.bind(scope, identifier, Binding::Local(local));
        Ok(local)
    }

    fn bind_all(&mut self, initializers: &[Initializer], scope: ScopeId) -> Result<Vec<LocalId>> {
        initializers.iter().map(|initializer| self.bind_local(initializer.variable, scope)).collect()
    }

    fn initial_value(&mut self, initializer: &Initializer, scope: ScopeId) -> Result<Expr> {
        self.named_value(variable_name(initializer.variable)?, initializer.value, scope)
    }

    fn initial_values(&mut self, initializers: &[Initializer], scope: ScopeId) -> Result<Vec<Expr>> {
        initializers.iter().map(|initializer| self.initial_value(initializer, scope)).collect()
    }

    /// parameters = (VARIABLE ... (VARIABLE DEFAULT) ... [. REST]) | REST
    pub(super) fn lambda(
        &mut self,
        parameters: &Syntax,
        body: &[Syntax],
        outer: ScopeId,
        span: Span,
    ) -> Result<Lambda> {
        let scope = self.scopes.add_inside(outer);
        let (written, rest) = parameters.split_tail();
        let (required, optional) =
            written.split_at(written.iter().take_while(|each| each.as_list().is_none()).count());
        let parameters = required.iter().map(|each| self.bind_local(each, scope)).collect::<Result<_>>()?;
        if !optional.is_empty() {
            let list = self.unit.program.add_local("optional");
            let body = self.optional_parameters(list, (optional, rest), body, scope, span)?;
            return Ok(Lambda::new(None, parameters, Some(list), body));
        }
        let rest = rest.map(|rest| self.bind_local(rest, scope)).transpose()?;
        Ok(Lambda::new(None, parameters, rest, self.body(body, scope, span)?))
    }

    /// Ribbit's optional parameters, taken one by one from the list of further arguments.
    fn optional_parameters(
        &mut self,
        mut list: LocalId,
        (optional, rest): (&[Syntax], Option<&Syntax>),
        body: &[Syntax],
        scope: ScopeId,
        span: Span,
    ) -> Result<Expr> {
        let mut bindings = Vec::new();
        for parameter in optional {
            self.budget.deepen(1, parameter.span)?;
            let Some([variable, default]) = parameter.as_list() else {
                return Err(Diagnostic::at(
                    parameter.span,
                    "expected an optional parameter: (VARIABLE DEFAULT)",
                ));
            };
            let nil = || Expr::constant(Constant::Nil, span);
            let field_or = |field, default| {
                let is_empty = Expr::primitive_call("##eqv?", vec![Expr::local(list, span), nil()], span);
                Expr::conditional(
                    is_empty,
                    default,
                    Expr::primitive_call(field, vec![Expr::local(list, span)], span),
                    span,
                )
            };
            let (first, others) =
                (field_or("##field0", self.expression(default, scope)?), field_or("##field1", nil()));
            list = self.unit.program.add_local("optional");
            bindings.push(vec![(self.bind_local(variable, scope)?, first), (list, others)]);
        }
        if let Some(rest) = rest {
            bindings.push(vec![(self.bind_local(rest, scope)?, Expr::local(list, span))]);
        }
        let body = self.body(body, scope, span)?;
        Ok(bindings.into_iter().rfold(body, |body, bindings| Expr::bind(bindings, body, span)))
    }

    /// (let [NAME] ((VARIABLE EXPRESSION) ...) BODY ...)
    pub(super) fn let_form(&mut self, form: Form, outer: ScopeId) -> Result<Expr> {
        let (name, bindings, body) = match form.operands {
            [name, bindings, body @ ..] if name.as_identifier().is_some() => (Some(name), bindings, body),
            [bindings, body @ ..] => (None, bindings, body),
            [] => return Err(form.malformed()),
        };
        let initializers = initializers(form, bindings)?;
        let values = self.initial_values(&initializers, outer)?;
        let mut scope = self.scopes.add_inside(outer);
        let procedure = name.map(|name| self.bind_local(name, scope)).transpose()?;
        if procedure.is_some() {
            scope = self.scopes.add_inside(scope);
        }
        let variables = self.bind_all(&initializers, scope)?;
        let body = self.body(body, scope, form.span())?;
        Ok(match procedure {
            Some(procedure) => self.call_loop(procedure, variables, body, values, form.span()),
            None => Expr::bind(variables.into_iter().zip(values).collect(), body, form.span()),
        })
    }

    /// `(letrec ((procedure (lambda parameters body))) (procedure value ...))`
    fn call_loop(
        &mut self,
        procedure: LocalId,
        parameters: Vec<LocalId>,
        body: Expr,
        values: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let name = Some(self.unit.program.locals[procedure.0].name.clone());
        let lambda = Expr::lambda(Lambda::new(name, parameters, None, body), span);
        let start = Expr::call(Expr::local(procedure, span), values, span);
        self.recursive_bindings(vec![Step { variable: Some(procedure), value: lambda }], start, span)
    }

    /// (let* ((VARIABLE EXPRESSION) ...) BODY ...)
    pub(super) fn let_star(&mut self, form: Form, mut scope: ScopeId) -> Result<Expr> {
        let [bindings, body @ ..] = form.operands else { return Err(form.malformed()) };
        let mut bound = Vec::new();
        for initializer in initializers(form, bindings)? {
            self.budget.deepen(1, initializer.variable.span)?;
            let value = self.initial_value(&initializer, scope)?;
            scope = self.scopes.add_inside(scope);
            bound.push((self.bind_local(initializer.variable, scope)?, value));
        }
        let body = self.body(body, scope, form.span())?;
        Ok(bound.into_iter().rfold(body, |body, binding| Expr::bind(vec![binding], body, form.span())))
    }

    /// (letrec ((VARIABLE EXPRESSION) ...) BODY ...), and `letrec*`
    pub(super) fn letrec(&mut self, form: Form, outer: ScopeId) -> Result<Expr> {
        let [bindings, body @ ..] = form.operands else { return Err(form.malformed()) };
        let initializers = initializers(form, bindings)?;
        self.budget.deepen(initializers.len(), form.span())?;
        let scope = self.scopes.add_inside(outer);
        let variables = self.bind_all(&initializers, scope)?;
        let values = self.initial_values(&initializers, scope)?;
        let body = self.body(body, scope, form.span())?;
        let steps = variables
            .into_iter()
            .zip(values)
            .map(|(variable, value)| Step { variable: Some(variable), value });
        let steps = match form.special {
            Special::Letrec => self.assigned_twice(steps.collect()),
            _ => steps.collect(),
        };
        Ok(self.recursive_bindings(steps, body, form.span()))
    }

    /// `letrec` assigns each variable as soon as its value is known, and once more when all are known.
    /// That second time, which `letrec*` lacks, shows when a continuation comes back into a value.
    fn assigned_twice(&mut self, written: Vec<Step>) -> Vec<Step> {
        let (mut steps, mut assignments) = (Vec::new(), Vec::new());
        for step in written {
            let span = step.value.span;
            match (step.variable, &step.value.kind) {
                (None, _) | (_, ExprKind::Lambda(_) | ExprKind::Constant(_)) => steps.push(step),
                (Some(variable), _) => {
                    let temporary = self.unit.program.add_local("value");
                    let value = || Expr::local(temporary, span);
                    steps.push(Step { variable: Some(temporary), value: step.value });
                    steps.push(Step {
                        variable: None,
                        value: ExprKind::SetLocal(variable, Box::new(value())).at(span),
                    });
                    assignments.push(Step { variable: Some(variable), value: value() });
                }
            }
        }
        steps.into_iter().chain(assignments).collect()
    }

    /// (do ((VARIABLE START [STEP]) ...) (TEST RESULT ...) COMMAND ...)
    pub(super) fn do_loop(&mut self, form: Form, outer: ScopeId) -> Result<Expr> {
        let [bindings, exit, commands @ ..] = form.operands else { return Err(form.malformed()) };
        let [test, results @ ..] = form.list(exit)? else { return Err(form.special.malformed(exit)) };
        let span = form.span();
        self.budget.deepen(2, span)?;
        let initializers = initializers(form, bindings)?;
        let values = self.initial_values(&initializers, outer)?;
        let scope = self.scopes.add_inside(outer);
        let variables = self.bind_all(&initializers, scope)?;

        let steps =
            initializers.iter().map(|each| self.expression(each.step.unwrap_or(each.variable), scope));
        let steps = steps.collect::<Result<_>>()?;
        let (test, result) = (self.expression(test, scope)?, self.sequence(results, scope, exit.span)?);
        let procedure = self.unit.program.add_local("do");
        let mut iteration = self.expressions(commands, scope)?;
        iteration.push(Expr::call(Expr::local(procedure, span), steps, span));
        let body = Expr::conditional(test, result, Expr::sequence(iteration, span), span);
        Ok(self.call_loop(procedure, variables, body, values, span))
    }
}
