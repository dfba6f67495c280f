//! Chooses the procedures whose instructions stand in line, and the macro of `asm/classic/inline.asm` for each.

use std::collections::BTreeMap;

use super::all_data_words;
use crate::fuse::Fusion;
use crate::graph::{Graph, Owner, Value};
use crate::handler::Step;
use crate::op::Op;
use crate::share::Shared;
use crate::word::{CLASSIC_ROM_WORDS, FIXNUMS};

/// About what a step takes in line, with its slow path, and what ten take as threaded code.
pub const WORDS_FOR_A_STEP: usize = 14;
const WORDS_FOR_TEN_THREADED_STEPS: usize = 25;
/// No less than the VM with every primitive and its font.
pub const VM_WORDS_AT_MOST: usize = 8000;
/// Little of the library is run often, so it gets no more than this.
const WORDS_FOR_THE_LIBRARY: usize = 5000;

/// Marks the instructions that stand in line, and fuses those that share a macro.
pub fn choose(fusion: &mut Fusion, graph: &Graph, shared: &Shared, live_ribs: &[bool]) {
    let mut procedures = BTreeMap::<Owner, (bool, usize)>::new();
    for instruction in &shared.instructions {
        let (has_loop, steps) = procedures.entry(instruction.place.owner).or_default();
        *has_loop |= matches!(instruction.op, Op::Loop | Op::Slide);
        *steps += 1;
    }
    let in_library = |owner: Owner| graph.procedures[owner.0 as usize].in_library;
    let mut by_worth: Vec<_> = procedures.into_iter().collect();
    by_worth.sort_by_key(|&(owner, (has_loop, steps))| (in_library(owner), !has_loop, steps));

    let threaded_words = shared.instructions.len() * WORDS_FOR_TEN_THREADED_STEPS / 10;
    let mut spare = (CLASSIC_ROM_WORDS - VM_WORDS_AT_MOST)
        .saturating_sub(threaded_words + all_data_words(graph, live_ribs));
    let mut is_chosen = vec![false; graph.procedures.len()];
    for (owner, (_, steps)) in by_worth {
        if in_library(owner) {
            spare = spare.min(WORDS_FOR_THE_LIBRARY);
        }
        if let Some(left) = spare.checked_sub(steps * WORDS_FOR_A_STEP) {
            (spare, is_chosen[owner.0 as usize]) = (left, true);
        }
    }

    let is_inline: Vec<bool> =
        shared.instructions.iter().map(|instruction| is_chosen[instruction.place.owner.0 as usize]).collect();
    for site in (0..is_inline.len()).rev().filter(|&site| is_inline[site]) {
        fusion.fuse_if(site, share_a_macro);
    }
    fusion.is_inline = is_inline;
}

fn share_a_macro(first: Op, operand: Option<Value>, rest: &[Op]) -> bool {
    use Op::*;
    match (first, rest) {
        (RightPop, [Add]) | (Arguments, [Call]) | (Push, [Arguments, Call]) => true,
        (
            RightConstant,
            [IfEqual | IfLessNatural | IfGreaterNatural | IfAtMostNatural | IfAtLeastNatural],
        ) => {
            matches!(operand, Some(Value::Integer(constant)) if (0..*FIXNUMS.end()).contains(&constant.into()))
        }
        _ => false,
    }
}

/// How an instruction is written in line.
pub struct Recipe {
    /// The macro, with any arguments that come before the instruction's operand.
    pub head: String,
    /// Whether the macro takes `ACC` in D, and whether it leaves it there.
    pub takes_accumulator: bool,
    pub leaves_accumulator: bool,
    /// Whether its last argument is the label of a slow path.
    pub may_be_slow: bool,
}

/// `None` if there is no macro for these steps. A call has none either, as it depends on what has come before.
pub fn recipe(steps: &[Step]) -> Option<Recipe> {
    use Op::*;
    let recipe = |head: String, takes_accumulator, leaves_accumulator, may_be_slow| {
        Some(Recipe { head: format!("inline.{head}"), takes_accumulator, leaves_accumulator, may_be_slow })
    };
    let compare = |condition: &str| recipe(format!("compare {condition},"), false, false, true);
    match *steps {
        [Step { op: RightPop, .. }, _] => recipe("pop_and_add".into(), true, false, true),
        [Step { op: RightConstant, fixed: Some(Value::Integer(constant)) }, test] => {
            let (name, constant) = match test.op {
                IfLessNatural => ("if_below", constant),
                IfAtMostNatural => ("if_below", constant + 1),
                IfAtLeastNatural => ("unless_below", constant),
                IfGreaterNatural => ("unless_below", constant + 1),
                _ => ("if_exactly", constant),
            };
            recipe(format!("{name} {constant},"), true, false, true)
        }
        [Step { op, .. }] => match op {
            Local | Variable => recipe(op.label(), false, true, false),
            RightLocal | IfPair | IfTagged | Return => recipe(op.label(), false, false, false),
            If | IfFalse | IfNull | IfFixnum | IfEq => recipe(op.label(), true, false, false),
            Global | Car | Cdr | Add | Subtract | AddSmall | SubtractSmall | Loop => {
                recipe(op.label(), false, false, true)
            }
            IfEqual => recipe(op.label(), true, false, true),
            IfLess | IfLessNatural => compare("JLT"),
            IfGreater | IfGreaterNatural => compare("JGT"),
            IfAtMost | IfAtMostNatural => compare("JLE"),
            IfAtLeast | IfAtLeastNatural => compare("JGE"),
            _ => None,
        },
        _ => None,
    }
}

/// The count of arguments, if the steps push the last one and call a known procedure.
pub fn call_count(steps: &[Step]) -> Option<Value> {
    if let [Step { op: Op::Push, .. }, Step { fixed, .. }, _] = *steps { fixed } else { None }
}
