//! Instruction ribs: Ribbit's plain ones, and the fused ones that replace them as they are reached.
//!
//! Field 0 of a plain instruction is just its opcode. A fused one packs more into the same integer:
//!
//! ```text
//!  29        19 18         8     7    6      0
//! |   second   |   first    | branch | opcode |
//! ```

use super::primitive::Primitive;
use super::word::Word;

/// Field 2 is always the next instruction, or 0 in a call that is a jump.
pub mod opcode {
    /// The plain instructions. Field 1 is a symbol or a stack slot, a constant, or where a true `if` goes.
    pub const CALL: u32 = 0;
    pub const SET: u32 = 1;
    pub const GET: u32 = 2;
    pub const CONST: u32 = 3;
    pub const IF: u32 = 4;
    pub const HALT: u32 = 5;

    /// A `get` or `const` that has been looked at, and fuses with nothing.
    pub const GET_LOCAL: u32 = 6;
    pub const GET_GLOBAL: u32 = 7;
    pub const PUSH: u32 = 8;
    /// A `get` of the slot in `first`, and the `if` after it.
    pub const IF_LOCAL: u32 = 9;
    /// A call, with its argument count in `first`.
    pub const CALL_COUNTED: u32 = 10;
    /// Added to a primitive's number: a call of it, with [`super::Source`]s in `first` and `second`.
    /// Field 1 is a guard: `[symbol called, procedure that it held, constant operand]`.
    pub const OPERATE: u32 = 16;
}

const OPERAND_BITS: u32 = 11;
const OPERAND_MASK: u32 = (1 << OPERAND_BITS) - 1;
const BRANCH_BIT: u32 = 1 << 7;

const _: () = assert!(opcode::OPERATE as usize + Primitive::ALL.len() <= BRANCH_BIT as usize);

/// Counts and slots from here up do not fit, and stay in plain instructions.
pub const OPERAND_LIMIT: usize = OPERAND_MASK as usize - 2;

/// Field 0 of an instruction.
#[derive(Clone, Copy)]
pub struct Code(pub Word);

impl Code {
    pub const fn new(opcode: u32, first: usize) -> Code {
        Code(Word::integer((opcode | (first as u32) << 8) as i32))
    }

    /// A primitive of one argument takes it from `second`. With `branch`, an `if` follows.
    pub fn operation(primitive: Primitive, first: Source, second: Source, branch: bool) -> Code {
        let opcode = (opcode::OPERATE + primitive as u32) | if branch { BRANCH_BIT } else { 0 };
        Code::new(opcode, first.0 | second.0 << OPERAND_BITS)
    }

    #[inline(always)]
    pub fn opcode(self) -> u32 {
        self.0.0 & (BRANCH_BIT - 1)
    }

    pub fn primitive(self) -> Option<Primitive> {
        Primitive::numbered(self.opcode().checked_sub(opcode::OPERATE)? as usize)
    }

    #[inline(always)]
    pub fn branches(self) -> bool {
        self.0.0 & BRANCH_BIT != 0
    }

    #[inline(always)]
    pub fn first(self) -> usize {
        (self.0.0 >> 8 & OPERAND_MASK) as usize
    }

    #[inline(always)]
    pub fn first_source(self) -> Source {
        Source(self.first())
    }

    #[inline(always)]
    pub fn second_source(self) -> Source {
        Source((self.0.0 >> (8 + OPERAND_BITS) & OPERAND_MASK) as usize)
    }
}

/// Where a fused call of a primitive finds an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source(usize);

impl Source {
    /// Popped, as in a plain call.
    pub const STACK: Source = Source(0);
    /// Field 2 of the guard.
    pub const CONSTANT: Source = Source(1);
    /// The value of the symbol there.
    pub const GLOBAL: Source = Source(2);

    /// A slot, counted before anything is popped.
    pub const fn local(slot: usize) -> Source {
        Source(slot + 3)
    }

    #[inline(always)]
    pub fn slot(self) -> Option<usize> {
        self.0.checked_sub(3)
    }

    pub fn uses_guard(self) -> bool {
        self == Source::CONSTANT || self == Source::GLOBAL
    }
}
