//! Local procedures that need no closure, for the hosts that make one each time a `letrec` runs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Optimizer;
use super::census::{Census, Variable};
use super::effects::size_within;
use crate::ir::{Expr, ExprKind, Global, GlobalId, Lambda, LocalId, Program};
use crate::tree::free_variables;

/// Larger procedures are left alone, so that nested ones do not take quadratic time.
const LARGEST: usize = 400;

/// Makes `(define (f a b) (let loop ((x b)) ... (loop y)))` its own loop: `(define (f a x) ... (f a y))`.
pub fn merge_with_their_procedures(optimizer: &Optimizer, program: &mut Program, census: &Census) {
    let mut body = std::mem::take(&mut program.body);
    for form in &mut body {
        if let ExprKind::Define(global, value) = &mut form.kind
            && let ExprKind::Lambda(lambda) = &mut value.kind
            && !program.globals[global.0].assigned
            && !optimizer.is_named_by_user(lambda)
            && lambda.variables().all(|parameter| !program.locals[parameter.0].assigned)
            && let Some(positions) = loop_positions(lambda, census)
        {
            merge(*global, lambda, &positions);
        }
    }
    program.body = body;
}

/// For a procedure that only starts a loop: which of its parameters start the loop's, and have no other use.
fn loop_positions(lambda: &Lambda, census: &Census) -> Option<Vec<usize>> {
    let ExprKind::Letrec(procedures, start) = &lambda.body.kind else { return None };
    let ([(name, inner)], ExprKind::Call(operator, arguments)) = (&procedures[..], &start.kind) else {
        return None;
    };
    let position = |argument: &Expr| {
        lambda
            .parameters
            .iter()
            .position(|&parameter| Variable::read_by(argument) == Some(Variable::Local(parameter)))
    };
    let positions: Vec<_> = arguments.iter().map(position).collect::<Option<_>>()?;
    let free = free_variables([inner]);
    let fits = Variable::read_by(operator) == Some(Variable::Local(*name))
        && census.uses(Variable::Local(*name)).only_calls(inner)
        && lambda.rest.or(inner.rest).is_none()
        && positions.is_sorted_by(|a, b| a < b)
        && positions.iter().all(|&position| !free.contains(&lambda.parameters[position]));
    fits.then_some(positions)
}

fn merge(global: GlobalId, lambda: &mut Lambda, positions: &[usize]) {
    let ExprKind::Letrec(mut procedures, _) = lambda.body.take().kind else { return };
    let (name, inner) = procedures.remove(0);
    positions
        .iter()
        .zip(inner.parameters)
        .for_each(|(&position, parameter)| lambda.parameters[position] = parameter);
    lambda.body = inner.body;
    lambda.body.rewrite(&mut |part| {
        let span = part.span;
        if let ExprKind::Call(operator, arguments) = &mut part.kind
            && Variable::read_by(operator) == Some(Variable::Local(name))
        {
            let mut all: Vec<_> =
                lambda.parameters.iter().map(|&parameter| Expr::local(parameter, span)).collect();
            positions
                .iter()
                .zip(arguments.drain(..))
                .for_each(|(&position, argument)| all[position] = argument);
            *part = Expr::call(Expr::global(global, span), all, span);
        }
    });
}

/// Makes a global of each local procedure that uses no variable from outside its `letrec`.
pub fn lift_closed(program: &mut Program, census: &Census) {
    for (mut form, &is_opaque) in std::mem::take(&mut program.body).into_iter().zip(&census.is_opaque) {
        let in_library =
            matches!(form.kind, ExprKind::Define(global, _) if program.globals[global.0].in_library);
        if !is_opaque {
            Lifter { program, in_library, globals: FxHashMap::default() }.visit(&mut form);
        }
        program.body.push(form);
    }
}

struct Lifter<'a> {
    program: &'a mut Program,
    in_library: bool,
    globals: FxHashMap<LocalId, GlobalId>,
}

impl Lifter<'_> {
    fn visit(&mut self, expression: &mut Expr) {
        let span = expression.span;
        match &mut expression.kind {
            ExprKind::Local(local) if self.globals.contains_key(local) => {
                *expression = Expr::global(self.globals[local], span)
            }
            ExprKind::Letrec(procedures, body) if self.are_closed(procedures) => {
                for (local, _) in procedures.iter() {
                    self.globals.insert(*local, GlobalId(self.program.globals.len()));
                    let name = format!("%local/{}", self.program.locals[local.0].name);
                    self.program.globals.push(Global {
                        name,
                        in_library: self.in_library,
                        assigned: false,
                        in_symbol: false,
                    });
                }
                for (local, mut lambda) in procedures.drain(..) {
                    self.visit(&mut lambda.body);
                    self.program.body.push(Expr::define(
                        self.globals[&local],
                        Expr::lambda(lambda, span),
                        span,
                    ));
                }
                *expression = body.take();
                self.visit(expression);
            }
            _ => expression.for_each_child_mut(|child| self.visit(child)),
        }
    }

    fn are_closed(&self, procedures: &[(LocalId, Lambda)]) -> bool {
        let names: FxHashSet<_> = procedures.iter().map(|(local, _)| local).collect();
        let lambdas = || procedures.iter().map(|(_, lambda)| lambda);
        lambdas().all(|lambda| size_within(&lambda.body, LARGEST).is_some())
            && free_variables(lambdas())
                .iter()
                .all(|local| names.contains(local) || self.globals.contains_key(local))
    }
}
