//! Simplifying `let`: a variable goes if it names an atom, is never used, or is used once at the right moment.

use super::census::Variable;
use super::effects::{Effect, effect_of, is_atom, is_boolean, own_effect, size_within};
use super::inlining::SHALLOW;
use super::simplify::{Context, Simplifier, then};
use crate::ir::{Expr, ExprKind, LocalId, Program};
use crate::source::Span;

/// How many expressions, and how deep, a value is moved at most.
const FURTHEST_MOVE: usize = 120;
const DEEPEST_MOVE: usize = 16;
/// A value of this size may be moved however deep it already is.
const SMALL_VALUE: usize = 48;

impl Simplifier<'_> {
    pub fn let_form(
        &mut self,
        bindings: Vec<(LocalId, Expr)>,
        body: Expr,
        context: Context,
        span: Span,
    ) -> Expr {
        let (mut procedures, mut values) = (Vec::new(), Vec::new());
        for (local, value) in bindings {
            let is_called =
                !self.program.locals[local.0].assigned && self.census.uses(Variable::Local(local)).calls > 0;
            match value.kind {
                ExprKind::Lambda(lambda) if is_called => procedures.push((local, *lambda)),
                kind => values.push((local, kind.at(value.span))),
            }
        }
        self.letrec(procedures, span, |this| {
            let values = values.into_iter().filter_map(|(local, value)| this.binding(local, value)).collect();
            let body = this.expression(body, context);
            this.bind(values, body, context, span)
        })
    }

    fn must_keep(&self, local: LocalId) -> bool {
        let is_the_users = |file| !self.optimizer.is_library_file[file as usize];
        self.optimizer.keeps_variables && self.program.locals[local.0].file.is_some_and(is_the_users)
    }

    /// The simplified binding, unless the variable is only another name for its value.
    fn binding(&mut self, local: LocalId, value: Expr) -> Option<(LocalId, Expr)> {
        if self.must_keep(local) {
            return Some((local, self.expression(value, Context::Value)));
        }
        let is_read = !self.census.uses(Variable::Local(local)).is_never_read();
        let value = self.expression(value, if is_read { Context::Value } else { Context::Effect });
        if self.program.locals[local.0].assigned || !is_atom(&value, self.program) {
            return Some((local, value));
        }
        if let ExprKind::Local(original) = value.kind {
            *self.mentions(original) -= 1;
        }
        self.atoms.insert(Variable::Local(local), value.kind);
        None
    }

    /// A `let` of parts that are simplified already. The last value is the nearest to the body, so it moves first.
    fn bind(&mut self, bindings: Vec<(LocalId, Expr)>, mut body: Expr, context: Context, span: Span) -> Expr {
        let mut kept = std::collections::VecDeque::new();
        let makes_locations = makes_locations(&bindings, self.program);
        for (local, value) in bindings.into_iter().rev() {
            let is_fixed = !self.program.locals[local.0].assigned;
            if is_fixed && is_boolean(&value) && kept.is_empty() && replace_tested_value(&mut body, local) {
                *self.mentions(local) -= 1;
            }
            let mentions = *self.mentions(local);
            let value = match mentions {
                _ if self.must_keep(local) => value,
                0 if effect_of(&value, self.program) <= Effect::Reads => continue,
                _ if makes_locations && effect_of(&value, self.program) == Effect::Any => value,
                0 if kept.is_empty() => {
                    body = then(vec![value], body, context, span);
                    continue;
                }
                1 if is_fixed && (self.depth < SHALLOW || size_within(&value, SMALL_VALUE).is_some()) => {
                    let effect = effect_of(&value, self.program);
                    let mut mover = Mover {
                        program: self.program,
                        local,
                        value: Some(value),
                        effect,
                        fuel: FURTHEST_MOVE,
                    };
                    let later = kept.iter_mut().map(|(_, value)| value);
                    mover.in_order(later.chain([&mut body]), 0);
                    let Some(value) = mover.value else { continue };
                    value
                }
                _ => value,
            };
            kept.push_front((local, value));
        }
        Expr::bind(kept.into(), body, span)
    }
}

/// A continuation that comes back into a value makes these anew, so no call may move past them.
fn makes_locations(bindings: &[(LocalId, Expr)], program: &Program) -> bool {
    bindings.iter().any(|(local, _)| program.locals[local.0].assigned)
}

/// Back ends make each variable as soon as its value is known. Where that would show, the value waits in another.
pub fn make_locations_last(program: &mut Program) {
    let mut body = std::mem::take(&mut program.body);
    let mut separate = |part: &mut Expr| {
        let ExprKind::Let(bindings, body) = &mut part.kind else { return };
        if !makes_locations(bindings, program) {
            return;
        }
        let last_call = bindings.iter().rposition(|(_, value)| effect_of(value, program) == Effect::Any);
        let mut locations = Vec::new();
        for (local, value) in &mut bindings[..last_call.unwrap_or(0)] {
            if program.locals[local.0].assigned {
                let waiting = program.add_local("value");
                locations.push((std::mem::replace(local, waiting), Expr::local(waiting, value.span)));
            }
        }
        **body = Expr::bind(locations, body.take(), part.span);
    };
    body.iter_mut().for_each(|form| form.rewrite(&mut separate));
    program.body = body;
}

/// Turns `(if x x other)` into `(if x #t other)`, for an `x` that is a boolean.
fn replace_tested_value(body: &mut Expr, local: LocalId) -> bool {
    let is_local = |part: &Expr| matches!(part.kind, ExprKind::Local(named) if named == local);
    match &mut body.kind {
        ExprKind::If(test, yes, _) if is_local(test) && is_local(yes) => {
            **yes = Expr::boolean(true, yes.span);
            true
        }
        _ => false,
    }
}

/// Carries a value to the one use of its variable, through the code that runs before that.
struct Mover<'a> {
    program: &'a Program,
    local: LocalId,
    /// Until it has arrived.
    value: Option<Expr>,
    effect: Effect,
    fuel: usize,
}

impl Mover<'_> {
    fn in_order<'e>(&mut self, parts: impl IntoIterator<Item = &'e mut Expr>, depth: usize) -> bool {
        parts.into_iter().all(|part| self.pass(part, depth + 1))
    }

    /// Whether the value may go on beyond the expression. It may not, once it has arrived.
    fn pass(&mut self, expression: &mut Expr, depth: usize) -> bool {
        if self.fuel == 0 || depth > DEEPEST_MOVE {
            return false;
        }
        self.fuel -= 1;
        let own = own_effect(expression, self.program);
        let passes_parts = match &mut expression.kind {
            ExprKind::Local(local) if *local == self.local => {
                *expression = self.value.take().expect("the search ends where the value arrives");
                false
            }
            ExprKind::If(test, yes, no) => self.pass(test, depth + 1) && self.branches(yes, no, depth),
            ExprKind::Let(bindings, body) => {
                self.in_order(bindings.iter_mut().map(|(_, value)| value), depth)
                    && (self.effect < Effect::Any || !makes_locations(bindings, self.program))
                    && self.pass(body, depth + 1)
            }
            ExprKind::Letrec(_, body) => return self.pass(body, depth + 1),
            ExprKind::Lambda(_) => return true,
            ExprKind::Sequence(steps) => self.in_order(steps, depth),
            ExprKind::SetLocal(_, value) | ExprKind::SetGlobal(_, value) => self.pass(value, depth + 1),
            ExprKind::Call(operator, arguments) => self.call(operator, arguments, depth),
            _ => true,
        };
        passes_parts && self.effect.commutes_with(own)
    }

    fn commutes(&self, expression: &Expr) -> bool {
        self.effect.commutes_with(effect_of(expression, self.program))
    }

    /// Only a value that could be dropped may go into a branch, which may not run.
    fn branches(&mut self, yes: &mut Expr, no: &mut Expr, depth: usize) -> bool {
        if self.effect > Effect::Reads {
            return effect_of(yes, self.program).max(effect_of(no, self.program)) == Effect::None;
        }
        let passes_yes = self.pass(yes, depth + 1);
        self.value.is_some() && self.pass(no, depth + 1) && passes_yes
    }

    /// Arguments run from left to right. Back ends differ in whether the operator comes before them or after.
    fn call(&mut self, operator: &mut Expr, arguments: &mut [Expr], depth: usize) -> bool {
        if matches!(operator.kind, ExprKind::Local(local) if local == self.local) {
            return arguments.iter().all(|argument| self.commutes(argument))
                && self.pass(operator, depth + 1);
        }
        self.commutes(operator) && self.in_order(arguments, depth)
    }
}
