//! `if`, and the forms that are derived from it.

use super::Expander;
use super::scope::ScopeId;
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::ir::{Constant, Expr, LocalId};
use crate::source::Span;
use crate::syntax::Syntax;

/// A clause of `case` with more data than this searches a list, which is smaller than so many tests.
const MOST_UNROLLED_DATA: usize = 4;

/// One step of a chain of tests.
struct Clause {
    test: Expr,
    /// The variable that keeps the test's value, if the result needs it.
    kept_in: Option<LocalId>,
    result: Expr,
    span: Span,
}

fn chain(clauses: Vec<Clause>, last: Expr) -> Expr {
    clauses.into_iter().rfold(last, |otherwise, Clause { test, kept_in, result, span }| match kept_in {
        None => Expr::conditional(test, result, otherwise, span),
        Some(value) => {
            let choice = Expr::conditional(Expr::local(value, span), result, otherwise, span);
            Expr::bind(vec![(value, test)], choice, span)
        }
    })
}

impl Expander<'_, '_> {
    /// (if TEST THEN [ELSE])
    pub(super) fn if_form(&mut self, form: Form, scope: ScopeId) -> Result<Expr> {
        let [test, ..] = form.operands else { return Err(form.malformed()) };
        let test = self.expression(test, scope)?;
        self.branches(test, form, scope)
    }

    /// The choice between the second and third operands of `form`.
    pub(super) fn branches(&mut self, test: Expr, form: Form, scope: ScopeId) -> Result<Expr> {
        let [_, then, otherwise @ ..] = form.operands else { return Err(form.malformed()) };
        if let [_, extra, ..] = otherwise {
            return Err(form.special.malformed(extra));
        }
        let span = form.span();
        Ok(Expr::conditional(
            test,
            self.expression(then, scope)?,
            self.sequence(otherwise, scope, span)?,
            span,
        ))
    }

    /// (when TEST EXPRESSION ...)
    pub(super) fn when_or_unless(&mut self, form: Form, scope: ScopeId) -> Result<Expr> {
        let [test, body @ ..] = form.operands else { return Err(form.malformed()) };
        let span = form.span();
        let (test, body) = (self.expression(test, scope)?, self.sequence(body, scope, span)?);
        Ok(match form.special {
            Special::When => Expr::conditional(test, body, Expr::unspecified(span), span),
            _ => Expr::conditional(test, Expr::unspecified(span), body, span),
        })
    }

    /// (and TEST ...), (or TEST ...)
    pub(super) fn and_or(&mut self, form: Form, scope: ScopeId) -> Result<Expr> {
        let (span, is_and) = (form.span(), form.special == Special::And);
        self.budget.deepen(form.operands.len(), span)?;
        let mut tests = self.expressions(form.operands, scope)?;
        let last = tests.pop().unwrap_or(Expr::boolean(is_and, span));
        if is_and {
            let and = |rest, test| Expr::conditional(test, rest, Expr::boolean(false, span), span);
            return Ok(tests.into_iter().rfold(last, and));
        }
        Ok(chain(tests.into_iter().map(|test| self.own_result(test)).collect(), last))
    }

    /// A clause whose result is its test's value.
    fn own_result(&mut self, test: Expr) -> Clause {
        let (value, span) = (self.unit.program.add_local("value"), test.span);
        Clause { test, kept_in: Some(value), result: Expr::local(value, span), span }
    }

    /// (cond (TEST EXPRESSION ...) | (TEST => RECEIVER) ... [(else EXPRESSION ...)])
    pub(super) fn cond(&mut self, form: Form, scope: ScopeId) -> Result<Expr> {
        let mut clauses = Vec::new();
        for (index, clause) in form.operands.iter().enumerate() {
            let span = clause.span;
            self.budget.deepen(1, span)?;
            let Some([test, body @ ..]) = clause.as_list() else {
                return Err(form.special.malformed(clause));
            };
            if self.scopes.is_keyword(test, scope, Special::Else) {
                check_else(form, &form.operands[index..], body)?;
                return Ok(chain(clauses, self.sequence(body, scope, span)?));
            }
            let test = self.expression(test, scope)?;
            clauses.push(if let Some(receiver) = self.receiver(form, body, scope)? {
                let clause = self.own_result(test);
                Clause { result: Expr::call(receiver, vec![clause.result], span), ..clause }
            } else if body.is_empty() {
                self.own_result(test)
            } else {
                Clause { test, kept_in: None, result: self.sequence(body, scope, span)?, span }
            });
        }
        Ok(chain(clauses, Expr::unspecified(form.span())))
    }

    /// The procedure of a clause that goes on with `=>`.
    fn receiver(&mut self, form: Form, body: &[Syntax], scope: ScopeId) -> Result<Option<Expr>> {
        match body {
            [arrow, rest @ ..] if self.scopes.is_keyword(arrow, scope, Special::Arrow) => match rest {
                [receiver] => self.expression(receiver, scope).map(Some),
                _ => Err(Diagnostic::at(
                    arrow.span,
                    format!("malformed `{}`: `=>` takes one expression", form.special.name()),
                )),
            },
            _ => Ok(None),
        }
    }

    /// (case KEY ((DATUM ...) EXPRESSION ...) ... [(else EXPRESSION ...)])
    pub(super) fn case(&mut self, form: Form, scope: ScopeId) -> Result<Expr> {
        let [key, written @ ..] = form.operands else { return Err(form.malformed()) };
        let key_value = self.expression(key, scope)?;
        let key = self.unit.program.add_local("key");
        let (mut clauses, mut last) = (Vec::new(), Expr::unspecified(form.span()));
        for (index, clause) in written.iter().enumerate() {
            let span = clause.span;
            self.budget.deepen(1, span)?;
            let Some([data, body @ ..]) = clause.as_list() else {
                return Err(form.special.malformed(clause));
            };
            let result = match self.receiver(form, body, scope)? {
                Some(receiver) => Expr::call(receiver, vec![Expr::local(key, span)], span),
                None => self.sequence(body, scope, span)?,
            };
            if self.scopes.is_keyword(data, scope, Special::Else) {
                check_else(form, &written[index..], body)?;
                last = result;
            } else {
                let data =
                    form.list(data)?.iter().map(|datum| datum.to_constant_for(&self.target.model)).collect();
                clauses.push(Clause { test: self.membership(key, data, span), kept_in: None, result, span });
            }
        }
        Ok(Expr::bind(vec![(key, key_value)], chain(clauses, last), form.span()))
    }

    /// Tests whether the key is one of the data.
    fn membership(&mut self, key: LocalId, data: Vec<Constant>, span: Span) -> Expr {
        let by_identity = |datum: &Constant| {
            !matches!(datum, Constant::Character(_) | Constant::Bignum(_) | Constant::Number(_))
        };
        let operands = |datum| vec![Expr::local(key, span), Expr::constant(datum, span)];
        let (search, most) =
            if data.iter().all(by_identity) { ("memq", MOST_UNROLLED_DATA) } else { ("memv", 1) };
        if data.len() > most && (data.len() > MOST_UNROLLED_DATA || self.library_defines(search)) {
            return self.library_call(search, operands(Constant::list(data, Constant::Nil)), span);
        }
        let tests = data.into_iter().map(|datum| match by_identity(&datum) {
            true => Expr::primitive_call("##eqv?", operands(datum), span),
            false => self.library_call("eqv?", operands(datum), span),
        });
        let or = |rest, test| Expr::conditional(test, Expr::boolean(true, span), rest, span);
        tests.rev().reduce(or).unwrap_or(Expr::boolean(false, span))
    }
}

/// `clauses` starts with the `else` clause, whose expressions are `body`.
fn check_else(form: Form, clauses: &[Syntax], body: &[Syntax]) -> Result<()> {
    match clauses {
        [otherwise, next, ..] => Err(Diagnostic::at(next.span, "a clause follows the `else` clause")
            .note(otherwise.span, "this must be the last")),
        [otherwise] if body.is_empty() => Err(form.special.malformed(otherwise)),
        _ => Ok(()),
    }
}
