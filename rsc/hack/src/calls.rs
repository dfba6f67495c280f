//! Code for calls: of primitives, of known procedures, of joins, and of any value.

use rvm_hack::{Code, Op, Value};

use super::context::Context;
use super::generator::{Generator, Home, Known};
use super::joins::children;
use rsc_front::error::Result;
use rsc_front::ir::{Expr, ExprKind, LocalId};

/// Something that a call passes.
#[derive(Clone, Copy)]
enum Argument<'a> {
    /// A variable's cell as it is, box and all, for a lifted procedure.
    Cell(LocalId),
    Value(&'a Expr),
    /// What a call with no arguments pushes.
    Filler,
}

impl Generator<'_> {
    pub fn call(
        &mut self,
        operator: &Expr,
        arguments: &[Expr],
        depth: usize,
        context: Context,
    ) -> Result<Code> {
        let known = match &operator.kind {
            ExprKind::Primitive(name) => match self.primitive_call(name, arguments, depth, context)? {
                Some(code) => return Ok(code),
                None => Some(self.primitive_procedure(name)?.1),
            },
            ExprKind::Global(id) => self.known_globals.get(id).cloned(),
            ExprKind::Local(variable) => self.known_locals.get(variable).cloned(),
            _ => None,
        };
        match known.filter(|known| known.count == Some(arguments.len())) {
            Some(known) => self.known_call(&known, arguments, depth, context),
            None => self.unknown_call(operator, arguments, depth, context),
        }
    }

    fn known_call(
        &mut self,
        known: &Known,
        arguments: &[Expr],
        depth: usize,
        context: Context,
    ) -> Result<Code> {
        let mut passed: Vec<Argument> =
            known.lifted.iter().map(|&variable| Argument::Cell(variable)).collect();
        passed.extend(arguments.iter().map(Argument::Value));
        if let Some(base) = known.join_depth {
            if base == depth && self.frame.entering.contains(&known.entry) {
                return self.push_all(&passed, depth, known.entry);
            }
            return self.jump(&passed, base, depth, known.entry);
        }
        if let Context::Tail = context {
            return self.jump(&passed, usize::from(passed.is_empty()), depth, known.entry);
        }
        if passed.is_empty() {
            passed.push(Argument::Filler);
        }
        let next = self.finish(depth, context);
        let call = self.step_with(Op::Call, Value::Code(known.entry), next);
        let call = self.step_with(Op::Arguments, Value::count(passed.len()), call);
        self.push_all(&passed, depth, call)
    }

    fn unknown_call(
        &mut self,
        operator: &Expr,
        arguments: &[Expr],
        depth: usize,
        context: Context,
    ) -> Result<Code> {
        let symbol = match &operator.kind {
            ExprKind::Global(id) if let Home::Symbol(symbol) = self.global(*id)? => Some(symbol),
            _ => None,
        };
        let mut code = match context {
            Context::Tail => {
                let call =
                    self.emit(if symbol.is_some() { Op::TailCallGlobal } else { Op::TailCall }, symbol, None);
                self.step_with(Op::Slide, Value::count(depth), call)
            }
            _ => {
                let next = self.finish(depth, context);
                self.emit(if symbol.is_some() { Op::CallGlobal } else { Op::CallValue }, symbol, Some(next))
            }
        };
        code = self.step_with(Op::Arguments, Value::count(arguments.len()), code);

        // The last push needs no check of the stack, since the call makes one.
        let (last, first) =
            arguments.split_last().map_or((None, arguments), |(last, first)| (Some(last), first));
        let before_last = depth + first.len();
        code = self.step(Op::Push, code);
        code = match (last, symbol) {
            (Some(last), Some(_)) => self.value(last, before_last, code)?,
            (Some(last), None) => self.operands(last, operator, before_last, code)?,
            (None, Some(_)) => code,
            (None, None) => self.right_operand(operator, before_last, code)?,
        };
        self.push_values(first, depth, code)
    }

    pub fn push_values(&mut self, values: &[Expr], depth: usize, next: Code) -> Result<Code> {
        self.push_all(&values.iter().map(Argument::Value).collect::<Vec<_>>(), depth, next)
    }

    fn push_all(&mut self, arguments: &[Argument], depth: usize, mut code: Code) -> Result<Code> {
        for (index, &argument) in arguments.iter().enumerate().rev() {
            code = self.push(depth + index, code)?;
            code = self.load(argument, depth + index, code)?;
        }
        Ok(code)
    }

    fn load(&mut self, argument: Argument, depth: usize, next: Code) -> Result<Code> {
        match argument {
            Argument::Cell(variable) => Ok(self.step_with(Op::Local, self.cell(variable, depth), next)),
            Argument::Value(expr) => self.value(expr, depth, next),
            Argument::Filler => Ok(next),
        }
    }

    /// Puts the arguments in the cells from `base` on, drops the rest of the frame, and goes to `target`.
    fn jump(&mut self, arguments: &[Argument], base: usize, depth: usize, target: Code) -> Result<Code> {
        let changed: Vec<(usize, Argument)> = ((base..).zip(arguments.iter().copied()))
            .filter(|&(cell, argument)| !self.is_in_cell(argument, cell))
            .collect();
        let end = base + arguments.len();

        // An argument can go straight to its cell if no later one reads that cell.
        let in_turn =
            |index: usize| changed[index + 1..].iter().all(|later| !self.reads(later.1, changed[index].0));
        if end <= depth && changed.len() <= MOST_DIRECT_STORES && (0..changed.len()).all(in_turn) {
            let mut code = self.step_with(Op::Loop, Value::count(depth - end), target);
            for &(cell, argument) in changed.iter().rev() {
                code = self.step_with(Op::Store, Value::cell(depth - 1 - cell), code);
                code = self.load(argument, depth, code)?;
            }
            return Ok(code);
        }

        let first = changed.first().map_or(end, |first| first.0);
        let moved = &arguments[first - base..];
        let code = if first == depth {
            self.step_with(Op::Loop, Value::count(0), target)
        } else {
            let slide = self.step_with(Op::Slide, Value::count(depth - first), target);
            self.step_with(Op::Arguments, Value::count(moved.len()), slide)
        };
        self.push_all(moved, depth, code)
    }

    fn is_in_cell(&self, argument: Argument, cell: usize) -> bool {
        let variable = match argument {
            Argument::Cell(variable) => variable,
            Argument::Value(&Expr { kind: ExprKind::Local(variable), .. }) if self.is_plain(variable) => {
                variable
            }
            _ => return false,
        };
        self.frame.cells.get(&variable) == Some(&cell)
    }

    /// Whether the variable's cell holds its value, and always will.
    pub fn is_plain(&self, variable: LocalId) -> bool {
        !self.captures.is_boxed(variable)
            && !self.program.locals.get(variable.0).is_some_and(|local| local.assigned)
    }

    fn reads(&self, argument: Argument, cell: usize) -> bool {
        let is_there = |variable: &LocalId| self.frame.cells.get(variable) == Some(&cell);
        match argument {
            Argument::Cell(variable) => is_there(&variable),
            Argument::Value(expr) => match &expr.kind {
                ExprKind::Local(variable) | ExprKind::SetLocal(variable, _) if is_there(variable) => true,
                ExprKind::Local(variable) => {
                    self.known_locals.get(variable).is_some_and(|known| known.lifted.iter().any(is_there))
                }
                _ => children(expr).into_iter().any(|child| self.reads(Argument::Value(child), cell)),
            },
            Argument::Filler => false,
        }
    }
}

/// Beyond this many, checking the order of the stores would take longer than it is worth.
const MOST_DIRECT_STORES: usize = 8;
