//! Chooses the path of a trace: through every jump whose target is known, the way that it mostly goes.

use super::evaluator::Evaluator;
use super::profile::Profile;
use super::trace::{Exit, Target, Trace};
use crate::cpu::Instruction;
use crate::engine::Traps;
use crate::memory::Memory;

const LONGEST_TRACE: usize = 256;

/// A loop is repeated within its trace up to this length, so that its variables stay in host registers.
const LONGEST_UNROLLING: usize = 64;

const ALWAYS: u8 = 0b111;

/// Makes the trace that starts at `entry`, and lists the addresses that it runs. It does not go on to one
/// at which it `must_stop`.
pub(super) fn trace(
    entry: u16,
    memory: &Memory,
    traps: &Traps,
    profile: &Profile,
    must_stop: impl Fn(u16) -> bool,
) -> (Trace, Vec<u16>) {
    let mut tracer = Tracer { memory, traps, profile, evaluator: Evaluator::new(memory, traps) };
    let mut pc = entry;
    // The targets of the jumps in this turn of the loop, and the length of the trace before the turn.
    let mut targets = Vec::new();
    let mut turn_start = 0;
    let mut path = Vec::new();
    let end = loop {
        path.push(pc);
        let next = match tracer.follow(pc) {
            Ok(next) => next,
            Err(end) => break end,
        };
        let done = tracer.evaluator.done;
        let has_jumped = next != pc + 1;
        let goes_on = if next == entry {
            targets.clear();
            let turn = done - std::mem::replace(&mut turn_start, done);
            done + turn <= LONGEST_UNROLLING
        } else {
            // An inner loop is better off with a trace of its own.
            let is_inner_loop = has_jumped && targets.contains(&next);
            // A fixed length would cut the traces of a long loop at ever new places, turn after turn.
            let is_long = done >= LONGEST_TRACE && (has_jumped || next.is_multiple_of(64));
            memory.is_rom(next) && !is_inner_loop && !is_long && !must_stop(next)
        };
        if !goes_on {
            break tracer.evaluator.exit(Target::Link(next));
        }
        if has_jumped {
            targets.push(next);
        }
        pc = next;
    };
    (tracer.evaluator.finish(entry, end), path)
}

struct Tracer<'a> {
    memory: &'a Memory,
    traps: &'a Traps,
    profile: &'a Profile,
    evaluator: Evaluator<'a>,
}

impl Tracer<'_> {
    /// Adds an instruction to the trace. Gives the address of the next, or the exit that ends the trace.
    fn follow(&mut self, pc: u16) -> Result<u16, Exit> {
        let evaluator = &mut self.evaluator;
        let target = evaluator.a;
        let is_plain = |instruction: &Instruction| {
            !target.as_constant().is_some_and(|address| self.traps.stops(*instruction, address))
        };
        let Some(instruction) = self.traps.instruction_at(pc, self.memory).filter(is_plain) else {
            return Err(evaluator.exit(Target::Interpret(pc)));
        };
        if instruction.constant().is_none() {
            evaluator.make_room();
        }
        let before = instruction.may_jump().then(|| evaluator.exit(Target::Interpret(pc)));
        let out = evaluator.execute(instruction, pc, self.profile.addresses(pc));
        let Some(before) = before else { return Ok(pc + 1) };

        let condition = match out.as_constant() {
            Some(out) if instruction.jumps_on(out) => ALWAYS,
            Some(_) => return Ok(pc + 1),
            None => instruction.condition(),
        };
        let jump = match target.as_constant() {
            Some(target) if self.traps.stops_jump(instruction, pc, target, self.memory) => Err(before),
            Some(target) => Ok(target),
            None => Err(evaluator.exit(Target::Computed { address: target, otherwise: Box::new(before) })),
        };
        if condition == ALWAYS {
            jump
        } else if self.profile.mostly_jumps(pc) {
            evaluator.branch(out, condition ^ ALWAYS, evaluator.exit(Target::Link(pc + 1)));
            jump
        } else {
            let exit = jump.map_or_else(|exit| exit, |target| evaluator.exit(Target::Link(target)));
            evaluator.branch(out, condition, exit);
            Ok(pc + 1)
        }
    }
}
