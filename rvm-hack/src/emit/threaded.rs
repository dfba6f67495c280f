//! Writes the instructions of a program for the classic board, as `asm/classic/dispatch.asm` and `inline.asm` explain.

use hack_assembler::{Board, Image};

use super::{Writer, comment, entry_label, handler_label, operand};
use crate::classic::inline::{call_count, recipe};
use crate::classic::stubs::{Destination, Form, Ramp, Stub};
use crate::classic::{Ending, Layout, code_label};
use crate::fuse::Fused;
use crate::graph::Value;
use crate::handler::load;
use crate::op::Op;

/// The most pushes between the return of a call that has checked the stack, and a call that need not.
const UNCHECKED_PUSHES: usize = 3;

/// What code in line knows from the instructions before it.
#[derive(Clone, Copy, Default)]
struct Known {
    has_accumulator: bool,
    pushes_since_check: Option<usize>,
}

/// The label of the copy of an instruction's next.
pub fn copy_label(index: usize) -> String {
    format!("copy.{index}")
}

pub fn slow_label(index: usize) -> String {
    format!("slow.{index}")
}

/// The image without the label of each single instruction, which would fill a profile and tell its reader nothing.
pub fn without_numbered_labels(mut image: Image) -> Image {
    let is_numbered = |name: &str| {
        ["code.", "copy.", "slow.", "after.", "common."].iter().any(|kind| name.starts_with(kind))
    };
    if image.board == Board::Classic {
        image.symbols.retain(|symbol| !is_numbered(&symbol.name));
    }
    image
}

fn ramp_name(ramp: Ramp) -> &'static str {
    match ramp {
        Ramp::Number => "number",
        Ramp::Ahead => "ahead",
        Ramp::Behind => "behind",
    }
}

impl Writer<'_> {
    /// The lines before a handler, which `goto label` or else the handler itself follows.
    pub(super) fn entries(&mut self, layout: &Layout, index: usize) {
        let label = handler_label(self.linked, index);
        if layout.stubs.long_handlers.contains(&Some(index)) {
            self.line(&format!("({label}.long)\n    skip_slot"));
        }
        if self.linked.fusion.handlers[index].saves_operand() {
            self.line(&format!("({})\n    save OPERAND", entry_label(self.linked, index)));
        }
    }

    pub(super) fn threaded_code(&mut self, layout: &Layout) {
        let linked = self.linked;
        self.title("The ways into the VM's own handlers");
        for index in linked.used_handlers() {
            let handler = &linked.fusion.handlers[index];
            if handler.is_built_in()
                && (handler.saves_operand() || layout.stubs.long_handlers.contains(&Some(index)))
            {
                self.entries(layout, index);
                self.line(&format!("    goto {}", handler_label(linked, index)));
            }
        }
        self.line(".assert program_code <= HEAP, \"the collector would take a handler for a rib\"");

        self.title("The ramps, and the instructions that come often");
        for (&(handler, ramp), length) in &layout.stubs.ramps {
            let (kind, label) = (ramp_name(ramp), self.ramp_label(handler, ramp));
            self.line(&format!("    ramp.{kind} {length}, {label}, {}", self.entry(handler)));
        }
        self.line("(common_instructions)");
        for (&(handler, value), number) in &layout.stubs.shared {
            self.line(&format!("(common.{number})"));
            self.load(value);
            self.line(&format!("    goto {}", self.entry(handler)));
        }

        self.title("Its instructions");
        self.line(&format!(".const MAIN = {}", super::expression(linked, Value::Code(linked.main))));
        self.line(".align 2\n(program_code)");
        self.rows(layout);
        self.line("(program_code_end)");
    }

    fn rows(&mut self, layout: &Layout) {
        let linked = self.linked;
        let (mut owner, mut known, mut slow, mut was_inline) = (None, Known::default(), Vec::new(), false);
        for &(index, ending) in &layout.order {
            let laid = &linked.code[index];
            if owner.replace(laid.place.owner) != Some(laid.place.owner) {
                let name = &linked.graph.procedures[laid.place.owner.0 as usize].name;
                self.line(&format!("// {}", comment(name.as_bytes())));
            }
            if layout.is_target[index] || !laid.is_inline {
                known = Known::default();
                if was_inline {
                    self.line(".align 2");
                }
            }
            let meaning = self.describe(&linked.fusion.handlers[laid.fused.handler], laid.fused.operand);
            self.line(&format!("{:<40}// {meaning}", format!("({})", code_label(index))));
            was_inline = laid.is_inline;
            if laid.is_inline {
                known = self.in_line(index, known, &mut slow);
                if ending != Ending::None
                    || linked.next_of(index).is_none_or(|next| !linked.code[next].is_inline)
                {
                    self.go_on(index);
                    slow.drain(..).for_each(|index| self.slow_path(index));
                }
            }
            for (part, stub) in layout.stubs.of_instruction[index].iter().enumerate() {
                if part > 0 && matches!(ending, Ending::Copy(_)) {
                    self.line(&format!("({})", copy_label(index)));
                }
                self.stub(layout, stub);
            }
        }
    }

    fn load(&mut self, value: Value) {
        self.line(&format!("    {}", load(value, operand(self.linked, value))));
    }

    fn entry(&self, handler: Destination) -> String {
        handler.map_or("jump".into(), |handler| entry_label(self.linked, handler))
    }

    fn ramp_label(&self, handler: Destination, ramp: Ramp) -> String {
        format!(
            "{}.{}",
            handler.map_or("jump".into(), |handler| handler_label(self.linked, handler)),
            ramp_name(ramp)
        )
    }

    fn stub(&mut self, layout: &Layout, &Stub { handler, operand, form }: &Stub) {
        let line = match (form, operand) {
            (Form::Counted(ramp, count), _) => {
                format!("count_out {count}, {}", self.ramp_label(handler, ramp))
            }
            (Form::Shared, Some(value)) => format!("goto common.{}", layout.stubs.shared[&(handler, value)]),
            (_, Some(value)) => {
                self.load(value);
                handler.map_or("goto jump".into(), |handler| {
                    format!("goto {}.long", handler_label(self.linked, handler))
                })
            }
            (_, None) => format!("goto {}", self.entry(handler)),
        };
        self.line(&format!("    {line}"));
    }

    /// Where code that does not keep PC jumps, to go on with a value that is an instruction.
    fn way_to(&self, value: Option<Value>) -> Option<String> {
        let index = self.linked.target(value)?;
        if self.linked.code[index].is_inline {
            return Some(code_label(index));
        }
        Some(format!("common.{}", self.linked.layout.as_ref()?.stubs.shared[&(None, value?)]))
    }

    /// Jumps from an instruction in line to its next.
    fn go_on(&mut self, index: usize) {
        if let Some(label) = self.way_to(self.linked.code[index].fused.next.map(Value::Code)) {
            self.line(&format!("    goto {label}"));
        }
    }

    /// Adds the instruction to `slow` if it needs a slow path.
    fn in_line(&mut self, index: usize, known: Known, slow: &mut Vec<usize>) -> Known {
        let linked = self.linked;
        let fused = linked.code[index].fused;
        let steps = &linked.fusion.handlers[fused.handler].steps[..];
        let target = self.way_to(fused.operand);
        let pushes = known.pushes_since_check.map(|pushes| pushes + usize::from(steps[0].op == Op::Push));

        if let (Some(count), Some(entry), Some(body)) = (call_count(steps), &target, fused.operand) {
            let (count, body) = (operand(linked, count), operand(linked, body));
            if pushes.is_some_and(|pushes| pushes <= UNCHECKED_PUSHES) {
                self.line(&format!("    inline.call_again {count}, {entry}"));
                return Known::default();
            }
            self.line(&format!("    inline.call {count}, {entry}, {body}"));
            return Known { has_accumulator: false, pushes_since_check: Some(0) };
        }
        if let Some(recipe) = recipe(steps) {
            if recipe.takes_accumulator && !known.has_accumulator {
                self.line("    load ACC");
            }
            let last = recipe.may_be_slow.then(|| slow_label(index));
            slow.extend(recipe.may_be_slow.then_some(index));
            let own = target.or_else(|| Some(operand(linked, fused.operand?)));
            let arguments: Vec<String> = own.into_iter().chain(last).collect();
            self.line(&format!("    {} {}", recipe.head, arguments.join(", ")));
            return Known { has_accumulator: recipe.leaves_accumulator, pushes_since_check: pushes };
        }
        if let [step] = steps
            && step.op.step_words().is_some()
        {
            fused.operand.into_iter().for_each(|value| self.load(value));
            self.line(&format!("    step.{}", step.op.label()));
            let has_accumulator = matches!(step.op, Op::Constant | Op::Field0 | Op::Field1 | Op::RightPop);
            return Known { has_accumulator, pushes_since_check: pushes };
        }
        self.by_handler(index);
        Known::default()
    }

    fn by_handler(&mut self, index: usize) {
        let Fused { handler, operand, .. } = self.linked.code[index].fused;
        self.line(&format!("    come_back_to after.{index}"));
        operand.into_iter().for_each(|value| self.load(value));
        self.line(&format!("    goto {}\n.align 2\n(after.{index})", entry_label(self.linked, handler)));
    }

    fn slow_path(&mut self, index: usize) {
        self.line(&format!("({})", slow_label(index)));
        self.by_handler(index);
        self.go_on(index);
    }
}
