//! Finds what each procedure takes from the frames around it, and which variables need a box.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::joins::{self, Use, children};
use rsc_front::ir::{Expr, ExprKind, Lambda, LambdaId, LocalId, Program};
use rsc_front::tree::free_variables;

pub struct Captures {
    uses: HashMap<LocalId, Use>,
    /// The variables that each procedure needs copies of.
    free: HashMap<LambdaId, Vec<LocalId>>,
    boxed: HashSet<LocalId>,
}

#[derive(Default)]
struct Walk<'a> {
    uses: HashMap<LocalId, Use>,
    /// The procedures that have a frame of their own, each with the outer variables that it mentions.
    procedures: Vec<(&'a Lambda, BTreeSet<LocalId>)>,
    named: HashMap<LocalId, usize>,
    groups: Vec<&'a [(LocalId, Lambda)]>,
}

impl Captures {
    pub fn of(program: &Program) -> Self {
        let mut walk = Walk { uses: joins::classify(&program.body), ..Walk::default() };
        program.body.iter().for_each(|expr| walk.expression(expr));
        let free = walk.captured();

        // A continuation holds a copy of the stack, which must not bring back an old value.
        let stack_is_copied = program.features.contains_key("%call/cc");
        let captured: HashSet<LocalId> = free.iter().flatten().copied().collect();
        let assigned = (0..program.locals.len()).map(LocalId).filter(|id| program.locals[id.0].assigned);
        let mut boxed: HashSet<_> = assigned.filter(|id| stack_is_copied || captured.contains(id)).collect();

        // Closures are made in order, so one that is captured before it is made needs a box too.
        for group in &walk.groups {
            let mut wanted: HashSet<LocalId> = HashSet::new();
            for (variable, _) in group.iter().filter(|binding| walk.uses[&binding.0] == Use::Escapes) {
                wanted.extend(&free[walk.named[variable]]);
                boxed.extend(wanted.get(variable));
            }
        }
        let lambdas =
            walk.procedures.iter().map(|procedure| procedure.0.id.expect("the analysis numbers each lambda"));
        let free = lambdas.zip(free.into_iter().map(Vec::from_iter)).collect();
        Captures { uses: walk.uses, free, boxed }
    }

    pub fn use_of(&self, variable: LocalId) -> Use {
        self.uses[&variable]
    }

    pub fn free(&self, lambda: &Lambda) -> &[LocalId] {
        lambda.id.and_then(|id| self.free.get(&id)).map_or(&[], Vec::as_slice)
    }

    pub fn is_boxed(&self, variable: LocalId) -> bool {
        self.boxed.contains(&variable)
    }
}

impl<'a> Walk<'a> {
    fn expression(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Lambda(lambda) => self.procedure(lambda),
            ExprKind::Letrec(bindings, body) => {
                self.groups.push(bindings);
                for (variable, lambda) in bindings {
                    if self.uses[variable] == Use::Join {
                        self.expression(&lambda.body);
                    } else {
                        self.named.insert(*variable, self.procedures.len());
                        self.procedure(lambda);
                    }
                }
                self.expression(body);
            }
            _ => children(expr).into_iter().for_each(|child| self.expression(child)),
        }
    }

    fn procedure(&mut self, lambda: &'a Lambda) {
        self.procedures.push((lambda, free_variables([lambda])));
        self.expression(&lambda.body);
    }

    /// Calling a lifted procedure takes its free variables, and a procedure with none is a constant.
    fn captured(&self) -> Vec<BTreeSet<LocalId>> {
        let mut free = vec![BTreeSet::new(); self.procedures.len()];
        loop {
            let mut changed = false;
            for (index, (_, mentioned)) in self.procedures.iter().enumerate() {
                let mut needed = BTreeSet::new();
                for variable in mentioned {
                    match self.named.get(variable).map(|&procedure| &free[procedure]) {
                        Some(its_own) if self.uses[variable] == Use::Lifted => needed.extend(its_own),
                        Some(its_own) if BTreeSet::is_empty(its_own) => {}
                        _ => needed.extend([variable]),
                    }
                }
                changed |= needed.len() != free[index].len();
                free[index] = needed;
            }
            if !changed {
                return free;
            }
        }
    }
}
