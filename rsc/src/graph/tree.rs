//! Walking and building expressions of the core language.

use std::collections::BTreeSet;

use crate::ir::{Constant, Expr, ExprKind, Lambda, Local, LocalId};
use crate::source::Span;

/// Calls `visit` on an expression and then on all those inside it.
pub fn walk<'a>(expr: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
    visit(expr);
    for child in children(expr) {
        walk(child, visit);
    }
}

/// Calls `change` on all the expressions inside an expression, and then on itself.
pub fn rewrite(expr: &mut Expr, change: &mut impl FnMut(&mut Expr)) {
    for child in children_mut(expr) {
        rewrite(child, change);
    }
    change(expr);
}

macro_rules! children {
    ($name:ident, $iter:ident $(, $mut:tt)?) => {
        pub fn $name(expr: &$($mut)? Expr) -> Vec<&$($mut)? Expr> {
            match &$($mut)? expr.kind {
                ExprKind::Constant(_)
                | ExprKind::HostConstant(_)
                | ExprKind::Local(_)
                | ExprKind::Global(_)
                | ExprKind::Primitive(_) => Vec::new(),
                ExprKind::SetLocal(_, value) | ExprKind::SetGlobal(_, value) | ExprKind::Define(_, value) => vec![value],
                ExprKind::If(test, yes, no) => vec![test, yes, no],
                ExprKind::Lambda(lambda) => vec![&$($mut)? lambda.body],
                ExprKind::Let(bindings, body) => {
                    bindings.$iter().map(|(_, value)| value).chain([&$($mut)? **body]).collect()
                }
                ExprKind::Letrec(bindings, body) => {
                    bindings.$iter().map(|(_, lambda)| &$($mut)? lambda.body).chain([&$($mut)? **body]).collect()
                }
                ExprKind::Sequence(items) => items.$iter().collect(),
                ExprKind::Call(operator, arguments) => [&$($mut)? **operator].into_iter().chain(arguments).collect(),
            }
        }
    };
}

children!(children, iter);
children!(children_mut, iter_mut, mut);

/// The lambdas that this very expression makes.
pub fn lambdas(expr: &Expr) -> Vec<&Lambda> {
    match &expr.kind {
        ExprKind::Lambda(lambda) => vec![lambda],
        ExprKind::Letrec(bindings, _) => bindings.iter().map(|(_, lambda)| lambda).collect(),
        _ => Vec::new(),
    }
}

/// The parameters in the order of their slots.
pub fn parameters(lambda: &Lambda) -> Vec<LocalId> {
    lambda.parameters.iter().copied().chain(lambda.rest).collect()
}

/// The local variables that a lambda uses and does not bind.
pub fn free_variables(lambda: &Lambda) -> Vec<LocalId> {
    let mut used = BTreeSet::new();
    let mut bound = BTreeSet::from_iter(parameters(lambda));
    walk(&lambda.body, &mut |expr| {
        bound.extend(lambdas(expr).into_iter().flat_map(parameters));
        match &expr.kind {
            ExprKind::Local(variable) | ExprKind::SetLocal(variable, _) => used.extend([*variable]),
            ExprKind::Let(bindings, _) => bound.extend(bindings.iter().map(|(variable, _)| *variable)),
            ExprKind::Letrec(bindings, _) => bound.extend(bindings.iter().map(|(variable, _)| *variable)),
            _ => {}
        }
    });
    used.difference(&bound).copied().collect()
}

pub fn new_local(locals: &mut Vec<Local>) -> LocalId {
    locals.push(Local { name: "temporary".into(), assigned: false });
    LocalId(locals.len() - 1)
}

/// An expression that was not written anywhere.
pub fn make(kind: ExprKind) -> Expr {
    Expr { kind, span: Span::default() }
}

/// Takes an expression out of its place, which must then be filled again.
pub fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, fixnum(0))
}

pub fn fixnum(value: i32) -> Expr {
    make(ExprKind::Constant(Constant::Fixnum(value)))
}

pub fn local(variable: LocalId) -> Expr {
    make(ExprKind::Local(variable))
}

pub fn call(operator: Expr, arguments: Vec<Expr>) -> Expr {
    make(ExprKind::Call(Box::new(operator), arguments))
}

pub fn primitive<const N: usize>(name: &str, arguments: [Expr; N]) -> Expr {
    call(make(ExprKind::Primitive(name.into())), arguments.into())
}

pub fn bind(bindings: Vec<(LocalId, Expr)>, body: Expr) -> Expr {
    if bindings.is_empty() { body } else { make(ExprKind::Let(bindings, Box::new(body))) }
}
