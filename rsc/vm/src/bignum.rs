//! Integers beyond the fixnums.
//!
//! ```text
//! [magnitude, 1 or -1, BIGNUM]
//! ```
//!
//! The magnitude is an array of bytes that holds 32-bit digits, lowest first. In a literal it starts as a list of
//! decimal digits, four to an element, which the library converts.

use bytemuck::cast_slice;
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::Machine;
use super::array::body_ribs;
use super::heap::Heap;
use super::primitive::Primitive;
use super::services::{OrBadArgument, Refusal};
use super::word::{Word, tag};

const LIST_BASE: u32 = 10_000;
const DIGIT_BYTES: usize = size_of::<u32>();

/// The most digits that the quick way reads. They fill one rib, and leave an `i128` room for a sum.
const SHORT_DIGITS: usize = 3;

impl Heap {
    /// A fixnum if the number is small enough, and otherwise a bignum.
    pub fn number(&mut self, number: &BigInt) -> Word {
        if let Ok(short) = i128::try_from(number) {
            return self.short_number(short);
        }
        let array = self.array(number.iter_u32_digits().len() * DIGIT_BYTES, Word::ZERO, Word::BYTES);
        let places = self.ribs[array.index() + 1..].as_flattened_mut().chunks_mut(2);
        for (pair, digits) in places.zip(number.iter_u64_digits()) {
            pair.iter_mut()
                .zip([digits, digits >> u32::BITS])
                .for_each(|(place, digit)| *place = Word(digit as u32));
        }
        self.signed(array, number.sign() == Sign::Minus)
    }

    #[inline(always)]
    fn short_number(&mut self, number: i128) -> Word {
        if let Some(fixnum) = i64::try_from(number).ok().and_then(Word::fixnum) {
            return fixnum;
        }
        let size = number.unsigned_abs();
        let count = (u128::BITS - size.leading_zeros()).div_ceil(u32::BITS) as usize;
        let [a, b, c, d] = [0, 1, 2, 3].map(|place| Word((size >> (place * u32::BITS)) as u32));
        let array = self.allocate([Word::integer((count * DIGIT_BYTES) as i32), Word::ZERO, Word::BYTES]);
        self.allocate([a, b, c]);
        if count > SHORT_DIGITS {
            self.allocate([d; 3]);
        }
        self.signed(array, number < 0)
    }

    #[inline(always)]
    fn signed(&mut self, magnitude: Word, is_negative: bool) -> Word {
        self.allocate([magnitude, Word::integer(if is_negative { -1 } else { 1 }), tag::BIGNUM])
    }

    /// The digits of a bignum that holds no list.
    #[inline(always)]
    pub(super) fn digits(&self, number: Word) -> Option<&[u32]> {
        let (array, _) = self.open(number, tag::BIGNUM)?;
        let (bytes, _) = self.header(array)?;
        let body: &[u32] = cast_slice(self.ribs.get(array.index() + 1..)?);
        body.get(..bytes / DIGIT_BYTES)
    }

    #[inline(always)]
    fn short_value(&self, number: Word) -> Option<i128> {
        if let Some(fixnum) = number.as_integer() {
            return Some(fixnum.into());
        }
        let (array, sign) = self.open(number, tag::BIGNUM)?;
        self.header(array).filter(|&(bytes, _)| bytes <= SHORT_DIGITS * DIGIT_BYTES)?;
        // The rest of the rib is zeros.
        let size = self
            .get(Word(array.0 + 1))?
            .iter()
            .rfold(0, |size, digit| size << u32::BITS | i128::from(digit.0));
        Some(if sign.value() < 0 { -size } else { size })
    }

    /// The value of any exact integer.
    pub fn number_value(&self, number: Word) -> Option<BigInt> {
        if let Some(fixnum) = number.as_integer() {
            return Some(fixnum.into());
        }
        let (magnitude, sign) = self.open(number, tag::BIGNUM)?;
        let magnitude = match self.digits(number) {
            Some(digits) => BigUint::from_slice(digits),
            None => self.codes(magnitude)?.iter().rfold(BigUint::ZERO, |sum, &digit| sum * LIST_BASE + digit),
        };
        Some(BigInt::from_biguint(if sign.value() < 0 { Sign::Minus } else { Sign::Plus }, magnitude))
    }

    pub(super) fn bignum_bits(&self, number: Word) -> Option<Word> {
        let (top, lower) = self.digits(number)?.split_last()?;
        Word::fixnum(i64::from(u32::BITS) * (lower.len() as i64 + 1) - i64::from(top.leading_zeros()))
    }
}

/// Whether the primitive is a comparison that holds of operands in this order. `None` if it is no comparison.
#[inline(always)]
fn comparison(primitive: Primitive, order: impl FnOnce() -> std::cmp::Ordering) -> Option<Word> {
    Some(Word::boolean(match primitive {
        Primitive::Equal => order().is_eq(),
        Primitive::Less => order().is_lt(),
        Primitive::Greater => order().is_gt(),
        Primitive::AtMost => order().is_le(),
        Primitive::AtLeast => order().is_ge(),
        _ => return None,
    }))
}

#[inline(always)]
fn short_operation(heap: &mut Heap, primitive: Primitive, a: Word, b: Word) -> Option<Word> {
    let (a, b) = (heap.short_value(a)?, heap.short_value(b)?);
    Some(heap.short_number(match primitive {
        Primitive::Add => a + b,
        Primitive::Subtract => a - b,
        Primitive::Multiply => a.checked_mul(b)?,
        Primitive::Quotient => a.checked_div(b)?,
        Primitive::Remainder => a.checked_rem(b)?,
        Primitive::Modulo if b != 0 => a.mod_floor(&b),
        _ => return comparison(primitive, || a.cmp(&b)),
    }))
}

impl Machine {
    /// Generic arithmetic on two exact integers, past the fixnums' fast case.
    #[inline(always)]
    pub(super) fn integer_operation(
        &mut self,
        primitive: Primitive,
        a: Word,
        b: Word,
    ) -> Result<Word, Refusal> {
        if !(self.has_bignums && primitive.is_arithmetic()) {
            return Err(Refusal::BadArgument);
        }
        short_operation(&mut self.heap, primitive, a, b)
            .map_or_else(|| self.long_operation(primitive, a, b), Ok)
    }

    #[inline(never)]
    fn long_operation(&mut self, primitive: Primitive, a: Word, b: Word) -> Result<Word, Refusal> {
        let length = |n: Word| if n.is_rib() { self.heap.digits(n).map(<[u32]>::len) } else { Some(1) };
        let (m, n) = length(a).zip(length(b)).or_bad_argument()?;
        // The work is that of long multiplication and division, which the crate never exceeds.
        let (digits, work) = match primitive {
            Primitive::Multiply => (m + n, m.saturating_mul(n)),
            Primitive::Quotient | Primitive::Remainder | Primitive::Modulo if b == Word::ZERO => {
                return Err(Refusal::BadArgument);
            }
            Primitive::Quotient | Primitive::Remainder | Primitive::Modulo => {
                (m.max(n), (m.saturating_sub(n) + 1).saturating_mul(n))
            }
            _ => (m.max(n) + 1, m.max(n)),
        };
        self.reserve(body_ribs(digits * DIGIT_BYTES, Word::BYTES) + 2)?;
        self.charge(work)?;
        let (a, b) = self.heap.number_value(a).zip(self.heap.number_value(b)).or_bad_argument()?;
        Ok(self.heap.number(&match primitive {
            Primitive::Add => a + b,
            Primitive::Subtract => a - b,
            Primitive::Multiply => a * b,
            Primitive::Quotient => a / b,
            Primitive::Remainder => a % b,
            Primitive::Modulo => a.mod_floor(&b),
            _ => return comparison(primitive, || a.cmp(&b)).or_bad_argument(),
        }))
    }
}
