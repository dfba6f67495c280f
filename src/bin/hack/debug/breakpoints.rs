//! Setting and removing breakpoints and watchpoints. `probe.rs` runs a machine with them.

use anyhow::{Context, bail, ensure};
use hack_assembler::{Board, Line};

use super::Debugger;
use super::commands::{Answer, Call};
use super::expression::{Expression, Names, read};
use super::scheme;

pub struct Point {
    pub number: usize,
    pub trigger: Trigger,
    pub condition: Option<Expression>,
    description: String,
}

pub enum Trigger {
    /// The CPU arrives at one of these addresses.
    Code(Vec<u16>),
    /// The VM arrives at one of these ribs.
    Ribs(Vec<u16>),
    /// The VM enters the procedure that has this name at that time.
    Procedure(String),
    /// A store changes this word.
    Change(u16),
    /// This word is read.
    Read(u16),
    /// The value of an expression, which has this text, changes. It is looked at after every instruction.
    Value(Expression, String),
}

#[derive(Default)]
pub struct Points {
    pub all: Vec<Point>,
    made: usize,
}

impl Points {
    pub fn describe(&self) -> String {
        if self.all.is_empty() {
            return "No breakpoints or watchpoints.".to_owned();
        }
        self.all.iter().map(|point| point.description.as_str()).collect::<Vec<_>>().join("\n")
    }

    pub fn breaks_at(&self, address: u16) -> bool {
        self.all
            .iter()
            .any(|point| matches!(&point.trigger, Trigger::Code(addresses) if addresses.contains(&address)))
    }
}

/// Splits off an `if` and its test.
fn with_condition(arguments: &str) -> (&str, Option<&str>) {
    let parts = arguments.strip_prefix("if ").map(|test| ("", test)).or_else(|| arguments.split_once(" if "));
    parts.map_or((arguments, None), |(place, test)| (place.trim(), Some(test.trim())))
}

fn add(debugger: &mut Debugger, trigger: Trigger, place: &str, test: Option<&str>) -> Answer {
    let condition =
        test.map(|test| Expression::parse(test, Names::Contents, debugger.subject)).transpose()?;
    let points = &mut debugger.points;
    points.made += 1;
    let number = points.made;
    let test = test.map(|test| format!(" if {test}")).unwrap_or_default();
    let description = match trigger {
        Trigger::Code(_) | Trigger::Ribs(_) | Trigger::Procedure(_) => {
            format!("Breakpoint {number} at {place}{test}")
        }
        Trigger::Change(_) | Trigger::Value(..) => format!("Watchpoint {number} on {place}{test}"),
        Trigger::Read(_) => format!("Watchpoint {number} on reading {place}{test}"),
    };
    points.all.push(Point { number, trigger, condition, description: description.clone() });
    Ok(description)
}

pub fn add_break(debugger: &mut Debugger, call: Call) -> Answer {
    let (place, test) = with_condition(call.arguments);
    let (subject, machine) = (debugger.subject, debugger.machine());
    let (trigger, place) = if let Some(line) = subject.parse_line(place)? {
        at_line(debugger, line)?
    } else if let Some((name, is_defined)) = scheme::procedure_name(debugger, place) {
        let place =
            format!("procedure {name}{}", if is_defined { "" } else { ", once one of that name is defined" });
        (Trigger::Procedure(name), place)
    } else {
        let address = code_address(debugger, if place.is_empty() { "$PC" } else { place })?;
        let is_in_ram =
            machine.board() == Board::Flat && !(Board::Flat.rom_start()..0x8000).contains(&address);
        ensure!(
            subject.image.word(address).is_some() || is_in_ram,
            "the program has no instruction at {address}"
        );
        match scheme::rib_at(subject, address) {
            Some(rib) => (Trigger::Ribs(vec![rib]), format!("rib {rib}")),
            None => {
                let line = subject
                    .image
                    .origin(address)
                    .map(|origin| format!(", {}", subject.line_name(origin.line)));
                (
                    Trigger::Code(vec![address]),
                    subject.image.address_name(address) + &line.unwrap_or_default(),
                )
            }
        }
    };
    add(debugger, trigger, &place, test)
}

/// An address in the program. As in gdb, a `*` may stand before it.
pub fn code_address(debugger: &Debugger, place: &str) -> anyhow::Result<u16> {
    let (place, subject) = (place.strip_prefix('*').unwrap_or(place), debugger.subject);
    if subject.symbol(place).is_some_and(|(_, is_variable)| is_variable) {
        bail!("`{place}` is a variable, not a label; try `watch {place}` or `x {place}`");
    }
    Expression::parse(place, Names::Addresses, subject)?.word(debugger.machine(), subject)
}

/// The code of a line, or of the next one that has any.
fn at_line(debugger: &Debugger, first: Line) -> anyhow::Result<(Trigger, String)> {
    let subject = debugger.subject;
    let ribs = scheme::ribs_by_line(debugger);
    let mut lines = (first.number..)
        .map(|number| Line { number, ..first })
        .take_while(|&line| subject.text(line).is_some());
    let found = lines.find_map(|line| {
        let name = subject.line_name(line);
        match (subject.addresses.get(&line), ribs.get(&line)) {
            (Some(addresses), _) => {
                let place = match addresses[..] {
                    [only] => format!("{}, {name}", subject.image.address_name(only)),
                    _ => format!("{name}, in {} places", addresses.len()),
                };
                Some((Trigger::Code(addresses.clone()), place))
            }
            (None, ribs) => Some((Trigger::Ribs(ribs?.clone()), name)),
        }
    });
    found.with_context(|| format!("there is no code at {} or after it", subject.line_name(first)))
}

pub fn add_watch(debugger: &mut Debugger, call: Call) -> Answer {
    let (text, test) = with_condition(call.arguments);
    let subject = debugger.subject;
    if let Some(address) = watched_word(debugger, text)? {
        return add(debugger, Trigger::Change(address), &subject.word_name(address), test);
    }
    let expression = Expression::parse(text, Names::Contents, subject)?;
    expression.value(debugger.machine(), subject)?;
    add(debugger, Trigger::Value(expression, text.to_owned()), text, test)
}

pub fn add_read_watch(debugger: &mut Debugger, call: Call) -> Answer {
    let (text, test) = with_condition(call.arguments);
    let address =
        watched_word(debugger, text)?.with_context(|| format!("`{text}` is not a word of memory"))?;
    add(debugger, Trigger::Read(address), &debugger.subject.word_name(address), test)
}

/// The word that `count`, `16`, `SCREEN+1` or `RAM[16]` names. Any other expression names none.
fn watched_word(debugger: &Debugger, text: &str) -> anyhow::Result<Option<u16>> {
    fn is_address(expression: &Expression) -> bool {
        match expression {
            Expression::Binary("+" | "-" | "*", left, right) => is_address(left) && is_address(right),
            other => matches!(other, Expression::Number(_)),
        }
    }
    let address = match Expression::parse(text, Names::Addresses, debugger.subject)? {
        Expression::Ram(address)
            if text.starts_with('*') && debugger.subject.symbol(&text[1..]).is_some() =>
        {
            Expression::Ram(address)
        }
        Expression::Ram(address) => *address,
        address if is_address(&address) => address,
        _ => return Ok(None),
    };
    let address = address.word(debugger.machine(), debugger.subject)?;
    read(debugger.machine(), address).map(|_| Some(address))
}

pub fn delete(debugger: &mut Debugger, call: Call) -> Answer {
    let all = &mut debugger.points.all;
    let known = |text: &str| {
        let number = text.parse().ok().filter(|&number| all.iter().any(|point| point.number == number));
        number.with_context(|| format!("there is no breakpoint or watchpoint number {text}"))
    };
    let numbers: Vec<usize> = call.arguments.split_whitespace().map(known).collect::<anyhow::Result<_>>()?;
    all.retain(|point| !numbers.is_empty() && !numbers.contains(&point.number));
    Ok(String::new())
}
