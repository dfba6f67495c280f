//! Drops parameters from the procedures whose every call is known.
//!
//! A parameter is needless if it is only handed on to other needless ones, or if every call gives the same constant.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Optimizer;
use super::census::{Census, Variable};
use super::effects::{Effect, effect_of, is_atom, is_same_atom};
use crate::ir::{Constant, Expr, ExprKind, Lambda, LocalId, Program};

/// What the calls give for one parameter, apart from that parameter itself.
enum Given {
    Always(Expr),
    Various,
}

struct Survey<'a> {
    program: &'a Program,
    /// The parameters of each procedure whose calls are all known.
    procedures: FxHashMap<Variable, Vec<LocalId>>,
    given: FxHashMap<LocalId, Given>,
    /// For each parameter, the variables that are handed on to it.
    sources: FxHashMap<LocalId, Vec<LocalId>>,
    is_needed: Vec<bool>,
}

/// Says whether it changed anything.
pub fn drop_needless(optimizer: &Optimizer, program: &mut Program, census: &Census) -> bool {
    let mut body = std::mem::take(&mut program.body);
    let is_needed = program.locals.iter().map(|local| local.assigned).collect();
    let mut survey = Survey {
        program,
        procedures: FxHashMap::default(),
        given: FxHashMap::default(),
        sources: FxHashMap::default(),
        is_needed,
    };
    let mut has_changed = false;
    for_each_procedure(&mut body, &mut |variable, lambda| {
        let uses = census.uses(variable);
        let is_assigned =
            matches!(variable, Variable::Global(global) if survey.program.globals[global.0].assigned);
        if uses.only_calls(lambda) && !is_assigned && !optimizer.is_named_by_user(lambda) {
            if let Some(rest) = lambda.rest.take_if(|_| uses.most_arguments == lambda.parameters.len()) {
                let nil = Expr::constant(Constant::Nil, lambda.body.span);
                bind_in(lambda, rest, nil);
                has_changed = true;
            }
            survey.procedures.insert(variable, lambda.parameters.clone());
        }
    });
    body.iter().for_each(|form| survey.visit(form));
    survey.spread_needs();

    let parameters = survey.procedures.values().flatten().copied();
    let needless: FxHashSet<_> = parameters
        .filter(|&parameter| !survey.is_needed[parameter.0] || survey.constant(parameter).is_some())
        .collect();
    if !needless.is_empty() {
        survey.remove(&needless, &mut body);
    }
    program.body = body;
    has_changed || !needless.is_empty()
}

fn for_each_procedure(body: &mut [Expr], visit: &mut impl FnMut(Variable, &mut Lambda)) {
    for form in body {
        form.rewrite(&mut |part| match &mut part.kind {
            ExprKind::Define(global, value) => {
                if let ExprKind::Lambda(lambda) = &mut value.kind {
                    visit(Variable::Global(*global), lambda);
                }
            }
            ExprKind::Letrec(procedures, _) => {
                procedures.iter_mut().for_each(|(local, lambda)| visit(Variable::Local(*local), lambda))
            }
            _ => {}
        });
    }
}

fn bind_in(lambda: &mut Lambda, parameter: LocalId, value: Expr) {
    let span = lambda.body.span;
    lambda.body = Expr::bind(vec![(parameter, value)], lambda.body.take(), span);
}

impl Survey<'_> {
    fn visit(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Local(local) => self.is_needed[local.0] = true,
            ExprKind::Call(operator, arguments) => {
                if let Some(parameters) =
                    Variable::read_by(operator).and_then(|variable| self.procedures.get(&variable)).cloned()
                {
                    arguments[parameters.len()..].iter().for_each(|further| self.visit(further));
                    return parameters
                        .into_iter()
                        .zip(arguments)
                        .for_each(|(parameter, argument)| self.argument(parameter, argument));
                }
            }
            _ => {}
        }
        expression.for_each_child(|child| self.visit(child));
    }

    fn argument(&mut self, parameter: LocalId, argument: &Expr) {
        let given = match (&argument.kind, self.given.get(&parameter)) {
            (ExprKind::Local(local), _) if *local == parameter => return,
            (ExprKind::Local(local), _) => {
                self.sources.entry(parameter).or_default().push(*local);
                Given::Various
            }
            (_, Some(Given::Always(earlier))) if is_same_atom(earlier, argument) => return,
            (_, None) if is_atom(argument, self.program) => Given::Always(argument.clone()),
            _ => {
                self.is_needed[parameter.0] |= effect_of(argument, self.program) > Effect::Reads;
                self.visit(argument);
                Given::Various
            }
        };
        self.given.insert(parameter, given);
    }

    fn spread_needs(&mut self) {
        let mut needed: Vec<_> =
            self.sources.keys().copied().filter(|parameter| self.is_needed[parameter.0]).collect();
        while let Some(parameter) = needed.pop() {
            for source in self.sources.remove(&parameter).unwrap_or_default() {
                self.is_needed[source.0] = true;
                needed.push(source);
            }
        }
    }

    fn constant(&self, parameter: LocalId) -> Option<&Expr> {
        match self.given.get(&parameter) {
            Some(Given::Always(value)) if !self.program.locals[parameter.0].assigned => Some(value),
            _ => None,
        }
    }

    fn remove(&self, needless: &FxHashSet<LocalId>, body: &mut [Expr]) {
        for_each_procedure(body, &mut |_, lambda| {
            for parameter in
                lambda.parameters.extract_if(.., |parameter| needless.contains(parameter)).collect::<Vec<_>>()
            {
                if let Some(value) = self.constant(parameter) {
                    bind_in(lambda, parameter, value.clone());
                }
            }
        });
        for form in body {
            form.rewrite(&mut |part| {
                if let ExprKind::Call(operator, arguments) = &mut part.kind
                    && let Some(parameters) =
                        Variable::read_by(operator).and_then(|variable| self.procedures.get(&variable))
                {
                    let mut parameters = parameters.iter();
                    arguments
                        .retain(|_| parameters.next().is_none_or(|parameter| !needless.contains(parameter)));
                }
            });
        }
    }
}
