//! Instructions, the procedures that they belong to, and the calls in progress.

use std::collections::HashMap;

use super::{Location, View};
use crate::debug_info::{StepInfo, StepOperand};
use crate::op::Op;
use crate::word::{self, PROCEDURE, RIB_WORDS};

const OPERAND_WIDTH: usize = 32;
const RIB_WIDTH: usize = 60;

/// One call in progress.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The instruction that it is running, or will go on with.
    pub instruction: u16,
    /// Where that instruction came from.
    pub location: Location,
    /// Its cells: the arguments first, then captured variables and temporaries.
    pub values: Vec<u16>,
}

impl<'a> View<'a> {
    /// The steps of an instruction rib. In the heap, a handler's address could also be a value in a data rib.
    pub fn steps(self, rib: u16) -> Option<&'a [StepInfo]> {
        if let Some((steps, _)) = self.inspector.info.threaded.get(&rib) {
            return Some(steps);
        }
        let real = self.fields(rib).filter(|&[.., next]| word::integer(next).is_none());
        self.inspector.info.handlers.get(&real.or_else(|| self.packed_fields(rib))?[0]).map(Vec::as_slice)
    }

    pub fn instruction(self, rib: u16) -> Option<(&'a [StepInfo], [u16; 3])> {
        let threaded =
            || self.inspector.info.threaded.get(&rib).map(|&(_, [operand, next])| [0, operand, next]);
        self.steps(rib).zip(self.fields(rib).or_else(|| self.packed_fields(rib)).or_else(threaded))
    }

    pub fn successors(self, rib: u16) -> Vec<u16> {
        let Some((steps, [_, operand, next])) = self.instruction(rib) else { return Vec::new() };
        let last = steps.last().and_then(|step| Op::named(&step.label));
        let next = (!last.is_some_and(Op::is_last)).then_some(next);
        next.into_iter()
            .chain(last.is_some_and(Op::is_branch).then_some(operand))
            .filter(|&rib| self.steps(rib).is_some())
            .collect()
    }

    pub fn show_rib(self, rib: u16) -> String {
        let Some((steps, [_, operand, next])) = self.instruction(rib) else { return self.show_data(rib) };
        let shown = steps.iter().map(|step| match step.operand {
            StepOperand::None => step.label.clone(),
            StepOperand::InRib => self.show_step(&step.label, operand),
            StepOperand::Fixed(fixed) => self.show_step(&step.label, fixed),
        });
        let shown = shown.collect::<Vec<_>>().join(", ");
        match steps.last().and_then(|step| Op::named(&step.label)) {
            Some(op) if op.is_branch() => format!("{shown} else rib {next}"),
            Some(Op::Slide | Op::Loop) => format!("{shown} to {}", self.show_target(next)),
            _ => shown,
        }
    }

    fn show_data(self, rib: u16) -> String {
        let field = |word: u16| match word::integer(word) {
            Some(integer) => integer.to_string(),
            None if self.fields(word).is_some() => format!("rib {word}"),
            None => format!("word {word}"),
        };
        let Some(fields) = self.fields(rib) else { return self.show(rib, RIB_WIDTH) };
        format!("[{}] {}", fields.map(field).join(", "), self.show(rib, RIB_WIDTH))
    }

    pub fn show_step(self, label: &str, operand: u16) -> String {
        let operand = match Op::named(label) {
            Some(op) if op.takes_offset() => (operand / RIB_WORDS as u16).to_string(),
            Some(op) if op.takes_count() => operand.to_string(),
            Some(op) if op.is_branch() => format!("then rib {operand}"),
            Some(Op::Call | Op::Close) => self.show_target(operand),
            Some(Op::CallPacked | Op::JumpPacked)
                if let Some(&first) = self.inspector.info.units.get(&operand) =>
            {
                self.show_target(first)
            }
            Some(Op::Variable | Op::RightVariable | Op::SetGlobal)
                if let Some(name) = self.inspector.variables.get(&operand) =>
            {
                name.clone()
            }
            _ => self.show(operand, OPERAND_WIDTH),
        };
        format!("{label} {operand}")
    }

    fn show_target(self, rib: u16) -> String {
        let entry = Some(self.original(rib));
        let procedure = self.inspector.info.procedures.iter().find(|procedure| procedure.entry == entry);
        procedure.map_or(format!("rib {rib}"), |procedure| procedure.name.clone())
    }

    pub fn compiled_location(self, instruction: u16) -> Option<Location> {
        let info = &self.inspector.info;
        let &(owner, line) = info.code.get(&self.original(instruction))?;
        let procedure = owner.and_then(|owner| info.procedures.get(owner)).map(|found| found.name.clone());
        Some(Location { procedure, line: Some(line) })
    }

    pub fn locate(self, instruction: u16) -> Location {
        self.compiled_location(instruction).unwrap_or_else(|| {
            let is_typed = self.is_in_heap(instruction) && !self.is_unpacked(instruction);
            let procedure = is_typed.then(|| self.heap_code_owners().remove(&instruction));
            Location { procedure: procedure.flatten(), line: None }
        })
    }

    /// Code in the heap belongs to the global procedure that it can be reached from.
    pub fn heap_code_owners(self) -> HashMap<u16, String> {
        let mut owners = HashMap::new();
        for symbol in self.symbols() {
            let procedure = self.fields(symbol).and_then(|symbol| self.tagged(symbol[0], PROCEDURE));
            let Some([entry, ..]) = procedure.filter(|procedure| self.is_in_heap(procedure[0])) else {
                continue;
            };
            let Some(name) = self.symbol_name(symbol) else { continue };
            let mut waiting = vec![entry];
            while let Some(rib) = waiting.pop() {
                let Some(fields) = self.fields(rib).filter(|_| self.is_in_heap(rib)) else { continue };
                if self.steps(rib).is_some() && !self.is_unpacked(rib) && !owners.contains_key(&rib) {
                    owners.insert(rib, name.clone());
                    let inner = self.tagged(fields[1], PROCEDURE).map_or(fields[1], |procedure| procedure[0]);
                    waiting.extend([inner, fields[2]]);
                }
            }
        }
        owners
    }

    pub fn first_instruction(self, procedure: u16) -> Option<u16> {
        let code = self.tagged(procedure, PROCEDURE)?[0];
        Some(self.inspector.info.units.get(&code).copied().unwrap_or_else(|| self.original(code)))
    }

    pub fn entry(self, name: &str) -> Option<u16> {
        let compiled = |in_library: bool| {
            let mut procedures = self.inspector.info.procedures.iter();
            procedures.find(|found| found.name == name && found.in_library == in_library)?.entry
        };
        let current = || {
            let first = self.first_instruction(self.global(name)?)?;
            let (steps, [.., next]) = self.instruction(first)?;
            Some(if steps.first()?.label.starts_with("enter_") { next } else { first })
        };
        current().or_else(|| compiled(false)).or_else(|| compiled(true))
    }

    /// The stack's cells from the top, going on into the part that call/cc has moved to the heap.
    fn all_cells(self) -> Vec<[u16; 3]> {
        let mut cells = self.stack_cells();
        let mut saved = self.register("SAVED");
        if let (Some(last), Some(head)) = (cells.last_mut(), self.fields(saved)) {
            last[2] = head[2];
            saved = head[1];
        }
        let moved = std::iter::successors(Some(saved), |&cell| Some(self.fields(cell)?[1]));
        let moved = moved.take_while(|&cell| self.is_in_heap(cell)).take(self.heap_ribs().len());
        cells.extend(moved.filter_map(|cell| self.fields(cell)));
        cells
    }

    pub fn frame_values(self) -> Vec<u16> {
        let cells = self.all_cells();
        let frame = cells.split_inclusive(|cell| cell[2] != 0).next().unwrap_or_default();
        frame.iter().rev().map(|cell| cell[0]).collect()
    }

    pub fn backtrace(self) -> Vec<Frame> {
        let owners = self.heap_code_owners();
        let mut instruction = self.running();
        let cells = self.all_cells();
        let frames = cells.split_inclusive(|cell| cell[2] != 0).map(|cells| {
            let location = (self.compiled_location(instruction))
                .unwrap_or_else(|| Location { procedure: owners.get(&instruction).cloned(), line: None });
            let values = cells.iter().rev().map(|cell| cell[0]).collect();
            let returns_to = cells.last().map_or(0, |cell| self.threaded_number(cell[2]));
            Frame { instruction: std::mem::replace(&mut instruction, returns_to), location, values }
        });
        frames.collect()
    }
}
