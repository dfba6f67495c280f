//! What each pane shows.

use hack_assembler::{Board, Instruction};
use hack_emulator::debug::Change;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Paragraph};

use super::layout::SCREEN_HEIGHT;
use crate::debug::listing::{self, Focus, Row};
use crate::debug::plain::printable;
use crate::debug::{Debugger, scheme};
use crate::display::text_screen;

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
    let title = if let Focus::Source(line) = focus { debugger.subject.file_name(line) } else { "code" };
    let comment = if scheme::starting_rib(debugger).is_some() { ";" } else { "//" };
    pane(frame, area, title, |_, height| {
        let rows = listing::rows(debugger, listing::above(debugger, focus, height / 2), height);
        rows.iter().map(|row| source_line(row, comment)).collect()
    });
}

fn source_line(row: &Row, comment_mark: &str) -> Line<'static> {
    let text = printable(&row.text);
    let (code, comment) = text.split_at(text.find(comment_mark).unwrap_or(text.len()));
    let is_label = comment_mark == "//" && code.trim_start().starts_with('(');
    let code = if is_label { code.to_owned().cyan() } else { Span::raw(code.to_owned()) };
    let mark = if row.has_breakpoint { row.mark().red().bold() } else { row.mark().into() };
    let line = Line::from(vec![mark, format!("{} ", row.margin).dim(), code, comment.to_owned().green()]);
    if row.is_current { Line::from(line.to_string()).reversed() } else { line }
}

pub fn registers(frame: &mut Frame, area: Rect, debugger: &Debugger) {
    let machine = debugger.machine();
    let cpu = machine.cpu();
    let m = machine.read(cpu.a).map_or("-".to_owned(), |word| (word as i16).to_string());
    let behind = machine.frontier() - machine.cycles();
    let past = if behind > 0 { format!(" ({behind} back)") } else { String::new() };
    pane(frame, area, "registers", |_, _| {
        vec![
            format!("PC={:<7} {}", cpu.pc, Instruction(machine.fetch(cpu.pc))).into(),
            format!("A={:<8} D={:<8} M={m}", cpu.a as i16, cpu.d as i16).into(),
            Line::from(vec![format!("cycles={}", machine.cycles()).into(), past.yellow()]),
        ]
    });
}

/// The words from where `x` last looked, and below them those around the last change if it is elsewhere.
pub fn memory(frame: &mut Frame, area: Rect, debugger: &Debugger, change: Option<Change>) {
    let word = |address: u16| {
        let word = debugger.machine().read(address)? as i16;
        let name = printable(debugger.subject.variable_name(address).unwrap_or_default());
        let text = format!("{address:>5} {name:<10.10} {word:>6}");
        Some(match change.filter(|change| change.address == address) {
            Some(change) => Line::from(format!("{text} was {}", change.old as i16)).yellow().bold(),
            None => Line::from(text),
        })
    };
    pane(frame, area, "memory", |_, height| {
        let first = debugger.examined;
        let is_hidden = |change: &Change| usize::from(change.address.wrapping_sub(first)) >= height;
        let Some(hidden) = change.filter(is_hidden) else {
            return (first..=u16::MAX).take(height).filter_map(word).collect();
        };
        let below = height.div_ceil(2);
        let around = hidden.address.saturating_sub(below as u16 / 2)..=u16::MAX;
        (first..=u16::MAX).take(height - below).chain(around.take(below)).filter_map(word).collect()
    });
}

pub fn stack(frame: &mut Frame, area: Rect, debugger: &Debugger) {
    if let Some(inspector) = &debugger.subject.scheme {
        pane(frame, area, "stack", |width, height| {
            let lines = scheme::stack_lines(debugger.machine(), inspector, width);
            lines.take(height).map(|line| printable(&line).into()).collect()
        });
    }
}

pub fn screen(frame: &mut Frame, area: Rect, debugger: &Debugger) {
    let is_cut = debugger.machine().board() == Board::Flat && area.height < SCREEN_HEIGHT;
    pane(frame, area, if is_cut { "screen (Tab shows all of it)" } else { "screen" }, |width, height| {
        let rows = text_screen::fit(debugger.machine(), width, height).into_iter().map(Line::from);
        rows.map(|row| if debugger.machine().board() == Board::Flat { row.light_green() } else { row })
            .collect()
    });
}
