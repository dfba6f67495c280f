//! The lambdas in an expression, and shorthands for code that was not written anywhere.

use rsc_front::ir::{Constant, Expr, ExprKind, Lambda, LocalId};
use rsc_front::source::Span;

/// The lambdas that this very expression makes.
pub fn lambdas(expr: &Expr) -> Vec<&Lambda> {
    match &expr.kind {
        ExprKind::Lambda(lambda) => vec![lambda],
        ExprKind::Letrec(bindings, _) => bindings.iter().map(|(_, lambda)| lambda).collect(),
        _ => Vec::new(),
    }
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
