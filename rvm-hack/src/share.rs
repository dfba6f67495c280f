//! Keeps only what the program can reach, and makes equal tails of code one.

use rustc_hash::FxHashMap as HashMap;

use crate::graph::{Code, Graph, Instruction, Node, Value};
use crate::op::Op;

/// The instructions that remain, each after the ones that it falls through to.
pub struct Shared {
    pub instructions: Vec<Instruction>,
    /// The node that each of them was in the graph. These only ever go down.
    pub nodes: Vec<usize>,
    /// For each of the graph's nodes, the instruction that stands for it.
    pub renamed: Vec<Option<Code>>,
    /// Whether more than one procedure runs the instruction.
    pub is_common: Vec<bool>,
}

/// `drop` then `drop` or `return` is one instruction.
fn absorb_drop(instruction: &Instruction, next: &Instruction) -> Option<Instruction> {
    match (instruction.op, instruction.operand, next.op, next.operand) {
        (Op::Drop, Some(Value::Bare(first)), Op::Drop | Op::Return, Some(Value::Bare(second))) => {
            Some(Instruction { operand: Some(Value::Bare(first + second)), ..next.clone() })
        }
        _ => None,
    }
}

/// Nodes are made backwards, so a reference to a later node is a loop or a call, and keeps its first name.
fn canonical(graph: &Graph, share_program: bool) -> (Vec<Code>, Vec<Option<Instruction>>) {
    let mut names: Vec<Code> = (0..graph.nodes.len() as u32).map(Code).collect();
    let mut instructions: Vec<Option<Instruction>> = vec![None; graph.nodes.len()];
    let mut known = HashMap::default();
    let mut is_entry = vec![false; graph.nodes.len()];
    for procedure in &graph.procedures {
        procedure.entry.iter().for_each(|entry| is_entry[entry.0 as usize] = true);
    }

    for (index, node) in graph.nodes.iter().enumerate() {
        let Node::Instruction(instruction) = node else { continue };
        let mut instruction = instruction.clone();
        instruction.next = instruction.next.map(|next| names[next.0 as usize]);
        if let Some(Value::Code(code)) = &mut instruction.operand {
            *code = names[code.0 as usize];
        }
        let next = instruction.next.and_then(|next| instructions[next.0 as usize].as_ref());
        let instruction = next.and_then(|next| absorb_drop(&instruction, next)).unwrap_or(instruction);

        // The program's own instructions keep their lines, and every procedure a place to stop in.
        let in_library = graph.procedures[instruction.place.owner.0 as usize].in_library;
        if (in_library || share_program) && !is_entry[index] {
            let key = (instruction.op, instruction.operand, instruction.next, instruction.unit);
            names[index] = *known.entry(key).or_insert(names[index]);
        }
        instructions[index] = Some(instruction);
    }
    (names, instructions)
}

/// Which of the graph's constant ribs and nodes can be reached. `find` gives the node that stands for a code.
pub fn reach<'a>(
    graph: &Graph,
    main: Code,
    find: impl Fn(Code) -> (Code, Option<&'a Instruction>),
) -> (Vec<bool>, Vec<bool>) {
    let mut live_ribs = vec![false; graph.ribs.len()];
    let mut live_code = vec![false; graph.nodes.len()];
    let mut waiting = vec![Value::Code(main)];
    waiting.extend(graph.kept_ribs.clone().map(Value::Rib));
    waiting.extend(graph.hooks.values());
    waiting.extend(graph.symbols.iter().flat_map(|symbol| [symbol.value, symbol.name]));
    waiting.extend(graph.handlers.iter().filter_map(|handler| Some(handler.guard?.original)));
    while let Some(value) = waiting.pop() {
        match value {
            Value::Rib(index) if !std::mem::replace(&mut live_ribs[index as usize], true) => {
                waiting.extend(graph.ribs[index as usize]);
            }
            Value::Code(code) => {
                if let (Code(index), Some(instruction)) = find(code)
                    && !std::mem::replace(&mut live_code[index as usize], true)
                {
                    waiting.extend(instruction.operand.into_iter().chain(instruction.next.map(Value::Code)));
                }
            }
            Value::Unit(unit) => waiting.push(Value::Code(graph.units[unit as usize].start)),
            _ => {}
        }
    }
    (live_ribs, live_code)
}

/// Which of the graph's constant ribs can be reached, and what remains of its code.
pub fn share(graph: &Graph, main: Code, share_program: bool) -> (Vec<bool>, Shared) {
    let (names, mut instructions) = canonical(graph, share_program);
    let (live_ribs, live_code) = reach(graph, main, |code| {
        let name = names[code.0 as usize];
        (name, instructions[name.0 as usize].as_ref())
    });

    // Last made comes first, which puts a procedure's instructions in the order that they run.
    let order: Vec<usize> = (0..graph.nodes.len()).rev().filter(|&index| live_code[index]).collect();
    let mut position = vec![None; graph.nodes.len()];
    (0..).zip(&order).for_each(|(new, &old)| position[old] = Some(Code(new)));
    let renamed: Vec<Option<Code>> = names.iter().map(|name| position[name.0 as usize]).collect();

    let mut kept: Vec<Instruction> = order.iter().filter_map(|&index| instructions[index].take()).collect();
    for instruction in &mut kept {
        instruction.next = instruction.next.and_then(|next| renamed[next.0 as usize]);
        if let Some(Value::Code(code)) = instruction.operand {
            instruction.operand = renamed[code.0 as usize].map(Value::Code);
        }
    }
    let mut is_common = vec![false; kept.len()];
    for (node, code) in graph.nodes.iter().zip(&renamed) {
        if let (Node::Instruction(original), Some(Code(index))) = (node, *code) {
            is_common[index as usize] |= original.place.owner != kept[index as usize].place.owner;
        }
    }
    (live_ribs, Shared { instructions: kept, nodes: order, renamed, is_common })
}
