//! Setting and removing breakpoints and watchpoints. `probe.rs` runs a machine with them.

use anyhow::{Context, bail, ensure};
use hack_assembler::Line;

use crate::Debugger;
use crate::commands::Call;
use crate::expression::{Expression, Names, read};
use crate::scheme;

pub struct Point {
    pub number: usize,
    pub trigger: Trigger,
    pub condition: Option<Expression>,
    pub description: String,
    /// What the user asked for, from which it is placed again in an edited program.
    kind: Kind,
    place: String,
    test: Option<String>,
    /// The line that it moves with, unless a name says where it is.
    pub line: Option<Line>,
}

#[derive(Clone, Copy)]
enum Kind {
    Break,
    Watch,
    ReadWatch,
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
    /// A store goes to this word, even one that leaves it as it was.
    Write(u16),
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

impl Point {
    fn new(number: usize, kind: Kind, place: &str, test: Option<&str>, trigger: Trigger) -> Self {
        let (place, test) = (place.to_owned(), test.map(str::to_owned));
        Point { number, trigger, condition: None, description: String::new(), kind, place, test, line: None }
    }
}

impl Points {
    /// Gives the point's description.
    fn add(&mut self, point: Point) -> String {
        let description = point.description.clone();
        self.made += 1;
        self.all.push(point);
        description
    }

    /// Unless the user watches something else, adds a watchpoint for every write of a word. It has the number 0.
    pub fn trace_writes(&mut self, address: u16) {
        if self.all.iter().all(|point| matches!(point.kind, Kind::Break)) {
            self.all.push(Point::new(0, Kind::Watch, "", None, Trigger::Write(address)));
        }
    }

    pub fn stop_tracing(&mut self) {
        self.all.retain(|point| point.number != 0);
    }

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

pub fn add_break(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    add(debugger, Kind::Break, call.arguments)
}

impl Debugger {
    /// The same as `break FILE:LINE`, whatever the file is called.
    pub fn break_at(&mut self, line: Line) -> anyhow::Result<String> {
        let (number, place) = (self.points.made + 1, self.target.line_name(line));
        let mut point = Point::new(number, Kind::Break, &place, None, Trigger::Code(Vec::new()));
        point.line = Some(line);
        resolve(self, &mut point)?;
        Ok(self.points.add(point))
    }
}

pub fn add_watch(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    add(debugger, Kind::Watch, call.arguments)
}

pub fn add_read_watch(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    add(debugger, Kind::ReadWatch, call.arguments)
}

fn add(debugger: &mut Debugger, kind: Kind, arguments: &str) -> anyhow::Result<String> {
    let (place, test) = with_condition(arguments);
    let mut point = Point::new(debugger.points.made + 1, kind, place, test, Trigger::Code(Vec::new()));
    if let Kind::Break = kind {
        point.line = debugger.target.parse_line(place)?;
    }
    resolve(debugger, &mut point)?;

    // An address that came from the machine's state, or a bare one in ROM, would mean something else later.
    let target = &debugger.target;
    let is_bare = place.trim_start_matches('*').starts_with(|c: char| c.is_ascii_digit())
        && target.symbol(place).is_none();
    let is_fixed = match Expression::parse(place, Names::Addresses, target) {
        Ok(Expression::Ram(address)) => {
            address.is_constant() && (place.ends_with(']') || matches!(kind, Kind::Break))
        }
        expression => expression.is_ok_and(|expression| expression.is_constant()),
    };
    match point.trigger {
        Trigger::Code(ref addresses) if point.line.is_none() && (is_bare || !is_fixed) => {
            point.line = target.image.origin(addresses[0]).map(|origin| origin.line);
            point.place = addresses[0].to_string();
        }
        Trigger::Change(address) | Trigger::Read(address) if !is_fixed => point.place = address.to_string(),
        _ => {}
    }
    Ok(debugger.points.add(point))
}

/// One that the new program has no place for stays in the list, for the next edit may bring its place back.
pub fn place_again(debugger: &Debugger, point: &mut Point) {
    if let Err(error) = resolve(debugger, point) {
        let noun = if let Kind::Break = point.kind { "Breakpoint" } else { "Watchpoint" };
        point.trigger = Trigger::Code(Vec::new());
        point.description = format!("{noun} {} is off: {error}", point.number);
    }
}

/// Works out a point's trigger, condition and description from what the user asked for.
fn resolve(debugger: &Debugger, point: &mut Point) -> anyhow::Result<()> {
    let (target, text) = (&debugger.target, &*point.place);
    let (trigger, place) = match (point.kind, point.line) {
        (Kind::Break, Some(line)) => at_line(debugger, line)?,
        (Kind::Break, None) => at_place(debugger, text)?,
        (Kind::Watch, _) if let Some(address) = watched_word(debugger, text)? => {
            (Trigger::Change(address), target.word_name(address))
        }
        (Kind::Watch, _) => {
            let expression = Expression::parse(text, Names::Contents, target)?;
            expression.value(debugger.machine(), target)?;
            (Trigger::Value(expression, text.to_owned()), text.to_owned())
        }
        (Kind::ReadWatch, _) => {
            let address =
                watched_word(debugger, text)?.with_context(|| format!("`{text}` is not a word of memory"))?;
            (Trigger::Read(address), target.word_name(address))
        }
    };
    let (number, test) = (point.number, point.test.as_deref());
    point.condition = test.map(|test| Expression::parse(test, Names::Contents, target)).transpose()?;
    let test = test.map(|test| format!(" if {test}")).unwrap_or_default();
    point.description = match point.kind {
        Kind::Break => format!("Breakpoint {number} at {place}{test}"),
        Kind::Watch => format!("Watchpoint {number} on {place}{test}"),
        Kind::ReadWatch => format!("Watchpoint {number} on reading {place}{test}"),
    };
    point.trigger = trigger;
    Ok(())
}

fn at_place(debugger: &Debugger, place: &str) -> anyhow::Result<(Trigger, String)> {
    let (target, machine) = (&*debugger.target, debugger.machine());
    Ok(if let Some(line) = target.parse_line(place)? {
        at_line(debugger, line)?
    } else if let Some((name, is_defined)) = scheme::procedure_name(debugger, place) {
        let place =
            format!("procedure {name}{}", if is_defined { "" } else { ", once one of that name is defined" });
        (Trigger::Procedure(name), place)
    } else {
        let address = code_address(debugger, if place.is_empty() { "$PC" } else { place })?;
        let design = machine.board().design();
        let is_in_ram = design.has_one_address_space && !design.rom.contains(&address);
        ensure!(
            target.image.word(address).is_some() || is_in_ram,
            "the program has no instruction at {address}"
        );
        match scheme::rib_at(target, address) {
            Some(rib) => (Trigger::Ribs(vec![rib]), format!("rib {rib}")),
            None => {
                let line =
                    target.image.origin(address).map(|origin| format!(", {}", target.line_name(origin.line)));
                (Trigger::Code(vec![address]), target.image.address_name(address) + &line.unwrap_or_default())
            }
        }
    })
}

/// An address in the program. As in gdb, a `*` may stand before it.
pub fn code_address(debugger: &Debugger, place: &str) -> anyhow::Result<u16> {
    let (place, target) = (place.strip_prefix('*').unwrap_or(place), &*debugger.target);
    if target.symbol(place).is_some_and(|(_, is_variable)| is_variable) {
        bail!("`{place}` is a variable, not a label; try `watch {place}` or `x {place}`");
    }
    Expression::parse(place, Names::Addresses, target)?.word(debugger.machine(), target)
}

/// The code of a line, or of the next one that has any.
fn at_line(debugger: &Debugger, first: Line) -> anyhow::Result<(Trigger, String)> {
    let target = &*debugger.target;
    let ribs = scheme::ribs_by_line(debugger);
    let mut lines = (first.number..)
        .map(|number| Line { number, ..first })
        .take_while(|&line| target.text(line).is_some());
    let found = lines.find_map(|line| {
        let name = target.line_name(line);
        match (target.addresses.get(&line), ribs.get(&line)) {
            (Some(addresses), _) => {
                let place = match addresses[..] {
                    [only] => format!("{}, {name}", target.image.address_name(only)),
                    _ => format!("{name}, in {} places", addresses.len()),
                };
                Some((Trigger::Code(addresses.clone()), place))
            }
            (None, ribs) => Some((Trigger::Ribs(ribs?.clone()), name)),
        }
    });
    found.with_context(|| format!("there is no code at {} or after it", target.line_name(first)))
}

/// The word that `count`, `16`, `SCREEN+1` or `RAM[16]` names. Any other expression names none.
fn watched_word(debugger: &Debugger, text: &str) -> anyhow::Result<Option<u16>> {
    fn is_address(expression: &Expression) -> bool {
        match expression {
            Expression::Binary("+" | "-" | "*", left, right) => is_address(left) && is_address(right),
            other => matches!(other, Expression::Number(_)),
        }
    }
    let address = match Expression::parse(text, Names::Addresses, &debugger.target)? {
        Expression::Ram(address) if text.starts_with('*') && debugger.target.symbol(&text[1..]).is_some() => {
            Expression::Ram(address)
        }
        Expression::Ram(address) => *address,
        address if is_address(&address) => address,
        _ => return Ok(None),
    };
    let address = address.word(debugger.machine(), &debugger.target)?;
    read(debugger.machine(), address).map(|_| Some(address))
}

pub fn delete(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    call.remove_numbered(&mut debugger.points.all, |point| point.number, "breakpoint or watchpoint")
}
