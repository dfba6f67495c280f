//! Putting a procedure's body in the place of a call.
//!
//! A procedure that is called once is set aside, and moves to that call. A small one is copied to each call.
//! Local procedures are all set aside, and come back only if simplified code names them, so dead ones never do.

use rustc_hash::FxHashMap;

use super::census::Variable;
use super::effects::size_within;
use super::simplify::{Context, Simplifier};
use crate::ir::{Constant, Expr, ExprKind, GlobalId, Lambda, LocalId};
use crate::source::Span;
use crate::tree::fresh_copy;

/// Large things move only to places less deep than this, and only up to this size, so depth stays bounded.
pub const SHALLOW: usize = 250;
const LARGEST_MOVED: usize = 2_000;
const LARGEST_COPIED: usize = 24;
/// The size of a call and its operator.
const CALL_SIZE: usize = 2;

#[derive(Default)]
pub struct Inliner {
    waiting: FxHashMap<Variable, Waiting>,
    /// For the top level and each `letrec` around the present expression: its waiting procedures that are named.
    wanted: Vec<Vec<Variable>>,
    /// The small global procedures, each with the size that a copy adds.
    small: FxHashMap<GlobalId, (Lambda, usize)>,
}

struct Waiting {
    lambda: Lambda,
    /// Its index in [`Inliner::wanted`].
    group: usize,
    can_move: bool,
}

impl Inliner {
    pub fn want(&mut self, variable: Variable) {
        if let Some(waiting) = self.waiting.get(&variable) {
            self.wanted[waiting.group].push(variable);
        }
    }

    pub fn is_procedure(&self, expression: &Expr) -> bool {
        Variable::read_by(expression).is_some_and(|variable| self.waiting.contains_key(&variable))
    }

    /// The next procedure of the innermost group that is named and still waiting.
    fn next_wanted(&mut self) -> Option<(Variable, Lambda)> {
        let wanted = self.wanted.last_mut()?;
        std::iter::from_fn(|| wanted.pop())
            .find_map(|variable| Some((variable, self.waiting.remove(&variable)?.lambda)))
    }
}

impl Simplifier<'_> {
    fn can_move(&self, variable: Variable, lambda: &Lambda) -> bool {
        let uses = self.census.uses(variable);
        uses.calls == 1
            && uses.most_arguments < SHALLOW
            && uses.only_calls(lambda)
            && !self.optimizer.is_named_by_user(lambda)
            && size_within(&lambda.body, LARGEST_MOVED).is_some()
    }

    fn wait(&mut self, variable: Variable, lambda: Lambda) {
        let (can_move, group) = (self.can_move(variable, &lambda), self.inliner.wanted.len() - 1);
        self.inliner.waiting.insert(variable, Waiting { lambda, group, can_move });
    }

    /// Takes out the definitions of the procedures that can move, and says where each was.
    pub fn set_aside_globals(&mut self, body: &mut [Expr]) -> FxHashMap<GlobalId, usize> {
        self.inliner.wanted.push(Vec::new());
        let mut positions = FxHashMap::default();
        for (index, form) in body.iter_mut().enumerate() {
            if self
                .fixed_procedure(form)
                .is_some_and(|(global, lambda)| self.can_move(Variable::Global(global), lambda))
                && let ExprKind::Define(global, value) = form.take().kind
                && let ExprKind::Lambda(lambda) = value.kind
            {
                self.wait(Variable::Global(global), *lambda);
                positions.insert(global, index);
            }
        }
        for (form, _) in body.iter().zip(&self.census.is_opaque).filter(|(_, is_opaque)| !**is_opaque) {
            if let Some((global, lambda)) = self.fixed_procedure(form)
                && let Some(growth) = self.growth(global, lambda)
            {
                self.inliner.small.insert(global, (lambda.clone(), growth));
            }
        }
        // Copies that add nothing could go round in a circle for ever, so their callers wait for the next round.
        let small = &mut self.inliner.small;
        let calls_small = |lambda: &Lambda| {
            let mut found = false;
            lambda.body.for_each_part(&mut |part| found |= matches!(part.kind, ExprKind::Global(used) if small.get(&used).is_some_and(|(_, growth)| *growth == 0)));
            found
        };
        let callers: Vec<GlobalId> =
            small.iter().filter(|(_, (lambda, _))| calls_small(lambda)).map(|(global, _)| *global).collect();
        small.retain(|global, _| !callers.contains(global));
        positions
    }

    /// Puts back those whose call was too deep for them.
    pub fn put_back_globals(&mut self, body: &mut [Expr], positions: &FxHashMap<GlobalId, usize>) {
        while let Some((Variable::Global(global), lambda)) = self.inliner.next_wanted() {
            let form = &mut body[positions[&global]];
            *form = Expr::define(global, Expr::lambda(self.lambda(lambda), form.span), form.span);
        }
    }

    fn fixed_procedure<'e>(&self, form: &'e Expr) -> Option<(GlobalId, &'e Lambda)> {
        let ExprKind::Define(global, value) = &form.kind else { return None };
        let ExprKind::Lambda(lambda) = &value.kind else { return None };
        (!self.program.globals[global.0].assigned).then_some((*global, lambda))
    }

    /// How much larger a copy of the procedure is than a call, if it is small and can be copied.
    fn growth(&self, global: GlobalId, lambda: &Lambda) -> Option<usize> {
        let size = size_within(&lambda.body, LARGEST_COPIED)?;
        let mut can_copy = lambda.rest.is_none() && !self.optimizer.is_named_by_user(lambda);
        // A copy costs nothing for the parameters that it uses first, in their order: there the arguments will stand.
        let mut in_order = lambda.parameters.iter().peekable();
        let mut arguments = 0;
        lambda.body.for_each_part(&mut |part| match part.kind {
            ExprKind::Lambda(_) | ExprKind::Letrec(..) => can_copy = false,
            ExprKind::Global(used) => {
                can_copy &= used != global && !self.inliner.waiting.contains_key(&Variable::Global(used))
            }
            ExprKind::Local(local) => arguments += usize::from(in_order.next_if_eq(&&local).is_some()),
            _ => {}
        });
        let growth = size.saturating_sub(arguments + CALL_SIZE);
        let is_rarely_run = self.program.globals[global.0].name.ends_with("/slow");
        (can_copy && (growth == 0 || !is_rarely_run)).then_some(growth)
    }

    /// The procedures around the code that `scope` gives, without those that are dead or have moved.
    pub fn letrec(
        &mut self,
        procedures: Vec<(LocalId, Lambda)>,
        span: Span,
        scope: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        if procedures.is_empty() {
            return scope(self);
        }
        self.inliner.wanted.push(Vec::new());
        procedures.into_iter().for_each(|(local, lambda)| self.wait(Variable::Local(local), lambda));
        let body = scope(self);
        let mut kept = Vec::new();
        while let Some((Variable::Local(local), lambda)) = self.inliner.next_wanted() {
            kept.push((local, self.lambda(lambda)));
        }
        self.inliner.wanted.pop();
        kept.sort_by_key(|(local, _)| *local);
        Expr::bind_procedures(kept, body, span)
    }

    /// The procedure whose body takes the place of a call, or else the operator again.
    pub fn inline(&mut self, operator: Expr, arguments: usize, span: Span) -> Result<Lambda, Expr> {
        if self.depth < SHALLOW
            && let Some(variable) = Variable::read_by(&operator)
            && self.inliner.waiting.get(&variable).is_some_and(|waiting| waiting.can_move)
            && let Some(waiting) = self.inliner.waiting.remove(&variable)
        {
            return Ok(waiting.lambda);
        }
        match operator.kind {
            ExprKind::Lambda(lambda)
                if lambda.accepts(arguments) && arguments - lambda.parameters.len() < SHALLOW =>
            {
                Ok(*lambda)
            }
            ExprKind::Global(global) if self.depth < SHALLOW => {
                let in_library = self.optimizer.is_library_file[span.file as usize];
                match self.inliner.small.get(&global) {
                    Some((lambda, growth))
                        if lambda.accepts(arguments)
                            && *growth <= if in_library { 0 } else { self.optimizer.growth_left } =>
                    {
                        self.optimizer.growth_left -= growth;
                        Ok(fresh_copy(lambda, &mut self.program.locals, span))
                    }
                    _ => Err(operator),
                }
            }
            _ => Err(operator),
        }
    }

    /// A call as a `let`.
    pub fn enter(&mut self, lambda: Lambda, mut arguments: Vec<Expr>, context: Context, span: Span) -> Expr {
        let further = arguments.split_off(lambda.parameters.len());
        let rest = further.into_iter().rfold(Expr::constant(Constant::Nil, span), |rest, first| {
            match self.optimizer.has_cons {
                true => Expr::primitive_call("%cons", vec![first, rest], span),
                false => Expr::primitive_call(
                    "##rib",
                    vec![first, rest, Expr::constant(Constant::Fixnum(0), span)],
                    span,
                ),
            }
        });
        let bindings = lambda.variables().zip(arguments.into_iter().chain([rest])).collect();
        self.let_form(bindings, lambda.body, context, span)
    }
}
