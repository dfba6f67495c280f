//! Chooses the library's code that is packed, and sends the ways into it through `asm/unpack.asm`.
//!
//! A *resident* procedure stays as ribs. But a side of one of its branches is packed even so, if every way from
//! there leads to a packed procedure, or to a line that is seldom run.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::graph::{Code, Graph, Instruction, Node, Place, Unit, Value};
use crate::op::Op;
use crate::share::reach;
use crate::word::MOST_UNITS;

/// A helper joins its only caller while the two have no more steps than this. That saves a unit's overhead, but
/// is unpacked whether it is called or not, and a large unit finds no room in a heap that is nearly full.
const MOST_JOINED_STEPS: usize = 130;
/// With fewer steps than these, a procedure or a side is no smaller for being packed.
const LEAST_STEPS: usize = 2;
const LEAST_STEPS_IN_A_SIDE: usize = 5;

/// Instructions that are packed together, or not at all. Other code enters them only at the first.
#[derive(Default)]
struct Group {
    nodes: Vec<Code>,
    callers: BTreeSet<Code>,
    is_packed: bool,
    /// Whether a constant rib holds its first instruction.
    is_value: bool,
    /// Whether it starts in the middle of a procedure.
    is_side: bool,
}

impl Group {
    fn side() -> Self {
        Group { is_packed: true, is_side: true, ..Group::default() }
    }
}

struct Groups<'a> {
    graph: &'a Graph,
    by_start: BTreeMap<Code, Group>,
    /// The start of each live instruction's group.
    starts: Vec<Option<Code>>,
}

impl Graph {
    /// Has the library packed, but for the procedures whose names are `resident`. The program starts at `main`.
    /// `is_seldom` tells whether a line is seldom run, even where it is part of one of those.
    pub fn pack_library(
        &mut self,
        main: Code,
        resident: impl Fn(&str) -> bool,
        is_seldom: impl FnMut(Place) -> bool,
    ) {
        let mut groups = Groups::by_procedure(self, main, resident);
        groups.split_off_sides(is_seldom);
        groups.fill();
        groups.join_helpers();

        let Groups { by_start, .. } = groups;
        let least = |group: &Group| if group.is_side { LEAST_STEPS_IN_A_SIDE } else { LEAST_STEPS };
        let mut packed: Vec<_> = by_start
            .iter()
            .filter(|(_, group)| group.is_packed && group.nodes.len() >= least(group))
            .collect();
        packed.sort_by_key(|(_, group)| Reverse(group.nodes.len()));
        let unit = |&(&start, group): &(&Code, &Group)| Unit { start, is_side: group.is_side };
        self.units = packed.iter().take(MOST_UNITS).map(unit).collect();
        self.units.sort_unstable_by_key(|unit| unit.start);
        self.redirect(&by_start);
    }

    fn unit_from(&self, start: Code) -> Option<u32> {
        self.units.binary_search_by_key(&self.resolve(start), |unit| unit.start).ok().map(|unit| unit as u32)
    }

    /// Puts each instruction in its unit, and has every way into a unit name it.
    fn redirect(&mut self, groups: &BTreeMap<Code, Group>) {
        let mut jumps = BTreeMap::new();
        for (&start, group) in groups {
            let own = self.unit_from(start);
            let other = |graph: &Graph, code| graph.unit_from(code).filter(|&unit| Some(unit) != own);
            for &node in &group.nodes {
                let Some(mut instruction) = self.instruction_at(node).cloned() else { continue };
                let place = instruction.place;
                let mut way_to = |graph: &mut Graph, code| match other(graph, code) {
                    Some(unit) => *jumps.entry((own, unit)).or_insert_with(|| graph.jump(own, unit, place)),
                    None => code,
                };
                instruction.next = instruction.next.map(|next| way_to(self, next));
                if let Some(Value::Code(code)) = instruction.operand {
                    (instruction.op, instruction.operand) = match (instruction.op, other(self, code)) {
                        (Op::Call, Some(unit)) => (Op::CallPacked, Some(Value::Unit(unit))),
                        (op, _) => (op, Some(Value::Code(way_to(self, code)))),
                    };
                }
                self.nodes[node.0 as usize] = Node::Instruction(Instruction { unit: own, ..instruction });
            }
        }
        for index in 0..self.ribs.len() {
            if let Value::Code(code) = self.ribs[index][0]
                && let Some(unit) = self.unit_from(code)
            {
                self.ribs[index][0] = Value::Unit(unit);
            }
        }
    }

    /// New code, to be part of the unit `from`, that goes on with the unit `to`.
    fn jump(&mut self, from: Option<u32>, to: u32, place: Place) -> Code {
        let is_side = self.units[to as usize].is_side;
        let mut add =
            |op, operand, next| self.add(Instruction { op, operand: Some(operand), next, place, unit: from });
        let jump = add(Op::JumpPacked, Value::Unit(to), None);
        // A procedure starts with its top cell in ACC.
        if is_side { jump } else { add(Op::Local, Value::cell(0), Some(jump)) }
    }
}

impl<'a> Groups<'a> {
    fn by_procedure(graph: &'a Graph, main: Code, resident: impl Fn(&str) -> bool) -> Self {
        let find = |code| (graph.resolve(code), graph.instruction_at(graph.resolve(code)));
        let (live_ribs, live_code) = reach(graph, main, find);
        let mut by_start = BTreeMap::<Code, Group>::new();
        for procedure in &graph.procedures {
            let entry = procedure.entry.map(|entry| graph.resolve(entry));
            if let Some(entry) = entry.filter(|entry| live_code[entry.0 as usize]) {
                // An inner procedure goes with the one that it is in.
                let is_resident = procedure.name.rsplit(" in ").next().is_some_and(&resident);
                let goes_on = graph.instruction_at(entry).is_some_and(|first| first.next.is_some());
                by_start.entry(entry).or_default().is_packed =
                    procedure.in_library && goes_on && !is_resident;
            }
        }
        for (rib, _) in graph.ribs.iter().zip(live_ribs).filter(|(_, is_live)| *is_live) {
            let Value::Code(code) = rib[0] else { continue };
            // If that is not a body, it is the check of the arguments that comes before one.
            let (start, check) = find(code);
            let body = check.and_then(|check| by_start.get(&graph.resolve(check.next?)));
            let is_packed = body.is_some_and(|body| body.is_packed);
            by_start.entry(start).or_insert(Group { is_packed, ..Group::default() }).is_value = true;
        }
        Groups { graph, by_start, starts: Vec::new() }
    }

    fn successors(&self, node: Code) -> impl Iterator<Item = Code> + use<'a> {
        let graph = self.graph;
        graph
            .instruction_at(node)
            .into_iter()
            .flat_map(Instruction::successors)
            .map(|code| graph.resolve(code))
    }

    /// For each instruction, whether every way on from it comes to a packed procedure or a seldom line.
    fn seldom_run(&self, mut is_seldom: impl FnMut(Place) -> bool) -> Vec<bool> {
        let is_packed = |code| self.by_start.get(&code).is_some_and(|group| group.is_packed);
        let mut seldom = vec![false; self.graph.nodes.len()];
        // Code is built backwards, so all that follows an instruction has been seen, unless it is a loop or a call.
        for node in (0..).map(Code).take(seldom.len()) {
            let Some(instruction) = self.graph.instruction_at(node) else { continue };
            let mut ways = self.successors(node).filter(|next| !self.by_start.contains_key(next)).peekable();
            seldom[node.0 as usize] = is_seldom(instruction.place)
                || self.successors(node).any(is_packed)
                || ways.peek().is_some() && ways.all(|next| seldom[next.0 as usize]);
        }
        seldom
    }

    fn split_off_sides(&mut self, is_seldom: impl FnMut(Place) -> bool) {
        let seldom = self.seldom_run(is_seldom);
        let resident = self.by_start.iter().filter(|(_, group)| !group.is_packed);
        let mut waiting: Vec<Code> = resident.map(|(&start, _)| start).collect();
        let mut seen = BTreeSet::from_iter(waiting.clone());
        while let Some(node) = waiting.pop() {
            let may_split = self.graph.instruction_at(node).is_some_and(|instruction| {
                instruction.op.is_branch()
                    && self.graph.procedures[instruction.place.owner.0 as usize].in_library
            });
            for next in self.successors(node) {
                if self.by_start.contains_key(&next) || !seen.insert(next) {
                    continue;
                }
                if may_split && seldom[next.0 as usize] {
                    self.by_start.insert(next, Group::side());
                } else {
                    waiting.push(next);
                }
            }
        }
    }

    /// Gives each group the instructions that only it leads to. Where two sides meet, a new group starts.
    fn fill(&mut self) {
        loop {
            self.starts = vec![None; self.graph.nodes.len()];
            let mut starts: Vec<Code> = self.by_start.keys().copied().collect();
            starts.sort_by_key(|start| self.by_start[start].is_side);
            let meetings: Vec<Code> = starts.into_iter().flat_map(|start| self.fill_one(start)).collect();
            if meetings.is_empty() {
                return self.note_callers();
            }
            self.by_start.extend(meetings.into_iter().map(|start| (start, Group::side())));
        }
    }

    /// Gives the instructions that it comes to in the middle of another side.
    fn fill_one(&mut self, start: Code) -> Vec<Code> {
        let (mut nodes, mut meetings) = (vec![start], Vec::new());
        self.starts[start.0 as usize] = Some(start);
        let mut waiting: Vec<Code> = self.successors(start).collect();
        while let Some(node) = waiting.pop() {
            match self.starts[node.0 as usize] {
                _ if self.by_start.contains_key(&node) => {}
                Some(other) => {
                    meetings.extend((other != start && self.by_start[&other].is_side).then_some(node))
                }
                None => {
                    self.starts[node.0 as usize] = Some(start);
                    nodes.push(node);
                    waiting.extend(self.successors(node));
                }
            }
        }
        self.by_start.entry(start).or_default().nodes = nodes;
        meetings
    }

    fn note_callers(&mut self) {
        for (node, start) in (0..).map(Code).zip(self.starts.clone()) {
            let (Some(start), Some(instruction)) = (start, self.graph.instruction_at(node)) else { continue };
            for target in instruction.successors() {
                let Some(group) = self.by_start.get_mut(&self.graph.resolve(target)) else { continue };
                group.callers.insert(start);
                // A closure holds its first instruction, which therefore cannot wait to be unpacked.
                group.is_packed &= instruction.op != Op::Close || instruction.next == Some(target);
            }
        }
    }

    /// The group that a packed one should be part of, if there is one.
    fn only_caller(&self, start: Code) -> Option<Code> {
        let group = self.by_start.get(&start).filter(|group| group.is_packed && !group.is_value)?;
        let mut callers = group.callers.iter().filter_map(|caller| self.starts[caller.0 as usize]);
        let only = callers.find(|&caller| caller != start)?;
        let host = &self.by_start[&only];
        let is_small = host.nodes.len() <= LEAST_STEPS_IN_A_SIDE
            || host.nodes.len() + group.nodes.len() <= MOST_JOINED_STEPS;
        (host.is_packed && is_small && callers.all(|caller| caller == only || caller == start))
            .then_some(only)
    }

    fn join_helpers(&mut self) {
        loop {
            let mut starts: Vec<Code> = self.by_start.keys().copied().collect();
            starts.sort_by_key(|start| self.by_start[start].nodes.len());
            for &start in &starts {
                let Some(host) = self.only_caller(start) else { continue };
                let nodes = self.by_start.remove(&start).unwrap_or_default().nodes;
                nodes.iter().for_each(|node| self.starts[node.0 as usize] = Some(host));
                self.by_start.entry(host).or_default().nodes.extend(nodes);
            }
            if starts.len() == self.by_start.len() {
                return;
            }
        }
    }
}
