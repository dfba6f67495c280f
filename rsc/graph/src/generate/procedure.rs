//! Procedures as values: closures, and stand-ins for primitives.

use std::rc::Rc;

use super::{Generator, Then};
use crate::{Instruction, NodeId, Operand, Role, SymbolId};
use rsc_front::error::Result;
use rsc_front::ir::Lambda;

impl Generator {
    pub(super) fn closure(&mut self, lambda: &Lambda, depth: usize, next: NodeId) -> Result<NodeId> {
        let free = Vec::from_iter(rsc_front::tree::free_variables([lambda]));
        if free.is_empty() {
            let procedure = self.procedure(lambda, 0)?;
            return Ok(self.graph.constant(procedure, next));
        }
        if !self.graph.convention.flat_closures {
            let procedure = self.procedure(lambda, depth)?;
            let close = self.graph.call_primitive("##close", 1, Some(next));
            return Ok(self.graph.constant(procedure, close));
        }

        // (##rib (##field0 procedure) (list variable ...) 1)
        let mut next = self.graph.make_rib(1, next);
        next = self.graph.make_list(free.len(), next);
        next = self.graph.get_global(SymbolId::NIL, next);
        let outer_positions: Vec<usize> = free.iter().map(|variable| self.positions[variable.0]).collect();
        for (index, variable) in free.iter().enumerate().rev() {
            next = self.graph.add(Instruction::Get(self.slot(*variable, depth + 1 + index), next));
            self.positions[variable.0] = free.len() - 1 - index;
        }
        let procedure = self.procedure(lambda, free.len())?;
        for (variable, position) in free.iter().zip(outer_positions) {
            self.positions[variable.0] = position;
        }
        next = self.graph.call_primitive("##field0", 1, Some(next));
        Ok(self.graph.constant(procedure, next))
    }

    /// The code of a lambda whose closure holds `captured` cells.
    fn procedure(&mut self, lambda: &Lambda, captured: usize) -> Result<Operand> {
        let variables = lambda.variables().collect::<Vec<_>>().into_iter().rev();
        let body = self.scope(variables, &lambda.body, captured + self.frame_size(), Then::Return)?;
        Ok(Operand::Procedure {
            parameters: 2 * lambda.parameters.len() + usize::from(lambda.rest.is_some()),
            body,
        })
    }

    /// The cells between a procedure's parameters and what it captured.
    pub(super) fn frame_size(&self) -> usize {
        if self.graph.convention.flat_closures { 1 } else { 2 }
    }

    /// A call through a variable has a count, which a primitive that takes none would mistake for an argument.
    pub(super) fn primitive_value(&mut self, name: &Rc<str>) -> SymbolId {
        let convention = self.graph.convention;
        if convention.count_arguments && convention.uncounted_primitives {
            *self.wrappers.entry(name.clone()).or_insert_with(|| self.graph.add_symbol(None, Role::Constant))
        } else {
            self.graph.primitive(name)
        }
    }

    pub(super) fn wrap_primitive(
        &mut self,
        name: &str,
        arity: usize,
        wrapper: SymbolId,
        next: NodeId,
    ) -> NodeId {
        let jump = self.graph.call_primitive(name, arity, None);
        let body = self.graph.push_parameters(arity, jump);
        let set = self.graph.set_global(wrapper, next);
        self.graph.constant(Operand::Procedure { parameters: 2 * arity, body }, set)
    }
}
