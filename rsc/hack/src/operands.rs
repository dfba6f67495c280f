//! Gets a primitive's operands into `ACC` and `RIGHT`, by way of the stack only when it must.

use rvm_hack::{Code, Op};

use super::generator::{Generator, Home};
use rsc_front::error::Result;
use rsc_front::ir::{Expr, ExprKind};

impl Generator<'_> {
    /// The last two go in `ACC` and `RIGHT`, and any before them on the stack.
    pub fn all_operands(&mut self, arguments: &[Expr], depth: usize, next: Code) -> Result<Code> {
        match arguments {
            [] => Ok(next),
            [only] => self.value(only, depth, next),
            [pushed @ .., left, right] => {
                let code = self.operands(left, right, depth + pushed.len(), next)?;
                self.push_values(pushed, depth, code)
            }
        }
    }

    /// For `eq?`, whose operands may change places where that saves a step.
    pub fn operands_in_any_order(
        &mut self,
        left: &Expr,
        right: &Expr,
        depth: usize,
        next: Code,
    ) -> Result<Code> {
        if self.is_steady(left) && !self.loads_directly(right) {
            return self.operands(right, left, depth, next);
        }
        self.operands(left, right, depth, next)
    }

    /// Leaves `left` in `ACC` and `right` in `RIGHT`, with the effects of `left` first.
    pub fn operands(&mut self, left: &Expr, right: &Expr, depth: usize, next: Code) -> Result<Code> {
        if self.loads_directly(right) {
            let code = self.right_operand(right, depth, next)?;
            return self.value(left, depth, code);
        }
        if self.is_steady(left) || self.can_wait(left, right) {
            let code = self.value(left, depth, next)?;
            return self.right_operand(right, depth, code);
        }
        let code = self.step(Op::RightPop, next);
        let code = self.value(right, depth + 1, code)?;
        let code = self.push(depth, code)?;
        self.value(left, depth, code)
    }

    /// Leaves the value in `RIGHT`. `ACC` is kept only if it [`Self::loads_directly`].
    pub fn right_operand(&mut self, expr: &Expr, depth: usize, next: Code) -> Result<Code> {
        if !self.loads_directly(expr) {
            let code = self.step(Op::RightResult, next);
            return self.value(expr, depth, code);
        }
        if let Some(value) = self.fixed_value(expr)? {
            return Ok(self.step_with(Op::RightConstant, value, next));
        }
        Ok(match &expr.kind {
            ExprKind::Local(variable) => {
                let code =
                    if self.captures.is_boxed(*variable) { self.step(Op::RightField0, next) } else { next };
                self.step_with(Op::RightLocal, self.cell(*variable, depth), code)
            }
            ExprKind::Global(id) => {
                let (Home::Symbol(symbol) | Home::Fixed(symbol)) = self.global(*id)?;
                self.step_with(Op::RightVariable, symbol, next)
            }
            _ => {
                let variable = self.names_variable();
                self.step_with(Op::RightVariable, variable, next)
            }
        })
    }

    /// Whether the value can be put in either register without touching the other.
    fn loads_directly(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Constant(_)
            | ExprKind::HostConstant(_)
            | ExprKind::Primitive(_)
            | ExprKind::Local(_) => true,
            ExprKind::Global(id) => self.program.globals[id.0].in_library || self.is_steady(expr),
            ExprKind::Lambda(lambda) => self.captures.free(lambda).is_empty(),
            _ => false,
        }
    }

    /// Whether it loads directly, and gives the same value whatever runs before it.
    fn is_steady(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Local(variable) => self.is_plain(*variable),
            ExprKind::Global(id) => matches!(self.globals.get(id), Some(Home::Fixed(_))),
            _ => self.loads_directly(expr),
        }
    }

    /// Whether `left` can be worked out after `right`, in `ACC` alone. Neither may change anything, and only
    /// one may fail, or the wrong error could come first.
    fn can_wait(&self, left: &Expr, right: &Expr) -> bool {
        use Op::*;
        const UNCHECKED_READS: &[Op] = &[Field0, Field1];
        const READS: &[Op] = &[Field0, Field1, Car, Cdr];
        const COMPUTATIONS: &[Op] =
            &[Field0, Field1, Car, Cdr, Add, Subtract, Multiply, Quotient, Remainder, VectorRef];
        self.is_made_of(left, UNCHECKED_READS) && self.is_made_of(right, COMPUTATIONS)
            || self.is_made_of(left, READS) && self.is_made_of(right, UNCHECKED_READS)
    }

    fn is_made_of(&self, expr: &Expr, operations: &[Op]) -> bool {
        let ExprKind::Call(operator, arguments) = &expr.kind else { return self.loads_directly(expr) };
        let operation = self.operation_of(operator, arguments.len());
        operation.is_some_and(|op| operations.contains(&op))
            && arguments.iter().all(|argument| self.is_made_of(argument, operations))
    }
}
