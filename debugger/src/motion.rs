//! The commands that move the machine, forwards and backwards.

use std::rc::Rc;

use hack_assembler::Line;
use hack_emulator::debug::Search;
use hack_emulator::{Machine, Stop, Wait};

use crate::answer::{Arrival, Cause, Reason};
use crate::commands::Call;
use crate::probe::{Event, Probe};
use crate::{Answer, Debugger, Host, Rest, listing, scheme, script};

/// The cycles between two calls of the host.
const SLICE: u64 = 200_000;
/// `rib N` shows so many of the last instructions that it ran.
const RIBS_SHOWN: u64 = 20;

#[derive(Clone, Copy)]
pub(crate) enum Goal {
    Cycle(u64),
    /// To leave this line.
    Beyond(Line),
    /// To run this many instructions of the VM.
    Ribs(u64),
    None,
}

pub fn step(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    let goal = Goal::Cycle(cycle_after(debugger.machine(), call.count(1)?));
    let reason = debugger.run(goal, call.host)?;
    Ok(debugger.arrive(reason))
}

pub fn next(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    let goal = debugger.line().map_or(Goal::Cycle(cycle_after(debugger.machine(), 1)), Goal::Beyond);
    let reason = debugger.run(goal, call.host)?;
    Ok(debugger.arrive(reason))
}

pub fn resume(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    let reason = debugger.run(Goal::None, call.host)?;
    Ok(debugger.arrive(reason))
}

pub fn rib(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    debugger.target.inspector()?;
    let reason = debugger.run(Goal::Ribs(call.count(1)?), call.host)?;
    Ok(debugger.arrive(reason))
}

pub fn back(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    debugger.follow_script()?;
    let machine = debugger.machine();
    let floor = machine
        .instructions()
        .checked_sub(call.count(1)?)
        .map(|count| count * machine.cycles_per_instruction());
    let reason = debugger.run_back(floor, None, call.host);
    Ok(debugger.arrive(reason))
}

/// After a wrong row, it also stops at each write of the wrong word.
pub fn reverse(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    debugger.follow_script()?;
    if let Some(address) = debugger.wrong_word() {
        debugger.points.trace_writes(address);
    }
    let reason = debugger.run_back(None, None, call.host);
    debugger.points.stop_tracing();
    Ok(debugger.arrive(reason))
}

pub fn reverse_rib(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    debugger.target.inspector()?;
    let count = call.count(1)?;
    let reason = (count > 0).then(|| debugger.run_back(None, Some(count), call.host)).flatten();
    Ok(debugger.arrive(reason))
}

fn cycle_after(machine: &Machine, instructions: u64) -> u64 {
    machine.instructions().saturating_add(instructions).saturating_mul(machine.cycles_per_instruction())
}

impl Debugger {
    /// Why the machine has stopped, if it fell short of its goal, and where it is.
    pub(super) fn arrive(&mut self, reason: Option<Reason>) -> Answer {
        self.next_listing = None;
        Answer::Arrival(Arrival { reason, position: listing::position(self), displays: self.displayed() })
    }

    /// Whether the host has interrupted a move forwards, and the machine has stayed there since.
    pub fn can_go_on(&self) -> bool {
        self.unfinished.is_some()
    }

    /// Takes that move up again. This is for a host that must return from a command to hear of its user.
    /// There is no answer if the host interrupts it once more.
    pub fn go_on(&mut self, host: &mut dyn Host) -> anyhow::Result<Option<Answer>> {
        let Some(goal) = self.unfinished else { return Ok(None) };
        let reason = self.run(goal, host)?;
        Ok((!self.can_go_on()).then(|| self.arrive(reason)))
    }

    /// Goes to the instruction at a cycle of the history, or as near to it as that reaches.
    pub fn seek(&mut self, cycle: u64) -> anyhow::Result<Answer> {
        self.follow_script()?;
        self.unfinished = None;
        self.timeline.seek(cycle - cycle % self.machine().cycles_per_instruction());
        Ok(self.arrive(None))
    }

    fn line(&self) -> Option<Line> {
        self.target.image.origin(self.machine().cpu().pc).map(|origin| origin.line)
    }

    /// Runs forwards. Gives the reason if the goal is not reached.
    fn run(&mut self, mut goal: Goal, host: &mut dyn Host) -> anyhow::Result<Option<Reason>> {
        self.unfinished = None;
        let most = self.max_cycles.unwrap_or(u64::MAX);
        let end = if let Goal::Cycle(cycle) = goal { cycle } else { u64::MAX };
        let (target, counts_ribs) = (Rc::clone(&self.target), matches!(goal, Goal::Ribs(_)));
        let mut probe = Probe::arm(self.timeline.machine_mut(), &target, &self.points.all, counts_ribs);
        loop {
            // A key that was pressed a moment ago may have changed the past too.
            self.follow_script()?;
            let now = self.machine().cycles();
            match goal {
                Goal::Ribs(0) => return Ok(None),
                Goal::Beyond(line) if self.line() != Some(line) => return Ok(None),
                _ if now >= end => return Ok(None),
                _ if now >= most => return Ok(Some(Reason::CycleLimit(most))),
                Goal::Ribs(..=RIBS_SHOWN) if let Some(rib) = scheme::starting_rib(self) => {
                    host.tell(self, format!("   {}", scheme::describe_rib(self, rib)).into());
                }
                _ => {}
            }

            let due = if let Goal::None = goal { host.due(now) } else { None };
            let next_look =
                if let Goal::Beyond(_) = goal { cycle_after(self.machine(), 1) } else { now + SLICE };
            let limit = end.min(most).min(due.unwrap_or(u64::MAX)).min(next_look);
            let script = self.script.as_ref();
            let limit = script.map_or(limit, |script| script.limit(self.machine()).min(limit));
            let is_scripted = script.is_some_and(|script| script.is_in_charge(self.machine()));
            let event = self.timeline.advance(limit, |machine, limit| {
                loop {
                    match probe.run(machine, &self.points.all, limit) {
                        // The script's clock goes on, whatever the program does.
                        Event::Stop(Stop::Halted | Stop::Waiting(_)) if is_scripted => {}
                        event => break event,
                    }
                }
            });
            host.tty(&self.timeline.machine_mut().take_output());

            let is_stuck = is_scripted && matches!(event, Event::Stop(Stop::Fault(fault)) if fault.is_end());
            let mut event = if is_stuck { Event::Stop(Stop::Limit) } else { event };
            if is_stuck || self.machine().cycles() > now {
                event = event.with_hits(self.attend_script(is_stuck, host));
                if let Some(verdict) = self.verdict() {
                    if let Event::Hits(hits) = event {
                        host.tell(self, Answer::Hits(hits));
                    }
                    return Ok(Some(verdict));
                }
            }

            let machine = self.machine();
            let mut rest =
                if due.is_some_and(|due| machine.cycles() >= due) { Rest::Brief } else { Rest::None };
            match (event, &mut goal) {
                (Event::Hits(hits), _) => return Ok(Some(Reason::Hits(hits))),
                (Event::Rib, Goal::Ribs(count)) => *count -= 1,
                (Event::Stop(Stop::Halted), _) => {
                    return Ok(Some(Reason::Halted { status: machine.exit_status() }));
                }
                (Event::Stop(Stop::Fault(fault)), _) => {
                    return Ok(Some(Reason::Fault(fault.diagnostic(&target.image, machine))));
                }
                // In the past the keys are on their way, out of the journal.
                (Event::Stop(Stop::Waiting(wait)), Goal::None) if !self.is_in_the_past() => match wait {
                    Wait::Key if !host.is_watched() => return Ok(Some(Reason::WaitingForKey)),
                    Wait::Key => rest = Rest::UntilKey,
                    Wait::Polling if due.is_some() || !host.is_watched() => {}
                    Wait::Timer | Wait::Polling => rest = Rest::Brief,
                },
                _ => {}
            }
            if host.attend(self, rest)? {
                self.unfinished = Some(goal);
                return Ok(Some(Reason::Interrupted));
            }
        }
    }

    /// Goes back to the cycle `floor`, or by a count of the VM's instructions, or to a breakpoint on the way.
    fn run_back(&mut self, floor: Option<u64>, ribs: Option<u64>, host: &mut dyn Host) -> Option<Reason> {
        self.unfinished = None;
        let points = if ribs.is_some() { &[] } else { &self.points.all[..] };
        let mut probe = Probe::arm(self.timeline.machine_mut(), &self.target, points, ribs.is_some());
        let (script, target, now) = (self.script.as_ref(), &self.target, self.timeline.machine().cycles());
        let script_hits = |machine: &Machine| {
            script.map_or(Vec::new(), |script| script::hits(script, points, machine, target))
        };
        let find = |machine: &mut Machine, limit: u64| {
            let start = machine.cycles();
            let event =
                probe.run(machine, points, script.map_or(limit, |script| script.limit(machine).min(limit)));
            let set = script_hits(machine);
            match event {
                _ if !set.is_empty() && (start + 1..now).contains(&machine.cycles()) => {
                    Some((machine.cycles(), Some(Reason::Hits(set))))
                }
                Event::Hits(hits) => {
                    // Going back, a watchpoint stops before the store, so that the culprit is the next instruction.
                    let is_after = hits.iter().any(|hit| !matches!(hit.cause, Cause::Arrival));
                    let cycle = machine.cycles() - u64::from(is_after) * machine.cycles_per_instruction();
                    Some((cycle, Some(Reason::Hits(hits))))
                }
                Event::Rib => Some((machine.cycles(), None)),
                Event::Stop(_) => None,
            }
        };
        let search = if points.is_empty() && ribs.is_none() {
            self.timeline.seek(floor.unwrap_or(0));
            Search::Exhausted
        } else {
            let count = ribs.map_or(1, |count| count.try_into().unwrap_or(usize::MAX));
            self.timeline.search_back(count, floor.unwrap_or(0), find, || !host.is_interrupted())
        };
        let at_start =
            if now > 0 && self.machine().cycles() == 0 { script_hits(self.machine()) } else { Vec::new() };
        match search {
            Search::Found(reason) => reason,
            Search::Cancelled => Some(Reason::Interrupted),
            Search::Exhausted if !at_start.is_empty() => Some(Reason::Hits(at_start)),
            Search::Exhausted if floor == Some(self.machine().cycles()) => None,
            Search::Exhausted if self.machine().cycles() == 0 => Some(Reason::Start),
            Search::Exhausted => Some(Reason::EndOfHistory),
        }
    }
}
