//! Compiles the core language to the six instructions.
//!
//! Code is built backwards, from what follows an expression to the expression. While a procedure runs, the stack is
//!
//! ```text
//! top -> temporaries, let variables | parameters, the first on top | continuation | procedure | captured stack
//! ```
//!
//! `depth` counts all those cells, and a variable's position counts the cells below it.

mod conditional;
mod procedure;

use std::collections::BTreeMap;
use std::rc::Rc;

use super::boxing::box_captured_variables;
use super::globals::{Globals, assign_symbols};
use super::model::{Convention, Graph, Instruction, NodeId, Operand, SymbolId, Variable};
use rsc_front::annotation::elements;
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::{Constant, Expr, ExprKind, LocalId, Program};

/// Compiles a program. `arity` gives the number of arguments of one of the host's primitives.
pub fn generate(
    program: &Program,
    convention: Convention,
    arity: &dyn Fn(&str) -> Option<usize>,
) -> Result<Graph> {
    let boxed = convention.flat_closures.then(|| {
        let mut program = program.clone();
        box_captured_variables(&mut program);
        program
    });
    let program = boxed.as_ref().unwrap_or(program);
    let mut graph = Graph::new(convention);
    let mut generator = Generator {
        globals: assign_symbols(program, &mut graph),
        graph,
        unspecified_is_false: program.features.contains_key("no-unspecified"),
        positions: vec![0; program.locals.len()],
        sizes: Vec::new(),
        wrappers: BTreeMap::new(),
    };
    let mut entry = generator.sequence(&program.body, 0, Then::Return)?;
    for (name, symbol) in std::mem::take(&mut generator.wrappers) {
        entry = generator.wrap_primitive(&name, arity(&name).unwrap_or(0), symbol, entry);
    }
    generator.graph.entry = entry;
    Ok(generator.graph)
}

/// What becomes of an expression's value.
#[derive(Clone, Copy)]
enum Then {
    Return,
    /// It is pushed, and the code goes on.
    Keep(NodeId),
    Discard(NodeId),
    /// The code goes on at the first node, or at the second if the value is `#f`.
    Branch(NodeId, NodeId),
}

struct Generator {
    graph: Graph,
    globals: Globals,
    unspecified_is_false: bool,
    /// Indexed by [`LocalId`].
    positions: Vec<usize>,
    /// Indexed by [`NodeId`]: the instructions from there on, with nothing shared.
    sizes: Vec<usize>,
    /// The symbols for the procedures that stand in for primitives that are used as values.
    wrappers: BTreeMap<Rc<str>, SymbolId>,
}

impl Generator {
    fn expr(&mut self, expr: &Expr, depth: usize, then: Then) -> Result<NodeId> {
        Ok(match (&expr.kind, then) {
            (ExprKind::Constant(_) | ExprKind::Local(_) | ExprKind::Lambda(_), Then::Discard(next)) => next,
            (ExprKind::Constant(datum), _) => self.constant(datum, then),
            (ExprKind::HostConstant(datum), _) => self.host_constant(datum, then).ok_or_else(|| {
                Diagnostic::at(
                    expr.span,
                    "this host's constants are `unbound`, `symbols` and `(primitive NAME)`",
                )
            })?,
            (ExprKind::Local(variable), _) => self.get(self.slot(*variable, depth), then),
            (ExprKind::Global(global), _) => self.get(Variable::Global(self.globals.symbols[global]), then),
            (ExprKind::Primitive(name), _) => {
                let symbol = self.primitive_value(name);
                self.get(Variable::Global(symbol), then)
            }
            (ExprKind::SetLocal(variable, value), _) => {
                let next = self.after_effect(then);
                let set = self.graph.add(Instruction::Set(self.slot(*variable, depth + 1), next));
                self.expr(value, depth, Then::Keep(set))?
            }
            (ExprKind::SetGlobal(global, value) | ExprKind::Define(global, value), _) => {
                let symbol = self.globals.symbols[global];
                let mut next = self.after_effect(then);
                if matches!(expr.kind, ExprKind::Define(..)) {
                    for &copy in &self.globals.copies[global] {
                        next = self.graph.set_global(copy, next);
                        next = self.graph.get_global(symbol, next);
                    }
                }
                let set = self.graph.set_global(symbol, next);
                self.expr(value, depth, Then::Keep(set))?
            }
            (ExprKind::If(test, yes, no), _) => self.conditional([test, yes, no], depth, then)?,
            (ExprKind::Lambda(lambda), _) => {
                let next = self.consume(then);
                self.closure(lambda, depth, next)?
            }
            (ExprKind::Let(bindings, body), _) => {
                let body = self.scope(bindings.iter().map(|(variable, _)| *variable), body, depth, then)?;
                self.push_all(bindings.iter().map(|(_, value)| value), depth, body)?
            }
            (ExprKind::Letrec(bindings, body), _) => {
                let mut next =
                    self.scope(bindings.iter().map(|(variable, _)| *variable), body, depth, then)?;
                let depth = depth + bindings.len();
                for (variable, lambda) in bindings {
                    next = self.graph.add(Instruction::Set(self.slot(*variable, depth + 1), next));
                    next = self.closure(lambda, depth, next)?;
                }
                bindings.iter().fold(next, |next, _| self.graph.integer(0, next))
            }
            (ExprKind::Sequence(items), _) => self.sequence(items, depth, then)?,
            (ExprKind::Call(operator, arguments), _) => self.call(operator, arguments, depth, then)?,
        })
    }

    fn sequence(&mut self, items: &[Expr], depth: usize, then: Then) -> Result<NodeId> {
        let Some((last, effects)) = items.split_last() else { return Ok(self.after_effect(then)) };
        let last = self.expr(last, depth, then)?;
        effects.iter().try_rfold(last, |next, effect| self.expr(effect, depth, Then::Discard(next)))
    }

    fn push_all<'a>(
        &mut self,
        values: impl Iterator<Item = &'a Expr>,
        depth: usize,
        next: NodeId,
    ) -> Result<NodeId> {
        let values: Vec<_> = values.enumerate().collect();
        values
            .into_iter()
            .try_rfold(next, |next, (index, value)| self.expr(value, depth + index, Then::Keep(next)))
    }

    /// The body of a `let`, whose variables have just been pushed.
    fn scope(
        &mut self,
        variables: impl Iterator<Item = LocalId>,
        body: &Expr,
        depth: usize,
        then: Then,
    ) -> Result<NodeId> {
        let mut count = 0;
        for variable in variables {
            self.positions[variable.0] = depth + count;
            count += 1;
        }
        let then = self.remove_slots(count, then);
        self.expr(body, depth + count, then)
    }

    fn call(&mut self, operator: &Expr, arguments: &[Expr], depth: usize, then: Then) -> Result<NodeId> {
        let count = arguments.len();
        let callee = match &operator.kind {
            ExprKind::Primitive(name) => Some(Variable::Global(self.graph.primitive(name))),
            ExprKind::Local(variable) => Some(self.slot(*variable, depth + count)),
            // A call of a known procedure that is wrong is made through a slot, where the VM checks it.
            ExprKind::Global(global)
                if self.globals.arities.get(global).is_none_or(|&arity| arity == count) =>
            {
                Some(Variable::Global(self.globals.symbols[global]))
            }
            _ => None,
        };
        let pushed_operator = callee.is_none().then_some(operator);
        let next = match self.remove_slots(usize::from(callee.is_none()), then) {
            Then::Return => None,
            then => Some(self.consume(then)),
        };
        let call = self.graph.call(callee.unwrap_or(Variable::Slot(count)), count, next);
        self.push_all(pushed_operator.into_iter().chain(arguments), depth, call)
    }

    fn constant(&mut self, datum: &Constant, then: Then) -> NodeId {
        let datum = match datum {
            Constant::Unspecified if self.unspecified_is_false => &Constant::Boolean(false),
            _ => datum,
        };
        match then {
            Then::Discard(next) => next,
            Then::Branch(yes, no) => {
                if *datum == Constant::Boolean(false) {
                    no
                } else {
                    yes
                }
            }
            _ => {
                let next = self.consume(then);
                self.graph.literal(datum, next)
            }
        }
    }

    fn host_constant(&mut self, datum: &Constant, then: Then) -> Option<NodeId> {
        let next = self.consume(then);
        match (datum, elements(datum)) {
            (Constant::Symbol(name), _) if &**name == "unbound" => {
                Some(self.graph.constant(Operand::Unbound, next))
            }
            (Constant::Symbol(name), _) if &**name == "symbols" => {
                let field = self.graph.call_primitive("##field1", 1, Some(next));
                Some(self.graph.get_global(SymbolId::RIB, field))
            }
            (_, Some([Constant::Symbol(kind), Constant::Symbol(name)])) if &**kind == "primitive" => {
                let symbol = self.graph.primitive(name);
                Some(self.graph.get_global(symbol, next))
            }
            _ => None,
        }
    }

    fn slot(&self, variable: LocalId, depth: usize) -> Variable {
        Variable::Slot(depth - 1 - self.positions[variable.0])
    }

    fn get(&mut self, variable: Variable, then: Then) -> NodeId {
        let next = self.consume(then);
        self.graph.add(Instruction::Get(variable, next))
    }

    /// The code that follows a value that has been pushed.
    fn consume(&mut self, then: Then) -> NodeId {
        match then {
            Then::Return => self.graph.call_primitive("##id", 1, None),
            Then::Keep(next) => next,
            Then::Discard(next) => self.graph.call_primitive("##arg1", 2, Some(next)),
            Then::Branch(yes, no) => self.graph.add(Instruction::If(yes, no)),
        }
    }

    /// The code that follows a `set`, which pushes nothing.
    fn after_effect(&mut self, then: Then) -> NodeId {
        self.constant(&Constant::Unspecified, then)
    }

    /// Like `then`, but first `count` cells go from under the value. A return drops them anyway.
    fn remove_slots(&mut self, count: usize, then: Then) -> Then {
        (0..count).fold(then, |then, _| match then {
            Then::Return => Then::Return,
            Then::Discard(_) => Then::Discard(self.consume(then)),
            Then::Keep(_) | Then::Branch(..) => {
                let next = self.consume(then);
                Then::Keep(self.graph.call_primitive("##arg2", 2, Some(next)))
            }
        })
    }
}
