//! Sorts local procedures by how they are used, so that most need no closure.

use std::collections::{HashMap, HashSet};

use rsc_front::ir::{Expr, ExprKind, Lambda, LocalId};

/// How a variable of a `letrec` is compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    /// Every use is a call in tail position, so it is a label in the enclosing frame. Loops are these.
    Join,
    /// Every use is a call, so its free variables can be passed as extra arguments.
    Lifted,
    /// It is used as a value.
    Escapes,
}

/// The expressions directly inside one, the bodies of its lambdas included.
pub fn children(expr: &Expr) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::SetLocal(_, value) | ExprKind::SetGlobal(_, value) | ExprKind::Define(_, value) => {
            vec![value]
        }
        ExprKind::If(test, then, otherwise) => vec![test, then, otherwise],
        ExprKind::Lambda(lambda) => vec![&lambda.body],
        ExprKind::Let(bindings, body) => bindings.iter().map(|binding| &binding.1).chain([&**body]).collect(),
        ExprKind::Letrec(bindings, body) => {
            bindings.iter().map(|binding| &binding.1.body).chain([&**body]).collect()
        }
        ExprKind::Sequence(items) => items.iter().collect(),
        ExprKind::Call(operator, arguments) => [&**operator].into_iter().chain(arguments).collect(),
        _ => Vec::new(),
    }
}

#[derive(Default)]
struct Survey {
    /// The count of arguments that makes a plain call, for each `letrec` variable.
    counts: HashMap<LocalId, Option<usize>>,
    calls: HashMap<LocalId, usize>,
    escaping: HashSet<LocalId>,
    uses: HashMap<LocalId, Use>,
}

pub fn classify(body: &[Expr]) -> HashMap<LocalId, Use> {
    let mut survey = Survey::default();
    for expr in body {
        survey.tail_calls(expr);
    }
    survey.uses
}

impl Survey {
    /// Visits an expression, and gives the `letrec` variable of each call that is in tail position in it.
    fn tail_calls(&mut self, expr: &Expr) -> Vec<LocalId> {
        match &expr.kind {
            ExprKind::Local(variable) => {
                self.escaping.insert(*variable);
                Vec::new()
            }
            ExprKind::Call(operator, arguments)
                if let ExprKind::Local(variable) = operator.kind
                    && self.counts.get(&variable) == Some(&Some(arguments.len())) =>
            {
                *self.calls.entry(variable).or_default() += 1;
                self.visit(arguments);
                vec![variable]
            }
            ExprKind::If(test, then, otherwise) => {
                self.tail_calls(test);
                let mut calls = self.tail_calls(otherwise);
                calls.extend(self.tail_calls(then));
                calls
            }
            ExprKind::Let(..) | ExprKind::Sequence(_) => {
                children(expr).into_iter().map(|child| self.tail_calls(child)).last().unwrap_or_default()
            }
            ExprKind::Letrec(bindings, body) => self.letrec(bindings, body),
            _ => {
                self.visit(children(expr));
                Vec::new()
            }
        }
    }

    fn visit<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        for expr in exprs {
            self.tail_calls(expr);
        }
    }

    fn letrec(&mut self, bindings: &[(LocalId, Lambda)], body: &Expr) -> Vec<LocalId> {
        for (variable, lambda) in bindings {
            self.counts.insert(*variable, lambda.rest.is_none().then_some(lambda.parameters.len()));
        }
        let from_body = self.tail_calls(body);
        let mut joins: HashMap<LocalId, Vec<LocalId>> =
            bindings.iter().map(|(variable, lambda)| (*variable, self.tail_calls(&lambda.body))).collect();
        for (variable, lambda) in bindings {
            let escapes = self.escaping.contains(variable) || lambda.rest.is_some();
            self.uses.insert(*variable, if escapes { Use::Escapes } else { Use::Lifted });
        }
        joins.retain(|variable, _| self.uses[variable] == Use::Lifted);

        // A call counts as being in tail position only if the procedure that it is in is a join too.
        loop {
            let in_tail: Vec<LocalId> = from_body.iter().chain(joins.values().flatten()).copied().collect();
            let mut counts: HashMap<LocalId, usize> = HashMap::new();
            in_tail.iter().for_each(|&variable| *counts.entry(variable).or_default() += 1);
            let before = joins.len();
            joins.retain(|variable, _| counts.get(variable) == self.calls.get(variable));
            if joins.len() == before {
                self.uses.extend(joins.keys().map(|&variable| (variable, Use::Join)));
                return in_tail;
            }
        }
    }
}
