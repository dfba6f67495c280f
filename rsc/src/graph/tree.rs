//! The variables that a lambda captures, and shorthands for code that was not written anywhere.

use std::collections::BTreeSet;

use crate::ir::{Constant, Expr, ExprKind, Lambda, LocalId};
use crate::source::Span;

/// The lambdas that this very expression makes.
pub fn lambdas(expr: &Expr) -> Vec<&Lambda> {
    match &expr.kind {
        ExprKind::Lambda(lambda) => vec![lambda],
        ExprKind::Letrec(bindings, _) => bindings.iter().map(|(_, lambda)| lambda).collect(),
        _ => Vec::new(),
    }
}

/// The local variables that a lambda uses and does not bind.
pub fn free_variables(lambda: &Lambda) -> Vec<LocalId> {
    let mut used = BTreeSet::new();
    let mut bound: BTreeSet<LocalId> = lambda.variables().collect();
    lambda.body.for_each_part(&mut |expr| {
        bound.extend(lambdas(expr).into_iter().flat_map(Lambda::variables));
        match &expr.kind {
            ExprKind::Local(variable) | ExprKind::SetLocal(variable, _) => used.extend([*variable]),
            ExprKind::Let(bindings, _) => bound.extend(bindings.iter().map(|(variable, _)| *variable)),
            ExprKind::Letrec(bindings, _) => bound.extend(bindings.iter().map(|(variable, _)| *variable)),
            _ => {}
        }
    });
    used.difference(&bound).copied().collect()
}

pub fn make(kind: ExprKind) -> Expr {
    kind.at(Span::default())
}

pub fn fixnum(value: i32) -> Expr {
    make(ExprKind::Constant(Constant::Fixnum(value)))
}

pub fn local(variable: LocalId) -> Expr {
    make(ExprKind::Local(variable))
}

pub fn call(operator: Expr, arguments: Vec<Expr>) -> Expr {
    Expr::call(operator, arguments, Span::default())
}

pub fn primitive<const N: usize>(name: &str, arguments: [Expr; N]) -> Expr {
    Expr::primitive_call(name, arguments.into(), Span::default())
}

pub fn bind(bindings: Vec<(LocalId, Expr)>, body: Expr) -> Expr {
    Expr::bind(bindings, body, Span::default())
}
