//! A trace: one path through the ROM, as straight-line steps on values that never change.
//!
//! Most Hack instructions leave no step. `@SP`, `AM=M+1` and `A=A-1` only change what the tracer knows:
//! that A is "the value loaded earlier, plus 0" and that SP is "the same, plus 1". The registers and the
//! stores that are still owed are made real only at an [`Exit`].

use std::ops::RangeInclusive;

/// A word that is computed at run time, and lives in a host register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node(pub usize);

impl Node {
    /// A and D at the start of the trace.
    pub const A: Node = Node(0);
    pub const D: Node = Node(1);
}

/// A node, or nothing, plus a constant, modulo 65,536.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Value {
    pub node: Option<Node>,
    pub offset: u16,
}

impl Value {
    pub fn constant(offset: u16) -> Self {
        Value { node: None, offset }
    }

    pub fn of(node: Node) -> Self {
        Value { node: Some(node), offset: 0 }
    }

    pub fn as_constant(self) -> Option<u16> {
        self.node.is_none().then_some(self.offset)
    }
}

/// An address that earlier steps have shown to lie in 0..65,536 with no wrapping, and to be plain memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub base: Option<Node>,
    pub offset: i32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub node: Node,
    pub negated: bool,
}

#[derive(Debug)]
pub(super) enum Step {
    Load {
        to: Node,
        place: Place,
    },
    Store {
        place: Place,
        value: Value,
    },
    Copy {
        to: Node,
        value: Value,
    },
    Sum {
        to: Node,
        left: Term,
        right: Option<Term>,
    },
    /// The ALU's `and` of two values, with the negations that its control bits ask for.
    And {
        to: Node,
        x: Value,
        y: Value,
        control: u8,
    },
    /// Leaves unless the node is in the range.
    Require {
        node: Node,
        range: RangeInclusive<u16>,
        exit: Exit,
    },
    /// Leaves if the node is in the range.
    Avoid {
        node: Node,
        range: RangeInclusive<u16>,
        exit: Exit,
    },
    /// Leaves if the value meets a condition, given as an instruction's three jump bits.
    Branch {
        value: Value,
        condition: u8,
        exit: Exit,
    },
}

/// A way out of the trace, with all that must be done to bring the machine up to date.
#[derive(Clone, Debug)]
pub(super) struct Exit {
    /// How many instructions have run.
    pub done: usize,
    pub a: Value,
    pub d: Value,
    pub stores: Vec<(Place, Value)>,
    pub to: Target,
}

#[derive(Clone, Debug)]
pub(super) enum Target {
    /// The trace at this address, once there is one.
    Link(u16),
    /// The trace at a computed address. If there is none, the other exit is taken, from before the jump.
    Computed { address: Value, otherwise: Box<Exit> },
    /// The instruction here needs the interpreter's checks.
    Interpret(u16),
    /// An address was not where the profile said, at this instruction or before the next branch.
    WrongGuess(u16),
}

#[derive(Debug)]
pub(super) struct Trace {
    pub entry: u16,
    /// The most instructions that any path through the trace runs.
    pub length: usize,
    pub nodes: usize,
    pub steps: Vec<Step>,
    pub end: Exit,
}

impl Step {
    pub fn result(&self) -> Option<Node> {
        match *self {
            Step::Load { to, .. } | Step::Copy { to, .. } | Step::Sum { to, .. } | Step::And { to, .. } => {
                Some(to)
            }
            _ => None,
        }
    }

    pub fn for_each_use(&self, visit: &mut impl FnMut(Node)) {
        let (nodes, exit) = match self {
            Step::Load { place, .. } => ([place.base, None], None),
            Step::Store { place, value } => ([place.base, value.node], None),
            Step::Copy { value, .. } => ([value.node, None], None),
            Step::Sum { left, right, .. } => ([Some(left.node), right.map(|term| term.node)], None),
            Step::And { x, y, .. } => ([x.node, y.node], None),
            Step::Require { node, exit, .. } | Step::Avoid { node, exit, .. } => {
                ([Some(*node), None], Some(exit))
            }
            Step::Branch { value, exit, .. } => ([value.node, None], Some(exit)),
        };
        nodes.into_iter().flatten().for_each(&mut *visit);
        if let Some(exit) = exit {
            exit.for_each_use(visit);
        }
    }
}

impl Exit {
    pub fn for_each_use(&self, visit: &mut impl FnMut(Node)) {
        let stored = self.stores.iter().flat_map(|(place, value)| [place.base, value.node]);
        stored.chain([self.a.node, self.d.node]).flatten().for_each(&mut *visit);
        if let Target::Computed { address, otherwise } = &self.to {
            address.node.into_iter().for_each(&mut *visit);
            otherwise.for_each_use(visit);
        }
    }
}
