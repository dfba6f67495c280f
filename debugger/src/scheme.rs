//! The Scheme level: the machine's memory as the VM's instructions, values and calls.

use std::collections::{HashMap, HashSet};

use anyhow::{Context, ensure};
use hack_assembler::Line;
use hack_emulator::Machine;
use rvm_hack::{Frame, Inspector};

use crate::Debugger;
use crate::commands::Call;
use crate::target::Target;
use crate::wording::first_of;

const RIB_WORDS: u16 = 3;
const VALUE_WIDTH: usize = 2000;
const CELL_WIDTH: usize = 60;
const ARGUMENT_WIDTH: usize = 24;
/// How many cells, frames or instructions are shown unless the user asks for more.
pub const USUAL_COUNT: u64 = 40;

/// A Scheme variable in an expression.
#[derive(Clone, Debug)]
pub enum Variable {
    /// A variable of the innermost call, or else a global.
    Named(String),
    /// `$1`, `$2`: a cell of the innermost call, whose arguments come first.
    Cell(usize),
}

impl Variable {
    pub fn named(name: &str) -> Self {
        let cell = name.strip_prefix('$').and_then(|number| number.parse().ok());
        cell.map_or_else(|| Variable::Named(name.to_owned()), Variable::Cell)
    }

    pub fn word(&self, machine: &Machine, inspector: &Inspector) -> anyhow::Result<u16> {
        let memory = settled(machine, inspector)?;
        match self {
            Variable::Named(name) => {
                let locals = inspector.locals_at(memory, machine.cpu().pc);
                let local = |name: &str| locals.iter().find(|local| local.0 == name).map(|local| local.1);
                let find = |name: &str| local(name).or_else(|| inspector.global(memory, name));
                find(name).or_else(|| find(&name.to_lowercase())).with_context(|| {
                    format!("`{name}` is not a register, a symbol or a Scheme variable; a call's cells are $1, $2 and so on")
                })
            }
            &Variable::Cell(number) => {
                let cell = number
                    .checked_sub(1)
                    .and_then(|index| inspector.frame_values(memory).get(index).copied());
                cell.with_context(|| format!("this call has no cell ${number}"))
            }
        }
    }

    pub fn integer(&self, machine: &Machine, inspector: &Inspector) -> anyhow::Result<i64> {
        let shown = inspector.show_value(machine.memory(), self.word(machine, inspector)?, CELL_WIDTH);
        shown.parse().ok().with_context(|| format!("{shown} is not an integer"))
    }
}

/// The machine's memory, unless the collector is at work on it.
fn settled<'m>(machine: &'m Machine, inspector: &Inspector) -> anyhow::Result<&'m [u16]> {
    let is_collecting = inspector.collector_addresses().contains(&machine.cpu().pc);
    ensure!(!is_collecting, "the collector is marking and moving ribs; `rib` runs on until it is done");
    Ok(machine.memory())
}

pub fn show(machine: &Machine, inspector: &Inspector, value: u16) -> String {
    inspector.show_value(machine.memory(), value, VALUE_WIDTH)
}

/// The value of the Scheme variable `name`. The CPU's and the VM's own variables are in capitals, and come first.
pub fn variable(debugger: &Debugger, name: &str) -> anyhow::Result<Option<String>> {
    let (machine, target) = (debugger.machine(), &*debugger.target);
    if let (Some(inspector), "ACC") = (&target.scheme, name) {
        return Ok(Some(show(machine, inspector, inspector.accumulator(settled(machine, inspector)?))));
    }
    let is_the_machines =
        ["A", "D", "M"].contains(&name) || target.symbol(name).is_some_and(|symbol| symbol.1);
    let Some(inspector) = target.scheme.as_ref().filter(|_| !is_the_machines) else { return Ok(None) };
    let variable = Variable::named(name);
    match (variable.word(machine, inspector), variable) {
        (Ok(word), _) => Ok(Some(show(machine, inspector, word))),
        (Err(error), Variable::Cell(_)) => Err(error),
        // The compiler makes no value for a procedure that is only ever called.
        (Err(_), Variable::Named(name)) => {
            Ok(inspector.entry(machine.memory(), &name).map(|_| format!("#<procedure {name}>")))
        }
    }
}

/// The procedure that `place` names, and whether it is defined yet. One that is comes before a label of the VM.
pub fn procedure_name(debugger: &Debugger, place: &str) -> Option<(String, bool)> {
    let (inspector, name) = (debugger.target.scheme.as_ref()?, place.to_lowercase());
    let is_defined = inspector.entry(debugger.machine().memory(), &name).is_some();
    let start = place.split(['+', '-', ' ']).next().unwrap_or_default();
    let is_address = place.starts_with(|c: char| c.is_ascii_digit() || c == '*' || c == '$')
        || debugger.target.symbol(place).is_some()
        || debugger.target.symbol(start).is_some() && place.ends_with(|c: char| c.is_ascii_digit());
    (is_defined || !is_address && !place.is_empty() && !place.contains(' ')).then_some((name, is_defined))
}

/// The rib that `rib 123`, or the name of a procedure, stands for.
pub fn named_rib(debugger: &Debugger, place: &str) -> Option<u16> {
    let inspector = debugger.target.scheme.as_ref()?;
    let numbered = place.strip_prefix("rib ").and_then(|number| number.trim().parse().ok());
    numbered
        .filter(|rib| *rib <= inspector.last_rib() || inspector.compiled_instructions().contains(rib))
        .or_else(|| inspector.entry(debugger.machine().memory(), &place.to_lowercase()))
}

/// On the classic board, a compiled instruction is code. A rib there is in RAM, so it has no place in a listing.
pub fn address_of(target: &Target, rib: u16) -> Option<u16> {
    match target.image.board.design().has_one_address_space {
        true => Some(rib.wrapping_mul(RIB_WORDS)),
        false => target.scheme.as_ref()?.code_address(rib),
    }
}

/// The rib that an address in ROM or in the heap is a part of.
pub fn rib_at(target: &Target, address: u16) -> Option<u16> {
    let is_in_heap = address > 0x8000 && target.image.board.design().has_one_address_space;
    (target.scheme.as_ref()?.rib_addresses().contains(&address) || is_in_heap).then_some(address / RIB_WORDS)
}

/// The instruction that the VM is about to start, if it is between two.
pub fn starting_rib(debugger: &Debugger) -> Option<u16> {
    let (inspector, machine) = (debugger.target.scheme.as_ref()?, debugger.machine());
    let starts = inspector.starts_instruction(machine.memory(), machine.cpu().pc, machine.cpu().d);
    starts.then(|| inspector.instruction_at(machine.memory(), machine.cpu().pc))
}

/// A rib with its procedure and its source line, as far as they are known.
pub fn describe_rib(debugger: &Debugger, rib: u16) -> String {
    let (target, memory) = (&*debugger.target, debugger.machine().memory());
    let Some(inspector) = &target.scheme else { return String::new() };
    let location = inspector.locate(memory, rib);
    let procedure = location.procedure.map(|name| format!(" <{name}>")).unwrap_or_default();
    let instruction = format!("rib {rib}{procedure}: {}", inspector.show_rib(memory, rib));
    let source = location.line.map(|line| target.quote(line)).unwrap_or_default();
    format!("{instruction:<48}  {source}").trim_end().to_owned()
}

/// The instructions from `first` on, as far as they belong to its procedure.
pub fn list_code(debugger: &Debugger, first: u16) -> String {
    let Some(inspector) = &debugger.target.scheme else { return String::new() };
    let memory = debugger.machine().memory();
    let owner = |rib| inspector.locate(memory, rib).procedure;
    let (procedure, current) = (owner(first), starting_rib(debugger));
    let (mut waiting, mut seen, mut lines) = (vec![first], HashSet::new(), Vec::new());
    while let Some(rib) = waiting.pop() {
        if lines.len() as u64 == USUAL_COUNT {
            lines.push(format!("   and more: `list rib {rib}` goes on"));
            break;
        }
        if seen.insert(rib) {
            lines.push(format!(
                "{} {}",
                if current == Some(rib) { "=>" } else { "  " },
                describe_rib(debugger, rib)
            ));
            let successors = inspector.successors(memory, rib).into_iter();
            waiting.extend(successors.filter(|&next| owner(next).is_none_or(|name| Some(name) == procedure)));
        }
    }
    lines.join("\n")
}

/// For each line of Scheme, the instructions by which it is entered: those that no other on that line leads to.
pub fn ribs_by_line(debugger: &Debugger) -> HashMap<Line, Vec<u16>> {
    let (mut lines, memory) = (HashMap::<Line, Vec<u16>>::new(), debugger.machine().memory());
    let Some(inspector) = &debugger.target.scheme else { return lines };
    for rib in inspector.compiled_instructions() {
        if let Some(line) = inspector.locate(memory, rib).line {
            lines.entry(line).or_default().push(rib);
        }
    }
    for ribs in lines.values_mut() {
        let inner: HashSet<u16> = ribs.iter().flat_map(|&rib| inspector.successors(memory, rib)).collect();
        // A loop on one line has no such instruction.
        if ribs.iter().any(|rib| !inner.contains(rib)) {
            ribs.retain(|rib| !inner.contains(rib));
        }
    }
    lines
}

/// The accumulator, and then the stack's values from the top.
pub fn stack_lines(
    machine: &Machine,
    inspector: &Inspector,
    width: usize,
) -> impl ExactSizeIterator<Item = String> {
    let memory = machine.memory();
    let values = [vec![inspector.accumulator(memory)], inspector.stack(memory)].concat();
    values.into_iter().enumerate().map(move |(index, value)| {
        let name = index.checked_sub(1).map_or("ACC".to_owned(), |depth| depth.to_string());
        format!("{name:>3}: {}", inspector.show_value(memory, value, width))
    })
}

pub fn stack(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    settled(debugger.machine(), debugger.target.inspector()?)?;
    let lines = stack_lines(debugger.machine(), debugger.target.inspector()?, CELL_WIDTH);
    Ok(first_of(lines, call.count(USUAL_COUNT)?.saturating_add(1)))
}

pub fn backtrace(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    let (target, inspector) = (&*debugger.target, debugger.target.inspector()?);
    let memory = settled(debugger.machine(), inspector)?;
    let describe = |(depth, frame): (usize, &Frame)| {
        let values: Vec<_> =
            frame.values.iter().map(|&value| inspector.show_value(memory, value, ARGUMENT_WIDTH)).collect();
        let name = frame.location.procedure.clone().unwrap_or_else(|| format!("rib {}", frame.instruction));
        let line =
            frame.location.line.map(|line| format!(" at {}", target.line_name(line))).unwrap_or_default();
        format!("#{depth:<2} {name} [{}]{line}", values.join(", "))
    };
    let frames = inspector.backtrace_at(memory, debugger.machine().cpu().pc);
    if frames.is_empty() {
        return Ok("No call is in progress.".to_owned());
    }
    Ok(first_of(frames.iter().enumerate().map(describe), call.count(USUAL_COUNT)?))
}

/// The variables of the innermost call.
pub fn locals(debugger: &Debugger) -> anyhow::Result<String> {
    let inspector = debugger.target.inspector()?;
    let memory = settled(debugger.machine(), inspector)?;
    let locals = inspector.locals_at(memory, debugger.machine().cpu().pc).into_iter();
    let lines: Vec<_> = locals
        .map(|(name, value)| format!("{name} = {}", inspector.show_value(memory, value, CELL_WIDTH)))
        .collect();
    Ok(if lines.is_empty() { "No variable has a name here.".to_owned() } else { lines.join("\n") })
}

pub fn heap(debugger: &mut Debugger, _: Call) -> anyhow::Result<String> {
    let inspector = debugger.target.inspector()?;
    let memory = settled(debugger.machine(), inspector)?;
    let heap = inspector.heap(memory);
    Ok(format!(
        "live={} free={} garbage={} stack={} total={} collections={}",
        heap.live,
        heap.free,
        heap.garbage,
        heap.stack,
        heap.total,
        inspector.collections(memory)
    ))
}
