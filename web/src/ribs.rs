//! The Scheme level as pictures: boxes and arrows, and the map of the heap.

use std::collections::VecDeque;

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

    let pc = debugger.machine().cpu().pc;
    let instruction = inspector.instruction_at(memory, pc);
    code.add(None, "PC", Field::pointer(instruction), CODE_BOXES);
    let location = inspector.locate(memory, instruction);

    stack.add(None, "ACC", inspector.field(memory, inspector.accumulator(memory)), CELL_BOXES);
    let frames = inspector.backtrace_at(memory, pc);
    let cells = frames.iter().flat_map(|frame| {
        let mut heading = Some(frame.location.procedure.clone().unwrap_or_else(|| "a call".to_owned()));
        frame.values.iter().enumerate().rev().map(move |(index, &word)| (heading.take(), index, word))
    });
    for (heading, index, word) in cells.clone().take(MOST_CELLS) {
        stack.add(heading, &format!("${}", index + 1), inspector.field(memory, word), CELL_BOXES);
    }

    let chosen = (!name.is_empty()).then(|| named(debugger, inspector, name));
    let value_text = chosen.map(|chosen| match chosen {
        Ok((mut root, text)) => {
            // What was asked for is opened, whatever its type.
            root.has_parts = true;
            value.add(None, name, root, VALUE_BOXES);
            text
        }
        Err(error) => error.to_string(),
    });
    Ok(json!({
        "code": code.finish(),
        "procedure": location.procedure,
        "source": location.line.map(|line| debugger.target.quote(line)),
        "stack": stack.finish(),
        "deeperCells": cells.count().saturating_sub(MOST_CELLS),
        "locals": inspector.locals_at(memory, pc).into_iter().map(|local| local.0).collect::<Value>(),
        "value": value.finish(),
        "valueText": value_text,
    }))
}

/// What a name stands for, as a field and in full.
fn named(debugger: &Debugger, inspector: &Inspector, name: &str) -> anyhow::Result<(Field, String)> {
    let (machine, memory) = (debugger.machine(), debugger.machine().memory());
    let word = match name {
        "ACC" => Ok(inspector.accumulator(memory)),
        _ => Variable::named(name).word(machine, inspector),
    };
    match (word, scheme::named_rib(debugger, name)) {
        (Ok(word), _) => Ok((inspector.field(memory, word), scheme::show(machine, inspector, word))),
        (_, Some(rib)) => Ok((Field::pointer(rib), inspector.show_rib(memory, rib))),
        (Err(error), None) => Err(error),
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
