//! Breakpoints and watchpoints, for a view that marks them in its margins.

use hack_assembler::Line;

use crate::Debugger;
use crate::breakpoints::{Point, Trigger};

/// A breakpoint or a watchpoint, with the places that it can be shown at.
#[non_exhaustive]
pub struct Marker<'d> {
    pub number: usize,
    pub description: &'d str,
    /// The line that it stops at. That is below the one that was asked for, if that has no code.
    pub line: Option<Line>,
    /// The instruction that it stops at, if there is just one.
    pub instruction: Option<u16>,
    /// The word that it watches.
    pub word: Option<u16>,
}

impl Debugger {
    pub fn markers(&self) -> impl Iterator<Item = Marker<'_>> {
        self.points.all.iter().map(|point| Marker {
            number: point.number,
            description: &point.description,
            line: self.line_of(point),
            instruction: match &point.trigger {
                Trigger::Code(addresses) if addresses.len() == 1 => Some(addresses[0]),
                Trigger::Ribs(ribs) if ribs.len() == 1 => crate::scheme::address_of(&self.target, ribs[0]),
                _ => None,
            },
            word: match point.trigger {
                Trigger::Change(address) | Trigger::Write(address) | Trigger::Read(address) => Some(address),
                _ => None,
            },
        })
    }

    fn line_of(&self, point: &Point) -> Option<Line> {
        let target = &*self.target;
        match &point.trigger {
            Trigger::Code(addresses) => {
                let origin = target.image.origin(*addresses.first()?)?;
                // One that was set inside a macro stays there, and does not move to the macro's first call.
                let follows = |line: &Line| {
                    point.line.is_some_and(|asked| asked.file == line.file && asked.number <= line.number)
                };
                let lines = [origin.line, origin.written].into_iter().filter(follows);
                lines.min_by_key(|line| line.number).or(Some(origin.line))
            }
            Trigger::Ribs(ribs) => {
                target.scheme.as_ref()?.locate(self.machine().memory(), *ribs.first()?).line
            }
            _ => None,
        }
    }
}
