//! Code for each kind of expression. It is built backwards: each function is given what follows, and gives the start.

use rvm_hack::{Code, Op, Singleton, Value};

use super::context::Context;
use super::generator::{Generator, Home};
use rsc_front::error::Result;
use rsc_front::ir::{Constant, Expr, ExprKind, GlobalId};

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
                self.step_with(Op::Variable, symbol, next)
            }
            Home::Symbol(symbol) => self.step_with(Op::Global, symbol, next),
        })
    }

    /// Whether the expression is a constant, and which.
    pub fn literal(expr: &Expr) -> Option<&Constant> {
        if let ExprKind::Constant(constant) = &expr.kind { Some(constant) } else { None }
    }
}
