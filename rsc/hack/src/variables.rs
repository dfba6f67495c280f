//! Code for local variables: binding them, setting them, and capturing them in closures.

use rvm_hack::{Code, Op, Storage, Value};

use super::context::Context;
use super::expressions::UNSPECIFIED;
use super::generator::{Generator, Known};
use super::joins::{Use, children};
use rsc_front::error::Result;
use rsc_front::ir::{Expr, ExprKind, Lambda, LocalId};

impl Generator<'_> {
    pub fn set_local(
        &mut self,
        variable: LocalId,
        value: &Expr,
        depth: usize,
        context: Context,
    ) -> Result<Code> {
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

    pub fn closure(&mut self, lambda: &Lambda, depth: usize, next: Code) -> Result<Code> {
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

    pub fn let_expression(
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
        let since = self.graph.code_count();
        let mut code = self.expression(body, depth + bindings.len(), context)?;
        for (index, (variable, value)) in bindings.iter().enumerate().rev() {
            code = self.push(depth + index, code)?;
            // The last push is often fused with the start of the body, so the scope takes it in.
            if index + 1 == bindings.len() {
                self.name_cells(bindings.iter().map(|binding| binding.0), since);
            }
            if self.captures.is_boxed(*variable) {
                code = self.step(Op::Box, code);
            }
            code = self.value(value, depth + index, code)?;
        }
        Ok(code)
    }

    /// Tells the debugger of variables whose scope is the code that has been made `since` a count.
    fn name_cells(&mut self, variables: impl Iterator<Item = LocalId>, since: usize) {
        for variable in variables {
            // What a macro or a library procedure has brought along must not hide the variables of this file.
            let local =
                self.program.locals.get(variable.0).filter(|local| local.file == Some(self.span.file));
            let Some(local) = local else { continue };
            let storage = if self.captures.is_boxed(variable) { Storage::Boxed } else { Storage::Plain };
            self.graph.name_let_cell(
                self.frame.owner,
                self.frame.cells[&variable],
                &local.name,
                storage,
                since,
            );
        }
    }

    pub fn letrec(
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
        let since = self.graph.code_count();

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
        self.name_cells(closures.iter().map(|binding| binding.0), since);
        self.make_closures(&closures, depth, body)
    }

    fn local_procedure(&mut self, lambda: &Lambda, known: &Known, context: Context) -> Result<()> {
        let Some(base) = known.join_depth else {
            return self.procedure(lambda, None, known.entry, &known.lifted, &[]);
        };
        self.frame.cells.extend(lambda.parameters.iter().copied().zip(base..));
        let depth = base + lambda.parameters.len();
        let since = self.graph.code_count();
        let body = self.expression(&lambda.body, depth, context)?;
        self.name_cells(lambda.parameters.iter().copied(), since);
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
}

fn mentions(expr: &Expr, variable: LocalId) -> bool {
    matches!(expr.kind, ExprKind::Local(used) | ExprKind::SetLocal(used, _) if used == variable)
        || children(expr).into_iter().any(|child| mentions(child, variable))
}
