//! The program as rows of text: source lines where there are any, and else instructions and ribs.

use hack_assembler::{Instruction, Line};

use crate::breakpoints::code_address;
use crate::commands::Call;
use crate::{Debugger, scheme};

const ROWS_LISTED: usize = 12;

/// A place in a listing.
#[derive(Clone, Copy)]
pub enum Focus {
    Source(Line),
    Code(u16),
}

pub struct Row {
    pub is_current: bool,
    pub has_breakpoint: bool,
    /// The address and the line number.
    pub margin: String,
    pub text: String,
    /// The place of the row below.
    pub next: Focus,
}

/// Where the machine is: at a rib if one is about to start, and else at an instruction.
pub fn position(debugger: &Debugger) -> String {
    if let Some(rib) = scheme::starting_rib(debugger) {
        return format!("=> {}", scheme::describe_rib(debugger, rib));
    }
    let (target, pc) = (&*debugger.target, debugger.machine().cpu().pc);
    let instruction =
        format!("{}: {}", target.image.address_name(pc), Instruction(debugger.machine().fetch(pc)));
    let source = target.image.origin(pc).map(|origin| match is_changed(debugger, pc) {
        true => format!("{}, changed by `set`", target.line_name(origin.line)),
        false => target.quote(origin.line),
    });
    let is_past_the_end =
        (target.image.board.rom_start()..0x8000).contains(&pc) && target.image.word(pc).is_none();
    let source = source.or_else(|| is_past_the_end.then(|| "past the program's end".to_owned()));
    format!("=> {instruction:<22}  {}", source.unwrap_or_default()).trim_end().to_owned()
}

/// The place of what runs next, at the same level as [`position`].
pub fn current(debugger: &Debugger) -> Focus {
    let machine = debugger.machine();
    match (scheme::starting_rib(debugger), &debugger.target.scheme) {
        (Some(rib), Some(inspector)) => {
            let address = scheme::address_of(&debugger.target, rib).unwrap_or(machine.cpu().pc);
            inspector.locate(machine.memory(), rib).line.map_or(Focus::Code(address), Focus::Source)
        }
        _ => focus_on(debugger, machine.cpu().pc),
    }
}

fn focus_on(debugger: &Debugger, address: u16) -> Focus {
    let origin =
        debugger.target.image.origin(address).filter(|_| scheme::rib_at(&debugger.target, address).is_none());
    origin.map_or(Focus::Code(address), |origin| Focus::Source(origin.line))
}

/// The place that is `rows` above another.
pub fn above(debugger: &Debugger, focus: Focus, rows: usize) -> Focus {
    match focus {
        Focus::Source(line) => {
            Focus::Source(Line { number: line.number.saturating_sub(rows as u32).max(1), ..line })
        }
        Focus::Code(address) if scheme::rib_at(&debugger.target, address).is_some() => focus,
        Focus::Code(address) => Focus::Code(
            address.saturating_sub(rows as u16).max(address.min(debugger.target.image.board.rom_start())),
        ),
    }
}

pub fn rows(debugger: &Debugger, first: Focus, count: usize) -> Vec<Row> {
    match first {
        Focus::Source(line) => source_rows(debugger, line).take(count).collect(),
        Focus::Code(address) => code_rows(debugger, address).take(count).collect(),
    }
}

fn source_rows(debugger: &Debugger, first: Line) -> impl Iterator<Item = Row> {
    let target = &*debugger.target;
    let current = if let Focus::Source(line) = current(debugger) { Some(line) } else { None };
    let program = (target.image.board.rom_start()..).take(target.image.words.len());
    let changed: Vec<u16> = program.filter(|&address| is_changed(debugger, address)).collect();
    (first.number..).map_while(move |number| {
        let line = Line { number, ..first };
        let addresses = target.addresses.get(&line).map_or(&[][..], Vec::as_slice);
        let address = if let [only] = addresses { only.to_string() } else { String::new() };
        Some(Row {
            is_current: current == Some(line),
            has_breakpoint: addresses.iter().any(|&address| debugger.points.breaks_at(address)),
            margin: format!("{address:>5} {number:>4}:"),
            text: present_text(debugger, line, &changed)?.replace('\t', "    "),
            next: Focus::Source(Line { number: number + 1, ..line }),
        })
    })
}

fn is_changed(debugger: &Debugger, address: u16) -> bool {
    debugger.target.image.word(address).is_some_and(|word| word != debugger.machine().fetch(address))
}

/// A line's text, with what `set` has made of its words among those that have `changed`.
fn present_text(debugger: &Debugger, line: Line, changed: &[u16]) -> Option<String> {
    let (target, text) = (&debugger.target, debugger.target.text(line)?);
    let is_own = |address: u16| target.image.origin(address).is_some_and(|origin| origin.line == line);
    let instruction = |address| Instruction(debugger.machine().fetch(address));
    let own: Vec<u16> = changed.iter().copied().filter(|&address| is_own(address)).collect();
    Some(match own[..] {
        [] => text.to_owned(),
        [only] if !is_own(only.wrapping_sub(1)) && !is_own(only + 1) => {
            let indentation = &text[..text.len() - text.trim_start().len()];
            format!("{indentation}{}  // was {}", instruction(only), text.trim())
        }
        _ => own.iter().fold(text.to_owned(), |text, &address| {
            format!("{text}  // ROM[{address}] is now {}", instruction(address))
        }),
    })
}

/// Words as the CPU or the VM would read them. The listing ends where the program does.
pub fn code_rows(debugger: &Debugger, first: u16) -> impl Iterator<Item = Row> {
    let (target, machine) = (&*debugger.target, debugger.machine());
    let is_in_program = target.image.word(first).is_some();
    let row = move |address: u16| {
        let (word, mut size) = (machine.fetch(address), 1);
        let mut is_current = address == machine.cpu().pc;
        let text = if let Some(rib) = scheme::rib_at(target, address) {
            size = scheme::address_of(target, rib + 1).map_or(size, |next| next.wrapping_sub(address));
            is_current = scheme::starting_rib(debugger) == Some(rib);
            scheme::describe_rib(debugger, rib)
        } else {
            let label = target.image.label_before(address).filter(|label| label.1 == 0);
            let label = label.map(|label| format!("({}) ", label.0)).unwrap_or_default();
            if target.image.is_data(address) {
                format!("{label}#{word:#06X}")
            } else {
                format!("{label}{}", Instruction(word))
            }
        };
        let has_breakpoint = debugger.points.breaks_at(address);
        Row {
            is_current,
            has_breakpoint,
            margin: format!("{address:>5}:"),
            text,
            next: Focus::Code(address.wrapping_add(size)),
        }
    };
    std::iter::successors(Some(row(first)), move |last| match last.next {
        Focus::Code(next) if next > first && (!is_in_program || target.image.word(next).is_some()) => {
            Some(row(next))
        }
        _ => None,
    })
}

impl Row {
    pub fn mark(&self) -> &'static str {
        match (self.is_current, self.has_breakpoint) {
            (true, _) => "=>",
            (false, true) => "* ",
            (false, false) => "  ",
        }
    }
}

pub fn join(rows: impl IntoIterator<Item = Row>) -> String {
    let lines = rows
        .into_iter()
        .map(|row| format!("{} {} {}", row.mark(), row.margin, row.text).trim_end().to_owned());
    lines.collect::<Vec<_>>().join("\n")
}

pub fn list(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    let (place, target) = (call.arguments, &*debugger.target);
    let around = |focus| above(debugger, focus, ROWS_LISTED / 3);
    let first = if place.is_empty() {
        debugger.next_listing.unwrap_or_else(|| around(current(debugger)))
    } else if let Some(line) = target.parse_line(place)? {
        around(Focus::Source(line))
    } else if let Some(rib) = scheme::named_rib(debugger, place) {
        debugger.next_listing = None;
        return Ok(scheme::list_code(debugger, rib));
    } else {
        around(focus_on(debugger, code_address(debugger, place)?))
    };
    let rows = rows(debugger, first, ROWS_LISTED);
    debugger.next_listing = rows.last().map(|row| row.next);
    Ok(if rows.is_empty() { "That is the end of the file.".to_owned() } else { join(rows) })
}
