//! What a ROM remembers of the Scheme program that it came from.
//!
//! It is kept as the attachment `scheme`: lines of fields between tabs. A reader skips kinds that it does not know.
//!
//! ```text
//! handler    ADDRESS  STEP...       a step is LABEL, `LABEL ?` (the rib's operand) or `LABEL WORD`
//! procedure  NAME  ENTRY  library|program
//! cell       NAME  INDEX  STORAGE      a variable in the frame of the last procedure
//! let        NAME  INDEX  STORAGE  FIRST  END    one that only the ribs from FIRST up to END have
//! code       RIB  PROCEDURE|-  FILE  LINE
//! variable   NAME  SYMBOL
//! constant   NAME  WORD
//! ```

use std::collections::HashMap;

use hack_assembler::{Image, Line, Source};

use crate::emit::handler_label;
use crate::graph::{Cell, Singleton, Storage, Value};
use crate::link::Linked;
use crate::op::Op;
use crate::word::{self, HEAP};

const ATTACHMENT: &str = "scheme";
const STORAGES: [(Storage, &str); 3] =
    [(Storage::Plain, "plain"), (Storage::Boxed, "boxed"), (Storage::BoxedOnEntry, "boxed-on-entry")];

/// One step of a handler, as the debugger shows it.
#[derive(Clone, Debug)]
pub struct StepInfo {
    pub label: String,
    pub operand: StepOperand,
}

#[derive(Clone, Copy, Debug)]
pub enum StepOperand {
    None,
    InRib,
    Fixed(u16),
}

#[derive(Clone, Debug)]
pub struct ProcedureInfo {
    pub name: String,
    pub entry: Option<u16>,
    pub in_library: bool,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, Default)]
pub struct DebugInfo {
    pub handlers: HashMap<u16, Vec<StepInfo>>,
    pub procedures: Vec<ProcedureInfo>,
    /// Each instruction rib's procedure, unless several share it, and its line.
    pub code: HashMap<u16, (Option<usize>, Line)>,
    pub variables: Vec<(String, u16)>,
    pub constants: Vec<(String, u16)>,
}

fn field(name: &str) -> String {
    name.replace(char::is_control, "\u{FFFD}")
}

pub fn attach(linked: &Linked, image: &mut Image, file: impl Fn(u32) -> Source) {
    let names: HashMap<&str, u16> =
        image.symbols.iter().map(|name| (&*name.name, name.value as u16)).collect();
    let named = |name: &str| names.get(name).copied();
    let rib = |number: usize| Some(named("RIBS")? + number as u16);
    let text_address = |index: usize| {
        let before: usize = linked.graph.texts[..index].iter().map(|text| text.len().div_ceil(2)).sum();
        Some(named("TEXTS")? + before as u16)
    };
    let word = |value: Value| match value {
        Value::Integer(integer) => Some(word::tag(integer)),
        Value::Bare(number) => Some(number),
        Value::Singleton(singleton) => named(Singleton::ALL[singleton as usize].1),
        Value::Code(code) => rib(linked.number_of(code)?),
        Value::Rib(index) => rib(linked.rib_numbers[index as usize]?),
        Value::Symbol(index) => Some(HEAP + linked.symbol_numbers[index as usize] as u16),
        Value::Text(index) => text_address(index as usize),
        Value::Handler(index) => named(&handler_label(linked, linked.requested_handlers[index as usize])),
        Value::Address(index) => Some(named(&linked.graph.addresses[index as usize])? | word::INTEGER),
    };
    let or_dash = |number: Option<u16>| number.map_or("-".into(), |number| number.to_string());

    let mut lines = Vec::new();
    for (index, handler) in linked.fusion.handlers.iter().enumerate() {
        let Some(address) = named(&handler_label(linked, index)) else { continue };
        let steps = handler.steps.iter().map(|step| match step.fixed.and_then(word) {
            Some(fixed) => format!("{} {fixed}", step.op.label()),
            None if step.uses_rib() => format!("{} ?", step.op.label()),
            None => step.op.label(),
        });
        lines.push(format!("handler\t{address}\t{}", steps.collect::<Vec<_>>().join("\t")));
    }
    for procedure in &linked.graph.procedures {
        let entry = or_dash(procedure.entry.and_then(|entry| word(Value::Code(entry))));
        let home = if procedure.in_library { "library" } else { "program" };
        lines.push(format!("procedure\t{}\t{entry}\t{home}", field(&procedure.name)));
        for Cell { name, index, storage, scope } in &procedure.cells {
            let storage = STORAGES.iter().find(|known| known.0 == *storage).map_or("", |known| known.1);
            let cell = format!("{}\t{index}\t{storage}", field(name));
            // The ROM has the instructions in the opposite order to the graph.
            let bound = |node| or_dash(rib(linked.code.partition_point(|laid| laid.node >= node)));
            match scope.as_ref().map(|scope| (bound(scope.end), bound(scope.start))) {
                None => lines.push(format!("cell\t{cell}")),
                Some((first, end)) if first != end => lines.push(format!("let\t{cell}\t{first}\t{end}")),
                Some(_) => {}
            }
        }
    }
    let mut kept_files: Vec<u32> = linked.code.iter().map(|laid| laid.place.file).collect();
    kept_files.sort_unstable();
    kept_files.dedup();
    for (number, laid) in linked.code.iter().enumerate() {
        let owner = if laid.is_common { "-".into() } else { laid.place.owner.0.to_string() };
        let file = image.sources.len() + kept_files.partition_point(|&file| file < laid.place.file);
        lines.push(format!("code\t{}\t{owner}\t{file}\t{}", or_dash(rib(number)), laid.place.line));
    }
    for (index, symbol) in (0..).zip(&linked.graph.symbols).filter(|(_, symbol)| !symbol.interned) {
        let name = field(&String::from_utf8_lossy(&symbol.spelling));
        lines.push(format!("variable\t{name}\t{}", or_dash(word(Value::Symbol(index)))));
    }
    for (name, value) in &linked.graph.constants {
        lines.extend(word(*value).map(|word| format!("constant\t{}\t{word}", field(name))));
    }

    image.sources.extend(kept_files.into_iter().map(file));
    image.attachments.insert(ATTACHMENT.into(), lines.join("\n").into_bytes());
}

impl DebugInfo {
    /// `None` if the image is not a Scheme program's.
    pub fn read(image: &Image) -> Option<Self> {
        let mut info = DebugInfo::default();
        let own_labels = ["resume_test", "resume_call", "underflow", "resume", "give_up"].map(String::from);
        for label in Op::ALL.iter().map(|op| op.label()).chain(own_labels) {
            if let Some(address) = image.symbol(&label) {
                let has_operand =
                    Op::named(&label).is_some_and(|op| op.operand() != crate::op::Operand::None);
                let operand = if has_operand { StepOperand::InRib } else { StepOperand::None };
                info.handlers.insert(address as u16, vec![StepInfo { label, operand }]);
            }
        }
        for line in std::str::from_utf8(image.attachments.get(ATTACHMENT)?).ok()?.lines() {
            info.read_line(&line.split('\t').collect::<Vec<_>>())?;
        }
        Some(info)
    }

    fn read_line(&mut self, fields: &[&str]) -> Option<()> {
        match *fields {
            ["handler", address, ref steps @ ..] => {
                let steps = steps.iter().map(|step| read_step(step)).collect::<Option<_>>()?;
                self.handlers.insert(address.parse().ok()?, steps);
            }
            ["procedure", name, entry, home] => {
                let (entry, in_library) = (entry.parse().ok(), home == "library");
                self.procedures.push(ProcedureInfo {
                    name: name.into(),
                    entry,
                    in_library,
                    cells: Vec::new(),
                });
            }
            ["cell" | "let", name, index, kind, ref bounds @ ..] => {
                let storage = STORAGES.iter().find(|known| known.1 == kind)?.0;
                let scope = match bounds {
                    [first, end] => Some(first.parse().ok()?..end.parse().ok()?),
                    _ => None,
                };
                let cell = Cell { name: name.into(), index: index.parse().ok()?, storage, scope };
                self.procedures.last_mut()?.cells.push(cell);
            }
            ["code", rib, owner, file, line] => {
                let line = Line { file: file.parse().ok()?, number: line.parse().ok()? };
                self.code.insert(rib.parse().ok()?, (owner.parse().ok(), line));
            }
            ["variable", name, symbol] => self.variables.push((name.into(), symbol.parse().ok()?)),
            ["constant", name, word] => self.constants.push((name.into(), word.parse().ok()?)),
            _ => {}
        }
        Some(())
    }
}

fn read_step(text: &str) -> Option<StepInfo> {
    let (label, operand) = match text.split_once(' ') {
        None => (text, StepOperand::None),
        Some((label, "?")) => (label, StepOperand::InRib),
        Some((label, word)) => (label, StepOperand::Fixed(word.parse().ok()?)),
    };
    Some(StepInfo { label: label.into(), operand })
}
