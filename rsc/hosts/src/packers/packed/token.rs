//! The tokens of the packed encoding, which drive a stack machine that builds ribs.
//!
//! A byte below 128 is a character, and goes at the front of the string on top of the stack.
//! Any other token has two bytes, so that a context model always finds like things in like places:
//!
//! ```text
//! 1 a a a a j p c   number        a: the action   j: nothing follows the instruction
//!                                 p: the operand is popped   c: it is the cell with that number
//! ```
//!
//! A cell is a rib in a table, so code can name it before it exists.

/// What a token does. The first eight put an instruction at the front of the code on top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Call = 0,
    Set = 1,
    Get = 2,
    Const = 3,
    If = 4,
    /// A call that has no count of arguments.
    CallKnown = 6,
    /// The operand is the primitive's number.
    CallPrimitive = 7,
    /// Pushes the operand.
    Push = 8,
    /// The number is a higher byte of the next token's.
    Widen = 9,
    /// Pushes the rib that was made so many ribs ago.
    Share = 10,
    /// Turns the code on top of the stack into a procedure, with the number as its nparams.
    Procedure = 11,
    /// Makes a rib of the top value, the one below it, and the number.
    Rib = 12,
    /// Pops a rib and copies it to the next cell. If the number is 1, pushes that cell.
    Keep = 13,
    /// The operand is the program's first instruction.
    Start = 14,
}

/// What a token acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Integer(i32),
    Cell(usize),
    Popped,
}

/// The codes that a token of one byte can stand for.
pub const CHARACTERS: std::ops::Range<u32> = 0..128;

const IS_JUMP: u8 = 4;

/// The encoded program so far.
#[derive(Default)]
pub struct Tokens {
    pub bytes: Vec<u8>,
    /// How many ribs the decoder will have made, not counting cells.
    pub ribs: usize,
}

impl Tokens {
    pub fn add(&mut self, action: Action, argument: Argument) {
        self.add_with_flags(action, argument, 0);
    }

    /// Starts new code with a call, which is therefore a jump.
    pub fn add_jump(&mut self, action: Action, argument: Argument) {
        self.add_with_flags(action, argument, IS_JUMP);
    }

    pub fn add_character(&mut self, code: u8) {
        self.bytes.push(code);
        self.ribs += 1;
    }

    /// Pushes again the rib that brought the count of ribs to `made`.
    pub fn share(&mut self, made: usize) {
        self.add(Action::Share, Argument::Integer((self.ribs - made + 1) as i32));
    }

    fn add_with_flags(&mut self, action: Action, argument: Argument, flags: u8) {
        let (source, number) = match argument {
            Argument::Integer(number) => (0, number as u32),
            Argument::Cell(number) => (1, number as u32),
            Argument::Popped => (2, 0),
        };
        let kind = |action: Action| 0x80 | (action as u8) << 3;
        let [high @ .., low] = number.to_be_bytes();
        for byte in high.into_iter().skip_while(|&byte| byte == 0) {
            self.bytes.extend([kind(Action::Widen), byte]);
        }
        self.bytes.extend([kind(action) | flags | source, low]);
        self.ribs += match action {
            Action::Push | Action::Widen | Action::Share | Action::Keep | Action::Start => 0,
            Action::Procedure => 2,
            _ => 1,
        };
    }
}
