//! Whole-program liveness: which definitions, primitives and features the program can reach.
//!
//! The three lead to each other. Code names globals and primitives, a primitive uses features of its host,
//! a feature keeps the library global of its name alive, and `if-feature` chooses code.

use rustc_hash::FxHashSet;

use super::names::Names;
use crate::annotation::{Condition, Features};
use crate::expand::Target;
use crate::ir::{Expr, ExprKind, GlobalId, Program};
use crate::optimize::{Effect, effect_of};
use crate::unit::{Role, Unit};

pub struct Liveness {
    /// For each top-level form.
    pub forms: Vec<bool>,
    /// For each global that is the test of an `if-feature`, its outcome if it was reached.
    pub outcomes: Vec<Option<bool>>,
    pub features: Features,
    /// The program's globals and the library's public names must be in their symbols.
    pub has_eval: bool,
    /// For each global, whether the host or `eval` uses it.
    pub is_root: Vec<bool>,
    /// The features that are pinned, or that `use-feature` turned on. Linked code no longer says so.
    declared: Features,
}

/// `earlier` is what was found before the program was linked, if it is.
pub fn find(unit: &Unit, names: &Names, target: &Target, earlier: Option<&Liveness>) -> Liveness {
    let mut definitions = vec![Vec::new(); unit.facts.len()];
    for (index, form) in unit.program.body.iter().enumerate() {
        if let ExprKind::Define(global, _) = form.kind {
            definitions[global.0].push(index);
        }
    }
    let mut assumed = earlier.map_or(target.pinned, |earlier| &earlier.declared).clone();
    loop {
        let mut search = Search {
            unit,
            names,
            target,
            definitions: &definitions,
            live: Liveness {
                forms: vec![false; unit.program.body.len()],
                outcomes: vec![None; unit.facts.len()],
                features: assumed.clone(),
                has_eval: false,
                is_root: vec![false; unit.facts.len()],
                declared: assumed.clone(),
            },
            earlier,
            integrated: FxHashSet::default(),
            work: Vec::new(),
            undecided: Vec::new(),
        };
        search.run();
        // A branch can turn on a feature that an earlier test found off. Then the search starts again, with it on.
        let mut has_changed = false;
        for (facts, outcome) in unit.facts.iter().zip(&search.live.outcomes) {
            if let (Role::FeatureTest(condition), Some(outcome)) = (&facts.role, outcome)
                && condition.holds(&search.live.features) != *outcome
            {
                has_changed |= assume(condition, &search.live.features, &mut assumed);
            }
        }
        if !has_changed {
            return search.live;
        }
    }
}

/// Turns on in `assumed` each feature of the condition that is on in `found`, and says whether any was new.
fn assume(condition: &Condition, found: &Features, assumed: &mut Features) -> bool {
    match condition {
        Condition::Feature(name) => found.is_on(name) && assumed.enable(name),
        Condition::Not(part) => assume(part, found, assumed),
        Condition::And(parts) | Condition::Or(parts) => {
            parts.iter().filter(|part| assume(part, found, assumed)).count() > 0
        }
    }
}

struct Search<'a> {
    unit: &'a Unit,
    names: &'a Names,
    target: &'a Target<'a>,
    /// For each global, the forms that define it.
    definitions: &'a [Vec<usize>],
    live: Liveness,
    earlier: Option<&'a Liveness>,
    /// The integrables that have been reached, by global and number of arguments.
    integrated: FxHashSet<(GlobalId, usize)>,
    work: Vec<&'a Expr>,
    undecided: Vec<Choice<'a>>,
}

/// An `if-feature` that has been reached.
struct Choice<'a> {
    test: GlobalId,
    condition: &'a Condition,
    then: &'a Expr,
    otherwise: &'a Expr,
}

impl<'a> Search<'a> {
    fn run(&mut self) {
        for (index, form) in self.unit.program.body.iter().enumerate() {
            if !self.can_drop(form) {
                self.reach_form(index);
            }
        }
        // What rests on a feature being off is put off until nothing else is left to do.
        loop {
            while let Some(expression) = self.work.pop() {
                self.visit(expression);
            }
            self.target.platform.host.propagate(&mut self.live.features);
            self.follow_features();
            if !self.work.is_empty()
                || self.decide(|choice, features| {
                    choice.condition.is_monotonic() && choice.condition.holds(features)
                })
            {
                continue;
            }
            if !self.decide(|_, _| true) && !self.target.platform.host.settle(&mut self.live.features) {
                return;
            }
        }
    }

    fn can_drop(&self, form: &Expr) -> bool {
        let ExprKind::Define(global, value) = &form.kind else { return false };
        self.unit.facts[global.0].is_built_in
            || matches!(value.kind, ExprKind::Lambda(_) | ExprKind::Constant(_))
            || (self.earlier.is_some() && effect_of(value, &self.unit.program) <= Effect::Reads)
    }

    /// Takes a branch of each choice that is `ready`, and says whether there was one.
    fn decide(&mut self, ready: impl Fn(&Choice, &Features) -> bool) -> bool {
        let features = &self.live.features;
        for choice in self.undecided.extract_if(.., |choice| ready(choice, features)) {
            let holds = choice.condition.holds(features);
            self.live.outcomes[choice.test.0] = Some(holds);
            self.work.push(if holds { choice.then } else { choice.otherwise });
        }
        !self.work.is_empty()
    }

    fn follow_features(&mut self) {
        let unit = self.unit;
        let named = self.live.features.values().keys().filter_map(|name| unit.library.get(name).copied());
        for global in named.filter(|&global| !self.names.is_own_primitive(global)).collect::<Vec<_>>() {
            self.reach_root(global);
        }
        // Ribbit's own libraries have no feature for it: their `eval` finds exported names through `symtbl`.
        let has_symbol_table = unit.program.exports.is_some()
            && unit
                .library
                .get("symtbl")
                .is_some_and(|table| self.definitions[table.0].iter().any(|&form| self.live.forms[form]));
        let has_eval = self
            .earlier
            .map_or(self.live.features.is_on("eval") || has_symbol_table, |earlier| earlier.has_eval);
        if has_eval && !self.live.has_eval {
            self.live.has_eval = true;
            for index in (0..unit.facts.len()).filter(|&index| unit.facts[index].is_public) {
                self.reach_root(self.names.target(GlobalId(index)));
            }
        }
    }

    fn reach_root(&mut self, global: GlobalId) {
        self.live.is_root[global.0] = true;
        self.reach_definitions(global);
    }

    fn reach_form(&mut self, index: usize) {
        if !std::mem::replace(&mut self.live.forms[index], true) {
            self.work.push(&self.unit.program.body[index]);
        }
    }

    fn reach_definitions(&mut self, global: GlobalId) {
        self.definitions[global.0].iter().for_each(|&form| self.reach_form(form));
    }

    fn reach_global(&mut self, global: GlobalId) {
        if let Some(primitive) = self.names.primitive(global) {
            self.live.features.enable(primitive);
        } else if let Role::FeatureUse(features) = &self.unit.facts[global.0].role {
            for (name, value) in features {
                self.live.features.set(name, value.clone());
                self.live.declared.set(name, value.clone());
            }
        } else {
            self.reach_definitions(self.names.target(global));
        }
    }

    fn visit(&mut self, expression: &'a Expr) {
        match &expression.kind {
            ExprKind::Global(global) | ExprKind::SetGlobal(global, _) => self.reach_global(*global),
            ExprKind::Constant(constant) => constant.for_each_number(&mut |number| {
                for feature in number.features() {
                    self.live.features.enable(feature);
                    self.live.declared.enable(feature);
                }
            }),
            ExprKind::Primitive(name) => _ = self.live.features.enable(name),
            ExprKind::Lambda(lambda) if lambda.rest.is_some() => self.reach_rest_parameter(),
            ExprKind::Letrec(procedures, _) if procedures.iter().any(|(_, lambda)| lambda.rest.is_some()) => {
                self.reach_rest_parameter();
            }
            ExprKind::If(test, then, otherwise) => {
                if let ExprKind::Global(test) = test.kind
                    && let Role::FeatureTest(condition) = &self.unit.facts[test.0].role
                {
                    return self.undecided.push(Choice { test, condition, then, otherwise });
                }
            }
            ExprKind::Call(operator, arguments) => {
                if let Some((global, lambda)) = self.names.integrable(self.unit, operator, arguments) {
                    self.work
                        .extend(self.integrated.insert((global, arguments.len())).then_some(&lambda.body));
                    return self.work.extend(arguments);
                }
            }
            _ => {}
        }
        expression.for_each_child(|child| self.work.push(child));
    }

    fn reach_rest_parameter(&mut self) {
        self.live.features.enable("rest-param");
        self.live.features.enable("arity-check");
    }
}

impl Liveness {
    pub fn drop_dead_forms(&self, program: &mut Program) {
        let mut is_live = self.forms.iter();
        program.body.retain(|_| is_live.next() == Some(&true));
    }
}
