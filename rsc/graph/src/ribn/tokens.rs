//! A graph's instructions in the order that a decoder meets them: last first.
//!
//! The decoder keeps a stack of chains. A jump starts a chain, and a skip starts one as a tail of the top chain.
//! An if or a procedure takes the top chain as its operand. Every instruction goes at the front of the top chain.

use std::collections::HashMap;

use super::literals::Speller;
use crate::{Graph, Instruction, NodeId, Operand, SymbolId, Variable};
use rsc_front::ir::Constant;

/// An instruction without its links. The first five are in the order of their ranges of codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Jump(Variable),
    Call(Variable),
    Set(Variable),
    Get(Variable),
    /// A slot stands for that integer.
    Const(Variable),
    Procedure(usize),
    Skip(usize),
    If,
}

/// A token as numbers. Its `kind` has the ranges `2 * kind`, the short one, and `2 * kind + 1`.
#[derive(Clone, Copy, Debug)]
pub struct Operation {
    pub kind: usize,
    pub operand: usize,
}

impl Operation {
    /// The kind of an if, which is the last, and has no operand and one range.
    pub const IF: usize = 12;
}

impl Token {
    pub fn symbol(self) -> Option<SymbolId> {
        match self.parts() {
            (_, Variable::Global(symbol)) => Some(symbol),
            (_, Variable::Slot(_)) => None,
        }
    }

    pub fn numbered(self, numbers: &HashMap<SymbolId, usize>) -> Operation {
        match self.parts() {
            (kind, Variable::Slot(operand)) => Operation { kind, operand },
            (kind, Variable::Global(symbol)) => Operation { kind: kind + 1, operand: numbers[&symbol] },
        }
    }

    /// The kind that it has with an integer operand, and the operand.
    fn parts(self) -> (usize, Variable) {
        match self {
            Self::Jump(operand) => (0, operand),
            Self::Call(operand) => (2, operand),
            Self::Set(operand) => (4, operand),
            Self::Get(operand) => (6, operand),
            Self::Const(operand) => (8, operand),
            Self::Procedure(parameters) => (10, Variable::Slot(parameters)),
            Self::Skip(links) => (11, Variable::Slot(links)),
            Self::If => (Operation::IF, Variable::Slot(0)),
        }
    }
}

/// A program's tokens. Those that build a literal are made anew at each visit.
pub struct Tokens<'a> {
    graph: &'a Graph,
    code: Vec<Token>,
    /// Each literal, with the number of tokens of `code` that come before it.
    literals: Vec<(usize, &'a Constant)>,
}

impl Tokens<'_> {
    pub fn for_each(&self, visit: impl FnMut(Token)) {
        let mut speller = Speller { graph: self.graph, emit: visit };
        let mut literals = self.literals.iter().peekable();
        for (index, &token) in self.code.iter().enumerate() {
            while let Some((_, literal)) = literals.next_if(|(place, _)| *place == index) {
                speller.datum(literal);
            }
            (speller.emit)(token);
        }
    }
}

/// With `share_tails`, code that both branches of an if end with is written once.
pub fn of_graph(graph: &Graph, share_tails: bool) -> Tokens<'_> {
    let mut lengths: Vec<usize> = Vec::with_capacity(graph.nodes.len());
    let mut leaps: Vec<NodeId> = Vec::with_capacity(graph.nodes.len());
    for (index, instruction) in graph.nodes.iter().enumerate() {
        lengths.push(instruction.next().map_or(1, |next| lengths[next.0] + 1));
        leaps.push(instruction.next().map_or(NodeId(index), |next| {
            let (near, far) = (leaps[next.0], leaps[leaps[next.0].0]);
            if lengths[next.0] - lengths[near.0] == lengths[near.0] - lengths[far.0] { far } else { next }
        }));
    }
    let mut writer = Writer { graph, share_tails, lengths, leaps, tokens: Vec::new(), literals: Vec::new() };
    writer.chain(graph.entry, None);
    writer.tokens.push(Token::Procedure(0));
    Tokens { graph, code: writer.tokens, literals: writer.literals }
}

struct Writer<'a> {
    graph: &'a Graph,
    share_tails: bool,
    /// Indexed by [`NodeId`]: how many instructions its chain has, following `next` to the jump.
    lengths: Vec<usize>,
    /// Indexed by [`NodeId`]: a node further along its chain. Two equal leaps in a row make the next one span both,
    /// so any distance takes a logarithmic number of them, and a long `cond` is not quadratic.
    leaps: Vec<NodeId>,
    tokens: Vec<Token>,
    literals: Vec<(usize, &'a Constant)>,
}

impl Writer<'_> {
    /// Writes the chain from `start` up to `known`, which the decoder has already.
    fn chain(&mut self, start: NodeId, known: Option<NodeId>) {
        let graph = self.graph;
        let nodes = std::iter::successors(Some(start), |&node| graph[node].next());
        let nodes: Vec<NodeId> = nodes.take_while(|&node| Some(node) != known).collect();
        for &node in nodes.iter().rev() {
            let token = match graph[node] {
                Instruction::Jump(variable) => Token::Jump(variable),
                Instruction::Call(variable, _) => Token::Call(variable),
                Instruction::Set(variable, _) => Token::Set(variable),
                Instruction::Get(variable, _) => Token::Get(variable),
                Instruction::Const(Operand::Integer(value), _) => {
                    Token::Const(Variable::Slot(value as usize))
                }
                Instruction::Const(Operand::Symbol(symbol), _) => Token::Const(Variable::Global(symbol)),
                Instruction::Const(Operand::Procedure { parameters, body }, _) => {
                    self.chain(body, None);
                    Token::Procedure(parameters)
                }
                // Only start-up code has these. It comes before every if, so no skip counts them.
                Instruction::Const(Operand::Datum(ref datum), _) => {
                    self.literals.push((self.tokens.len(), datum));
                    continue;
                }
                Instruction::Const(Operand::Unbound, _) => unreachable!("start-up code has replaced it"),
                Instruction::If(yes, no) => {
                    let shared = self.shared_tail(yes, no);
                    self.tokens
                        .extend(shared.map(|tail| Token::Skip(self.lengths[no.0] - self.lengths[tail.0])));
                    self.chain(yes, shared);
                    Token::If
                }
            };
            self.tokens.push(token);
        }
    }

    /// The first node that two chains have in common, unless it is only their jump, which is as short as a skip.
    fn shared_tail(&self, first: NodeId, second: NodeId) -> Option<NodeId> {
        if !self.share_tails {
            return None;
        }
        let length = self.lengths[first.0].min(self.lengths[second.0]);
        let (mut first, mut second) = (self.tail(first, length)?, self.tail(second, length)?);
        while first != second {
            (first, second) = (self.graph[first].next()?, self.graph[second].next()?);
        }
        (self.lengths[first.0] > 1).then_some(first)
    }

    /// The last `length` instructions of a chain.
    fn tail(&self, mut node: NodeId, length: usize) -> Option<NodeId> {
        while self.lengths[node.0] > length {
            let leap = self.leaps[node.0];
            node = if self.lengths[leap.0] >= length { leap } else { self.graph[node].next()? };
        }
        Some(node)
    }
}
