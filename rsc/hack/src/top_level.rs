//! Code for the program's top level, and the homes of its global variables.

use std::collections::HashMap;

use rvm_hack::{Code, Op, Value};

use super::context::Context;
use super::generator::{Generator, Home};
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::{Expr, ExprKind, GlobalId};
use rsc_front::tag;

impl Generator<'_> {
    pub fn top_level(&mut self) -> Result<Code> {
        let program = self.program;
        let mut at_boot = Vec::new();
        for expr in &program.body {
            self.span = expr.span;
            at_boot.push(self.settle_at_boot(expr)?);
        }
        let mut shown: HashMap<GlobalId, Vec<Value>> = HashMap::new();
        for (name, id) in &program.environment {
            let symbol = self.symbol(name)?;
            match self.global(*id)? {
                Home::Fixed(value) => self.graph.initialise(symbol, value),
                _ => shown.entry(*id).or_default().push(symbol),
            }
        }

        let mut code = self.emit(Op::Halt, None, None);
        for (expr, at_boot) in program.body.iter().zip(at_boot).rev() {
            self.span = expr.span;
            self.frame.in_library = false;
            if let ExprKind::Define(id, value) = &expr.kind {
                self.frame.in_library = program.globals[id.0].in_library;
                for &symbol in shown.get(id).into_iter().flatten() {
                    code = self.step_with(Op::SetGlobal, symbol, code);
                    code = self.load_global(*id, code)?;
                }
                if let (ExprKind::Lambda(lambda), Some(entry)) = (&value.kind, at_boot.flatten()) {
                    self.procedure(lambda, Some(&program.globals[id.0].name), entry, &[], &[])?;
                }
            }
            if at_boot.is_none() {
                code = self.expression(expr, 1, Context::Effect { next: code, depth: 1 })?;
            }
        }
        self.connect_hooks()?;
        self.list_procedure_names()?;
        Ok(code)
    }

    /// Makes a definition take effect with no code, if it can. Then gives its lambda's entry, if it has one.
    fn settle_at_boot(&mut self, expr: &Expr) -> Result<Option<Option<Code>>> {
        let ExprKind::Define(id, value) = &expr.kind else { return Ok(None) };
        let global = &self.program.globals[id.0];
        self.frame.in_library = global.in_library;
        let is_fixed = !global.assigned && !global.in_symbol;
        if self.globals.contains_key(id) || !(is_fixed || global.in_library) {
            return self.global(*id).map(|_| None);
        }
        let (value, known) = match &value.kind {
            ExprKind::Lambda(lambda) => {
                let known = self.declare(lambda, &[]);
                (self.procedure_value(lambda, Some(&global.name), known.entry), Some(known))
            }
            ExprKind::Constant(constant) => (self.constant(constant)?, None),
            ExprKind::Primitive(name) => (self.primitive_procedure(name)?.0, None),
            _ => return self.global(*id).map(|_| None),
        };
        let entry = known.as_ref().map(|known| known.entry);
        if is_fixed {
            self.graph.name_constant(&global.name, value);
            self.globals.insert(*id, Home::Fixed(value));
            self.known_globals.extend(known.map(|known| (*id, known)));
        } else if let Home::Symbol(symbol) = self.global(*id)? {
            self.graph.initialise(symbol, value);
        }
        Ok(Some(entry))
    }

    /// Makes a symbol start out as one of `eval`'s keywords, from its handler and its syntax.
    pub fn keyword_at_boot(&mut self, arguments: &[Expr]) -> Result<()> {
        let in_library = std::mem::replace(&mut self.frame.in_library, true);
        let values =
            arguments.iter().map(|argument| self.fixed_value(argument)).collect::<Result<Vec<_>>>()?;
        self.frame.in_library = in_library;
        let [Some(symbol), Some(handler), Some(syntax)] = values[..] else {
            return Err(Diagnostic::at(self.span, "the parts of a built-in keyword must be constants"));
        };
        let keyword = self.graph.rib(handler, syntax, tag::KEYWORD.into());
        self.graph.initialise(symbol, keyword);
        Ok(())
    }

    pub fn global(&mut self, id: GlobalId) -> Result<Home> {
        if !self.globals.contains_key(&id) {
            let global = &self.program.globals[id.0];
            let symbol = match global.in_symbol {
                true => self.program_symbol(&global.name)?,
                false => self
                    .graph
                    .variable(&global.name, !global.in_library && self.program.keeps_name(&global.name)),
            };
            self.globals.insert(id, Home::Symbol(symbol));
        }
        Ok(self.globals[&id].clone())
    }

    fn connect_hooks(&mut self) -> Result<()> {
        let wanted = |name: &str| {
            self.program.features.contains_key(name) && rvm_hack::hook_names().any(|hook| hook == name)
        };
        for (id, global) in self.program.globals.iter().enumerate() {
            if let Some(Home::Fixed(procedure)) = self.globals.get(&GlobalId(id))
                && global.in_library
                && wanted(&global.name)
            {
                self.graph.set_hook(&global.name, *procedure);
            }
        }
        Ok(())
    }
}
