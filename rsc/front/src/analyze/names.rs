//! Decides what each global really is: its own variable, another one, or a primitive of the host.

use std::rc::Rc;

use crate::expand::Target;
use crate::ir::{Constant, Expr, ExprKind, GlobalId, Lambda};
use crate::source::Span;
use crate::unit::{Role, Unit};

pub struct Names {
    /// For each global, the one that stands for it: most often itself.
    targets: Vec<GlobalId>,
    /// For each global, the primitive that it is.
    primitives: Vec<Option<Rc<str>>>,
}

pub fn resolve(unit: &mut Unit, target: &Target) -> Names {
    let count = unit.facts.len();
    let mut names = Names { targets: (0..count).map(GlobalId).collect(), primitives: vec![None; count] };
    names.adopt_primitives(unit, target);
    for (index, facts) in
        unit.facts.iter().enumerate().filter(|(_, facts)| !facts.is_defined && !facts.is_set)
    {
        names.targets[index] = facts.inherits.unwrap_or(GlobalId(index));
    }
    names.follow_aliases(unit);
    names.flatten();
    // A variable that is only ever assigned starts with the value that it inherits, if there is one.
    for index in 0..count {
        let inherits = unit.facts[index].inherits.map(|inherited| names.target(inherited));
        unit.facts[index].inherits =
            inherits.filter(|inherited| unit.facts[inherited.0].is_defined && inherited.0 != index);
    }
    for facts in unit.facts.iter_mut().filter(|facts| facts.is_set) {
        facts.integrables.clear();
    }
    names
}

/// The text of a program's own primitive expects lists inside strings, vectors and bignums, where the library may keep
/// arrays. So this stands for it. A name that starts with `%` is taken to know the library's ways.
fn exposing_arguments(name: &str, unit: &mut Unit, target: &Target) -> Option<Lambda> {
    let (host, span) = (&target.platform.host, Span::default());
    let expose = *unit.library.get("%as-ribs-throughout")?;
    let arity = host
        .primitive_arity(name)
        .filter(|&arity| arity > 0 && host.is_added(name) && !name.starts_with('%'))?;
    let parameters: Vec<_> = (0..arity).map(|_| unit.program.add_local("argument")).collect();
    let exposed = |&local| Expr::call(Expr::global(expose, span), vec![Expr::local(local, span)], span);
    let body = Expr::primitive_call(name, parameters.iter().map(exposed).collect(), span);
    Some(Lambda::new(Some(name.into()), parameters, None, body))
}

impl Names {
    pub fn target(&self, global: GlobalId) -> GlobalId {
        self.targets[global.0]
    }

    pub fn primitive(&self, global: GlobalId) -> Option<&Rc<str>> {
        self.primitives[self.target(global).0].as_ref()
    }

    /// Whether the global is the primitive of its own name.
    pub fn is_own_primitive(&self, global: GlobalId) -> bool {
        self.primitives[global.0].is_some()
    }

    /// The body that stands for a call, if its operator is a global that has one.
    pub fn integrable<'a>(
        &self,
        unit: &'a Unit,
        operator: &Expr,
        arguments: &[Expr],
    ) -> Option<(GlobalId, &'a Lambda)> {
        let ExprKind::Global(global) = operator.kind else { return None };
        let mut global = self.target(global);
        // `(expt x 2)` makes no new kind of number, so it must not bring in the code for any.
        if let [_, Expr { kind: ExprKind::Constant(Constant::Fixnum(0..)), .. }] = arguments
            && unit.library.get("expt") == Some(&global)
            && unit.facts[global.0].is_built_in
            && !unit.facts[global.0].is_set
        {
            global = unit.library.get("%natural-expt").copied().unwrap_or(global);
        }
        let lambda = unit.facts[global.0]
            .integrables
            .iter()
            .rfind(|lambda| lambda.parameters.len() == arguments.len())?;
        Some((global, lambda))
    }

    /// A primitive of the host takes the place of the library's definition, and of no definition.
    fn adopt_primitives(&mut self, unit: &mut Unit, target: &Target) {
        let mut definitions = Vec::new();
        let mut is_replaced = vec![false; unit.facts.len()];
        for (index, is_replaced) in is_replaced.iter_mut().enumerate() {
            let (global, facts) = (&unit.program.globals[index], &unit.facts[index]);
            let is_free =
                !facts.is_defined && facts.inherits.is_none() && matches!(facts.role, Role::Variable);
            let gives_way =
                !facts.keeps_definition && unit.library.get(&global.name) == Some(&GlobalId(index));
            if (is_free || gives_way) && target.has_primitive(&global.name) {
                let name: Rc<str> = global.name.as_str().into();
                let span = Span::default();
                let wrapper = exposing_arguments(&name, unit, target);
                let value = match &wrapper {
                    Some(wrapper) => Expr::lambda(wrapper.clone(), span),
                    None => ExprKind::Primitive(name.clone()).at(span),
                };
                definitions.push(Expr::define(GlobalId(index), value, span));
                let facts = &mut unit.facts[index];
                self.primitives[index] = (!facts.is_set && wrapper.is_none()).then_some(name);
                (facts.is_defined, facts.is_built_in, *is_replaced) = (true, true, true);
                facts.integrables = wrapper.into_iter().collect();
            }
        }
        unit.program
            .body
            .retain(|form| !matches!(form.kind, ExprKind::Define(global, _) if is_replaced[global.0]));
        unit.program.body.splice(..0, definitions);
    }

    /// After the library's `(define a b)`, `a` is `b`, with its integrables.
    fn follow_aliases(&mut self, unit: &Unit) {
        let mut definitions = vec![0_usize; unit.facts.len()];
        for form in &unit.program.body {
            if let ExprKind::Define(global, _) = form.kind {
                definitions[global.0] += 1;
            }
        }
        let is_fixed = |global: GlobalId| {
            let facts = &unit.facts[global.0];
            facts.is_built_in && !facts.is_set && definitions[global.0] == 1
        };
        for form in &unit.program.body {
            if let ExprKind::Define(alias, value) = &form.kind
                && let ExprKind::Global(original) = value.kind
                && is_fixed(*alias)
                && is_fixed(original)
                && unit.facts[alias.0].integrables.is_empty()
                && self.last_target(original) != *alias
            {
                self.targets[alias.0] = original;
            }
        }
    }

    fn last_target(&self, global: GlobalId) -> GlobalId {
        let chain = std::iter::successors(Some(global), |&global| {
            Some(self.target(global)).filter(|next| *next != global)
        });
        chain.take(self.targets.len()).last().unwrap_or(global)
    }

    fn flatten(&mut self) {
        self.targets = (0..self.targets.len()).map(|index| self.last_target(GlobalId(index))).collect();
    }

    /// Each library name that `eval` can see, and the global with its value.
    pub fn environment(&self, unit: &Unit) -> Vec<(String, GlobalId)> {
        let globals = unit.program.globals.iter().zip(&unit.facts).zip(&self.targets);
        let public =
            globals.filter(|((global, facts), _)| global.in_library && facts.is_public && facts.is_defined);
        public.map(|((global, _), target)| (global.name.clone(), *target)).collect()
    }

    /// Moves the program's globals into their symbols. So go the library's names that it uses: `eval` may redefine them.
    pub fn share_with_eval(&mut self, unit: &mut Unit) {
        unit.program.environment = self.environment(unit);
        for index in 0..self.targets.len() {
            let (global, facts) = (&mut unit.program.globals[index], &unit.facts[index]);
            if global.in_library || !facts.is_public || self.primitives[index].is_some() {
                continue;
            }
            let target = self.targets[index];
            let starts_in_symbol = unit.library.get(&global.name).is_some_and(|library| {
                !unit.imports && unit.facts[library.0].is_public && self.targets[library.0] == target
            });
            if starts_in_symbol || target.0 == index || !unit.facts[target.0].is_defined {
                (global.in_symbol, global.assigned, self.targets[index]) = (true, true, GlobalId(index));
                unit.facts[index].integrables.clear();
            }
        }
    }
}
