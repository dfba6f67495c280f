//! Where the panes go. Each has one row for its title.

use hack_assembler::Board;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

/// The character screen with its title.
const SCREEN_WIDTH: u16 = 80;
pub const SCREEN_HEIGHT: u16 = 26;
const MEMORY_WIDTH: u16 = 34;
const REGISTERS_HEIGHT: u16 = 4;
/// From this width on, the whole screen fits beside the source.
const WIDE: u16 = 150;
const TALL: u16 = 36;

/// A pane with an empty area is not drawn.
#[derive(Default)]
pub struct Areas {
    pub source: Rect,
    pub registers: Rect,
    pub memory: Rect,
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
}

pub fn arrange(area: Rect, board: Board, has_stack: bool, zoom: Zoom) -> Areas {
    let [body, prompt] = Layout::vertical([Fill(1), Length(1)]).areas(area);
    let mut areas = Areas { prompt, ..Areas::default() };
    let beside =
        |area: Rect, width: u16| Layout::horizontal([Fill(1), Length(width)]).spacing(1).areas::<2>(area);
    let over = |area: Rect, height: u16| Layout::vertical([Fill(1), Length(height)]).areas::<2>(area);
    let mut side = Rect::ZERO;
    match (zoom, board) {
        (Zoom::Log, _) => areas.log = body,
        (Zoom::Screen, Board::Classic) => areas.screen = body,
        (Zoom::Screen, Board::Flat) => {
            [areas.screen, areas.log] = over(body, body.height.saturating_sub(SCREEN_HEIGHT))
        }
        (Zoom::None, Board::Flat) if area.width >= WIDE && area.height >= TALL => {
            let [left, right] = beside(body, SCREEN_WIDTH);
            [areas.source, areas.log] = over(left, left.height * 2 / 5);
            [areas.screen, side] = over(right, right.height - SCREEN_HEIGHT);
            if has_stack {
                [areas.stack, side] = beside(side, MEMORY_WIDTH);
            }
        }
        (Zoom::None, Board::Flat) => {
            let [upper, log] = over(body, body.height * 3 / 10);
            let [top, middle] = over(upper, SCREEN_HEIGHT.min(upper.height * 2 / 5));
            [areas.source, side] = beside(top, MEMORY_WIDTH);
            (areas.screen, areas.log) = (middle, log);
            if has_stack && middle.width > SCREEN_WIDTH + 1 {
                [areas.screen, areas.stack] = beside(middle, middle.width - SCREEN_WIDTH - 1);
            }
        }
        (Zoom::None, Board::Classic) => {
            // A Braille character has 2×4 pixels, so the picture is four times as wide as it is high.
            let rows = (body.height * 2 / 5).min(body.width / 8);
            let [top, bottom] = over(body, rows + 1);
            [areas.source, side] = beside(top, MEMORY_WIDTH);
            [areas.log, areas.screen] = beside(bottom, rows * 4);
        }
    }
    [areas.registers, areas.memory] = over(side, side.height.saturating_sub(REGISTERS_HEIGHT));
    areas
}
