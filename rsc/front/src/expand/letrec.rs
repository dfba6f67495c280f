//! Turns the recursive bindings of `letrec*` and of a body into plain ones.
//!
//! Procedures are bound together, just before the first step that can reach them. Other values are bound by `let`.
//! Only a variable that can be reached before its definition is made first, and then assigned and checked.

use rustc_hash::FxHashMap;

use super::Expander;
use crate::ir::{Expr, ExprKind, LocalId};
use crate::source::Span;
use crate::unit::{check_has_value, no_value_yet};

/// A definition, or an expression among definitions.
pub struct Step {
    pub variable: Option<LocalId>,
    pub value: Expr,
}

/// When each step is needed, by the indices of the steps.
struct Schedule {
    /// The step before which each one must be in scope: itself, unless it is a procedure that can wait.
    bound_before: Vec<usize>,
    is_procedure: Vec<bool>,
    /// Something that is bound before its definition has run refers to it.
    is_early: Vec<bool>,
}

impl Schedule {
    fn new(steps: &[Step], is_procedure: Vec<bool>, positions: &FxHashMap<LocalId, usize>) -> Self {
        let count = steps.len();
        let mut schedule =
            Self { bound_before: vec![count; count], is_procedure, is_early: vec![false; count] };
        for now in 0..count {
            if schedule.is_procedure[now] {
                continue;
            }
            schedule.bound_before[now] = now;
            let mut reached = vec![now];
            while let Some(step) = reached.pop() {
                steps[step].value.for_each_part(&mut |part| {
                    let (ExprKind::Local(local) | ExprKind::SetLocal(local, _)) = &part.kind else { return };
                    match positions.get(local) {
                        Some(&used) if used >= now => {
                            (schedule.is_early[used], schedule.is_procedure[used]) = (true, false)
                        }
                        Some(&used) if schedule.bound_before[used] == count => {
                            schedule.bound_before[used] = now;
                            reached.push(used);
                        }
                        _ => {}
                    }
                });
            }
        }
        schedule
    }
}

impl Expander<'_, '_> {
    /// Runs the steps in order and then `result`, with all their variables in scope throughout.
    pub(super) fn recursive_bindings(&mut self, mut steps: Vec<Step>, result: Expr, span: Span) -> Expr {
        let handler = self.unit.unbound_handler();
        let locals = &mut self.unit.program.locals;
        let positions: FxHashMap<_, _> =
            steps.iter().enumerate().filter_map(|(index, step)| Some((step.variable?, index))).collect();
        let is_procedure = |step: &Step| {
            matches!(step.value.kind, ExprKind::Lambda(_))
                && step.variable.is_some_and(|local| !locals[local.0].assigned)
        };
        let schedule = Schedule::new(&steps, steps.iter().map(is_procedure).collect(), &positions);

        if schedule.is_early.contains(&true) {
            for (index, step) in steps.iter_mut().enumerate() {
                // A procedure cannot run until its own definition has.
                let first_run = schedule.bound_before[index]
                    .max(index + usize::from(matches!(step.value.kind, ExprKind::Lambda(_))));
                step.value.rewrite(&mut |part| {
                    if let ExprKind::Local(local) = part.kind
                        && positions
                            .get(&local)
                            .is_some_and(|&defined| schedule.is_early[defined] && defined >= first_run)
                    {
                        check_has_value(part, &locals[local.0].name, handler);
                    }
                });
            }
        }

        let mut procedures = vec![Vec::new(); steps.len() + 1];
        let mut others = Vec::new();
        for (index, step) in steps.into_iter().enumerate() {
            match (step.variable, step.value.kind) {
                (Some(variable), ExprKind::Lambda(lambda)) if schedule.is_procedure[index] => {
                    procedures[schedule.bound_before[index]].push((variable, *lambda));
                }
                (variable, kind) => others.push((index, variable, kind.at(step.value.span))),
            }
        }

        // Built from the inside out, so `rest` holds the statements that follow, last first.
        let mut rest = vec![Expr::bind_procedures(procedures.pop().unwrap_or_default(), result, span)];
        let close = |rest: &mut Vec<Expr>| Expr::sequence(rest.drain(..).rev().collect(), span);
        let mut early = Vec::new();
        for (index, variable, value) in others.into_iter().rev() {
            let place = value.span;
            let statement = match variable {
                None => value,
                Some(variable) if schedule.is_early[index] => {
                    locals[variable.0].assigned = true;
                    early.push((variable, no_value_yet(handler, place)));
                    ExprKind::SetLocal(variable, Box::new(value)).at(place)
                }
                Some(variable) => Expr::bind(vec![(variable, value)], close(&mut rest), place),
            };
            rest.push(statement);
            if !procedures[index].is_empty() {
                let scope = close(&mut rest);
                rest.push(Expr::bind_procedures(std::mem::take(&mut procedures[index]), scope, span));
            }
        }
        Expr::bind(early, close(&mut rest), span)
    }
}
