//! Runs instructions on symbolic values, leaving steps only for what must be done at run time.

use std::ops::RangeInclusive;

use super::known::{KnownWords, Location};
use super::registers;
use super::trace::{Exit, Node, Place, Step, Target, Term, Trace, Value};
use super::zones::{self, overlap};
use crate::cpu::{Instruction, alu, control};
use crate::engine::Traps;
use crate::memory::Memory;

/// An instruction may need nodes for its address, for M and for its result.
const NODES_PER_INSTRUCTION: usize = 3;

/// What the steps so far have shown about a node.
#[derive(Clone)]
struct Facts {
    range: RangeInclusive<u16>,
    /// The step that requires the range, if no branch has come since. Later needs can be added to it.
    open_guard: Option<usize>,
    /// Whether the node has been checked as an address to read, and as one to write.
    readable: bool,
    writable: bool,
}

const NO_FACTS: Facts = Facts { range: 0..=u16::MAX, open_guard: None, readable: false, writable: false };

pub(super) struct Evaluator<'a> {
    memory: &'a Memory,
    traps: &'a Traps,
    pub a: Value,
    d: Value,
    /// How many instructions have been evaluated.
    pub done: usize,
    known: KnownWords,
    facts: Vec<Facts>,
    steps: Vec<Step>,
    last_branch: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(memory: &'a Memory, traps: &'a Traps) -> Self {
        Evaluator {
            memory,
            traps,
            a: Value::of(Node::A),
            d: Value::of(Node::D),
            done: 0,
            known: KnownWords::default(),
            facts: vec![NO_FACTS; 2],
            steps: Vec::new(),
            last_branch: 0,
        }
    }

    /// An exit with the machine as it is now.
    pub fn exit(&self, to: Target) -> Exit {
        Exit { done: self.done, a: self.a, d: self.d, stores: self.known.owed_stores(), to }
    }

    pub fn branch(&mut self, value: Value, condition: u8, exit: Exit) {
        self.last_branch = self.steps.len();
        self.steps.push(Step::Branch { value, condition, exit });
    }

    pub fn finish(self, entry: u16, end: Exit) -> Trace {
        Trace { entry, length: self.done, nodes: self.facts.len(), steps: self.steps, end }
    }

    /// Sees to it that the next instruction cannot run out of host registers.
    pub fn make_room(&mut self) {
        self.known.trim(
            [self.a, self.d],
            registers::FOR_NODES.len() - NODES_PER_INSTRUCTION,
            &mut self.steps,
        );
    }

    /// Does all of an instruction but its jump, and returns the ALU's output. A constant A must be plain
    /// memory if M is used. `seen` is where M is likely to be.
    pub fn execute(&mut self, instruction: Instruction, pc: u16, seen: Option<RangeInclusive<u16>>) -> Value {
        if let Some(constant) = instruction.constant() {
            self.a = Value::constant(constant);
            self.done += 1;
            return self.a;
        }
        let location = instruction.uses_m().then(|| self.locate(instruction, pc, seen));
        let y = match &location {
            Some(location) if instruction.reads_m() => self.read(location.clone()),
            _ => self.a,
        };
        let out = self.compute(instruction.control(), self.d, y);
        if let Some(location) = location.filter(|_| instruction.writes_m()) {
            self.known.write(location, out, &mut self.steps);
        }
        if instruction.writes_a() {
            self.a = out;
        }
        if instruction.writes_d() {
            self.d = out;
        }
        self.done += 1;
        out
    }

    fn read(&mut self, location: Location) -> Value {
        if let Some(address) = self.a.as_constant()
            && self.memory.design().shows_rom(address)
        {
            return Value::constant(self.memory.get(address));
        }
        self.known.read(location, &mut self.steps, || new_node(&mut self.facts))
    }

    /// Turns A into a place, after whatever checks that needs.
    fn locate(&mut self, instruction: Instruction, pc: u16, seen: Option<RangeInclusive<u16>>) -> Location {
        let Some(node) = self.a.node else {
            let offset = i32::from(self.a.offset);
            return Location { place: Place { base: None, offset }, span: offset..=offset };
        };
        let (board, traps) = (self.memory.board, self.traps);
        let forbidden = || zones::forbidden(instruction, board, traps);
        let offset = i32::from(self.a.offset as i16);

        let span = self.location(node, offset).span;
        let span = u16::try_from(*span.start()).and_then(|first| Ok(first..=u16::try_from(*span.end())?));
        let is_proved = span.is_ok_and(|span| !forbidden().any(|range| overlap(&range, &span)));
        let zone = seen.and_then(|seen| zones::around(seen, forbidden()));
        // Even a safe address is worth a guess if that costs no new step: it aliases less.
        let is_worth_guessing = !is_proved || self.open_guard(node).is_some();
        if is_worth_guessing && zone.is_some_and(|zone| self.require(node, offset, zone, pc)) || is_proved {
            return self.location(node, offset);
        }

        let node = if offset == 0 { node } else { self.copy_a() };
        let Facts { readable, writable, .. } = self.facts[node.0];
        if instruction.reads_m() && !readable || instruction.writes_m() && !writable {
            for range in forbidden() {
                self.steps.push(Step::Avoid { node, range, exit: self.exit(Target::Interpret(pc)) });
            }
            self.facts[node.0].readable |= instruction.reads_m();
            self.facts[node.0].writable |= instruction.writes_m();
        }
        self.location(node, 0)
    }

    fn location(&self, node: Node, offset: i32) -> Location {
        let range = &self.facts[node.0].range;
        let span = i32::from(*range.start()) + offset..=i32::from(*range.end()) + offset;
        Location { place: Place { base: Some(node), offset }, span }
    }

    fn open_guard(&self, node: Node) -> Option<usize> {
        self.facts[node.0].open_guard.filter(|&step| step >= self.last_branch)
    }

    /// Leaves the trace unless `node + offset` is in `zone`. Returns false if it cannot be.
    fn require(&mut self, node: Node, offset: i32, zone: RangeInclusive<u16>, pc: u16) -> bool {
        let known = &self.facts[node.0].range;
        let first = (i32::from(*zone.start()) - offset).max(i32::from(*known.start()));
        let last = (i32::from(*zone.end()) - offset).min(i32::from(*known.end()));
        if first > last {
            return false;
        }
        let narrowed = first as u16..=last as u16;
        self.facts[node.0].range = narrowed.clone();
        if let Some(Step::Require { range, .. }) = self.open_guard(node).map(|step| &mut self.steps[step]) {
            *range = narrowed;
        } else {
            self.facts[node.0].open_guard = Some(self.steps.len());
            self.steps.push(Step::Require { node, range: narrowed, exit: self.exit(Target::WrongGuess(pc)) });
        }
        true
    }

    /// Gives A a node of its own, so that it has wrapped.
    fn copy_a(&mut self) -> Node {
        let to = new_node(&mut self.facts);
        self.steps.push(Step::Copy { to, value: self.a });
        self.a = Value::of(to);
        to
    }

    fn compute(&mut self, bits: u8, x: Value, y: Value) -> Value {
        let x = if bits & control::ZERO_X != 0 { Value::constant(0) } else { x };
        let y = if bits & control::ZERO_Y != 0 { Value::constant(0) } else { y };
        let is_bitwise = |value: Value| !matches!(value.as_constant(), Some(0 | u16::MAX));
        if bits & control::ADD == 0 && is_bitwise(x) && is_bitwise(y) && x.node.or(y.node).is_some() {
            let to = new_node(&mut self.facts);
            self.steps.push(Step::And { to, x, y, control: bits });
            return Value::of(to);
        }

        // What is left is linear, since !n = -n - 1. So the ALU itself can tell each node's sign.
        let offset = alu(bits, x.offset, y.offset);
        let term = |node: Option<Node>, moved: u16| {
            node.filter(|_| moved != offset)
                .map(|node| Term { node, negated: moved != offset.wrapping_add(1) })
        };
        let x_term = term(x.node, alu(bits, x.offset.wrapping_add(1), y.offset));
        let y_term = term(y.node, alu(bits, x.offset, y.offset.wrapping_add(1)));
        let node = match (x_term.or(y_term), x_term.and(y_term)) {
            (None, _) => None,
            (Some(Term { node, negated: false }), None) => Some(node),
            (Some(left), Some(right)) if left.node == right.node && left.negated != right.negated => None,
            (Some(left), right) => {
                let to = new_node(&mut self.facts);
                self.steps.push(Step::Sum { to, left, right });
                Some(to)
            }
        };
        Value { node, offset }
    }
}

fn new_node(facts: &mut Vec<Facts>) -> Node {
    facts.push(NO_FACTS);
    Node(facts.len() - 1)
}
