//! What each pane shows.

use hack_assembler::Instruction;
use hack_emulator::debug::Change;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Paragraph};

use super::layout::SCREEN_HEIGHT;
use crate::debug::plain::printable;
use crate::display::text_screen;
use hack_debugger::listing::{self, Focus, Row};
use hack_debugger::{Debugger, frames, scheme};

/// Where the course's assembler puts the first variable.
const FIRST_VARIABLE: u16 = 16;

/// Draws a title, and below it the lines that `fill` makes for so many columns and rows.
pub fn pane<'a>(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    fill: impl FnOnce(usize, usize) -> Vec<Line<'a>>,
) {
    if area.width > 0 && area.height > 1 {
        let block = Block::new().borders(Borders::TOP).border_style(Style::new().dim());
        let block =
            block.title(Line::from(["─".dim(), format!(" {} ", printable(title)).bold().not_dim()].to_vec()));
        let lines = fill(area.width.into(), usize::from(area.height) - 1);
        frame.render_widget(Paragraph::new(lines).block(block), area);
    }
}

pub fn source(frame: &mut Frame, area: Rect, debugger: &Debugger) {
    let focus = listing::current(debugger);
    let title = if let Focus::Source(line) = focus { debugger.target.file_name(line) } else { "code" };
    let comment = if scheme::starting_rib(debugger).is_some() { ";" } else { "//" };
    pane(frame, area, title, |_, height| {
        let rows = listing::rows(debugger, listing::above(debugger, focus, height / 2), height);
        let unused =
            rows.iter().map(|row| row.margin.len() - row.margin.trim_start().len()).min().unwrap_or(0);
        rows.iter().map(|row| source_line(row, unused, comment)).collect()
    });
}

/// The first `unused` columns of the margin are left out, to give a narrow pane more of the text.
fn source_line(row: &Row, unused: usize, comment_mark: &str) -> Line<'static> {
    let text = printable(&row.text);
    let (code, comment) = text.split_at(text.find(comment_mark).unwrap_or(text.len()));
    let is_label = comment_mark == "//" && code.trim_start().starts_with('(');
    let code = if is_label { code.to_owned().cyan() } else { Span::raw(code.to_owned()) };
    let mark = if row.has_breakpoint { row.mark().red().bold() } else { row.mark().into() };
    let line = Line::from(vec![
        mark,
        format!(" {} ", &row.margin[unused..]).dim(),
        code,
        comment.to_owned().green(),
    ]);
    if row.is_current { Line::from(line.to_string()).reversed() } else { line }
}

pub fn registers(frame: &mut Frame, area: Rect, debugger: &Debugger) {
    let machine = debugger.machine();
    let cpu = machine.cpu();
    let m = machine.read(cpu.a).map_or("-".to_owned(), |word| (word as i16).to_string());
    let behind = machine.frontier() - machine.cycles();
    let past = if behind > 0 { format!(" ({behind} back)") } else { String::new() };
    let registers = format!(
        "PC={:<6} A={:<7} D={:<7} M={m:<7} cycles={}",
        cpu.pc,
        cpu.a as i16,
        cpu.d as i16,
        machine.cycles()
    );
    let next = format!("   next: {}", Instruction(machine.fetch(cpu.pc)));
    frame.render_widget(Line::from(vec![registers.into(), past.yellow(), next.dim()]), area);
}

/// The first pane starts where `x` last looked. Unless `memory` has placed the second, that shows the last change
/// if the first does not, and else the variables.
pub fn memory(frame: &mut Frame, [upper, lower]: [Rect; 2], debugger: &Debugger, change: Option<Change>) {
    let height = |area: Rect| area.height.saturating_sub(1);
    let shown = debugger.examined..debugger.examined.saturating_add(height(upper));
    words(frame, upper, "memory", Some(shown.start), debugger, change);

    let variables = if shown.contains(&FIRST_VARIABLE) { shown.end } else { FIRST_VARIABLE };
    let is_shown = |address| shown.contains(&address) || address.wrapping_sub(variables) < height(lower);
    let (title, first) = match (debugger.chosen_memory(), change) {
        (Some((text, address)), _) => (format!("memory at {text}"), address),
        (None, Some(change)) if !is_shown(change.address) => {
            ("last change".to_owned(), Some(change.address.saturating_sub(height(lower) / 2)))
        }
        (None, _) => ("more memory".to_owned(), Some(variables)),
    };
    words(frame, lower, &title, first, debugger, change);
}

fn words(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    first: Option<u16>,
    debugger: &Debugger,
    change: Option<Change>,
) {
    let word = |address: u16| {
        let word = debugger.machine().read(address)? as i16;
        let name = printable(debugger.target.variable_name(address).unwrap_or_default());
        Some(marked(format!("{address:>5} {name:<10.10} {word:>6}"), address, change))
    };
    pane(frame, area, title, |_, height| {
        first.into_iter().flat_map(|first| first..=u16::MAX).take(height).filter_map(word).collect()
    });
}

fn marked(text: String, address: u16, change: Option<Change>) -> Line<'static> {
    match change.filter(|change| change.address == address) {
        Some(change) => Line::from(format!("{text} was {}", change.old as i16)).yellow().bold(),
        None => Line::from(text),
    }
}

pub fn stack(frame: &mut Frame, area: Rect, debugger: &Debugger, change: Option<Change>) {
    if let Some(inspector) = &debugger.target.scheme {
        pane(frame, area, "stack", |width, height| {
            let lines = scheme::stack_lines(debugger.machine(), inspector, width);
            lines.take(height).map(|line| printable(&line).into()).collect()
        });
    } else if !area.is_empty() {
        let calls = frames::frames(debugger);
        let title = calls[0].function.as_ref().map_or("stack".to_owned(), |name| format!("stack in {name}"));
        pane(frame, area, &title, |width, height| {
            let words = calls.iter().flat_map(|call| call.words(&debugger.target)).take(height);
            words.map(|(address, text)| marked(shortened(printable(&text), width), address, change)).collect()
        });
    }
}

/// The end of a return label tells the most, so a line that is too long loses its middle.
fn shortened(text: String, width: usize) -> String {
    const HEAD: usize = "  276 ret".len();
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= width || width <= HEAD {
        return text;
    }
    let label = characters.iter().position(|&character| character == '<').unwrap_or(HEAD);
    let start = label.max(characters.len() - (width - HEAD - 1));
    characters[..HEAD]
        .iter()
        .chain([if start == label { &' ' } else { &'…' }])
        .chain(&characters[start..])
        .collect()
}

pub fn screen(frame: &mut Frame, area: Rect, debugger: &Debugger) {
    let has_characters = debugger.machine().board().design().screen.has_characters;
    let is_cut = has_characters && area.height < SCREEN_HEIGHT;
    pane(frame, area, if is_cut { "screen (Tab shows all of it)" } else { "screen" }, |width, height| {
        let rows = text_screen::fit(debugger.machine(), width, height).into_iter().map(Line::from);
        rows.map(|row| if has_characters { row.light_green() } else { row }).collect()
    });
}
