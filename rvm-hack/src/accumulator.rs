//! Skips the instructions that would load `ACC` with what it holds already.

use crate::graph::{Code, Graph, Instruction, Node, Unit, Value};
use crate::op::Op;
use crate::word::RIB_WORDS;

/// The stack cells that are known to equal `ACC`: bit k is the cell k from the top.
type Cells = u64;

const TOP: Cells = 1;

fn count(instruction: &Instruction) -> u32 {
    match instruction.operand {
        Some(Value::Bare(count)) => count.into(),
        _ => 0,
    }
}

fn cell(instruction: &Instruction) -> Cells {
    TOP.checked_shl(count(instruction) / RIB_WORDS as u32).unwrap_or(0)
}

/// What is known on the way to an instruction's operand, and on the way to its `next`.
fn after(instruction: &Instruction, before: Cells) -> (Cells, Cells) {
    let next = match instruction.op {
        Op::Push => before << 1 | TOP,
        Op::Local if before & cell(instruction) != 0 => before,
        Op::Local => cell(instruction),
        Op::Store => before | cell(instruction),
        Op::Drop | Op::Loop => before.checked_shr(count(instruction)).unwrap_or(0),
        Op::Slide => before & TOP,
        Op::EnterClosure | Op::EnterRest => TOP,
        Op::RightLocal | Op::RightConstant | Op::RightResult | Op::RightField0 | Op::Arguments => before,
        Op::RightVariable | Op::CheckStack | Op::SetGlobal => before,
        op if op.is_branch() => before,
        _ => 0,
    };
    // A callee may use only its own frame, of which the top cell is sure to be part.
    (if instruction.op.is_branch() { before } else { before & TOP }, next)
}

fn at_start(unit: &Unit) -> Cells {
    if unit.is_side { 0 } else { TOP }
}

/// The first instruction from `code` on that has something to do.
fn skip(graph: &Graph, code: Code, known: Cells) -> Code {
    let code = graph.resolve(code);
    match graph.instruction_at(code) {
        Some(load @ Instruction { op: Op::Local, next: Some(next), .. }) if known & cell(load) != 0 => {
            skip(graph, *next, known)
        }
        _ => code,
    }
}

/// What is known before each instruction, on every way to it.
fn analyse(graph: &Graph, entries: impl Iterator<Item = Code>) -> Vec<Option<Cells>> {
    let mut known = vec![None; graph.nodes.len()];
    let mut waiting: Vec<(Code, Cells)> = entries.map(|entry| (entry, TOP)).collect();
    waiting.extend(graph.units.iter().map(|unit| (unit.start, at_start(unit))));
    while let Some((code, cells)) = waiting.pop() {
        let code = graph.resolve(code);
        let before = &mut known[code.0 as usize];
        let merged = before.map_or(cells, |before| before & cells);
        if before.replace(merged) == Some(merged) {
            continue;
        }
        let Some(instruction) = graph.instruction_at(code) else { continue };
        let (to_operand, to_next) = after(instruction, merged);
        if let Some(Value::Code(operand)) = instruction.operand {
            waiting.push((operand, to_operand));
        }
        waiting.extend(instruction.next.map(|next| (next, to_next)));
    }
    known
}

/// Redirects every reference to code past labels and needless loads. Gives the new start of `main`.
pub fn skip_needless_loads(graph: &mut Graph, main: Code) -> Code {
    let in_ribs =
        graph.ribs.iter().filter_map(|rib| if let Value::Code(code) = rib[0] { Some(code) } else { None });
    let known = analyse(graph, in_ribs.chain([main]));

    for (index, before) in known.into_iter().enumerate() {
        let Some(mut instruction) = graph.instruction_at(Code(index as u32)).cloned() else { continue };
        let (to_operand, to_next) = after(&instruction, before.unwrap_or(0));
        if let Some(Value::Code(operand)) = &mut instruction.operand {
            *operand = skip(graph, *operand, to_operand);
        }
        instruction.next = instruction.next.map(|next| skip(graph, next, to_next));
        graph.nodes[index] = Node::Instruction(instruction);
    }
    for index in 0..graph.ribs.len() {
        if let Value::Code(entry) = graph.ribs[index][0] {
            graph.ribs[index][0] = Value::Code(skip(graph, entry, TOP));
        }
    }
    for index in 0..graph.procedures.len() {
        graph.procedures[index].entry = graph.procedures[index].entry.map(|entry| skip(graph, entry, TOP));
    }
    let started = |unit: &Unit| Unit { start: skip(graph, unit.start, at_start(unit)), ..*unit };
    graph.units = graph.units.iter().map(started).collect();
    graph.resolve(main)
}
