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
//! packed     RIB  HANDLER  OPERAND  NEXT    an instruction as it is once unpacked. `@RIB` is one of its unit
//! unit       WORD  RIB                 the word that names a packed unit, and its first instruction
//! threaded   RIB  OPERAND  NEXT  STEP...    an instruction of the classic board, which is code
//! start      ADDRESS  RIB              where in the ROM it starts. With `part`, where it has its slow path
//! variable   NAME  SYMBOL
//! constant   NAME  WORD
//! ```
//!
//! A packed instruction has no rib, so it goes by a number that no rib has, from `FIRST_PACKED` up.
//! So does each of the classic board's, from `FIRST_THREADED` up.

use std::collections::{BTreeMap, HashMap};

use hack_assembler::{Image, Line, Source};

use crate::classic::{Ending, code_label};
use crate::emit::{copy_label, entry_label, slow_label, token_label};
use crate::fuse::Fused;
use crate::graph::{Cell, Singleton, Storage, Value};
use crate::link::Linked;
use crate::op::Op;
use crate::pack::Token;
use crate::word::{self, FIRST_PACKED, FIRST_THREADED};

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

/// A field of a packed instruction.
#[derive(Clone, Copy, Debug)]
pub enum PackedField {
    Word(u16),
    /// Wherever this packed instruction is put.
    Instruction(u16),
}

#[derive(Clone, Debug, Default)]
pub struct DebugInfo {
    pub packed: HashMap<u16, (u16, [PackedField; 2])>,
    /// The packed instructions that have each handler.
    pub packed_by_handler: HashMap<u16, Vec<u16>>,
    pub handlers: HashMap<u16, Vec<StepInfo>>,
    /// The steps of each threaded instruction, with its operand and its next.
    pub threaded: HashMap<u16, (Vec<StepInfo>, [u16; 2])>,
    /// The threaded instruction that has the ROM from an address on, and whether it starts there.
    pub addresses: BTreeMap<u16, (u16, bool)>,
    pub procedures: Vec<ProcedureInfo>,
    /// Each instruction rib's procedure, unless several share it, and its line.
    pub code: HashMap<u16, (Option<usize>, Line)>,
    pub units: HashMap<u16, u16>,
    pub variables: Vec<(String, u16)>,
    pub constants: Vec<(String, u16)>,
}

fn field(name: &str) -> String {
    name.replace(char::is_control, "\u{FFFD}")
}

pub fn attach(linked: &Linked, image: &mut Image, file: impl Fn(u32) -> Source) {
    let predefined = image.board.predefined().iter().copied();
    let names: HashMap<&str, u16> =
        image.symbols.iter().map(|name| (&*name.name, name.value as u16)).chain(predefined).collect();
    let named = |name: &str| names.get(name).copied();
    let rib = |number: usize| match number < FIRST_PACKED.into() {
        true if linked.layout.is_some() => Some(FIRST_THREADED + number as u16),
        true => Some(named("RIBS")? + number as u16),
        false => Some(number as u16),
    };
    let word = |value: Value| match (value, linked.based(value, |_| None)) {
        (Value::Integer(integer), _) => Some(word::tag(integer)),
        (Value::Bare(number), _) => Some(number),
        (Value::Singleton(singleton), _) => named(Singleton::ALL[singleton as usize].1),
        (Value::Code(code), _) => rib(linked.number_of(code)?),
        (Value::Handler(index), _) => named(&entry_label(linked, linked.requested_handlers[index as usize])),
        (Value::Address(index), _) => Some(named(&linked.graph.addresses[index as usize])? | word::INTEGER),
        (_, based) => based.and_then(|(base, offset)| Some(named(base)? + offset as u16)),
    };
    let or_dash = |number: Option<u16>| number.map_or("-".into(), |number| number.to_string());

    let mut lines = Vec::new();
    let tokens = linked.packing.iter().flat_map(|packing| packing.tokens.groups.iter().flatten());
    let tokens: BTreeMap<Token, String> =
        tokens.zip(0..).map(|(&token, number)| (token, token_label(number))).collect();
    let handlers = (0..linked.fusion.handlers.len()).map(|index| (index, entry_label(linked, index)));
    let steps = |handler: usize| {
        let steps =
            linked.fusion.handlers[handler].steps.iter().map(|step| match step.fixed.and_then(word) {
                Some(fixed) => format!("{} {fixed}", step.op.label()),
                None if step.uses_rib() => format!("{} ?", step.op.label()),
                None => step.op.label(),
            });
        steps.collect::<Vec<_>>().join("\t")
    };
    for (index, label) in
        handlers.chain(tokens.iter().filter_map(|(token, label)| Some((token.handler?, label.clone()))))
    {
        lines.extend(named(&label).map(|address| format!("handler\t{address}\t{}", steps(index))));
    }
    for procedure in &linked.graph.procedures {
        let entry = or_dash(procedure.entry.and_then(|entry| word(Value::Code(entry))));
        let home = if procedure.in_library { "library" } else { "program" };
        lines.push(format!("procedure\t{}\t{entry}\t{home}", field(&procedure.name)));
        for Cell { name, index, storage, scope } in &procedure.cells {
            let storage = STORAGES.iter().find(|known| known.0 == *storage).map_or("", |known| known.1);
            let cell = format!("{}\t{index}\t{storage}", field(name));
            let Some(scope) = scope else {
                lines.push(format!("cell\t{cell}"));
                continue;
            };
            for (laid, base) in [(&linked.code, 0), (&linked.packed, FIRST_PACKED.into())] {
                // The ROM has the instructions in the opposite order to the graph.
                let bound = |node| or_dash(rib(base + laid.partition_point(|laid| laid.node >= node)));
                let (first, end) = (bound(scope.end), bound(scope.start));
                lines.extend((first != end).then(|| format!("let\t{cell}\t{first}\t{end}")));
            }
        }
    }
    let all = linked.code.iter().zip(0..).chain(linked.packed.iter().zip(FIRST_PACKED.into()..));
    let mut kept_files: Vec<u32> = all.clone().map(|(laid, _)| laid.place.file).collect();
    kept_files.sort_unstable();
    kept_files.dedup();
    for (laid, number) in all {
        let owner = if laid.is_common { "-".into() } else { laid.place.owner.0.to_string() };
        let file = image.sources.len() + kept_files.partition_point(|&file| file < laid.place.file);
        lines.push(format!("code\t{}\t{owner}\t{file}\t{}", or_dash(rib(number)), laid.place.line));
    }
    let shown = |value: Value| match value {
        Value::Code(code) if let Some(index) = linked.packed_index(code) => {
            format!("@{}", index + usize::from(FIRST_PACKED))
        }
        Value::Code(code) => or_dash(rib(linked.code_numbers[code.0 as usize])),
        _ => or_dash(word(value)),
    };
    for (unit, number) in linked.packing.iter().flat_map(|packing| &packing.units).zip(0..) {
        let numbers: Vec<usize> =
            unit.instructions.iter().map(|index| index + usize::from(FIRST_PACKED)).collect();
        lines.push(format!("unit\t{}\t{}", shown(Value::Unit(number)), numbers[0]));
        for (place, (&index, token)) in unit.instructions.iter().zip(&unit.tokens).enumerate() {
            let Fused { operand, next, .. } = linked.packed[index].fused;
            let (handler, operand) =
                (or_dash(named(&tokens[token])), shown(operand.unwrap_or(Value::Bare(0))));
            // An instruction that never goes on still has the one after it in field 2.
            let following = numbers.get(place + 1).map(|number| format!("@{number}"));
            let next =
                next.map(|next| shown(Value::Code(next))).or(following).unwrap_or(or_dash(named("NIL")));
            lines.push(format!("packed\t{}\t{handler}\t{operand}\t{next}", numbers[place]));
        }
    }
    for &(index, ending) in linked.layout.iter().flat_map(|layout| &layout.order) {
        let Fused { handler, operand, next } = linked.code[index].fused;
        let [operand, next] =
            [operand, next.map(Value::Code)].map(|field| shown(field.unwrap_or(Value::Bare(0))));
        lines.push(format!("threaded\t{}\t{operand}\t{next}\t{}", or_dash(rib(index)), steps(handler)));
        let copied = if let Ending::Copy(next) = ending { next } else { index };
        let places = [
            ("start", code_label(index), index),
            ("start", copy_label(index), copied),
            ("part", slow_label(index), index),
        ];
        for (kind, label, index) in places {
            lines.extend(named(&label).map(|address| format!("{kind}\t{address}\t{}", or_dash(rib(index)))));
        }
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
            ["packed", rib, handler, operand, next] => {
                let read = |field: &str| match field.strip_prefix('@') {
                    Some(rib) => rib.parse().ok().map(PackedField::Instruction),
                    None => field.parse().ok().map(PackedField::Word),
                };
                let (rib, handler) = (rib.parse().ok()?, handler.parse().ok()?);
                self.packed.insert(rib, (handler, [read(operand)?, read(next)?]));
                self.packed_by_handler.entry(handler).or_default().push(rib);
            }
            ["threaded", rib, operand, next, ref steps @ ..] => {
                let steps = steps.iter().map(|step| read_step(step)).collect::<Option<_>>()?;
                self.threaded.insert(rib.parse().ok()?, (steps, [operand.parse().ok()?, next.parse().ok()?]));
            }
            [kind @ ("start" | "part"), address, rib] => {
                self.addresses.insert(address.parse().ok()?, (rib.parse().ok()?, kind == "start"));
            }
            ["unit", word, rib] => drop(self.units.insert(word.parse().ok()?, rib.parse().ok()?)),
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
