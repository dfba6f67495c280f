//! The names of the innermost call's cells.
//!
//! For code in ROM they are in the debugging data. Code that `eval` has compiled carries them in fields that the
//! VM never reads, at the places where the cells go away:
//!
//! ```text
//! [ drop 1 , variable , next ]       ends a `let`
//! [ return , 3 , (z #f x) ]          has the whole frame from the top, as a tail call does
//! ```
//!
//! A variable there is the rib [name, is it in a box?, tag].

use std::cmp::Reverse;

use super::View;
use crate::debug_info::StepOperand;
use crate::graph::{Cell, Storage};
use crate::op::Op;
use crate::word::{self, RIB_WORDS};

const VARIABLE: i16 = 20;

struct Local {
    name: String,
    /// Its cell, counted from the frame's first.
    index: usize,
    is_boxed: bool,
}

impl View<'_> {
    pub fn locals(self) -> Vec<(String, u16)> {
        let instruction = self.running();
        // Between a call and its body, the cells are no longer the caller's and not yet the callee's.
        let first = self.steps(instruction).and_then(|steps| Op::named(&steps.first()?.label));
        if matches!(
            first,
            Some(Op::TailCall | Op::TailCallGlobal | Op::JumpPacked | Op::EnterClosure | Op::EnterRest)
        ) {
            return Vec::new();
        }
        let locals = if !self.is_in_heap(instruction) || self.is_unpacked(instruction) {
            self.compiled_locals(self.original(instruction))
        } else {
            self.typed_locals(instruction)
        };
        // The last variable of a `let` is in ACC until it is pushed.
        let cells = [self.frame_values(), vec![self.register("ACC")]].concat();
        let mut values: Vec<(String, u16)> = Vec::new();
        for Local { name, index, is_boxed } in locals.unwrap_or_default() {
            let Some(&cell) = cells.get(index) else { continue };
            let value = self.tagged(cell, word::PAIR).filter(|_| is_boxed).map_or(cell, |pair| pair[0]);
            values.retain(|outer| outer.0 != name);
            values.push((name, value));
        }
        values
    }

    /// From the outermost.
    fn compiled_locals(self, instruction: u16) -> Option<Vec<Local>> {
        let info = &self.inspector.info;
        let procedure = info.procedures.get(info.code.get(&instruction)?.0?)?;
        let mut cells: Vec<_> = (procedure.cells.iter())
            .filter(|cell| cell.scope.as_ref().is_none_or(|scope| scope.contains(&instruction.into())))
            .collect();
        cells.sort_by_key(|cell| {
            (Reverse(cell.scope.as_ref().map_or(usize::MAX, |scope| scope.len())), cell.index)
        });
        let is_boxed = |storage| match storage {
            Storage::BoxedOnEntry => procedure.entry != Some(instruction),
            storage => storage == Storage::Boxed,
        };
        let local = |cell: &Cell| Local {
            name: cell.name.clone(),
            index: cell.index,
            is_boxed: is_boxed(cell.storage),
        };
        Some(cells.into_iter().map(local).collect())
    }

    /// Follows the code to the end of its procedure, and names each cell that is there now as it goes away.
    fn typed_locals(self, mut rib: u16) -> Option<Vec<Local>> {
        // Heights count cells from the present top of the stack, so those that exist now are at 0 and below.
        let (mut top, mut lowest, mut arguments) = (0, 0, 0);
        let (mut variables, mut to_be_boxed) = (Vec::new(), Vec::new());
        for _ in self.heap_ribs() {
            let [_, in_rib, next] = self.fields(rib)?;
            for step in self.steps(rib)? {
                let operand = if let StepOperand::Fixed(fixed) = step.operand { fixed } else { in_rib };
                let operand = i32::from(operand);
                match Op::named(&step.label) {
                    Some(Op::Push) => top += 1,
                    Some(Op::RightPop) => top -= 1,
                    Some(Op::Arguments) => arguments = operand,
                    Some(Op::CallGlobal | Op::CallValue | Op::Slide) => top -= arguments.max(1),
                    Some(Op::Close) => top -= arguments,
                    Some(Op::Store) => to_be_boxed.push(top - operand / RIB_WORDS as i32),
                    Some(Op::Drop) => {
                        variables.extend((top == lowest).then_some((top, in_rib)));
                        top -= operand;
                    }
                    Some(Op::Return | Op::TailCall | Op::TailCallGlobal) => {
                        let frame = (0..).zip(self.elements(next)).map(|(depth, cell)| (top - depth, cell));
                        variables.extend(frame.filter(|&(height, _)| height <= lowest));
                        let first = top + 1 - self.elements(next).count() as i32;
                        let local = |&(height, variable): &(i32, u16)| {
                            let [name, is_boxed, _] = self.tagged(variable, VARIABLE)?;
                            let is_boxed =
                                is_boxed != self.constant("FALSE") && !to_be_boxed.contains(&height);
                            let index = usize::try_from(height - first).ok()?;
                            Some(Local { name: self.symbol_name(name)?, index, is_boxed })
                        };
                        return Some(variables.iter().rev().filter_map(local).collect());
                    }
                    _ => {}
                }
                lowest = lowest.min(top);
            }
            rib = next;
        }
        None
    }
}
