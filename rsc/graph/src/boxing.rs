//! Flat closures copy their variables, so one that is shared and can change goes into a box: field 0 of a rib.

use std::collections::HashSet;

use super::tree::{self, bind, fixnum, local, make, primitive};
use rsc_front::ir::{Constant, Expr, ExprKind, LocalId, Program};

/// Boxes each captured variable that is assigned, and turns each `letrec` into a `let` of boxes.
pub fn box_captured_variables(program: &mut Program) {
    let mut boxed = HashSet::new();
    for form in &program.body {
        form.for_each_part(&mut |expr| {
            let captured = rsc_front::tree::free_variables(tree::lambdas(expr));
            boxed.extend(captured.into_iter().filter(|variable| program.locals[variable.0].assigned));
            if let ExprKind::Letrec(bindings, _) = &expr.kind {
                boxed.extend(bindings.iter().map(|(variable, _)| *variable));
            }
        });
    }
    for form in &mut program.body {
        form.rewrite(&mut |expr| use_boxes(expr, &boxed));
    }
}

fn use_boxes(expr: &mut Expr, boxed: &HashSet<LocalId>) {
    let new_box = |value| primitive("##rib", [value, fixnum(0), fixnum(0)]);
    let fill = |variable, value| primitive("##field0-set!", [local(variable), value]);
    match &mut expr.kind {
        ExprKind::Local(variable) if boxed.contains(variable) => {
            *expr = primitive("##field0", [local(*variable)])
        }
        ExprKind::SetLocal(variable, value) if boxed.contains(variable) => {
            let unspecified = make(ExprKind::Constant(Constant::Unspecified));
            expr.kind = ExprKind::Sequence(vec![fill(*variable, value.take()), unspecified]);
        }
        ExprKind::Let(bindings, _) => {
            for (_, value) in bindings.iter_mut().filter(|(variable, _)| boxed.contains(variable)) {
                *value = new_box(value.take());
            }
        }
        ExprKind::Lambda(lambda) => {
            let parameters = lambda.variables().filter(|variable| boxed.contains(variable));
            let mut steps: Vec<Expr> = parameters
                .map(|variable| make(ExprKind::SetLocal(variable, Box::new(new_box(local(variable))))))
                .collect();
            steps.push(lambda.body.take());
            lambda.body.kind = ExprKind::Sequence(steps);
        }
        ExprKind::Letrec(bindings, body) => {
            let boxes = bindings.iter().map(|(variable, _)| (*variable, new_box(fixnum(0)))).collect();
            let mut steps = Vec::new();
            for (variable, lambda) in bindings.drain(..) {
                let mut lambda = make(ExprKind::Lambda(Box::new(lambda)));
                use_boxes(&mut lambda, boxed);
                steps.push(fill(variable, lambda));
            }
            steps.push(body.take());
            *expr = bind(boxes, make(ExprKind::Sequence(steps)));
        }
        _ => {}
    }
}
