//! The machine as the page's views show it.

use hack_assembler::{Instruction, Line};
use hack_debugger::listing::{self, Focus};
use hack_debugger::{Debugger, Marker, examine};
use hack_emulator::Machine;
use hack_emulator::debug::Signals;
use serde_json::{Value, json};

use crate::session::Session;

/// What stays the same until the next load.
pub fn program(session: &Session) -> Value {
    let (target, design) = (&session.debugger.target, session.host.image.board.design());
    let picture = session.debugger.machine().screen().picture();
    let files = (0..target.image.sources.len() as u32).filter_map(|file| users_file(session, file));
    json!({
        "name": target.name,
        "isPrompt": session.host.recipe.is_none(),
        "isScheme": target.scheme.is_some(),
        "hasScript": session.debugger.has_script(),
        "files": files.collect::<Value>(),
        "reloads": session.host.reloads,
        "words": target.image.words.len(),
        "board": design.name,
        "usualHertz": design.usual_hertz,
        "cyclesPerInstruction": design.cycles_per_instruction,
        "lastAddress": design.last_address,
        "hasControlKeys": design.keyboard.is_terminal,
        "screen": { "width": picture.width, "height": picture.height, "palette": design.screen.palette },
    })
}

/// The page's name for a source, if the program was made from that file of the page's.
fn users_file(session: &Session, file: u32) -> Option<String> {
    session.host.recipe.as_ref().filter(|recipe| recipe.ending() != "rom")?;
    session.host.disk.find(&session.debugger.target.image.sources.get(file as usize)?.name)
}

fn users_line(session: &Session, line: Option<Line>) -> Option<Value> {
    Some(json!({ "file": users_file(session, line?.file)?, "line": line?.number }))
}

pub fn state(session: &Session) -> Value {
    let (debugger, machine) = (&session.debugger, session.debugger.machine());
    let marker = |marker: Marker| {
        json!({
            "number": marker.number,
            "description": marker.description,
            "place": users_line(session, marker.line),
            "word": marker.word,
        })
    };
    json!({
        "pc": machine.cpu().pc,
        "a": machine.cpu().a,
        "d": machine.cpu().d,
        "cycles": machine.cycles(),
        "earliest": debugger.timeline.earliest(),
        "frontier": machine.frontier(),
        "pendingKeys": machine.pending_keys(),
        "exitStatus": machine.exit_status(),
        "markers": debugger.markers().map(marker).collect::<Value>(),
        "examined": debugger.examined,
        "followed": debugger.chosen_memory().map(|(text, address)| json!({ "text": text, "address": address })),
        "verdict": session.host.verdict,
    })
}

pub fn screen_text(machine: &Machine) -> String {
    let has_text = machine.board().design().screen.has_characters || machine.console().is_some();
    if has_text { machine.screen().text() } else { String::new() }
}

/// The line of the user's that runs next. In Scheme, it is that of the VM's instruction.
pub fn place(session: &Session) -> Value {
    let (target, machine) = (&session.debugger.target, session.debugger.machine());
    let line = match &target.scheme {
        Some(inspector) => {
            inspector
                .locate(machine.memory(), inspector.instruction_at(machine.memory(), machine.cpu().pc))
                .line
        }
        None => target.image.origin(machine.cpu().pc).map(|origin| origin.line),
    };
    users_line(session, line).into()
}

/// The rows around what runs next, each with its breakpoints and with what would set one.
pub fn listing(debugger: &Debugger, count: usize) -> Value {
    let markers: Vec<Marker> = debugger.markers().collect();
    let first = listing::above(debugger, listing::current(debugger), count / 2);
    let mut focus = first;
    let rows = listing::rows(debugger, first, count).into_iter().map(|row| {
        let here = std::mem::replace(&mut focus, row.next);
        let is_here = |marker: &&Marker| match here {
            Focus::Source(line) => marker.line == Some(line),
            Focus::Code(address) => marker.instruction == Some(address),
        };
        let (line, address) = match here {
            Focus::Source(line) => {
                let addresses = debugger.target.addresses.get(&line).filter(|addresses| addresses.len() == 1);
                (Some(line.number), addresses.map(|addresses| addresses[0]))
            }
            Focus::Code(address) => (None, Some(address)),
        };
        json!({
            "line": line,
            "address": address,
            "text": row.text,
            "isCurrent": row.is_current,
            "breakpoints": markers.iter().filter(is_here).map(|marker| marker.number).collect::<Value>(),
        })
    });
    let file = if let Focus::Source(line) = first { Some(debugger.target.file_name(line)) } else { None };
    json!({ "file": file, "rows": rows.collect::<Value>() })
}

pub fn memory(debugger: &Debugger, first: u16, count: usize, format: &str) -> anyhow::Result<Value> {
    let words = (first..=u16::MAX)
        .take(count)
        .map_while(|address| Some((address, debugger.machine().read(address)?)));
    let row = |(address, word)| {
        let text = examine::formatted(debugger, word, format)?;
        Ok(
            json!({ "address": address, "name": debugger.target.variable_name(address), "word": word, "text": text }),
        )
    };
    words.map(row).collect()
}

pub fn cpu(debugger: &Debugger) -> Value {
    let (target, machine) = (&debugger.target, debugger.machine());
    let (cpu, signals) = (machine.cpu(), Signals::of(machine));
    let word = machine.fetch(cpu.pc);
    json!({
        "word": word,
        "instruction": Instruction(word).to_string(),
        "source": target.image.origin(cpu.pc).map(|origin| target.quote(origin.line)),
        "nameOfM": target.variable_name(cpu.a),
        "before": { "a": cpu.a, "d": cpu.d, "pc": cpu.pc },
        "after": { "a": signals.after.a, "d": signals.after.d, "pc": signals.after.pc },
        "m": signals.m,
        "constant": signals.constant,
        "out": signals.out,
        "uses": { "a": signals.uses_a, "d": signals.uses_d, "m": signals.uses_m },
        "writes": { "a": signals.writes_a, "d": signals.writes_d, "m": signals.writes_m },
        "jumps": signals.jumps,
    })
}
