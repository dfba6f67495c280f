//! Code for each kind of expression. It is built backwards: each function is given what follows, and gives the start.

use rvm_hack::{Code, Op, Singleton, Value};

use super::generator::{Generator, Home, Known};
use super::joins::Use;
use crate::error::Result;
use crate::ir::{Constant, Expr, ExprKind, GlobalId, Lambda, LocalId};

/// What becomes of an expression's value. `depth` is the number of cells in the frame that the code there expects.
#[derive(Clone, Copy, Debug)]
pub enum Context {
    Tail,
    Value { next: Code, depth: usize },
    Effect { next: Code, depth: usize },
    Test { then: Code, otherwise: Code, depth: usize },
}

pub const UNSPECIFIED: Value = Value::Singleton(Singleton::Unspecified);

impl Generator<'_> {
    /// Leaves the value in `ACC`, with the frame as it was.
    pub fn value(&mut self, expr: &Expr, depth: usize, next: Code) -> Result<Code> {
        self.expression(expr, depth, Context::Value { next, depth })
    }

    /// `depth` is the number of cells in the frame when the expression starts.
    pub fn expression(&mut self, expr: &Expr, depth: usize, context: Context) -> Result<Code> {
        let outer = std::mem::replace(&mut self.span, expr.span);
        let code = self.expression_here(expr, depth, context);
        self.span = outer;
        code
    }

    fn expression_here(&mut self, expr: &Expr, depth: usize, context: Context) -> Result<Code> {
        if let Some(value) = self.fixed_value(expr)? {
            return Ok(self.give(value, depth, context));
        }
        match &expr.kind {
            ExprKind::Local(variable) => {
                let mut code = self.finish(depth, context);
                if self.captures.is_boxed(*variable) {
                    code = self.step(Op::Field0, code);
                }
                Ok(self.step_with(Op::Local, self.cell(*variable, depth), code))
            }
            ExprKind::Global(id) => {
                let next = self.finish(depth, context);
                self.load_global(*id, next)
            }
            ExprKind::SetLocal(variable, value) => self.set_local(*variable, value, depth, context),
            ExprKind::SetGlobal(id, value) | ExprKind::Define(id, value) => {
                let (Home::Symbol(symbol) | Home::Fixed(symbol)) = self.global(*id)?;
                let next = self.give(UNSPECIFIED, depth, context);
                let store = self.step_with(Op::SetGlobal, symbol, next);
                self.value(value, depth, store)
            }
            ExprKind::If(test, then, otherwise) => {
                let context = self.shared(depth, context);
                let otherwise = self.expression(otherwise, depth, context)?;
                let then = self.expression(then, depth, context)?;
                self.expression(test, depth, Context::Test { then, otherwise, depth })
            }
            ExprKind::Lambda(lambda) => {
                let next = self.finish(depth, context);
                self.closure(lambda, depth, next)
            }
            ExprKind::Let(bindings, body) => self.let_expression(bindings, body, depth, context),
            ExprKind::Letrec(bindings, body) => self.letrec(bindings, body, depth, context),
            ExprKind::Sequence(items) => {
                let (last, first) = items.split_last().expect("a sequence is never empty");
                let last = self.expression(last, depth, context)?;
                (first.iter().rev()).try_fold(last, |next, item| {
                    self.expression(item, depth, Context::Effect { next, depth })
                })
            }
            ExprKind::Call(operator, arguments) => self.call(operator, arguments, depth, context),
            ExprKind::Constant(_) | ExprKind::HostConstant(_) | ExprKind::Primitive(_) => {
                self.names_lookup(depth, context)
            }
        }
    }

    /// The expression's value, if that is known now.
    pub fn fixed_value(&mut self, expr: &Expr) -> Result<Option<Value>> {
        let value = match &expr.kind {
            ExprKind::Constant(constant) => return self.constant(constant).map(Some),
            ExprKind::HostConstant(request) => return self.host_constant(request),
            ExprKind::Primitive(name) => Some(self.primitive_procedure(name)?.0),
            ExprKind::Local(variable) => self.fixed_locals.get(variable).copied(),
            ExprKind::Global(id) => match self.global(*id)? {
                Home::Fixed(value) => Some(value),
                Home::Symbol(_) => None,
            },
            ExprKind::Lambda(lambda) if self.captures.free(lambda).is_empty() => {
                let entry = self.graph.label();
                self.procedure(lambda, None, entry, &[], &[])?;
                Some(self.procedure_value(lambda, None, entry))
            }
            _ => None,
        };
        self.used_values.extend(value);
        Ok(value)
    }

    pub fn load_global(&mut self, id: GlobalId, next: Code) -> Result<Code> {
        Ok(match self.global(id)? {
            Home::Fixed(value) => self.step_with(Op::Constant, value, next),
            // The library defines its variables before anything uses them.
            Home::Symbol(symbol) if self.program.globals[id.0].in_library => {
                let load = self.step(Op::Field0, next);
                self.step_with(Op::Constant, symbol, load)
            }
            Home::Symbol(symbol) => self.step_with(Op::Global, symbol, next),
        })
    }

    pub fn drop_to(&mut self, depth: usize, wanted: usize, next: Code) -> Code {
        if depth == wanted { next } else { self.step_with(Op::Drop, Value::count(depth - wanted), next) }
    }

    /// The same context, with the cells that it does not want dropped in one place for all who use it.
    pub fn shared(&mut self, depth: usize, context: Context) -> Context {
        match context {
            Context::Tail => context,
            Context::Value { .. } => Context::Value { next: self.finish(depth, context), depth },
            Context::Effect { .. } => Context::Effect { next: self.finish(depth, context), depth },
            Context::Test { then, otherwise, depth: wanted } => {
                let otherwise = self.drop_to(depth, wanted, otherwise);
                Context::Test { then: self.drop_to(depth, wanted, then), otherwise, depth }
            }
        }
    }

    /// What follows once the value is in `ACC`.
    pub fn finish(&mut self, depth: usize, context: Context) -> Code {
        match context {
            Context::Tail => self.emit(Op::Return, Some(Value::count(depth)), None),
            Context::Value { next, depth: wanted } | Context::Effect { next, depth: wanted } => {
                self.drop_to(depth, wanted, next)
            }
            Context::Test { .. } => {
                let (then, otherwise) = self.sides(depth, context);
                self.step_with(Op::If, Value::Code(then), otherwise)
            }
        }
    }

    /// What follows when the value is true, and when it is false.
    pub fn sides(&mut self, depth: usize, context: Context) -> (Code, Code) {
        let context = self.shared(depth, context);
        let otherwise = self.give(Value::Singleton(Singleton::False), depth, context);
        (self.give(Value::Singleton(Singleton::True), depth, context), otherwise)
    }

    pub fn give(&mut self, value: Value, depth: usize, context: Context) -> Code {
        match context {
            Context::Effect { .. } => self.finish(depth, context),
            Context::Test { then, otherwise, depth: wanted } => {
                let side = if value == Value::Singleton(Singleton::False) { otherwise } else { then };
                self.drop_to(depth, wanted, side)
            }
            _ => {
                let next = self.finish(depth, context);
                self.step_with(Op::Constant, value, next)
            }
        }
    }

    fn set_local(&mut self, variable: LocalId, value: &Expr, depth: usize, context: Context) -> Result<Code> {
        let store = if self.captures.is_boxed(variable) {
            let next = self.finish(depth, context);
            self.fill_box(variable, depth, next)
        } else {
            let next = self.give(UNSPECIFIED, depth, context);
            self.step_with(Op::Store, self.cell(variable, depth), next)
        };
        self.value(value, depth, store)
    }

    fn fill_box(&mut self, variable: LocalId, depth: usize, next: Code) -> Code {
        let code = self.step(Op::SetField0, next);
        let code = self.step_with(Op::Local, self.cell(variable, depth), code);
        self.step(Op::RightResult, code)
    }

    /// Pushes the variables' cells as they are, so that boxes are shared.
    pub fn push_cells(&mut self, variables: &[LocalId], depth: usize, mut code: Code) -> Result<Code> {
        for (index, &variable) in variables.iter().enumerate().rev() {
            code = self.push(depth + index, code)?;
            code = self.step_with(Op::Local, self.cell(variable, depth + index), code);
        }
        Ok(code)
    }

    fn closure(&mut self, lambda: &Lambda, depth: usize, next: Code) -> Result<Code> {
        let captured = self.captures.free(lambda);
        let entry = self.graph.label();
        self.procedure(lambda, None, entry, &[], captured)?;
        let first = self.checked_entry(lambda, entry);
        if let Some(name) = &lambda.name {
            self.procedure_names.push((Value::Code(first), first, name.clone()));
            self.used_values.push(Value::Code(first));
        }
        let close = self.step_with(Op::Close, Value::Code(first), next);
        let close = self.step_with(Op::Arguments, Value::count(captured.len()), close);
        self.push_cells(captured, depth, close)
    }

    fn let_expression(
        &mut self,
        bindings: &[(LocalId, Expr)],
        body: &Expr,
        depth: usize,
        context: Context,
    ) -> Result<Code> {
        // `(or a b)` keeps its first value only to give it back, and a branch leaves it in ACC anyway.
        if let ([(variable, first)], ExprKind::If(test, then, otherwise)) = (bindings, &body.kind)
            && [test, then].iter().all(|use_| matches!(use_.kind, ExprKind::Local(used) if used == *variable))
            && !mentions(otherwise, *variable)
            && !matches!(context, Context::Test { .. })
        {
            let context = self.shared(depth, context);
            let otherwise = self.expression(otherwise, depth, context)?;
            let then = self.finish(depth, context);
            let branch = self.step_with(Op::If, Value::Code(then), otherwise);
            return self.value(first, depth, branch);
        }

        self.frame.cells.extend(bindings.iter().map(|binding| binding.0).zip(depth..));
        let mut code = self.expression(body, depth + bindings.len(), context)?;
        for (index, (variable, value)) in bindings.iter().enumerate().rev() {
            code = self.push(depth + index, code)?;
            if self.captures.is_boxed(*variable) {
                code = self.step(Op::Box, code);
            }
            code = self.value(value, depth + index, code)?;
        }
        Ok(code)
    }

    fn letrec(
        &mut self,
        bindings: &[(LocalId, Lambda)],
        body: &Expr,
        depth: usize,
        context: Context,
    ) -> Result<Code> {
        let captures = self.captures;
        let needs_closure = |(variable, lambda): &&(LocalId, Lambda)| {
            captures.use_of(*variable) == Use::Escapes && !captures.free(lambda).is_empty()
        };
        let (closures, known): (Vec<_>, Vec<_>) = bindings.iter().partition(needs_closure);
        self.frame.cells.extend(closures.iter().map(|binding| binding.0).zip(depth..));
        let inner = depth + closures.len();
        let context = self.shared(inner, context);

        for (variable, lambda) in &known {
            let mut procedure = self.declare(lambda, captures.free(lambda));
            match captures.use_of(*variable) {
                Use::Join => procedure.join_depth = Some(inner),
                Use::Lifted => {}
                Use::Escapes => {
                    let value = self.procedure_value(lambda, None, procedure.entry);
                    self.fixed_locals.insert(*variable, value);
                }
            }
            self.known_locals.insert(*variable, procedure);
        }
        for (variable, lambda) in &known {
            self.local_procedure(lambda, &self.known_locals[variable].clone(), context)?;
        }

        let outer_entering = self.frame.entering.len();
        self.frame.entering.extend(known.iter().map(|binding| self.known_locals[&binding.0].entry));
        let body = self.expression(body, inner, context)?;
        self.frame.entering.truncate(outer_entering);
        self.make_closures(&closures, depth, body)
    }

    fn local_procedure(&mut self, lambda: &Lambda, known: &Known, context: Context) -> Result<()> {
        let Some(base) = known.join_depth else {
            return self.procedure(lambda, None, known.entry, &known.lifted, &[]);
        };
        self.frame.cells.extend(lambda.parameters.iter().copied().zip(base..));
        let depth = base + lambda.parameters.len();
        let body = self.expression(&lambda.body, depth, context)?;
        let body = self.box_parameters(&lambda.parameters, depth, body);
        self.graph.define(known.entry, body);
        Ok(())
    }

    /// Pushes a cell for each closure, and then fills them in order.
    fn make_closures(
        &mut self,
        closures: &[&(LocalId, Lambda)],
        depth: usize,
        mut code: Code,
    ) -> Result<Code> {
        let inner = depth + closures.len();
        for (variable, lambda) in closures.iter().rev() {
            code = match self.captures.is_boxed(*variable) {
                true => self.fill_box(*variable, inner, code),
                false => self.step_with(Op::Store, self.cell(*variable, inner), code),
            };
            code = self.closure(lambda, inner, code)?;
        }
        for (index, (variable, _)) in closures.iter().enumerate().rev() {
            code = self.push(depth + index, code)?;
            if self.captures.is_boxed(*variable) {
                code = self.step(Op::Box, code);
            }
        }
        Ok(code)
    }

    /// Whether the expression is a constant, and which.
    pub fn literal(expr: &Expr) -> Option<&Constant> {
        if let ExprKind::Constant(constant) = &expr.kind { Some(constant) } else { None }
    }
}

pub fn mentions(expr: &Expr, variable: LocalId) -> bool {
    matches!(expr.kind, ExprKind::Local(used) | ExprKind::SetLocal(used, _) if used == variable)
        || super::joins::children(expr).into_iter().any(|child| mentions(child, variable))
}
