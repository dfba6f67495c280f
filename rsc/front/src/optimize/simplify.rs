//! One pass of simplification over the whole program.

use rustc_hash::FxHashMap;

use super::Optimizer;
use super::census::{Census, Variable};
use super::effects::{Effect, effect_of_calling, is_atom, own_effect};
use super::folding::fold;
use super::inlining::Inliner;
use crate::ir::{Constant, Expr, ExprKind, GlobalId, Lambda, LocalId, Program};
use crate::source::Span;

/// What is wanted of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Value,
    /// Only whether its value is `#f`.
    Test,
    Effect,
}

pub struct Simplifier<'a> {
    pub optimizer: &'a mut Optimizer,
    /// Without its body, which is being rebuilt.
    pub program: &'a mut Program,
    pub census: &'a Census,
    /// The variables that are only another name for a constant or a variable.
    pub atoms: FxHashMap<Variable, ExprKind>,
    /// For each local, at least the number of times that the simplified code names it.
    mentions: Vec<u32>,
    pub inliner: Inliner,
    /// How deep in the top-level form the present expression is.
    pub depth: usize,
}

pub fn simplify(optimizer: &mut Optimizer, program: &mut Program, census: &Census) {
    let mut body = std::mem::take(&mut program.body);
    let (atoms, mentions) = (FxHashMap::default(), vec![0; program.locals.len()]);
    let mut simplifier =
        Simplifier { optimizer, program, census, atoms, mentions, inliner: Inliner::default(), depth: 0 };
    for form in &body {
        if let ExprKind::Define(global, value) = &form.kind
            && !simplifier.program.globals[global.0].assigned
            && is_atom(value, simplifier.program)
        {
            simplifier.atoms.insert(Variable::Global(*global), value.kind.clone());
        }
    }
    let set_aside = simplifier.set_aside_globals(&mut body);
    for (form, _) in body.iter_mut().zip(&census.is_opaque).filter(|(_, is_opaque)| !**is_opaque) {
        *form = simplifier.expression(form.take(), Context::Effect);
    }
    simplifier.put_back_globals(&mut body, &set_aside);

    for form in body {
        match form.kind {
            ExprKind::Constant(_) => {}
            ExprKind::Sequence(steps) => program.body.extend(steps),
            _ => program.body.push(form),
        }
    }
}

impl Simplifier<'_> {
    pub fn expression(&mut self, expression: Expr, context: Context) -> Expr {
        use ExprKind::*;
        let span = expression.span;
        self.depth += 1;
        let simplified = match expression.kind {
            If(test, then, otherwise) => self.conditional(*test, *then, *otherwise, context, span),
            Let(bindings, body) => self.let_form(bindings, *body, context, span),
            Letrec(procedures, body) => self.letrec(procedures, span, |this| this.expression(*body, context)),
            Sequence(steps) => self.sequence(steps, context, span),
            Call(operator, arguments) => self.call(*operator, arguments, context, span),
            SetLocal(local, value) => self.assignment(Variable::Local(local), *value, context, span),
            SetGlobal(global, value) => self.assignment(Variable::Global(global), *value, context, span),
            Define(global, value) => self.definition(global, *value, span),
            Lambda(_) if context != Context::Value => settle(self::Constant::Boolean(true), context, span),
            Lambda(lambda) => Expr::lambda(self.lambda(*lambda), span),
            leaf => self.leaf(leaf.at(span), context),
        };
        self.depth -= 1;
        simplified
    }

    pub fn lambda(&mut self, lambda: Lambda) -> Lambda {
        Lambda { body: self.expression(lambda.body, Context::Value), ..lambda }
    }

    fn definition(&mut self, global: GlobalId, value: Expr, span: Span) -> Expr {
        Expr::define(global, self.expression(value, Context::Value), span)
    }

    /// The constant or variable that a variable is another name for, or else the expression itself.
    pub fn resolve(&self, expression: Expr) -> Expr {
        match Variable::read_by(&expression).and_then(|variable| self.atoms.get(&variable)) {
            Some(atom) => atom.clone().at(expression.span),
            None => expression,
        }
    }

    fn leaf(&mut self, leaf: Expr, context: Context) -> Expr {
        let leaf = self.resolve(leaf);
        match leaf.kind {
            _ if context == Context::Effect && own_effect(&leaf, self.program) < Effect::Fails => {
                Expr::unspecified(leaf.span)
            }
            ExprKind::Constant(value) => settle(value, context, leaf.span),
            _ => {
                Variable::read_by(&leaf).into_iter().for_each(|variable| self.mention(variable));
                leaf
            }
        }
    }

    fn mention(&mut self, variable: Variable) {
        self.inliner.want(variable);
        if let Variable::Local(local) = variable {
            *self.mentions(local) += 1;
        }
    }

    pub fn mentions(&mut self, local: LocalId) -> &mut u32 {
        if local.0 >= self.mentions.len() {
            self.mentions.resize(self.program.locals.len(), 0);
        }
        &mut self.mentions[local.0]
    }

    fn assignment(&mut self, variable: Variable, value: Expr, context: Context, span: Span) -> Expr {
        if self.census.uses(variable).is_never_read() {
            let steps = vec![value, Expr::unspecified(span)];
            return self.sequence(steps, context, span);
        }
        self.mention(variable);
        let value = Box::new(self.expression(value, Context::Value));
        match variable {
            Variable::Local(local) => ExprKind::SetLocal(local, value).at(span),
            Variable::Global(global) => ExprKind::SetGlobal(global, value).at(span),
        }
    }

    fn sequence(&mut self, mut steps: Vec<Expr>, context: Context, span: Span) -> Expr {
        let last = steps.pop().unwrap_or(Expr::unspecified(span));
        let steps = steps.into_iter().map(|step| self.expression(step, Context::Effect)).collect();
        then(steps, self.expression(last, context), context, span)
    }

    fn call(&mut self, operator: Expr, mut arguments: Vec<Expr>, context: Context, span: Span) -> Expr {
        let operator = match self.inline(self.resolve(operator), arguments.len(), span) {
            Ok(lambda) => return self.enter(lambda, arguments, context, span),
            Err(operator) => operator,
        };
        if context == Context::Effect && effect_of_calling(&operator, arguments.len()) < Effect::Fails {
            return self.sequence(arguments, context, span);
        }
        let primitive =
            if let ExprKind::Primitive(name) = &operator.kind { Some(name.clone()) } else { None };
        if let (Some("%tagged?"), [value, Expr { kind: ExprKind::Constant(Constant::Fixnum(tag)), .. }]) =
            (primitive.as_deref(), &arguments[..])
            && self.inliner.is_procedure(value)
        {
            return settle(Constant::Boolean(*tag == crate::tag::PROCEDURE.into()), context, span);
        }
        let wanted = if primitive.as_deref() == Some("%not") { Context::Test } else { Context::Value };
        for argument in &mut arguments {
            *argument = self.expression(argument.take(), wanted);
        }
        match primitive {
            Some(name) => match fold(&name, &arguments, &self.optimizer.model) {
                Some(result) => settle(result, context, span),
                None => Expr::call(operator, arguments, span),
            },
            None => {
                // `leaf` would resolve the operator a second time, past what `inline` has seen.
                let operator = match Variable::read_by(&operator) {
                    Some(variable) => {
                        self.mention(variable);
                        operator
                    }
                    None => self.expression(operator, Context::Value),
                };
                Expr::call(operator, arguments, span)
            }
        }
    }
}

/// The plainest constant that does as well as `value` in the context.
pub fn settle(value: Constant, context: Context, span: Span) -> Expr {
    match context {
        Context::Value => Expr::constant(value, span),
        Context::Test => Expr::boolean(value != Constant::Boolean(false), span),
        Context::Effect => Expr::unspecified(span),
    }
}

/// Simplified statements and then a simplified expression, without the steps that have come to nothing.
pub fn then(mut steps: Vec<Expr>, last: Expr, context: Context, span: Span) -> Expr {
    let is_nothing = |step: &Expr| matches!(step.kind, ExprKind::Constant(_));
    steps.retain(|step| !is_nothing(step));
    if context != Context::Effect || !is_nothing(&last) {
        steps.push(last);
    }
    Expr::sequence(steps, span)
}
