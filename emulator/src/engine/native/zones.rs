//! Guesses the part of memory that an instruction's M will stay in.
//!
//! One comparison then shows both that the address is no device, and that it is none of the low words
//! which programs use as registers, so those can stay in the host's registers across the access.

use std::ops::RangeInclusive;

use hack_assembler::Board;

use crate::cpu::Instruction;
use crate::engine::Traps;

/// Where a program's own registers and variables are likely to end.
const FLOORS: [u16; 2] = [16, 256];

/// The ranges of addresses at which translated code must not run an instruction.
pub(super) fn forbidden(
    instruction: Instruction,
    board: Board,
    traps: &Traps,
) -> impl Iterator<Item = RangeInclusive<u16>> + use<> {
    let tty = traps.tty.filter(|_| instruction.writes_m()).map(|tty| tty..=tty);
    [Traps::not_ram(board, instruction.writes_m())]
        .into_iter()
        .chain(tty)
        .chain(traps.watched_span(instruction))
}

/// A wide range around the addresses that have been seen, with none that is forbidden.
pub(super) fn around(
    seen: RangeInclusive<u16>,
    forbidden: impl Iterator<Item = RangeInclusive<u16>>,
) -> Option<RangeInclusive<u16>> {
    let mut first = FLOORS.into_iter().rfind(|floor| floor <= seen.start()).unwrap_or(0);
    let mut last = u16::MAX;
    for range in forbidden {
        if range.end() < seen.start() {
            first = first.max(range.end() + 1);
        } else if range.start() > seen.end() {
            last = last.min(range.start() - 1);
        } else {
            return None;
        }
    }
    Some(first..=last)
}

pub(super) fn overlap<T: Ord>(one: &RangeInclusive<T>, other: &RangeInclusive<T>) -> bool {
    one.start() <= other.end() && other.start() <= one.end()
}
