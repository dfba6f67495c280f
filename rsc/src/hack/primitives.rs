//! Code for the VM's primitives.

use std::rc::Rc;

use rvm_hack::{Code, LARGEST_TAG, Op, SMALL_STEP, Value};

use super::expressions::Context;
use super::generator::{Generator, Home, Known};
use crate::error::{Diagnostic, Result};
use crate::ir::{Constant, Expr, ExprKind, Lambda, LocalId};

/// How a call of a primitive is compiled.
#[derive(Clone, Copy)]
enum Form {
    /// An instruction that gives a value.
    Value(Op),
    /// A branch, and whether it goes to `then` when the primitive is true.
    Test(Op, bool),
    Not,
    /// The argument at this index.
    Argument(usize),
    /// A procedure whose body is this instruction.
    Procedure(Op),
}

fn built_in(name: &str) -> Option<Form> {
    use Form::{Argument, Not, Procedure, Test, Value};
    Some(match name {
        "##id" | "##arg1" => Argument(0),
        "##arg2" => Argument(1),
        "%not" => Not,
        "##rib?" => Test(Op::IfFixnum, false),
        "%fixnum?" => Test(Op::IfFixnum, true),
        "%pair?" => Test(Op::IfPair, true),
        "%null?" => Test(Op::IfNull, true),
        "%tagged?" => Test(Op::IfTagged, true),
        "##eqv?" => Test(Op::IfEq, true),
        "%=" => Test(Op::IfEqual, true),
        "%<" | "##<" => Test(Op::IfLess, true),
        "%>" => Test(Op::IfGreater, true),
        "%<=" => Test(Op::IfAtMost, true),
        "%>=" => Test(Op::IfAtLeast, true),
        "%text=?" => Test(Op::IfText, true),
        "%apply" => Procedure(Op::Apply),
        "%call/cc" => Procedure(Op::CallWithContinuation),
        "##field0-set!" => Value(Op::SetField0),
        "##field1-set!" => Value(Op::SetField1),
        "##field2-set!" => Value(Op::SetField2),
        "%+" => Value(Op::Add),
        "%-" => Value(Op::Subtract),
        "##+" => Value(Op::WrappingAdd),
        "##-" => Value(Op::WrappingSubtract),
        "%*" | "##*" => Value(Op::Multiply),
        "%untag" => Value(Op::Untag),
        // The rest have the name of their handler.
        _ => Value(Op::named(&name.trim_start_matches(['#', '%']).trim_end_matches('!').replace('-', "_"))?),
    })
}

impl Generator<'_> {
    fn form(&self, name: &str) -> Result<(Form, usize)> {
        let defined =
            || Some(Form::Value(Op::Defined(self.primitives.iter().position(|live| live == name)? as u16)));
        let form = if name.starts_with(['#', '%']) { built_in(name).or_else(defined) } else { defined() };
        form.zip(self.host.primitive_arity(name))
            .ok_or_else(|| Diagnostic::at(self.span, format!("the Hack VM has no primitive `{name}`")))
    }

    /// `None` if the call has to go through the primitive's procedure.
    pub fn primitive_call(
        &mut self,
        name: &str,
        arguments: &[Expr],
        depth: usize,
        context: Context,
    ) -> Result<Option<Code>> {
        let (form, count) = self.form(name)?;
        if count != arguments.len() {
            return Ok(None);
        }
        let code = match form {
            Form::Procedure(_) => return Ok(None),
            Form::Value(op) => {
                let next = self.finish(depth, context);
                self.operation(op, arguments, depth, next)?
            }
            Form::Not => {
                let (otherwise, then) = self.sides(depth, context);
                self.expression(&arguments[0], depth, Context::Test { then, otherwise, depth })?
            }
            Form::Test(op, sense) => {
                let (yes, no) = self.sides(depth, context);
                let (then, otherwise) = if sense { (yes, no) } else { (no, yes) };
                self.test(op, arguments, depth, then, otherwise)?
            }
            Form::Argument(index) => {
                let next = self.finish(depth + count, context);
                let load = self.step_with(Op::Local, Value::cell(count - 1 - index), next);
                self.push_values(arguments, depth, load)?
            }
        };
        Ok(Some(code))
    }

    fn test(
        &mut self,
        op: Op,
        arguments: &[Expr],
        depth: usize,
        then: Code,
        otherwise: Code,
    ) -> Result<Code> {
        if let (Op::IfEq, [left, right]) = (op, arguments) {
            let (tested, other) = if Self::literal(left).is_some() { (right, left) } else { (left, right) };
            return match Self::literal(other) {
                Some(Constant::Nil) => {
                    self.test(Op::IfNull, std::slice::from_ref(tested), depth, then, otherwise)
                }
                Some(Constant::Boolean(false)) => {
                    self.expression(tested, depth, Context::Test { then: otherwise, otherwise: then, depth })
                }
                _ => {
                    let branch = self.step_with(op, Value::Code(then), otherwise);
                    self.operands_in_any_order(tested, other, depth, branch)
                }
            };
        }
        let branch = self.step_with(op, Value::Code(then), otherwise);
        self.all_operands(arguments, depth, branch)
    }

    fn operation(&mut self, op: Op, arguments: &[Expr], depth: usize, next: Code) -> Result<Code> {
        let integer = |expr: &Expr, largest: i32| match Self::literal(expr) {
            Some(&Constant::Fixnum(integer)) if (0..=largest).contains(&integer) => Some(integer),
            _ => None,
        };
        match (op, arguments) {
            (Op::Add | Op::Subtract, [other, step]) | (Op::Add, [step, other])
                if let Some(step) = integer(step, SMALL_STEP) =>
            {
                let op = if op == Op::Add { Op::AddSmall } else { Op::SubtractSmall };
                let code = self.step_with(op, Value::Bare(step as u16), next);
                self.value(other, depth, code)
            }
            (Op::Rib, [first, second, tag]) if let Some(tag) = integer(tag, LARGEST_TAG) => {
                let code = match tag {
                    0 => self.step(Op::Cons, next),
                    _ => self.step_with(Op::TaggedRib, Value::Integer(tag as i16), next),
                };
                self.operands(first, second, depth, code)
            }
            _ => {
                let code = self.step(op, next);
                self.all_operands(arguments, depth, code)
            }
        }
    }

    /// The last two go in `ACC` and `RIGHT`, and any before them on the stack.
    fn all_operands(&mut self, arguments: &[Expr], depth: usize, next: Code) -> Result<Code> {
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
    fn operands_in_any_order(&mut self, left: &Expr, right: &Expr, depth: usize, next: Code) -> Result<Code> {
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
        if self.is_steady(left) || self.only_reads(left) && self.only_reads(right) {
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
                let code = self.step(Op::RightField0, next);
                self.step_with(Op::RightConstant, symbol, code)
            }
            _ => {
                let code = self.step(Op::RightField0, next);
                let variable = self.names_variable();
                self.step_with(Op::RightConstant, variable, code)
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

    /// Whether it changes nothing, and needs no register but `ACC`.
    fn only_reads(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Call(operator, arguments) => {
                let reads = |name: &str| {
                    matches!(
                        self.form(name),
                        Ok((Form::Value(Op::Car | Op::Cdr | Op::Field0 | Op::Field1), _))
                    )
                };
                matches!((&operator.kind, &arguments[..]), (ExprKind::Primitive(name), [only]) if reads(name) && self.only_reads(only))
            }
            _ => self.loads_directly(expr),
        }
    }

    /// A primitive as a value: a procedure that calls it.
    pub fn primitive_procedure(&mut self, name: &Rc<str>) -> Result<(Value, Known)> {
        if let Some(made) = self.primitive_procedures.get(name) {
            return Ok(made.clone());
        }
        let (form, count) = self.form(name)?;
        let at = |kind: ExprKind| Expr { kind, span: self.span };
        let parameters: Vec<LocalId> = (self.program.locals.len()..).take(count).map(LocalId).collect();
        let arguments = parameters.iter().map(|&parameter| at(ExprKind::Local(parameter))).collect();
        let body = at(ExprKind::Call(Box::new(at(ExprKind::Primitive(name.clone()))), arguments));
        let public_name = name.trim_start_matches(['#', '%']);
        let lambda = Lambda { name: Some(public_name.into()), parameters, rest: None, body };

        let known = self.declare(&lambda, &[]);
        if let Form::Procedure(op) = form {
            let body = self.emit(op, None, None);
            self.graph.define(known.entry, body);
        } else {
            let outer =
                (std::mem::take(&mut self.frame.name), std::mem::replace(&mut self.frame.in_library, true));
            self.procedure(&lambda, None, known.entry, &[], &[])?;
            (self.frame.name, self.frame.in_library) = outer;
        }
        let made = (self.procedure_value(&lambda, None, known.entry), known);
        self.primitive_procedures.insert(name.clone(), made.clone());
        Ok(made)
    }
}
