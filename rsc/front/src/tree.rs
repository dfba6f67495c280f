//! Building and walking expressions of the core language.

use std::collections::BTreeSet;

use crate::ir::{Constant, Expr, ExprKind, GlobalId, Lambda, LambdaId, Local, LocalId, Program};
use crate::source::Span;
use crate::syntax::Identifier;

impl Program {
    /// Gives each lambda a number of its own, once no more are made or copied.
    pub fn number_lambdas(&mut self) {
        let mut numbers = (0..).map(LambdaId);
        for form in &mut self.body {
            form.rewrite(&mut |part| match &mut part.kind {
                ExprKind::Lambda(lambda) => lambda.id = numbers.next(),
                ExprKind::Letrec(bindings, _) => {
                    bindings.iter_mut().for_each(|each| each.1.id = numbers.next())
                }
                _ => {}
            });
        }
    }

    pub fn add_local(&mut self, name: &str) -> LocalId {
        self.locals.push(Local { name: name.to_owned(), assigned: false, file: None });
        LocalId(self.locals.len() - 1)
    }

    /// A variable whose name stands at a place in the source.
    pub fn add_written_local(&mut self, identifier: &Identifier, span: Span) -> LocalId {
        let local = self.add_local(&identifier.name);
        self.locals[local.0].file = (identifier.alias == 0).then_some(span.file);
        local
    }
}

impl Lambda {
    pub fn new(name: Option<String>, parameters: Vec<LocalId>, rest: Option<LocalId>, body: Expr) -> Self {
        Lambda { name, parameters, rest, body, id: None }
    }

    /// The parameters, with the rest parameter last.
    pub fn variables(&self) -> impl Iterator<Item = LocalId> {
        self.parameters.iter().copied().chain(self.rest)
    }
}

impl ExprKind {
    pub fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }
}

impl Expr {
    pub fn constant(value: Constant, span: Span) -> Self {
        ExprKind::Constant(value).at(span)
    }

    pub fn boolean(value: bool, span: Span) -> Self {
        Self::constant(Constant::Boolean(value), span)
    }

    pub fn unspecified(span: Span) -> Self {
        Self::constant(Constant::Unspecified, span)
    }

    pub fn local(variable: LocalId, span: Span) -> Self {
        ExprKind::Local(variable).at(span)
    }

    pub fn global(variable: GlobalId, span: Span) -> Self {
        ExprKind::Global(variable).at(span)
    }

    pub fn define(variable: GlobalId, value: Self, span: Span) -> Self {
        ExprKind::Define(variable, Box::new(value)).at(span)
    }

    pub fn lambda(lambda: Lambda, span: Span) -> Self {
        ExprKind::Lambda(Box::new(lambda)).at(span)
    }

    pub fn call(operator: Self, arguments: Vec<Self>, span: Span) -> Self {
        ExprKind::Call(Box::new(operator), arguments).at(span)
    }

    pub fn primitive_call(name: &str, arguments: Vec<Self>, span: Span) -> Self {
        Self::call(ExprKind::Primitive(name.into()).at(span), arguments, span)
    }

    pub fn conditional(test: Self, then: Self, otherwise: Self, span: Span) -> Self {
        ExprKind::If(Box::new(test), Box::new(then), Box::new(otherwise)).at(span)
    }

    /// A `let`, unless there is nothing to bind.
    pub fn bind(bindings: Vec<(LocalId, Self)>, body: Self, span: Span) -> Self {
        if bindings.is_empty() { body } else { ExprKind::Let(bindings, Box::new(body)).at(span) }
    }

    /// A `letrec`, unless there is nothing to bind.
    pub fn bind_procedures(procedures: Vec<(LocalId, Lambda)>, body: Self, span: Span) -> Self {
        if procedures.is_empty() { body } else { ExprKind::Letrec(procedures, Box::new(body)).at(span) }
    }

    /// The steps in order, with no sequence directly inside.
    pub fn sequence(steps: Vec<Self>, span: Span) -> Self {
        let mut flat = Vec::with_capacity(steps.len());
        for step in steps {
            match step.kind {
                ExprKind::Sequence(inner) => flat.extend(inner),
                _ => flat.push(step),
            }
        }
        if flat.len() > 1 {
            ExprKind::Sequence(flat).at(span)
        } else {
            flat.pop().unwrap_or(Self::unspecified(span))
        }
    }

    /// Adds the variables that this very expression binds.
    pub fn add_bound_variables(&self, bound: &mut Vec<LocalId>) {
        match &self.kind {
            ExprKind::Lambda(lambda) => bound.extend(lambda.variables()),
            ExprKind::Let(bindings, _) => bound.extend(bindings.iter().map(|(variable, _)| variable)),
            ExprKind::Letrec(procedures, _) => {
                bound.extend(
                    procedures.iter().flat_map(|(variable, lambda)| lambda.variables().chain([*variable])),
                );
            }
            _ => {}
        }
    }

    /// Moves the expression out, and leaves a constant.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::unspecified(self.span))
    }

    /// Visits each expression directly inside, in the order that they are written.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Self)) {
        use ExprKind::*;
        match &self.kind {
            Constant(_) | HostConstant(_) | Local(_) | Global(_) | Primitive(_) => {}
            SetLocal(_, value) | SetGlobal(_, value) | Define(_, value) => visit(value),
            If(test, then, otherwise) => [test, then, otherwise].into_iter().for_each(|part| visit(part)),
            Lambda(lambda) => visit(&lambda.body),
            Let(bindings, body) => bindings.iter().map(|(_, value)| value).chain([&**body]).for_each(visit),
            Letrec(procedures, body) => {
                procedures.iter().map(|(_, lambda)| &lambda.body).chain([&**body]).for_each(visit);
            }
            Sequence(steps) => steps.iter().for_each(visit),
            Call(operator, arguments) => std::iter::once(&**operator).chain(arguments).for_each(visit),
        }
    }

    /// [`Self::for_each_child`], to change them.
    pub fn for_each_child_mut(&mut self, mut visit: impl FnMut(&mut Self)) {
        use ExprKind::*;
        match &mut self.kind {
            Constant(_) | HostConstant(_) | Local(_) | Global(_) | Primitive(_) => {}
            SetLocal(_, value) | SetGlobal(_, value) | Define(_, value) => visit(value),
            If(test, then, otherwise) => [test, then, otherwise].into_iter().for_each(|part| visit(part)),
            Lambda(lambda) => visit(&mut lambda.body),
            Let(bindings, body) => {
                bindings.iter_mut().map(|(_, value)| value).chain([&mut **body]).for_each(visit)
            }
            Letrec(procedures, body) => {
                procedures
                    .iter_mut()
                    .map(|(_, lambda)| &mut lambda.body)
                    .chain([&mut **body])
                    .for_each(visit);
            }
            Sequence(steps) => steps.iter_mut().for_each(visit),
            Call(operator, arguments) => std::iter::once(&mut **operator).chain(arguments).for_each(visit),
        }
    }

    /// Visits the expression and everything in it, outermost first.
    pub fn for_each_part<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.for_each_child(|child| child.for_each_part(visit));
    }

    /// Changes the expression and everything in it, innermost first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        self.for_each_child_mut(|child| child.rewrite(change));
        change(self);
    }
}

/// A copy of a procedure that binds variables of its own, all written at `span`.
pub fn fresh_copy(lambda: &Lambda, locals: &mut Vec<Local>, span: Span) -> Lambda {
    let mut bound = Vec::new();
    let mut copy = Expr::lambda(lambda.clone(), span);
    copy.for_each_part(&mut |part| part.add_bound_variables(&mut bound));
    bound.sort_unstable();
    let first = locals.len();
    for variable in &bound {
        locals.push(locals[variable.0].clone());
    }

    let rename = |variable: &mut LocalId| {
        if let Ok(index) = bound.binary_search(variable) {
            *variable = LocalId(first + index);
        }
    };
    let rename_parameters =
        |lambda: &mut Lambda| lambda.parameters.iter_mut().chain(&mut lambda.rest).for_each(rename);
    copy.rewrite(&mut |part| {
        part.span = span;
        match &mut part.kind {
            ExprKind::Local(variable) | ExprKind::SetLocal(variable, _) => rename(variable),
            ExprKind::Lambda(lambda) => rename_parameters(lambda),
            ExprKind::Let(bindings, _) => bindings.iter_mut().for_each(|(variable, _)| rename(variable)),
            ExprKind::Letrec(procedures, _) => procedures.iter_mut().for_each(|(variable, lambda)| {
                rename(variable);
                rename_parameters(lambda);
            }),
            _ => {}
        }
    });
    let ExprKind::Lambda(copy) = copy.kind else { unreachable!("renaming keeps the shape") };
    *copy
}

/// The local variables that the lambdas use and do not bind.
pub fn free_variables<'a>(lambdas: impl IntoIterator<Item = &'a Lambda>) -> BTreeSet<LocalId> {
    let (mut used, mut bound) = (BTreeSet::new(), Vec::new());
    for lambda in lambdas {
        bound.extend(lambda.variables());
        lambda.body.for_each_part(&mut |part| match part.kind {
            ExprKind::Local(local) | ExprKind::SetLocal(local, _) => _ = used.insert(local),
            _ => part.add_bound_variables(&mut bound),
        });
    }
    bound.iter().for_each(|local| _ = used.remove(local));
    used
}
