//! Runs a machine until a breakpoint or a watchpoint is due. Going forwards and searching the past both use it.

use std::collections::HashMap;

use hack_assembler::Instruction;
use hack_emulator::{Machine, Stop, Watchpoint};

use crate::answer::{Cause, Hit};
use crate::breakpoints::{Point, Trigger};
use crate::target::Target;

/// Why a probe's run has ended.
pub enum Event {
    Hits(Vec<Hit>),
    /// The VM is about to start an instruction.
    Rib,
    Stop(Stop),
}

impl Event {
    /// The same, together with more hits at the same cycle.
    pub fn with_hits(self, more: Vec<Hit>) -> Event {
        match self {
            Event::Hits(hits) => Event::Hits(hits.into_iter().chain(more).collect()),
            event if more.is_empty() => event,
            _ => Event::Hits(more),
        }
    }
}

pub struct Probe<'a> {
    target: &'a Target,
    reports_ribs: bool,
    /// Whether a rib is the entry of a breakpoint's procedure. To ask the inspector every time would be slow.
    entries: HashMap<(usize, u16), bool>,
    /// The collection count at which `entries` holds for ribs in the heap.
    originals: HashMap<u16, u16>,
    collections: u16,
}

impl<'a> Probe<'a> {
    /// Sets the machine's traps for `points`, and with `reports_ribs` for every instruction of the VM.
    pub fn arm(machine: &mut Machine, target: &'a Target, points: &[Point], reports_ribs: bool) -> Self {
        let (mut addresses, mut watchpoints, mut needs_ribs) = (Vec::new(), Vec::new(), reports_ribs);
        for point in points {
            match point.trigger {
                Trigger::Code(ref code) => addresses.extend(code),
                Trigger::Ribs(_) | Trigger::Procedure(_) => needs_ribs = true,
                Trigger::Change(address) | Trigger::Write(address) => {
                    watchpoints.push(Watchpoint { address, read: false, write: true })
                }
                Trigger::Read(address) => watchpoints.push(Watchpoint { address, read: true, write: false }),
                Trigger::Value(..) => {}
            }
        }
        if let Some(inspector) = target.scheme.as_ref().filter(|_| needs_ribs) {
            addresses.extend(inspector.handler_addresses());
        }
        addresses.sort_unstable();
        machine.set_breakpoints(&addresses);
        machine.set_watchpoints(&watchpoints);
        Probe { target, reports_ribs, entries: HashMap::new(), originals: HashMap::new(), collections: 0 }
    }

    pub fn run(&mut self, machine: &mut Machine, points: &[Point], limit: u64) -> Event {
        loop {
            let start = machine.cycles();
            let values = self.values(machine, points);
            let end =
                if values.is_empty() { limit } else { limit.min(start + machine.cycles_per_instruction()) };
            let stop = machine.run(end);
            if machine.cycles() > start {
                let rib = self.starting_rib(machine, stop);
                let mut values = values.into_iter();
                let hits = points.iter().filter_map(|point| {
                    let old = matches!(point.trigger, Trigger::Value(..))
                        .then(|| values.next())
                        .flatten()
                        .flatten();
                    self.check(point, machine, stop, rib, old)
                        .and_then(|cause| under_condition(point, machine, self.target, cause))
                });
                let hits: Vec<Hit> = hits.collect();
                if !hits.is_empty() {
                    return Event::Hits(hits);
                }
                if rib.is_some() && self.reports_ribs {
                    return Event::Rib;
                }
            }
            match stop {
                Stop::Limit | Stop::Breakpoint | Stop::Watchpoint { .. } if machine.cycles() < limit => {}
                Stop::Breakpoint | Stop::Watchpoint { .. } => return Event::Stop(Stop::Limit),
                stop => return Event::Stop(stop),
            }
        }
    }

    /// The value of each watched expression, where it has one.
    fn values(&self, machine: &Machine, points: &[Point]) -> Vec<Option<i64>> {
        let value = |point: &Point| match &point.trigger {
            Trigger::Value(expression, _) => Some(expression.value(machine, self.target).ok()),
            _ => None,
        };
        points.iter().filter_map(value).collect()
    }

    fn starting_rib(&self, machine: &Machine, stop: Stop) -> Option<u16> {
        let (inspector, cpu) = (self.target.scheme.as_ref()?, machine.cpu());
        let starts = has_arrived(stop) && inspector.starts_instruction(machine.memory(), cpu.pc, cpu.d);
        starts.then(|| inspector.instruction_at(machine.memory(), cpu.pc))
    }

    fn check(
        &mut self,
        point: &Point,
        machine: &Machine,
        stop: Stop,
        rib: Option<u16>,
        old: Option<i64>,
    ) -> Option<Cause> {
        let has_come = match (&point.trigger, stop) {
            (Trigger::Code(addresses), _) => has_arrived(stop) && addresses.contains(&machine.cpu().pc),
            (Trigger::Ribs(ribs), _) => ribs.contains(&rib?) || ribs.contains(&self.original(machine, rib?)?),
            (Trigger::Procedure(name), _) => self.is_entry(machine, point.number, name, rib?)?,
            (
                &(Trigger::Change(word) | Trigger::Write(word)),
                Stop::Watchpoint { instruction, address, old, written: true },
            ) if word == address => {
                let new = machine
                    .read(address)
                    .filter(|&new| new != old || matches!(point.trigger, Trigger::Write(_)))?;
                return Some(Cause::Write { address, old, new, instruction });
            }
            (&Trigger::Read(word), Stop::Watchpoint { instruction, address, .. })
                if word == address && Instruction(machine.fetch(instruction)).reads_memory() =>
            {
                return Some(Cause::Read { address, instruction });
            }
            (Trigger::Value(expression, text), _) => {
                let new = expression.value(machine, self.target).ok().filter(|&new| Some(new) != old)?;
                return Some(Cause::Value { text: text.clone(), old: old?, new });
            }
            _ => false,
        };
        has_come.then_some(Cause::Arrival)
    }

    fn is_entry(&mut self, machine: &Machine, number: usize, name: &str, rib: u16) -> Option<bool> {
        let (original, inspector) = (self.original(machine, rib)?, self.target.scheme.as_ref()?);
        let is_entry = || inspector.entry(machine.memory(), name) == Some(original);
        Some(*self.entries.entry((number, rib)).or_insert_with(is_entry))
    }

    /// What a rib was unpacked from, or else itself. This also forgets what a collection has outdated.
    fn original(&mut self, machine: &Machine, rib: u16) -> Option<u16> {
        let (inspector, memory) = (self.target.scheme.as_ref()?, machine.memory());
        let collections = inspector.collections(memory);
        if std::mem::replace(&mut self.collections, collections) != collections {
            self.entries.retain(|&(_, rib), _| inspector.is_in_rom(rib));
            self.originals.clear();
        }
        Some(*self.originals.entry(rib).or_insert_with(|| inspector.original(memory, rib)))
    }
}

/// A condition that cannot be worked out stops the machine too, so that the user learns of it.
pub fn under_condition(point: &Point, machine: &Machine, target: &Target, cause: Cause) -> Option<Hit> {
    match point.condition.as_ref().map(|condition| condition.value(machine, target)) {
        Some(Ok(0)) => None,
        value => Some(Hit {
            number: Some(point.number).filter(|&number| number != 0),
            cause,
            error: value.and_then(Result::err),
        }),
    }
}

/// Whether the run may have ended by arriving at a breakpoint. The other reasons are told first.
fn has_arrived(stop: Stop) -> bool {
    matches!(stop, Stop::Breakpoint | Stop::Watchpoint { .. })
}
