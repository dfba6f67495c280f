//! Where the panes go. Each has one row for its title.

use hack_assembler::Board;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

/// The character screen with its title.
const SCREEN_WIDTH: u16 = 80;
pub const SCREEN_HEIGHT: u16 = 26;
/// The answers are written for this width, so no pane stands beside them if they would have less.
const LOG_WIDTH: u16 = 80;
const MEMORY_WIDTH: u16 = 34;
/// The pixel screen, shrunk to stand below the memory, with its title.
const SMALL_PICTURE_HEIGHT: u16 = 9;
/// The five pointers of the course's VM, and a title.
const POINTERS_HEIGHT: u16 = 6;
/// From this width on, the whole screen fits beside the source.
const WIDE: u16 = 150;
const TALL: u16 = 36;

/// A pane with an empty area is not drawn.
#[derive(Default)]
pub struct Areas {
    pub registers: Rect,
    pub source: Rect,
    pub memory: Rect,
    pub second_memory: Rect,
    pub stack: Rect,
    pub screen: Rect,
    pub log: Rect,
    pub prompt: Rect,
}

/// What has the whole terminal, if anything has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Zoom {
    None,
    Screen,
    Log,
    Memory,
}

/// What there is to show. A pane with nothing in it leaves its room to the others.
#[derive(Clone, Copy)]
pub struct Contents {
    pub board: Board,
    pub has_stack: bool,
    pub has_picture: bool,
    /// Whether the user has said where the second memory pane starts.
    pub has_chosen_memory: bool,
    pub is_running: bool,
}

fn beside(area: Rect, width: u16) -> [Rect; 2] {
    Layout::horizontal([Fill(1), Length(width)]).spacing(1).areas(area)
}

fn over(area: Rect, height: u16) -> [Rect; 2] {
    Layout::vertical([Fill(1), Length(height)]).areas(area)
}

fn halves(area: Rect) -> [Rect; 2] {
    over(area, area.height / 2)
}

pub fn arrange(area: Rect, contents: Contents, zoom: Zoom) -> Areas {
    let [whole, prompt] = over(area, 1);
    let [registers, body] = over(whole, whole.height.saturating_sub(1));
    let mut areas = Areas { prompt, ..Areas::default() };
    match (zoom, contents.board.design().screen.has_characters) {
        (Zoom::Log, _) => areas.log = whole,
        (Zoom::Screen, false) => areas.screen = whole,
        (Zoom::Screen, true) => {
            [areas.screen, areas.log] = over(whole, whole.height.saturating_sub(SCREEN_HEIGHT))
        }
        (Zoom::Memory, _) => {
            let [mut top, log] = over(body, body.height / 5);
            if contents.has_stack {
                [top, areas.stack] = beside(top, top.width * 2 / 5);
            }
            [areas.memory, areas.second_memory] = beside(top, top.width / 2);
            areas.log = log;
        }
        (Zoom::None, true) => arrange_with_characters(&mut areas, body, contents),
        (Zoom::None, false) => arrange_with_pixels(&mut areas, body, contents),
    }
    if matches!(zoom, Zoom::None | Zoom::Memory) {
        areas.registers = registers;
    }
    areas
}

fn arrange_with_characters(areas: &mut Areas, body: Rect, contents: Contents) {
    let mut side;
    if body.width >= WIDE && body.height + 2 >= TALL {
        let [left, right] = beside(body, SCREEN_WIDTH);
        [areas.source, areas.log] = over(left, left.height * 2 / 5);
        [areas.screen, side] = over(right, right.height - SCREEN_HEIGHT);
        if contents.has_stack {
            [areas.stack, side] = beside(side, MEMORY_WIDTH);
        }
    } else {
        let [upper, log] = over(body, body.height * 7 / 20);
        let [top, middle] = over(upper, SCREEN_HEIGHT.min(upper.height * 2 / 5));
        [areas.source, side] = beside(top, MEMORY_WIDTH);
        (areas.screen, areas.log) = (middle, log);
        if contents.has_stack && middle.width > SCREEN_WIDTH + 1 {
            [areas.screen, areas.stack] = beside(middle, middle.width - SCREEN_WIDTH - 1);
        }
    }
    [areas.memory, areas.second_memory] = halves(side);
}

fn arrange_with_pixels(areas: &mut Areas, body: Rect, contents: Contents) {
    let [top, bottom] = over(body, body.height * 2 / 5 + 1);
    let [source, mut side] = beside(top, MEMORY_WIDTH);
    (areas.source, areas.log) = (source, bottom);

    // A Braille character has 2×4 pixels, so the picture is four times as wide as it is high.
    let room = body.width.saturating_sub(LOG_WIDTH + 1).min(bottom.height.saturating_sub(1) * 4);
    if contents.has_picture && room >= MEMORY_WIDTH {
        [areas.log, areas.screen] = beside(bottom, room);
    } else if contents.has_picture && contents.is_running {
        (areas.screen, areas.source) = (top, Rect::ZERO);
        return;
    } else if contents.has_picture && !contents.has_stack && !contents.has_chosen_memory {
        [areas.memory, areas.screen] = over(side, SMALL_PICTURE_HEIGHT);
        return;
    }

    if contents.has_stack && source.width > LOG_WIDTH {
        [areas.source, areas.stack] = beside(source, MEMORY_WIDTH);
    } else if contents.has_stack && contents.has_chosen_memory {
        [side, areas.stack] = over(side, side.height / 3);
    } else if contents.has_stack {
        [areas.memory, areas.stack] = over(side, side.height.saturating_sub(POINTERS_HEIGHT));
        return;
    }
    [areas.memory, areas.second_memory] = halves(side);
}
