//! What a rib graph is made of.

use std::collections::{BTreeMap, HashMap};
use std::ops::Index;
use std::rc::Rc;

use rsc_front::ir::Constant;

/// A program as instruction ribs. Equal instructions with equal successors are one node, so tails are shared.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// Indexed by [`NodeId`]. A node refers only to earlier ones. Some may be out of reach of `entry`.
    pub nodes: Vec<Instruction>,
    /// The body of a procedure with no parameters, which is the program.
    pub entry: NodeId,
    /// Indexed by [`SymbolId`]. The first four are `##rib`, `false`, `true` and `nil`.
    pub symbols: Vec<Symbol>,
    /// The symbol that each [`Constant::Symbol`] stands for, also inside other data.
    pub quoted: HashMap<Rc<str>, SymbolId>,
    /// Where the library globals that features name are, such as `%car/slow` and `%not-a-procedure`.
    pub hooks: BTreeMap<String, SymbolId>,
    /// The symbol that holds each primitive, by the primitive's name.
    pub primitives: BTreeMap<Rc<str>, SymbolId>,
    pub convention: Convention,
    pub builders: Builders,
    pub(super) index: HashMap<Instruction, NodeId>,
}

/// The symbols that a RIBN builds its literals with, beside `##rib`. Each is there only if a literal needs it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Builders {
    /// `##-`, for negative numbers.
    pub subtract: Option<SymbolId>,
    pub unspecified: Option<SymbolId>,
    /// A procedure that puts [`Self::RUN`] elements in front of a list.
    pub prepend_run: Option<SymbolId>,
}

impl Builders {
    pub const RUN: usize = 16;
    /// A list with so many elements is built in runs, which takes a third of the instructions.
    pub const LONG_LIST: usize = 1024;
}

/// An index into [`Graph::nodes`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub usize);

/// An index into [`Graph::symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(pub usize);

impl SymbolId {
    pub const RIB: Self = Self(0);
    pub const FALSE: Self = Self(1);
    pub const TRUE: Self = Self(2);
    pub const NIL: Self = Self(3);
}

/// A quoted symbol, a global variable, or both.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbol {
    /// `None` when the running program has no need of it.
    pub name: Option<Rc<str>>,
    pub role: Role,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// Its value, if it has one, may change.
    #[default]
    Variable,
    /// It holds the primitive with this name from the start. The graph has no code to put it there.
    Primitive(Rc<str>),
    /// It is set once, before anything reads it.
    Constant,
    /// A constant that is set by `const procedure; set`, to a procedure with no rest parameter.
    /// Every call through it has the right number of arguments.
    Procedure,
}

/// An instruction and, last, the one that follows it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    Jump(Variable),
    Call(Variable, NodeId),
    Set(Variable, NodeId),
    Get(Variable, NodeId),
    Const(Operand, NodeId),
    /// The branch for true, then the branch for false.
    If(NodeId, NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// So many cells down the stack.
    Slot(usize),
    Global(SymbolId),
}

/// What a const instruction pushes. A RIBN holds the first three kinds, and the instructions that build a datum.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// Never negative.
    Integer(u32),
    Symbol(SymbolId),
    /// `parameters` is twice the number of required ones, plus one for a rest parameter.
    Procedure {
        parameters: usize,
        body: NodeId,
    },
    /// Any other literal, but for `#f`, `#t` and `()`, which are gets of symbols 1 to 3.
    Datum(Constant),
    /// What a symbol with no value holds.
    Unbound,
}

/// How calls are made, which depends on the host and its features.
#[derive(Clone, Copy, Debug, Default)]
pub struct Convention {
    /// `arity-check`: push the number of arguments before a call.
    pub count_arguments: bool,
    /// `prim-no-arity`: but not before a call of a primitive.
    pub uncounted_primitives: bool,
    /// `known-procedures`: nor before a call through a symbol whose role is [`Role::Procedure`].
    pub uncounted_procedures: bool,
    /// `flat-closure`: a closure holds copies of just the variables that it uses.
    pub flat_closures: bool,
    /// The encoding cannot share a tail, so the branches of an `if` must not meet again.
    pub tree_shaped: bool,
}

impl Instruction {
    /// Field 2: where control goes next, or when the test is false.
    pub fn next(&self) -> Option<NodeId> {
        match *self {
            Self::Jump(_) => None,
            Self::Call(_, next) | Self::Set(_, next) | Self::Get(_, next) | Self::Const(_, next) => {
                Some(next)
            }
            Self::If(_, next) => Some(next),
        }
    }

    /// The code in its operand: the branch for true, or a procedure's body.
    pub fn branch(&self) -> Option<NodeId> {
        match *self {
            Self::If(branch, _) | Self::Const(Operand::Procedure { body: branch, .. }, _) => Some(branch),
            _ => None,
        }
    }

    /// Its links to other nodes.
    pub fn successors_mut(&mut self) -> impl Iterator<Item = &mut NodeId> {
        let (branch, next) = match self {
            Self::Jump(_) => (None, None),
            Self::If(branch, next) | Self::Const(Operand::Procedure { body: branch, .. }, next) => {
                (Some(branch), Some(next))
            }
            Self::Call(_, next) | Self::Set(_, next) | Self::Get(_, next) | Self::Const(_, next) => {
                (None, Some(next))
            }
        };
        branch.into_iter().chain(next)
    }

    /// The symbol that is its operand.
    pub fn symbol(&self) -> Option<SymbolId> {
        use Variable::Global;
        match *self {
            Self::Jump(Global(symbol)) | Self::Call(Global(symbol), _) => Some(symbol),
            Self::Set(Global(symbol), _) | Self::Get(Global(symbol), _) => Some(symbol),
            Self::Const(Operand::Symbol(symbol), _) => Some(symbol),
            _ => None,
        }
    }
}

impl Graph {
    /// A graph with no code, and the four symbols that every host sets.
    pub(super) fn new(convention: Convention) -> Self {
        let mut graph = Self { convention, ..Self::default() };
        graph.primitive("##rib");
        for _ in [SymbolId::FALSE, SymbolId::TRUE, SymbolId::NIL] {
            graph.add_symbol(None, Role::Constant);
        }
        graph
    }

    /// The node for an instruction, which is new only if there is no equal one.
    pub fn add(&mut self, instruction: Instruction) -> NodeId {
        *self.index.entry(instruction).or_insert_with_key(|instruction| {
            self.nodes.push(instruction.clone());
            NodeId(self.nodes.len() - 1)
        })
    }

    pub fn add_symbol(&mut self, name: Option<Rc<str>>, role: Role) -> SymbolId {
        self.symbols.push(Symbol { name, role });
        SymbolId(self.symbols.len() - 1)
    }
}

impl Index<NodeId> for Graph {
    type Output = Instruction;

    fn index(&self, node: NodeId) -> &Instruction {
        &self.nodes[node.0]
    }
}

impl Index<SymbolId> for Graph {
    type Output = Symbol;

    fn index(&self, symbol: SymbolId) -> &Symbol {
        &self.symbols[symbol.0]
    }
}
