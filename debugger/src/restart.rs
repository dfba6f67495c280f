//! `reset` and `reload`.

use std::rc::Rc;

use hack_assembler::Line;
use hack_emulator::Machine;
use hack_emulator::debug::Timeline;
use similar::{Algorithm, DiffTag};

use crate::breakpoints::{self, Point};
use crate::commands::Call;
use crate::{Answer, Debugger, Host, Loaded, Target};

pub fn reset(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    debugger.flush_disk()?;
    let machine = call.host.new_machine()?;
    debugger.restart(machine, call.host);
    Ok(debugger.arrive(None))
}

/// If the files have a mistake, all stays as it was.
pub fn reload(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    debugger.flush_disk()?;
    let (Loaded { target, script, warnings }, machine) = call.host.read_again()?;
    let old = std::mem::replace(&mut debugger.target, Rc::new(target));
    debugger.script = script;
    debugger.restart(machine, call.host);

    let mut points = std::mem::take(&mut debugger.points.all);
    for Point { line, .. } in &mut points {
        *line = line.and_then(|line| follow(line, &old, &debugger.target));
    }
    points.iter_mut().for_each(|point| breakpoints::place_again(debugger, point));
    debugger.points.all = points;

    let mut lines = warnings;
    lines.push(format!("Reloaded {}.", debugger.target.name));
    lines.extend(debugger.points.all.iter().map(|point| point.description.clone()));
    call.host.tell(debugger, lines.join("\n").into());
    Ok(debugger.arrive(None))
}

impl Debugger {
    fn restart(&mut self, machine: Machine, host: &mut dyn Host) {
        self.timeline = Timeline::new(machine);
        self.unfinished = None;
        for answer in self.start_script() {
            host.tell(self, answer);
        }
    }
}

/// Where a line has got to in an edited file. One that was replaced or deleted gives way to what stands there now.
fn follow(line: Line, old: &Target, new: &Target) -> Option<Line> {
    let file = new.image.sources.iter().position(|source| source.name == old.file_name(line))?;
    let lines = |target: &Target, file: usize| -> Vec<String> {
        target.image.sources[file].text.lines().map(|text| text.trim().to_owned()).collect()
    };
    let (before, after) = (lines(old, line.file as usize), lines(new, file));
    let index = line.number as usize - 1;
    let edits = similar::capture_diff_slices(Algorithm::Patience, &before, &after);
    let (tag, from, to) =
        edits.iter().map(|edit| edit.as_tag_tuple()).find(|edit| edit.1.contains(&index))?;
    let offset = if tag == DiffTag::Delete { 0 } else { (index - from.start).min(to.len() - 1) };
    Some(Line { file: file as u32, number: (to.start + offset + 1) as u32 })
}
