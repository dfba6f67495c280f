//! Takes the check out of `car` and `cdr` of a variable that has been tested with `pair?`, or been through one of them.

use crate::ir::{Constant, Expr, ExprKind, Local, LocalId, Program};

/// How far into a test it looks for what the outcome proves.
const DEEPEST_TEST: usize = 6;

/// This comes last: afterwards, a check must not move past the raw reads that rely on it.
pub fn drop_pair_checks(program: &mut Program) {
    let mut walker =
        Walker { locals: &program.locals, is_pair: vec![false; program.locals.len()], learnt: Vec::new() };
    program.body.iter_mut().for_each(|form| walker.visit(form));
}

struct Walker<'a> {
    locals: &'a [Local],
    /// For each local, at the point that the walk has reached.
    is_pair: Vec<bool>,
    learnt: Vec<LocalId>,
}

/// The primitive and the variable of `(primitive variable)`.
fn call_on_variable(expression: &Expr) -> Option<(&str, LocalId)> {
    let ExprKind::Call(operator, arguments) = &expression.kind else { return None };
    match (&operator.kind, &arguments[..]) {
        (ExprKind::Primitive(name), [Expr { kind: ExprKind::Local(local), .. }]) => Some((name, *local)),
        _ => None,
    }
}

impl Walker<'_> {
    /// Walks in the order that the code runs.
    fn visit(&mut self, expression: &mut Expr) {
        if let Some((name @ ("%car" | "%cdr"), local)) = call_on_variable(expression) {
            if self.is_pair[local.0] {
                let (field, span) = (if name == "%car" { "##field0" } else { "##field1" }, expression.span);
                *expression = Expr::primitive_call(field, vec![Expr::local(local, span)], span);
            }
            return self.learn(local);
        }
        match &mut expression.kind {
            ExprKind::If(test, yes, no) => {
                self.visit(test);
                for (outcome, branch) in [(true, yes), (false, no)] {
                    self.apart(|this| {
                        this.learn_from(test, outcome, DEEPEST_TEST);
                        this.visit(branch);
                    });
                }
            }
            ExprKind::Lambda(lambda) => self.apart(|this| this.visit(&mut lambda.body)),
            ExprKind::Letrec(procedures, body) => {
                procedures.iter_mut().for_each(|(_, lambda)| self.apart(|this| this.visit(&mut lambda.body)));
                self.visit(body);
            }
            // The operator may run before the arguments or after them.
            ExprKind::Call(operator, arguments) => {
                self.apart(|this| this.visit(operator));
                arguments.iter_mut().for_each(|argument| self.visit(argument));
            }
            _ => expression.for_each_child_mut(|child| self.visit(child)),
        }
    }

    /// Walks code that may not run, and then forgets what it proves.
    fn apart(&mut self, walk: impl FnOnce(&mut Self)) {
        let before = self.learnt.len();
        walk(self);
        self.learnt.drain(before..).for_each(|local| self.is_pair[local.0] = false);
    }

    fn learn(&mut self, local: LocalId) {
        if !self.locals[local.0].assigned && !std::mem::replace(&mut self.is_pair[local.0], true) {
            self.learnt.push(local);
        }
    }

    fn learn_from(&mut self, test: &Expr, outcome: bool, depth: usize) {
        if let (Some(("%pair?", local)), true) = (call_on_variable(test), outcome) {
            self.learn(local);
        } else if let (ExprKind::If(first, yes, no), 1..) = (&test.kind, depth) {
            // An arm that always gives the other outcome was not taken.
            let is_ruled_out = |arm: &Expr| matches!(arm.kind, ExprKind::Constant(Constant::Boolean(value)) if value != outcome);
            for (first_outcome, taken, other) in [(true, yes, no), (false, no, yes)] {
                if is_ruled_out(other) {
                    self.learn_from(first, first_outcome, depth - 1);
                    self.learn_from(taken, outcome, depth - 1);
                }
            }
        }
    }
}
