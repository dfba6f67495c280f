//! Refuses a literal of a kind of number that the library or the options leave out.

use super::liveness::Liveness;
use crate::error::{Diagnostic, Result};
use crate::ir::{Expr, ExprKind};
use crate::unit::Unit;

pub fn report(unit: &Unit, live: &Liveness) -> Result<()> {
    let has = |feature| live.features.is_on("bignum") && live.features.is_on(feature);
    let forms = unit.program.body.iter().zip(&live.forms).filter(|(_, is_live)| **is_live);
    let mut work: Vec<&Expr> = forms.map(|(form, _)| form).rev().collect();
    let mut mistakes = Vec::new();
    while let Some(expression) = work.pop() {
        if let ExprKind::If(test, then, otherwise) = &expression.kind
            && let ExprKind::Global(test) = test.kind
            && let Some(holds) = live.outcomes[test.0]
        {
            work.push(if holds { then } else { otherwise });
        } else if let ExprKind::Constant(constant) = &expression.kind {
            constant.for_each_number(&mut |number| {
                if !number.features().into_iter().all(has) {
                    mistakes.push(Diagnostic::at(expression.span, format!("only integers exist: {number}")));
                }
            });
        } else {
            let first = work.len();
            expression.for_each_child(|child| work.push(child));
            work[first..].reverse();
        }
    }
    Diagnostic::check(mistakes)
}
