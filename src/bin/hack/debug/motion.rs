//! The commands that move the machine, forwards and backwards.

use std::time::{Duration, Instant};

use hack_emulator::debug::Search;
use hack_emulator::{Machine, Stop, Wait};

use super::commands::{Answer, Call};
use super::probe::{Event, Probe};
use super::{Debugger, Front, listing, scheme};
use crate::clock::Pace;

/// The cycles between two looks at the wall clock.
const SLICE: u64 = 200_000;
/// How often a running machine is shown, and how long one that waits lets the host sleep.
const FRAME: Duration = Duration::from_millis(16);
const SHORT_NAP: Duration = Duration::from_millis(2);
/// `rib N` shows so many of the last instructions that it ran.
const RIBS_SHOWN: u64 = 20;

#[derive(Clone, Copy)]
enum Goal {
    Cycle(u64),
    /// To run this many instructions of the VM.
    Ribs(u64),
    None,
}

pub fn step(debugger: &mut Debugger, call: Call) -> Answer {
    let goal = Goal::Cycle(cycle_after(debugger.machine(), call.count(1)?));
    let reason = debugger.run(goal, call.front)?;
    Ok(debugger.arrive(reason))
}

pub fn next(debugger: &mut Debugger, call: Call) -> Answer {
    let image = debugger.subject.image;
    let line = |machine: &Machine| image.origin(machine.cpu().pc).map(|origin| origin.line);
    let first = line(debugger.machine());
    loop {
        let reason = debugger.run(Goal::Cycle(cycle_after(debugger.machine(), 1)), call.front)?;
        if reason.is_some() || first.is_none() || line(debugger.machine()) != first {
            return Ok(debugger.arrive(reason));
        }
        if debugger.must_stop() || call.front.is_interrupted() {
            return Ok(debugger.arrive(Some(INTERRUPTED.to_owned())));
        }
    }
}

pub fn resume(debugger: &mut Debugger, call: Call) -> Answer {
    let reason = debugger.run(Goal::None, call.front)?;
    Ok(debugger.arrive(reason))
}

pub fn rib(debugger: &mut Debugger, call: Call) -> Answer {
    debugger.subject.inspector()?;
    let reason = debugger.run(Goal::Ribs(call.count(1)?), call.front)?;
    Ok(debugger.arrive(reason))
}

pub fn back(debugger: &mut Debugger, call: Call) -> Answer {
    let machine = debugger.machine();
    let floor = machine
        .instructions()
        .checked_sub(call.count(1)?)
        .map(|count| count * machine.cycles_per_instruction());
    let reason = debugger.run_back(floor, None, call.front);
    Ok(debugger.arrive(reason))
}

pub fn reverse(debugger: &mut Debugger, call: Call) -> Answer {
    let reason = debugger.run_back(None, None, call.front);
    Ok(debugger.arrive(reason))
}

pub fn reverse_rib(debugger: &mut Debugger, call: Call) -> Answer {
    debugger.subject.inspector()?;
    let count = call.count(1)?;
    let reason = (count > 0).then(|| debugger.run_back(None, Some(count), call.front)).flatten();
    Ok(debugger.arrive(reason))
}

pub fn reset(debugger: &mut Debugger, _: Call) -> Answer {
    debugger.flush_disk()?;
    debugger.timeline =
        super::start(debugger.options.build(debugger.subject.program)?, &debugger.surroundings);
    Ok(debugger.arrive(None))
}

fn cycle_after(machine: &Machine, instructions: u64) -> u64 {
    machine.instructions().saturating_add(instructions).saturating_mul(machine.cycles_per_instruction())
}

const INTERRUPTED: &str = "Interrupted.";

impl Debugger<'_> {
    /// Why the machine has stopped, if it fell short of its goal, and where it is.
    fn arrive(&mut self, reason: Option<String>) -> String {
        self.next_listing = None;
        reason.map(|reason| reason + "\n").unwrap_or_default() + &listing::position(self)
    }

    /// Runs forwards. Gives the reason if the goal is not reached.
    fn run(&mut self, mut goal: Goal, front: &mut dyn Front) -> anyhow::Result<Option<String>> {
        let most = self.options.max_cycles.unwrap_or(u64::MAX);
        let end = if let Goal::Cycle(cycle) = goal { cycle } else { u64::MAX };
        let hertz = self.surroundings.clock.hertz().filter(|_| matches!(goal, Goal::None));
        let mut pace = hertz.map(|hertz| Pace::new(hertz, self.machine().cycles()));
        let counts_ribs = matches!(goal, Goal::Ribs(_));
        let mut probe = Probe::arm(self.timeline.machine_mut(), self.subject, &self.points.all, counts_ribs);
        let mut attended = Instant::now();
        loop {
            let now = self.machine().cycles();
            match goal {
                Goal::Ribs(0) => return Ok(None),
                _ if now >= end => return Ok(None),
                _ if now >= most => return Ok(Some(format!("Stopped at the limit of {most} cycles."))),
                Goal::Ribs(..=RIBS_SHOWN) if let Some(rib) = scheme::starting_rib(self) => {
                    front.say(&format!("   {}", scheme::describe_rib(self, rib)));
                }
                _ => {}
            }

            let due = pace.as_mut().map_or(u64::MAX, |pace| pace.due(now));
            let limit = end.min(most).min(due).min(now + SLICE);
            let event =
                self.timeline.advance(limit, |machine, limit| probe.run(machine, &self.points.all, limit));
            front.tty(&self.timeline.machine_mut().take_output());

            let mut nap = if self.machine().cycles() >= due { SHORT_NAP } else { Duration::ZERO };
            match (event, &mut goal) {
                (Event::Hit(hit), _) => return Ok(Some(hit.message)),
                (Event::Rib, Goal::Ribs(count)) => *count -= 1,
                (Event::Stop(Stop::Halted), _) => return Ok(Some(halted(self.machine()))),
                (Event::Stop(Stop::Fault(fault)), _) => {
                    return Ok(Some(fault.diagnostic(self.subject.image, self.machine()).to_string()));
                }
                // In the past the keys are on their way, out of the journal.
                (Event::Stop(Stop::Waiting(wait)), Goal::None) if !self.is_in_the_past() => match wait {
                    Wait::Key if !self.surroundings.is_watched => {
                        return Ok(Some("Waiting for a key: `type` gives it some.".to_owned()));
                    }
                    Wait::Key => nap = FRAME,
                    Wait::Polling if pace.is_some() || !self.surroundings.is_watched => {}
                    Wait::Timer | Wait::Polling => nap = SHORT_NAP,
                },
                _ => {}
            }
            if !nap.is_zero() || attended.elapsed() >= FRAME {
                if front.attend(self, nap)? || self.must_stop() {
                    return Ok(Some(INTERRUPTED.to_owned()));
                }
                attended = Instant::now();
            }
        }
    }

    /// Goes back to the cycle `floor`, or by a count of the VM's instructions, or to a breakpoint on the way.
    fn run_back(&mut self, floor: Option<u64>, ribs: Option<u64>, front: &mut dyn Front) -> Option<String> {
        let points = if ribs.is_some() { &[] } else { &self.points.all[..] };
        let mut probe = Probe::arm(self.timeline.machine_mut(), self.subject, points, ribs.is_some());
        let find = |machine: &mut Machine, limit| match probe.run(machine, points, limit) {
            // Going back, a watchpoint stops before the store, so that the culprit is the next instruction.
            Event::Hit(hit) if hit.is_after => {
                Some((machine.cycles() - machine.cycles_per_instruction(), Some(hit.message)))
            }
            Event::Hit(hit) => Some((machine.cycles(), Some(hit.message))),
            Event::Rib => Some((machine.cycles(), None)),
            Event::Stop(_) => None,
        };
        let search = if points.is_empty() && ribs.is_none() {
            self.timeline.seek(floor.unwrap_or(0));
            Search::Exhausted
        } else {
            let count = ribs.map_or(1, |count| count.try_into().unwrap_or(usize::MAX));
            let go_on = || !front.is_interrupted() && !self.surroundings.is_signalled();
            self.timeline.search_back(count, floor.unwrap_or(0), find, go_on)
        };
        match search {
            Search::Found(reason) => reason,
            Search::Cancelled => Some(INTERRUPTED.to_owned()),
            Search::Exhausted if floor == Some(self.machine().cycles()) => None,
            Search::Exhausted if self.machine().cycles() == 0 => Some("Back at the start.".to_owned()),
            Search::Exhausted => Some("The history goes back no further.".to_owned()),
        }
    }
}

fn halted(machine: &Machine) -> String {
    match machine.exit_status() {
        0 => "Halted.".to_owned(),
        status => format!("Halted with status {status}."),
    }
}
