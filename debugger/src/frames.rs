//! The stack of the course's VM, as a translator from projects 7 and 8 lays it out.
//!
//! ```text
//!    ARG ->  argument 0, argument 1, ...
//!            return address, saved LCL, saved ARG, saved THIS, saved THAT
//!    LCL ->  local 0, local 1, ...
//!            operands ...
//!     SP ->
//! ```
//!
//! The program may well have a bug, so no pointer is trusted.

use hack_emulator::Machine;

use crate::commands::Call;
use crate::{Answer, Debugger, scheme};

pub const POINTERS: [&str; 5] = ["SP", "LCL", "ARG", "THIS", "THAT"];
const SAVED_WORDS: u16 = 5;
/// The stack starts here by convention, but it may lie anywhere between the registers and the screen.
pub const STACK_BASE: u16 = 256;
pub const REGISTERS_END: u16 = 16;
const SCREEN: u16 = 0x4000;

/// A call in progress, or the code outside all calls.
pub struct Frame {
    pub function: Option<String>,
    /// The instruction that it is at, or will go on with.
    pub pc: u16,
    /// From the lowest address.
    pub words: Vec<Word>,
    /// Whether ARG lies where a call would have put it.
    pub is_sound: bool,
}

pub struct Word {
    pub address: u16,
    pub value: u16,
    pub role: Role,
}

#[derive(Clone, Copy)]
pub enum Role {
    Argument(u16),
    ReturnAddress,
    Saved(&'static str),
    Local(u16),
    Operand,
}

pub fn stack(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    if !debugger.target.has_course_stack() {
        return scheme::stack(debugger, call).map(Answer::Text);
    }
    let (pointers, count) = (pointers(debugger.machine()), call.count(scheme::USUAL_COUNT)?);
    Ok(Answer::Stack { pointers, frames: frames(debugger), count })
}

pub fn backtrace(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    if !debugger.target.has_course_stack() {
        return scheme::backtrace(debugger, call).map(Answer::Text);
    }
    Ok(Answer::Backtrace { frames: frames(debugger), count: call.count(scheme::USUAL_COUNT)? })
}

fn pointers(machine: &Machine) -> [u16; 5] {
    std::array::from_fn(|address| machine.memory()[address])
}

/// From the innermost.
pub fn frames(debugger: &Debugger) -> Vec<Frame> {
    let (target, machine) = (&debugger.target, debugger.machine());
    let read = |address: u16| machine.memory()[usize::from(address)];
    let word = |address, role| Word { address, value: read(address), role };
    let [sp, mut lcl, mut arg, ..] = pointers(machine);
    let (mut top, mut pc, mut frames) = (if sp <= SCREEN { sp } else { 0 }, machine.cpu().pc, Vec::new());
    loop {
        // A return address may be the first of the next function.
        let inside = if frames.is_empty() { pc } else { pc.saturating_sub(1) };
        let function =
            target.functions().range(..=inside).next_back().filter(|_| target.image.word(inside).is_some());
        let function = function.map(|(_, function)| function);
        let name = function.map(|function| function.name.clone());

        let saved = lcl.saturating_sub(SAVED_WORDS);
        let is_sound = (REGISTERS_END..=saved).contains(&arg);
        // A return takes SP down before it restores LCL. And no call returns to address 0.
        let is_call = (REGISTERS_END..SCREEN).contains(&saved)
            && (lcl <= top || frames.is_empty() && is_sound)
            && read(saved) != 0;
        if !is_call {
            let words = (STACK_BASE..top).map(|address| word(address, Role::Operand)).collect();
            frames.push(Frame { function: name, pc, words, is_sound: true });
            return frames;
        }

        let first = if is_sound { arg } else { saved };
        let locals = function.map_or(0, |function| function.locals);
        let role = |address: u16| match address.checked_sub(saved) {
            None => Role::Argument(address - first),
            Some(0) => Role::ReturnAddress,
            Some(index @ ..SAVED_WORDS) => Role::Saved(POINTERS[usize::from(index)]),
            Some(_) if address - lcl < locals => Role::Local(address - lcl),
            Some(_) => Role::Operand,
        };
        let words = (first..top.max(lcl)).map(|address| word(address, role(address))).collect();
        frames.push(Frame { function: name, pc, words, is_sound });
        (top, pc, lcl, arg) = (first, read(saved), read(saved + 1), read(saved + 2));
    }
}
