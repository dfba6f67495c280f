//! Runs a machine until a breakpoint or a watchpoint is due. Going forwards and searching the past both use it.

use std::collections::HashMap;

use hack_assembler::Instruction;
use hack_emulator::{Machine, Stop, Watchpoint};

use super::breakpoints::{Point, Trigger};
use super::subject::Subject;

/// Why a probe's run has ended.
pub enum Event {
    Hit(Hit),
    /// The VM is about to start an instruction.
    Rib,
    Stop(Stop),
}

pub struct Hit {
    pub message: String,
    /// Whether the last instruction caused it, as with a watchpoint, rather than the next.
    pub is_after: bool,
}

pub struct Probe<'a> {
    subject: &'a Subject<'a>,
    reports_ribs: bool,
    /// Whether a rib is the entry of a breakpoint's procedure. To ask the inspector every time would be slow.
    entries: HashMap<(usize, u16), bool>,
    /// The collection count at which `entries` holds for ribs in the heap.
    collections: u16,
}

impl<'a> Probe<'a> {
    /// Sets the machine's traps for `points`, and with `reports_ribs` for every instruction of the VM.
    pub fn arm(
        machine: &mut Machine,
        subject: &'a Subject<'a>,
        points: &[Point],
        reports_ribs: bool,
    ) -> Self {
        let (mut addresses, mut watchpoints, mut needs_ribs) = (Vec::new(), Vec::new(), reports_ribs);
        for point in points {
            match point.trigger {
                Trigger::Code(ref code) => addresses.extend(code),
                Trigger::Ribs(_) | Trigger::Procedure(_) => needs_ribs = true,
                Trigger::Change(address) => {
                    watchpoints.push(Watchpoint { address, read: false, write: true })
                }
                Trigger::Read(address) => watchpoints.push(Watchpoint { address, read: true, write: false }),
                Trigger::Value(..) => {}
            }
        }
        if let Some(inspector) = subject.scheme.as_ref().filter(|_| needs_ribs) {
            addresses.extend(inspector.handler_addresses());
        }
        addresses.sort_unstable();
        machine.set_breakpoints(&addresses);
        machine.set_watchpoints(&watchpoints);
        Probe { subject, reports_ribs, entries: HashMap::new(), collections: 0 }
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
                let mut hits = points.iter().filter_map(|point| {
                    let old = matches!(point.trigger, Trigger::Value(..))
                        .then(|| values.next())
                        .flatten()
                        .flatten();
                    self.check(point, machine, stop, rib, old)
                        .and_then(|hit| self.under_condition(point, machine, hit))
                });
                if let Some(first) = hits.next() {
                    return Event::Hit(hits.fold(first, |all, hit| Hit {
                        message: format!("{}\n{}", all.message, hit.message),
                        is_after: all.is_after || hit.is_after,
                    }));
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
            Trigger::Value(expression, _) => Some(expression.value(machine, self.subject).ok()),
            _ => None,
        };
        points.iter().filter_map(value).collect()
    }

    fn starting_rib(&self, machine: &Machine, stop: Stop) -> Option<u16> {
        let (inspector, cpu) = (self.subject.scheme.as_ref()?, machine.cpu());
        let starts = has_arrived(stop) && inspector.starts_instruction(machine.memory(), cpu.pc, cpu.d);
        starts.then(|| inspector.current_instruction(machine.memory()))
    }

    fn check(
        &mut self,
        point: &Point,
        machine: &Machine,
        stop: Stop,
        rib: Option<u16>,
        old: Option<i64>,
    ) -> Option<Hit> {
        let (number, subject) = (point.number, self.subject);
        let watched =
            |text: String| Some(Hit { message: format!("Watchpoint {number}: {text}"), is_after: true });
        let has_come = match (&point.trigger, stop) {
            (Trigger::Code(addresses), _) => has_arrived(stop) && addresses.contains(&machine.cpu().pc),
            (Trigger::Ribs(ribs), _) => ribs.contains(&rib?),
            (Trigger::Procedure(name), _) => self.is_entry(machine, number, name, rib?)?,
            (&Trigger::Change(word), Stop::Watchpoint { instruction, address, old, written: true })
                if word == address =>
            {
                let new = machine.read(address).filter(|&new| new != old)?;
                let (word, culprit) = (subject.word_name(word), subject.image.address_name(instruction));
                return watched(format!("{word} goes from {} to {}, at {culprit}", old as i16, new as i16));
            }
            (&Trigger::Read(word), Stop::Watchpoint { instruction, address, .. })
                if word == address && Instruction(machine.fetch(instruction)).reads_memory() =>
            {
                return watched(format!(
                    "{} is read at {}",
                    subject.word_name(word),
                    subject.image.address_name(instruction)
                ));
            }
            (Trigger::Value(expression, text), _) => {
                let new = expression.value(machine, subject).ok().filter(|&new| Some(new) != old)?;
                return watched(format!("{text} goes from {} to {new}", old?));
            }
            _ => false,
        };
        has_come.then(|| Hit { message: format!("Breakpoint {number}"), is_after: false })
    }

    /// A condition that cannot be worked out stops the machine too, so that the user learns of it.
    fn under_condition(&self, point: &Point, machine: &Machine, hit: Hit) -> Option<Hit> {
        match point.condition.as_ref().map(|condition| condition.value(machine, self.subject)) {
            Some(Ok(0)) => None,
            Some(Err(error)) => {
                Some(Hit { message: format!("{}, whose condition failed: {error}", hit.message), ..hit })
            }
            _ => Some(hit),
        }
    }

    fn is_entry(&mut self, machine: &Machine, number: usize, name: &str, rib: u16) -> Option<bool> {
        let (inspector, memory) = (self.subject.scheme.as_ref()?, machine.memory());
        let collections = inspector.collections(memory);
        if std::mem::replace(&mut self.collections, collections) != collections {
            self.entries.retain(|&(_, rib), _| inspector.is_in_rom(rib));
        }
        Some(*self.entries.entry((number, rib)).or_insert_with(|| inspector.entry(memory, name) == Some(rib)))
    }
}

/// Whether the run may have ended by arriving at a breakpoint. The other reasons are told first.
fn has_arrived(stop: Stop) -> bool {
    matches!(stop, Stop::Breakpoint | Stop::Watchpoint { .. })
}
