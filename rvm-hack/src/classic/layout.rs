//! Puts the instructions in a row, with as many as can be straight after one that leads to them.

use std::collections::HashMap;

use hack_assembler::Image;

use super::stubs::Stubs;
use crate::graph::Value;
use crate::link::Linked;

/// What comes after an instruction in the ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Its next, if it has one.
    None,
    /// A jump to its next.
    Jump(usize),
    /// A copy of its next, which never goes on.
    Copy(usize),
}

/// Instructions go by their places in [`Linked::code`].
pub struct Layout {
    pub order: Vec<(usize, Ending)>,
    /// Whether an instruction has some other way in than from the one before it.
    pub is_target: Vec<bool>,
    pub stubs: Stubs,
    /// The ROM that each instruction takes. For one in line it is a guess, until [`Self::measure`].
    pub words: Vec<usize>,
}

pub fn code_label(index: usize) -> String {
    format!("code.{index}")
}

impl Layout {
    pub fn of(linked: &Linked) -> Self {
        let order = order(linked);
        let stubs = Stubs::of(linked, &order);
        let words = (0..linked.code.len()).map(|index| stubs.words(index)).collect();
        Layout { is_target: targets(linked, &order), order, stubs, words }
    }

    /// Takes the size of each instruction from the assembled ROM.
    pub fn measure(&mut self, image: &Image) {
        let names: HashMap<&str, i64> = image.symbols.iter().map(|name| (&*name.name, name.value)).collect();
        let mut end = names.get("program_code_end").copied().unwrap_or(0);
        for &(index, _) in self.order.iter().rev() {
            let start = names.get(&*code_label(index)).copied().unwrap_or(end);
            self.words[index] = (std::mem::replace(&mut end, start) - start) as usize;
        }
    }
}

/// Rows start at the instructions that are no one's next, and what is left after those is loops. The other side of
/// a branch comes as soon as it can, since a near one is cheaper to name.
fn order(linked: &Linked) -> Vec<(usize, Ending)> {
    let all = 0..linked.code.len();
    let mut is_next = vec![false; all.len()];
    all.clone().filter_map(|index| linked.next_of(index)).for_each(|next| is_next[next] = true);
    let is_threaded = |index: usize| !linked.code[index].is_inline;

    let mut waiting: Vec<usize> =
        all.clone().filter(|&index| !is_next[index]).chain(all.clone()).rev().collect();
    let (mut order, mut is_placed) = (Vec::new(), vec![false; all.len()]);
    while let Some(index) = waiting.pop() {
        if std::mem::replace(&mut is_placed[index], true) {
            continue;
        }
        let (fused, next) = (linked.code[index].fused, linked.next_of(index));
        let is_branch = linked.fusion.handlers[fused.handler].steps.iter().any(|step| step.op.is_branch());
        waiting.extend(linked.target(fused.operand).filter(|&then| is_branch && !is_next[then]));
        waiting.extend(next);
        let ending = match next.filter(|&next| is_placed[next]) {
            Some(next) if linked.next_of(next).is_none() && is_threaded(next) && is_threaded(index) => {
                Ending::Copy(next)
            }
            Some(next) => Ending::Jump(next),
            None => Ending::None,
        };
        order.push((index, ending));
    }
    order
}

fn targets(linked: &Linked, order: &[(usize, Ending)]) -> Vec<bool> {
    let entries = linked.graph.ribs.iter().map(|rib| rib[0]).chain([Value::Code(linked.main)]);
    let entries =
        entries.filter_map(|value| if let Value::Code(code) = value { linked.number_of(code) } else { None });
    let operands = linked.code.iter().filter_map(|laid| linked.target(laid.fused.operand));
    let jumps =
        order.iter().filter_map(|placed| if let Ending::Jump(next) = placed.1 { Some(next) } else { None });
    let mut is_target = vec![false; linked.code.len()];
    entries.chain(operands).chain(jumps).for_each(|index| is_target[index] = true);
    is_target
}
