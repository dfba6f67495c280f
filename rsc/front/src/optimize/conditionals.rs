//! Simplifying `if`.
//!
//! In a test, `(or a b)` ends as `(if a #t b)`. Back ends send such constant arms straight to the outer branches,
//! so it takes no temporary, and no branch is copied.

use super::effects::{Effect, effect_of, is_atom, is_boolean, is_same_atom};
use super::simplify::{Context, Simplifier, then};
use crate::ir::{Constant, Expr, ExprKind};
use crate::source::Span;

fn truth(expression: &Expr) -> Option<bool> {
    if let ExprKind::Constant(Constant::Boolean(value)) = expression.kind { Some(value) } else { None }
}

/// The `x` of `(not x)`, `(eq? x #f)` or `(if x #f #t)`.
fn negated(test: &mut Expr) -> Option<Expr> {
    match &mut test.kind {
        ExprKind::If(inner, then, otherwise)
            if (truth(then), truth(otherwise)) == (Some(false), Some(true)) =>
        {
            Some(inner.take())
        }
        ExprKind::Call(operator, arguments) => match (&operator.kind, &mut arguments[..]) {
            (ExprKind::Primitive(name), [inner]) if &**name == "%not" => Some(inner.take()),
            (ExprKind::Primitive(name), [inner, other])
                if &**name == "##eqv?" && truth(other) == Some(false) =>
            {
                Some(inner.take())
            }
            _ => None,
        },
        _ => None,
    }
}

impl Simplifier<'_> {
    pub fn conditional(
        &mut self,
        test: Expr,
        mut yes: Expr,
        mut no: Expr,
        context: Context,
        span: Span,
    ) -> Expr {
        if let (ExprKind::Local(tested), ExprKind::Local(given)) = (&test.kind, &yes.kind)
            && tested == given
            && context == Context::Test
        {
            yes = Expr::boolean(true, yes.span);
        }
        let mut test = self.expression(test, Context::Test);
        let mut before = Vec::new();
        loop {
            if let Some(inner) = negated(&mut test) {
                (test, yes, no) = (inner, no, yes);
            } else if let ExprKind::Sequence(steps) = &mut test.kind
                && let Some(last) = steps.pop()
            {
                before.append(steps);
                test = last;
            } else {
                break;
            }
        }
        let choice = match &test.kind {
            ExprKind::Constant(Constant::Boolean(false)) => self.expression(no, context),
            ExprKind::Constant(_) => self.expression(yes, context),
            _ => {
                let (yes, no) = (self.expression(yes, context), self.expression(no, context));
                self.choice(test, yes, no, context, span)
            }
        };
        then(before, choice, context, span)
    }

    /// An `if` of parts that are simplified already.
    fn choice(&mut self, test: Expr, yes: Expr, no: Expr, context: Context, span: Span) -> Expr {
        match (truth(&yes), truth(&no)) {
            _ if is_atom(&yes, self.program) && is_same_atom(&yes, &no) => {
                let statement = (effect_of(&test, self.program) > Effect::Reads).then_some(test);
                then(statement.into_iter().collect(), yes, context, span)
            }
            (Some(true), Some(false)) if context == Context::Test || is_boolean(&test) => test,
            _ => Expr::conditional(test, yes, no, span),
        }
    }
}
