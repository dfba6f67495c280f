//! Code for the VM's primitives.

use std::rc::Rc;

use rvm_hack::{Code, Op, SMALL_STEP, Value, largest_tag};

use super::context::Context;
use super::expressions::UNSPECIFIED;
use super::generator::{Generator, Known};
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::{Constant, Expr, ExprKind, Lambda, LocalId};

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
    KeywordAtBoot,
}

fn built_in(name: &str) -> Option<Form> {
    use Form::{Argument, Not, Procedure, Test, Value};
    Some(match name {
        "##id" | "##arg1" => Argument(0),
        "##arg2" => Argument(1),
        "%not" => Not,
        "%keyword-at-boot!" => Form::KeywordAtBoot,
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
        "##rib" => Value(Op::Rib),
        "##field0" => Value(Op::Field0),
        "##field1" => Value(Op::Field1),
        "##field2" => Value(Op::Field2),
        "%cons" => Value(Op::Cons),
        "%car" => Value(Op::Car),
        "%cdr" => Value(Op::Cdr),
        "%set-car!" => Value(Op::SetCar),
        "%set-cdr!" => Value(Op::SetCdr),
        "%vector-ref" => Value(Op::VectorRef),
        "%vector-set!" => Value(Op::VectorSet),
        "%string-code" => Value(Op::StringCode),
        "%string-code-set!" => Value(Op::StringCodeSet),
        "%filled-sequence" => Value(Op::FilledSequence),
        "%bit-and" => Value(Op::BitAnd),
        "%quotient" | "##quotient" => Value(Op::Quotient),
        "%remainder" => Value(Op::Remainder),
        "%bitwise-and" => Value(Op::BitwiseAnd),
        "%bitwise-ior" => Value(Op::BitwiseIor),
        "%bitwise-xor" => Value(Op::BitwiseXor),
        "%bitwise-not" => Value(Op::BitwiseNot),
        "%arithmetic-shift" => Value(Op::ArithmeticShift),
        "%fl+" => Value(Op::FlonumAdd),
        "%fl-" => Value(Op::FlonumSubtract),
        "%fl*" => Value(Op::FlonumMultiply),
        "%fl/" => Value(Op::FlonumDivide),
        "%flsqrt" => Value(Op::FlonumSqrt),
        "%fl<" => Test(Op::IfFlonumLess, true),
        "%fl=" => Test(Op::IfFlonumEqual, true),
        "%halt" => Value(Op::Halt),
        "%peek" => Value(Op::Peek),
        "%poke" => Value(Op::Poke),
        "%set-latch!" => Value(Op::SetLatch),
        "%read-latch" => Value(Op::ReadLatch),
        "%write-latch" => Value(Op::WriteLatch),
        "%value-at" => Value(Op::ValueAt),
        "%set-value-at!" => Value(Op::SetValueAt),
        "%peek-byte" => Value(Op::PeekByte),
        "%poke-byte!" => Value(Op::PokeByte),
        "%copy-words!" => Value(Op::CopyWords),
        "%fill-words!" => Value(Op::FillWords),
        "%hold-reserve!" => Value(Op::HoldReserve),
        "%parameter-count" => Value(Op::ParameterCount),
        "%take-key" => Value(Op::TakeKey),
        "%put-glyph!" => Value(Op::PutGlyph),
        "%shows-glyph?" => Value(Op::ShowsGlyph),
        "%scroll!" => Value(Op::Scroll),
        "%pixel" => Value(Op::Pixel),
        _ => return None,
    })
}

impl Generator<'_> {
    fn form(&self, name: &str) -> Result<(Form, usize)> {
        let defined =
            || Some(Form::Value(Op::Defined(self.primitives.iter().position(|live| live == name)? as u16)));
        let form = built_in(name).filter(|_| !self.host.is_redefined(name)).or_else(defined);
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
            Form::KeywordAtBoot => {
                self.keyword_at_boot(arguments)?;
                self.give(UNSPECIFIED, depth, context)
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
        let is_natural = matches!(arguments.last().and_then(Self::literal), Some(Constant::Fixnum(0..)));
        let op = match op {
            Op::IfLess if is_natural => Op::IfLessNatural,
            Op::IfGreater if is_natural => Op::IfGreaterNatural,
            Op::IfAtMost if is_natural => Op::IfAtMostNatural,
            Op::IfAtLeast if is_natural => Op::IfAtLeastNatural,
            _ => op,
        };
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
            (Op::Rib, [first, second, tag]) if let Some(tag) = integer(tag, largest_tag(self.board)) => {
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

    /// The instruction that a call compiles to, if it is one that gives a value.
    pub fn operation_of(&self, operator: &Expr, arguments: usize) -> Option<Op> {
        let ExprKind::Primitive(name) = &operator.kind else { return None };
        match self.form(name) {
            Ok((Form::Value(op), count)) if count == arguments => Some(op),
            _ => None,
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
        let lambda = Lambda::new(Some(public_name.into()), parameters, None, body);

        let known = self.declare(&lambda, &[]);
        if let Form::Procedure(op) = form {
            let body = self.emit(op, None, None);
            self.graph.define(known.entry, body);
            self.graph.procedure(public_name, true, known.entry);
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
