//! The Scheme level as pictures: boxes and arrows, and the map of the heap.

use std::collections::VecDeque;

use anyhow::Context;
use hack_debugger::Debugger;
use hack_debugger::scheme::{self, Variable};
use rvm_hack::{Field, Inspector, RibUse};
use serde_json::{Map, Value, json};

use crate::host::is_collecting;

/// How many boxes are drawn for the code, for each cell of the stack, and for a value that the user has named.
const CODE_BOXES: usize = 4;
const CELL_BOXES: usize = 3;
const VALUE_BOXES: usize = 40;
const MOST_CELLS: usize = 24;

/// Boxes, and the labelled words that lead to them.
struct Picture<'a> {
    inspector: &'a Inspector,
    memory: &'a [u16],
    roots: Vec<Value>,
    ribs: Map<String, Value>,
}

impl Picture<'_> {
    /// Adds a word, and up to `boxes` of the ribs that it leads to, the nearest first.
    fn add(&mut self, heading: Option<String>, label: &str, root: Field, boxes: usize) {
        let leads_to = |field: &Field| field.rib.filter(|_| field.has_parts);
        let mut waiting: VecDeque<u16> = leads_to(&root).into_iter().collect();
        let most = self.ribs.len() + boxes;
        while let Some(number) = waiting.pop_front().filter(|_| self.ribs.len() < most) {
            let is_new = !self.ribs.contains_key(&number.to_string());
            let Some(rib) = self.inspector.rib(self.memory, number).filter(|_| is_new) else { continue };
            waiting.extend(rib.fields.iter().rev().filter_map(leads_to));
            let fields: Value = rib.fields.iter().map(field).collect();
            self.ribs
                .insert(number.to_string(), json!({ "isInstruction": rib.is_instruction, "fields": fields }));
        }
        self.roots.push(json!({ "heading": heading, "label": label, "field": field(&root) }));
    }

    fn finish(self) -> Value {
        json!({ "roots": self.roots, "ribs": self.ribs })
    }
}

fn field(field: &Field) -> Value {
    json!({ "text": field.text, "rib": field.rib, "hasParts": field.has_parts })
}

/// The code, the stack, and the value that a variable's name or `rib 123` stands for. Null during a collection.
pub fn pictures(debugger: &Debugger, name: &str) -> anyhow::Result<Value> {
    let (inspector, memory) = (debugger.target.inspector()?, debugger.machine().memory());
    if is_collecting(debugger) {
        return Ok(Value::Null);
    }
    let blank = || Picture { inspector, memory, roots: Vec::new(), ribs: Map::new() };
    let (mut code, mut stack, mut value) = (blank(), blank(), blank());

    let instruction = inspector.current_instruction(memory);
    code.add(None, "PC", inspector.field(memory, instruction), CODE_BOXES);
    let location = inspector.locate(memory, instruction);

    stack.add(None, "ACC", inspector.field(memory, inspector.accumulator(memory)), CELL_BOXES);
    let frames = inspector.backtrace(memory);
    let cells = frames.iter().flat_map(|frame| {
        let mut heading = Some(frame.location.procedure.clone().unwrap_or_else(|| "a call".to_owned()));
        frame.values.iter().enumerate().rev().map(move |(index, &word)| (heading.take(), index, word))
    });
    for (heading, index, word) in cells.clone().take(MOST_CELLS) {
        stack.add(heading, &format!("${}", index + 1), inspector.field(memory, word), CELL_BOXES);
    }

    let chosen = (!name.is_empty()).then(|| named_word(debugger, inspector, name)).transpose();
    if let Ok(Some(word)) = chosen {
        // What was asked for is opened, whatever its type.
        let mut root = inspector.field(memory, word);
        root.has_parts = true;
        value.add(None, name, root, VALUE_BOXES);
    }
    Ok(json!({
        "code": code.finish(),
        "procedure": location.procedure,
        "source": location.line.map(|line| debugger.target.quote(line)),
        "stack": stack.finish(),
        "deeperCells": cells.count().saturating_sub(MOST_CELLS),
        "locals": inspector.locals(memory).into_iter().map(|local| local.0).collect::<Value>(),
        "value": value.finish(),
        "valueText": match chosen {
            Ok(word) => word.map(|word| scheme::show(debugger.machine(), inspector, word)),
            Err(error) => Some(error.to_string()),
        },
    }))
}

fn named_word(debugger: &Debugger, inspector: &Inspector, name: &str) -> anyhow::Result<u16> {
    let machine = debugger.machine();
    match name.strip_prefix("rib ") {
        Some(number) => {
            number.trim().parse().ok().with_context(|| format!("`{number}` is not a rib's number"))
        }
        None if name == "ACC" => Ok(inspector.accumulator(machine.memory())),
        None => Variable::named(name)
            .word(machine, inspector)
            .or_else(|error| scheme::named_rib(debugger, name).ok_or(error)),
    }
}

/// The map is a letter for each rib.
pub fn heap_map(debugger: &Debugger) -> anyhow::Result<Value> {
    let (inspector, machine) = (debugger.target.inspector()?, debugger.machine());
    let map = inspector.heap_map(machine.memory(), machine.cpu().pc);
    let letter = |usage: &RibUse| match usage {
        RibUse::Symbol => 'y',
        RibUse::Live => 'l',
        RibUse::Garbage => 'g',
        RibUse::Stack => 's',
        RibUse::Unmarked => 'u',
        _ => 'f',
    };
    Ok(json!({
        "first": map.first,
        "ribs": map.ribs.iter().map(letter).collect::<String>(),
        "phase": map.phase.map(|phase| format!("{phase:?}")),
        "cursor": map.cursor,
        "collections": inspector.collections(machine.memory()),
    }))
}
