//! Keeps the live forms, and puts in them what each name was found to be.

use super::liveness::Liveness;
use super::names::Names;
use crate::error::{Diagnostic, Result};
use crate::ir::{Expr, ExprKind, GlobalId, Local, Program};
use crate::limits;
use crate::tree::fresh_copy;
use crate::unit::{Role, Unit};

pub fn link(unit: &mut Unit, names: &Names, live: &Liveness) -> Result<()> {
    live.drop_dead_forms(&mut unit.program);
    let mut body = std::mem::take(&mut unit.program.body);
    let locals = std::mem::take(&mut unit.program.locals);
    let mut linker = Linker {
        unit,
        names,
        live,
        locals,
        integrating: Vec::new(),
        expressions: 0,
        depth: 0,
        mistake: None,
    };
    body.iter_mut().for_each(|form| linker.visit(form));
    Diagnostic::check(linker.mistake)?;
    body.retain(|form| !matches!(form.kind, ExprKind::Constant(_)));

    (unit.program.body, unit.program.locals) = (body, linker.locals);
    unit.facts.iter_mut().for_each(|facts| facts.integrables.clear());
    mark_assigned(&mut unit.program);
    Ok(())
}

/// Only a `set!` or a second definition that is still in the program counts.
pub fn mark_assigned(program: &mut Program) {
    let Program { globals, locals, .. } = program;
    locals.iter_mut().for_each(|local| local.assigned = false);
    globals.iter_mut().for_each(|global| global.assigned = global.in_symbol);
    let mut is_defined = vec![false; globals.len()];
    for form in &program.body {
        form.for_each_part(&mut |part| match part.kind {
            ExprKind::Define(global, _) => {
                globals[global.0].assigned |= std::mem::replace(&mut is_defined[global.0], true)
            }
            ExprKind::SetGlobal(global, _) => globals[global.0].assigned = true,
            ExprKind::SetLocal(local, _) => locals[local.0].assigned = true,
            _ => {}
        });
    }
}

struct Linker<'a> {
    unit: &'a Unit,
    names: &'a Names,
    live: &'a Liveness,
    locals: Vec<Local>,
    /// The integrables that are being put in, by global and number of arguments.
    integrating: Vec<(GlobalId, usize)>,
    expressions: usize,
    depth: usize,
    mistake: Option<Diagnostic>,
}

impl Linker<'_> {
    fn visit(&mut self, expression: &mut Expr) {
        let span = expression.span;
        self.expressions += 1;
        match &mut expression.kind {
            ExprKind::Global(global) => {
                expression.kind = match (self.names.primitive(*global), &self.unit.facts[global.0].role) {
                    (Some(primitive), _) => ExprKind::Primitive(primitive.clone()),
                    (None, Role::Variable) => ExprKind::Global(self.names.target(*global)),
                    (None, _) => Expr::unspecified(span).kind,
                };
            }
            ExprKind::SetGlobal(global, _) => *global = self.names.target(*global),
            ExprKind::If(test, then, otherwise) => {
                if let ExprKind::Global(test) = test.kind
                    && let Some(holds) = self.live.outcomes[test.0]
                {
                    *expression = if holds { then.take() } else { otherwise.take() };
                    return self.visit(expression);
                }
            }
            ExprKind::Call(operator, arguments) => {
                if let Some((global, lambda)) = self.names.integrable(self.unit, operator, arguments)
                    && self.can_integrate(global, arguments.len(), span)
                {
                    self.depth += 1;
                    arguments.iter_mut().for_each(|argument| self.visit(argument));
                    let mut copy = fresh_copy(lambda, &mut self.locals, span);
                    self.integrating.push((global, arguments.len()));
                    self.visit(&mut copy.body);
                    self.integrating.pop();
                    self.depth -= 1;
                    *expression = Expr::bind(
                        copy.parameters.into_iter().zip(std::mem::take(arguments)).collect(),
                        copy.body,
                        span,
                    );
                    return;
                }
            }
            _ => {}
        }
        self.depth += 1;
        expression.for_each_child_mut(|child| self.visit(child));
        self.depth -= 1;
    }

    fn can_integrate(&mut self, global: GlobalId, arguments: usize, span: crate::source::Span) -> bool {
        let problem = if self.integrating.contains(&(global, arguments)) {
            "calls itself"
        } else if !self.integrating.is_empty()
            && (self.expressions > 4 * limits::EXPRESSIONS || self.depth > 3 * limits::EXPRESSION_NESTING)
        {
            "makes the program too large"
        } else {
            return self.mistake.is_none();
        };
        let name = &self.unit.program.globals[global.0].name;
        self.mistake
            .get_or_insert_with(|| Diagnostic::at(span, format!("the integrable `{name}` {problem}")));
        false
    }
}
