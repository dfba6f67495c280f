//! What a field of a rib holds: a small integer, or the place of another rib.

/// A value. With the high bit set it is a signed 31-bit integer, and otherwise an index into the heap.
/// So an integer is never a valid index, and one bounds check tests the type as well.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Word(pub u32);

/// Three fields. For data, the last is one of [`tag`].
pub type Rib = [Word; 3];

const INTEGER_BIT: u32 = 1 << 31;

/// Checked arithmetic stays in `-FIXNUM_LIMIT..FIXNUM_LIMIT`, and past that makes a bignum.
pub const FIXNUM_LIMIT: i64 = 1 << 29;

impl Word {
    pub const FALSE: Word = Word(0);
    pub const TRUE: Word = Word(1);
    pub const NIL: Word = Word(2);
    pub const UNSPECIFIED: Word = Word(3);
    /// What a global holds before it is defined.
    pub const UNBOUND: Word = Word(4);
    /// The tags of the two kinds of array. They are no integers, so that no program's own tag is taken for one.
    pub const VALUES: Word = Word(5);
    pub const BYTES: Word = Word(6);
    /// The ribs above are the first in every heap, and never move.
    pub const FIXED_RIBS: usize = 7;

    pub const ZERO: Word = Word::integer(0);

    /// Keeps the low 31 bits.
    pub const fn integer(value: i32) -> Word {
        Word(value as u32 | INTEGER_BIT)
    }

    /// The integer, if it is in the range of a fixnum.
    pub fn fixnum(value: i64) -> Option<Word> {
        (-FIXNUM_LIMIT..FIXNUM_LIMIT).contains(&value).then_some(Word::integer(value as i32))
    }

    pub const fn boolean(value: bool) -> Word {
        Word(value as u32)
    }

    pub const fn is_rib(self) -> bool {
        self.0 & INTEGER_BIT == 0
    }

    /// Whether it is a rib at `index` or later. One comparison, as integers are negative when seen as signed.
    pub const fn is_rib_from(self, index: u32) -> bool {
        self.0 as i32 >= index as i32
    }

    /// The integer that this word is known to be.
    pub const fn value(self) -> i32 {
        (self.0 << 1) as i32 >> 1
    }

    pub fn as_integer(self) -> Option<i32> {
        (!self.is_rib()).then_some(self.value())
    }

    /// The integer, if this is one and it is not negative.
    pub fn as_count(self) -> Option<usize> {
        usize::try_from(self.as_integer()?).ok()
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The types that the machine and the library share.
pub mod tag {
    use super::Word;
    use rsc_front::tag;

    pub const PAIR: Word = Word::integer(tag::PAIR as i32);
    pub const PROCEDURE: Word = Word::integer(tag::PROCEDURE as i32);
    pub const SYMBOL: Word = Word::integer(tag::SYMBOL as i32);
    pub const STRING: Word = Word::integer(tag::STRING as i32);
    pub const VECTOR: Word = Word::integer(tag::VECTOR as i32);
    pub const SINGLETON: Word = Word::integer(tag::SINGLETON as i32);
    pub const CHARACTER: Word = Word::integer(tag::CHARACTER as i32);
    pub const OPAQUE: Word = Word::integer(tag::OPAQUE as i32);
    pub const BIGNUM: Word = Word::integer(tag::BIGNUM as i32);
    pub const BYTEVECTOR: Word = Word::integer(tag::BYTEVECTOR as i32);
    pub const FLONUM: Word = Word::integer(tag::FLONUM as i32);
    pub const RATNUM: Word = Word::integer(tag::RATNUM as i32);
    pub const COMPNUM: Word = Word::integer(tag::COMPNUM as i32);
}
