//! Counts how each variable is used.

use crate::ir::{Expr, ExprKind, GlobalId, Lambda, LocalId, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Local(LocalId),
    Global(GlobalId),
}

impl Variable {
    pub fn read_by(expression: &Expr) -> Option<Self> {
        match expression.kind {
            ExprKind::Local(local) => Some(Self::Local(local)),
            ExprKind::Global(global) => Some(Self::Global(global)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Uses {
    pub calls: u32,
    /// It is read other than to be called, or by code that the optimiser cannot change.
    pub escapes: bool,
    pub fewest_arguments: usize,
    pub most_arguments: usize,
}

impl Uses {
    const NONE: Self = Self { calls: 0, escapes: false, fewest_arguments: usize::MAX, most_arguments: 0 };

    pub fn is_never_read(self) -> bool {
        self.calls == 0 && !self.escapes
    }

    /// Every use is a call that the procedure accepts.
    pub fn only_calls(self, lambda: &Lambda) -> bool {
        !self.escapes
            && self.calls > 0
            && lambda.accepts(self.fewest_arguments)
            && lambda.accepts(self.most_arguments)
    }
}

impl Lambda {
    pub fn accepts(&self, arguments: usize) -> bool {
        arguments == self.parameters.len() || (self.rest.is_some() && arguments > self.parameters.len())
    }
}

pub struct Census {
    locals: Vec<Uses>,
    globals: Vec<Uses>,
    /// The top-level forms that look at their own stack with `##close`, as `call/cc` does. They must stay as written.
    pub is_opaque: Vec<bool>,
    /// The number of expressions.
    pub size: usize,
}

impl Census {
    pub fn take(program: &mut Program, is_root: &[bool]) -> Self {
        let is_shared =
            program.globals.iter().zip(is_root).map(|(global, &is_root)| is_root || global.in_symbol);
        let mut census = Self {
            locals: vec![Uses::NONE; program.locals.len()],
            globals: is_shared.map(|escapes| Uses { escapes, ..Uses::NONE }).collect(),
            is_opaque: vec![false; program.body.len()],
            size: 0,
        };
        for (index, form) in program.body.iter().enumerate() {
            census.count(form, index);
            if census.is_opaque[index] {
                form.for_each_part(&mut |part| match part.kind {
                    ExprKind::Define(global, _) | ExprKind::SetGlobal(global, _) => {
                        census.globals[global.0].escapes = true
                    }
                    _ => Variable::read_by(part)
                        .into_iter()
                        .for_each(|variable| census.entry(variable).escapes = true),
                });
            }
        }
        census
    }

    /// A variable that is newer than the census may be used in any way.
    pub fn uses(&self, variable: Variable) -> Uses {
        match variable {
            Variable::Local(local) => {
                self.locals.get(local.0).copied().unwrap_or(Uses { escapes: true, ..Uses::NONE })
            }
            Variable::Global(global) => self.globals[global.0],
        }
    }

    fn entry(&mut self, variable: Variable) -> &mut Uses {
        match variable {
            Variable::Local(local) => &mut self.locals[local.0],
            Variable::Global(global) => &mut self.globals[global.0],
        }
    }

    fn count(&mut self, expression: &Expr, form: usize) {
        self.size += 1;
        if let ExprKind::Call(operator, arguments) = &expression.kind
            && let Some(variable) = Variable::read_by(operator)
        {
            let uses = self.entry(variable);
            uses.calls += 1;
            uses.fewest_arguments = uses.fewest_arguments.min(arguments.len());
            uses.most_arguments = uses.most_arguments.max(arguments.len());
            return arguments.iter().for_each(|argument| self.count(argument, form));
        }
        if let Some(variable) = Variable::read_by(expression) {
            self.entry(variable).escapes = true;
        }
        self.is_opaque[form] |= matches!(&expression.kind, ExprKind::Primitive(name) if &**name == "##close");
        expression.for_each_child(|child| self.count(child, form));
    }
}
