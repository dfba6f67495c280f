//! A program in the machine, under the debugger. The page never runs one in any other way.

use anyhow::{Context, ensure};
use hack_assembler::Line;
use hack_debugger::{Debugger, Host, Rest, Target, commands};
use hack_emulator::{Cpu, Machine};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::disk::Disk;
use crate::host::{PageHost, Slice, is_collecting};
use crate::keys::Keys;
use crate::program::{Program, Recipe};

pub struct Session {
    pub debugger: Debugger,
    pub host: PageHost,
    /// Keys wait here while the machine is in the past, where they would wipe out its future.
    keys: Vec<Keys>,
}

/// How far the machine may go before the worker wants to hear from it.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Allowance {
    /// With none, it runs at full speed.
    cycles: Option<u64>,
    stops_for_collector: bool,
}

impl Session {
    /// `saved` is empty, or else what [`Session::save`] gave for the same ROM.
    pub fn new(
        name: String,
        recipe: Option<Recipe>,
        program: Program,
        disk: Disk,
        saved: &[u8],
    ) -> anyhow::Result<Self> {
        let mut host = PageHost::new(disk, recipe, program.image.clone());
        host.diagnostics = program.warnings;
        let mut machine = host.new_machine()?;
        restore(&mut machine, saved);
        let (debugger, answers) =
            Debugger::new(Target::new(name, program.image), program.script, machine, None);
        answers.into_iter().for_each(|answer| host.tell(&debugger, answer));
        Ok(Session { debugger, host, keys: Vec::new() })
    }

    /// The registers and the memory, which are all that a waiting prompt consists of.
    pub fn save(&self) -> Vec<u8> {
        let machine = self.debugger.machine();
        let Cpu { a, d, pc } = machine.cpu();
        [a, d, pc].iter().chain(machine.memory()).flat_map(|word| word.to_le_bytes()).collect()
    }

    /// Carries out a line of the debugger's. A run only starts, and [`Session::go_on`] does the rest.
    pub fn command(&mut self, line: &str) -> anyhow::Result<()> {
        self.host.slice = Slice::new(Some(self.debugger.machine().cycles()), false);
        let answer = commands::execute(&mut self.debugger, line, &mut self.host)?;
        ensure!(
            !std::mem::take(&mut self.debugger.has_quit),
            "there is nothing to quit but the browser's tab"
        );
        self.host.tell(&self.debugger, answer);
        // Keys that were waiting for a machine that has since been reset are not meant for the new one.
        if self.debugger.machine().frontier() == 0 {
            self.keys.clear();
        }
        Ok(())
    }

    pub fn go_on(&mut self, allowance: Allowance) -> anyhow::Result<()> {
        let machine = self.debugger.machine();
        let whole = |cycles| cycles - cycles % machine.cycles_per_instruction();
        let due = allowance.cycles.map(|cycles| whole(machine.cycles() + cycles));
        self.host.slice = Slice::new(due, allowance.stops_for_collector);
        if let Some(answer) = self.debugger.go_on(&mut self.host)? {
            self.host.tell(&self.debugger, answer);
        }
        Ok(())
    }

    /// With no cycle it stays where it is, which ends a run.
    pub fn seek(&mut self, cycle: Option<u64>) -> anyhow::Result<()> {
        let answer = self.debugger.seek(cycle.unwrap_or(self.debugger.machine().cycles()))?;
        self.host.tell(&self.debugger, answer);
        Ok(())
    }

    pub fn break_at(&mut self, file: &str, number: u32) -> anyhow::Result<()> {
        let is_it = |name: &str| name == file || self.host.disk.find(name).is_some_and(|name| name == file);
        let index = self.debugger.target.image.sources.iter().position(|source| is_it(&source.name));
        let file = index.with_context(|| format!("{file} is no part of the program"))? as u32;
        self.host.said.push(self.debugger.break_at(Line { file, number })?);
        Ok(())
    }

    pub fn take_keys(&mut self, keys: Keys) {
        self.keys.push(keys);
    }

    /// What has come of the last request.
    pub fn progress(&mut self) -> Value {
        if !self.debugger.is_in_the_past() {
            for keys in self.keys.drain(..) {
                keys.type_on(self.debugger.timeline.machine_mut(), &self.host.image);
                self.host.slice.rest = Rest::None;
            }
        }
        let activity = match self.host.slice.rest {
            _ if !self.debugger.can_go_on() => self.host.stop,
            Rest::None => "running",
            Rest::Brief => "napping",
            Rest::UntilKey => "waiting",
        };
        json!({
            "activity": activity,
            "cycles": self.debugger.machine().cycles(),
            "isCollecting": is_collecting(&self.debugger),
            "said": std::mem::take(&mut self.host.said),
        })
    }
}

fn restore(machine: &mut Machine, saved: &[u8]) {
    let words: Vec<u16> = saved.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
    let [a, d, pc, ref memory @ ..] = words[..] else { return };
    let keyboard = machine.board().design().keyboard.address;
    for (address, &word) in (0..=u16::MAX).zip(memory) {
        if address != keyboard && machine.read(address).is_some_and(|now| now != word) {
            machine.write(address, word).expect("a word that can be read can be written");
        }
    }
    machine.set_cpu(Cpu { a, d, pc });
}
