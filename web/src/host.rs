//! What the debugger gets from the page.
//!
//! A worker hears nothing while the module runs. So the host interrupts every move after a moment, and the worker
//! asks it to go on once it has looked at its messages.

use std::time::Duration;

use anyhow::Context;
use hack_assembler::{Diagnostic, Image};
use hack_debugger::{Answer, Debugger, Host, Loaded, Reason, Rest, Target};
use hack_emulator::{Machine, key};
use serde_json::Value;

use crate::boundary::now;
use crate::disk::Disk;
use crate::keys::code_for;
use crate::problems;
use crate::program::{Program, Recipe};

const SLICE: Duration = Duration::from_millis(10);
/// A search of the past cannot be taken up again, so it gets longer.
const LONGEST_SEARCH: Duration = Duration::from_secs(5);
/// The cycles between two looks at whether a collection has started.
const COLLECTOR_LOOK: u64 = 4_000;
/// Only the end of the TTY's text is kept.
const TRANSCRIPT_BYTES: usize = 1 << 20;

pub struct PageHost {
    pub disk: Disk,
    /// `None` for a ROM that ships with the page.
    pub recipe: Option<Recipe>,
    pub image: Image,
    /// What the last reading of the files found.
    pub diagnostics: Vec<Diagnostic>,
    /// How many times they have been read again.
    pub reloads: u32,
    pub transcript: Vec<u8>,
    /// The answers that the page has not had yet, in words.
    pub said: Vec<String>,
    /// Why the machine last stopped.
    pub stop: &'static str,
    pub verdict: Option<Value>,
    pub slice: Slice,
}

/// One spell of running.
pub struct Slice {
    pub start: Duration,
    /// The cycle that the clock allows, unless it is at full speed.
    pub due: Option<u64>,
    pub stops_for_collector: bool,
    /// What the machine needed at its end.
    pub rest: Rest,
}

impl Slice {
    pub fn new(due: Option<u64>, stops_for_collector: bool) -> Self {
        Slice { start: now(), due, stops_for_collector, rest: Rest::None }
    }
}

impl PageHost {
    pub fn new(disk: Disk, recipe: Option<Recipe>, image: Image) -> Self {
        PageHost {
            disk,
            recipe,
            image,
            diagnostics: Vec::new(),
            reloads: 0,
            transcript: Vec::new(),
            said: Vec::new(),
            stop: "paused",
            verdict: None,
            slice: Slice::new(None, false),
        }
    }
}

pub fn is_collecting(debugger: &Debugger) -> bool {
    let scheme = debugger.target.scheme.as_ref();
    scheme.is_some_and(|inspector| inspector.collector_addresses().contains(&debugger.machine().cpu().pc))
}

impl Host for PageHost {
    fn tell(&mut self, debugger: &Debugger, answer: Answer) {
        if let Answer::Arrival(arrival) = &answer {
            self.stop = match &arrival.reason {
                Some(Reason::Interrupted) if debugger.can_go_on() => return,
                Some(Reason::Halted { .. }) => "halted",
                Some(Reason::Fault(diagnostic)) if diagnostic.is_error() => "faulted",
                Some(Reason::Fault(_)) => "halted",
                Some(Reason::Hits(_)) => "hit",
                Some(Reason::ScriptEnded { verdict, .. }) => {
                    self.verdict = Some(problems::verdict(verdict));
                    "tested"
                }
                _ => "paused",
            };
        }
        self.said.extend(Some(answer.text(&debugger.target)).filter(|text| !text.is_empty()));
    }

    fn tty(&mut self, bytes: &[u8]) {
        self.transcript.extend_from_slice(bytes);
        if self.transcript.len() > 2 * TRANSCRIPT_BYTES {
            self.transcript.drain(..self.transcript.len() - TRANSCRIPT_BYTES);
        }
    }

    fn is_watched(&self) -> bool {
        true
    }

    fn due(&mut self, cycle: u64) -> Option<u64> {
        let look = self.slice.stops_for_collector.then_some(cycle + COLLECTOR_LOOK);
        self.slice.due.into_iter().chain(look).min()
    }

    fn attend(&mut self, debugger: &mut Debugger, rest: Rest) -> anyhow::Result<bool> {
        let slice = &mut self.slice;
        let is_only_a_look = slice.stops_for_collector
            && rest == Rest::Brief
            && slice.due.is_none_or(|due| debugger.machine().cycles() < due);
        slice.rest = if is_only_a_look { Rest::None } else { rest };
        Ok(slice.rest != Rest::None
            || slice.stops_for_collector && is_collecting(debugger)
            || now() >= slice.start + SLICE)
    }

    fn is_interrupted(&mut self) -> bool {
        now() >= self.slice.start + LONGEST_SEARCH
    }

    fn draw_screen(&self, machine: &Machine) -> Vec<String> {
        machine.screen().rows()
    }

    fn character_keys(&self, character: char) -> Vec<u16> {
        key::for_character(character, self.image.board)
    }

    fn key_code(&self, code: u16) -> u16 {
        code_for(code, &self.image)
    }

    fn new_machine(&mut self) -> anyhow::Result<Machine> {
        (self.stop, self.verdict) = ("paused", None);
        self.transcript.clear();
        let mut machine = Machine::new(&self.image);
        machine.set_clock(now);
        machine.set_storage(self.disk.clone());
        for (name, text) in rsc_hack::on_demand_files(rsc_lib::FILES) {
            machine.add_built_in_file(&name, text.as_bytes());
        }
        Ok(machine)
    }

    fn read_again(&mut self) -> anyhow::Result<(Loaded, Machine)> {
        let recipe =
            self.recipe.as_ref().context("the prompt has no file to read again; `reset` restarts it")?;
        let name = recipe.file.clone();
        let Program { image, script, warnings } = recipe.read(&self.disk).map_err(|diagnostics| {
            let texts: Vec<String> = diagnostics.iter().map(Diagnostic::to_string).collect();
            self.diagnostics = diagnostics;
            anyhow::anyhow!("{name} has a mistake, so the old program stays\n{}", texts.join("\n"))
        })?;
        self.reloads += 1;
        (self.image, self.diagnostics) = (image.clone(), warnings);
        Ok((Loaded { target: Target::new(name, image), script, warnings: Vec::new() }, self.new_machine()?))
    }
}
