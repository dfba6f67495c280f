//! Short runs of instructions. Code is built backwards, so each takes the node that follows it.

use std::collections::BTreeSet;

use super::model::{Graph, Instruction, NodeId, Operand, Role, SymbolId, Variable};
use rsc_front::ir::Constant;

impl Graph {
    pub(super) fn constant(&mut self, operand: Operand, next: NodeId) -> NodeId {
        self.add(Instruction::Const(operand, next))
    }

    pub(super) fn integer(&mut self, value: usize, next: NodeId) -> NodeId {
        self.constant(Operand::Integer(value as u32), next)
    }

    /// Pushes a quoted datum.
    pub(super) fn literal(&mut self, datum: &Constant, next: NodeId) -> NodeId {
        match *datum {
            Constant::Boolean(false) => self.get_global(SymbolId::FALSE, next),
            Constant::Boolean(true) => self.get_global(SymbolId::TRUE, next),
            Constant::Nil => self.get_global(SymbolId::NIL, next),
            Constant::Fixnum(value @ 0..) => self.integer(value as usize, next),
            Constant::Symbol(ref name) => self.constant(Operand::Symbol(self.quoted[name]), next),
            _ => self.constant(Operand::Datum(datum.clone()), next),
        }
    }

    pub(super) fn get_global(&mut self, symbol: SymbolId, next: NodeId) -> NodeId {
        self.add(Instruction::Get(Variable::Global(symbol), next))
    }

    pub(super) fn set_global(&mut self, symbol: SymbolId, next: NodeId) -> NodeId {
        self.add(Instruction::Set(Variable::Global(symbol), next))
    }

    /// Calls `callee`, or jumps to it if nothing follows. A slot is counted from above the last argument.
    pub(super) fn call(&mut self, callee: Variable, count: usize, next: Option<NodeId>) -> NodeId {
        let counted = self.is_counted(callee);
        let callee = match callee {
            Variable::Slot(slot) => Variable::Slot(slot + usize::from(counted)),
            global => global,
        };
        let call = self.add(next.map_or(Instruction::Jump(callee), |next| Instruction::Call(callee, next)));
        if counted { self.integer(count, call) } else { call }
    }

    /// Whether a call through this variable has the number of arguments pushed before it.
    pub fn is_counted(&self, callee: Variable) -> bool {
        let exempt = match callee {
            Variable::Global(symbol) => match self[symbol].role {
                Role::Primitive(_) => self.convention.uncounted_primitives,
                Role::Procedure => self.convention.uncounted_procedures,
                Role::Variable | Role::Constant => false,
            },
            Variable::Slot(_) => false,
        };
        self.convention.count_arguments && !exempt
    }

    pub(super) fn call_primitive(&mut self, name: &str, count: usize, next: Option<NodeId>) -> NodeId {
        let symbol = self.primitive(name);
        self.call(Variable::Global(symbol), count, next)
    }

    /// Makes a rib of the two values on top of the stack and a tag.
    pub(super) fn make_rib(&mut self, tag: usize, next: NodeId) -> NodeId {
        let call = self.call_primitive("##rib", 3, Some(next));
        self.integer(tag, call)
    }

    /// Makes a list of `length` values on the stack and the tail that lies on top of them.
    pub(super) fn make_list(&mut self, length: usize, next: NodeId) -> NodeId {
        (0..length).fold(next, |next, _| self.make_rib(0, next))
    }

    /// Pushes all of a procedure's parameters, in order. Each one moves the others a slot further down.
    pub(super) fn push_parameters(&mut self, count: usize, next: NodeId) -> NodeId {
        (0..count).rfold(next, |next, index| self.add(Instruction::Get(Variable::Slot(2 * index), next)))
    }

    /// The symbol that holds a primitive.
    pub fn primitive(&mut self, name: &str) -> SymbolId {
        if let Some(&symbol) = self.primitives.get(name) {
            return symbol;
        }
        let symbol = self.add_symbol(None, Role::Primitive(name.into()));
        self.primitives.insert(name.into(), symbol);
        symbol
    }

    /// The symbols that the code which can be reached refers to, but for the quoted ones inside data.
    pub fn used_symbols(&self) -> BTreeSet<SymbolId> {
        self.reachable().filter_map(Instruction::symbol).chain(self.builders.subtract).collect()
    }

    /// The symbol that a const of `symbol` must push. Every nameless symbol has the empty name, and a search for
    /// that name finds symbol 0 first.
    pub fn as_found_by_name(&self, symbol: SymbolId) -> SymbolId {
        if self[symbol].name.as_deref() == Some("") { SymbolId::RIB } else { symbol }
    }

    /// The instructions that can be reached from the entry, each once.
    pub fn reachable(&self) -> impl Iterator<Item = &Instruction> {
        let mut reached = vec![false; self.nodes.len()];
        reached[self.entry.0] = true;
        for (index, instruction) in self.nodes.iter().enumerate().rev() {
            if reached[index] {
                for successor in instruction.next().into_iter().chain(instruction.branch()) {
                    reached[successor.0] = true;
                }
            }
        }
        self.nodes.iter().zip(reached).filter_map(|(instruction, reached)| reached.then_some(instruction))
    }
}
