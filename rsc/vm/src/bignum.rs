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
        match i128::try_from(number) {
            Ok(short) => self.short_number(short),
            Err(_) => self.bignum(number.iter_u32_digits(), number.sign() == Sign::Minus),
        }
    }

    #[inline(always)]
    fn short_number(&mut self, number: i128) -> Word {
        if let Some(fixnum) = i64::try_from(number).ok().and_then(Word::fixnum) {
            return fixnum;
        }
        let size = number.unsigned_abs();
        let count = (u128::BITS - size.leading_zeros()).div_ceil(u32::BITS);
        self.bignum((0..count).map(|place| (size >> (place * u32::BITS)) as u32), number < 0)
    }

    #[inline(always)]
    fn bignum(&mut self, digits: impl ExactSizeIterator<Item = u32>, is_negative: bool) -> Word {
        let array = self.array(digits.len() * DIGIT_BYTES, Word::ZERO, Word::BYTES);
        let places = self.ribs[array.index() + 1..].as_flattened_mut().iter_mut();
        places.zip(digits).for_each(|(place, digit)| *place = Word(digit));
        self.allocate([array, Word::integer(if is_negative { -1 } else { 1 }), tag::BIGNUM])
    }

    /// The digits and the sign of a bignum that holds no list.
    #[inline(always)]
    pub(super) fn digits(&self, number: Word) -> Option<(&[u32], i32)> {
        let (array, sign) = self.open(number, tag::BIGNUM)?;
        let (bytes, _) = self.header(array)?;
        let body: &[u32] = cast_slice(self.ribs.get(array.index() + 1..)?);
        Some((body.get(..bytes / DIGIT_BYTES)?, sign.value()))
    }

    #[inline(always)]
    fn short_value(&self, number: Word) -> Option<i128> {
        if let Some(fixnum) = number.as_integer() {
            return Some(fixnum.into());
        }
        let (digits, sign) = self.digits(number).filter(|(digits, _)| digits.len() <= SHORT_DIGITS)?;
        let size = digits.iter().rfold(0, |size, &digit| size << u32::BITS | i128::from(digit));
        Some(if sign < 0 { -size } else { size })
    }

    /// The value of any exact integer.
    pub fn number_value(&self, number: Word) -> Option<BigInt> {
        if let Some(fixnum) = number.as_integer() {
            return Some(fixnum.into());
        }
        let (magnitude, sign) = self.open(number, tag::BIGNUM)?;
        let magnitude = match self.digits(number) {
            Some((digits, _)) => BigUint::from_slice(digits),
            None => self.codes(magnitude)?.iter().rfold(BigUint::ZERO, |sum, &digit| sum * LIST_BASE + digit),
        };
        Some(BigInt::from_biguint(if sign.value() < 0 { Sign::Minus } else { Sign::Plus }, magnitude))
    }

    pub(super) fn bignum_bits(&self, number: Word) -> Option<Word> {
        let (top, lower) = self.digits(number)?.0.split_last()?;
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
        let length =
            |n: Word| if n.is_rib() { self.heap.digits(n).map(|(digits, _)| digits.len()) } else { Some(1) };
        let (m, n) = length(a).zip(length(b)).or_bad_argument()?;
        // The work is that of long multiplication and division, which the crate never exceeds.
        let (digits, work) = match primitive {
            Primitive::Multiply => (m + n, m.saturating_mul(n)),
            Primitive::Quotient | Primitive::Remainder => (m, (m.saturating_sub(n) + 1).saturating_mul(n)),
            _ => (m.max(n) + 1, m.max(n)),
        };
        self.reserve(body_ribs(digits * DIGIT_BYTES, Word::BYTES) + 2)?;
        self.charge(work)?;
        let (a, b) = self.heap.number_value(a).zip(self.heap.number_value(b)).or_bad_argument()?;
        Ok(self.heap.number(&match primitive {
            Primitive::Add => a + b,
            Primitive::Subtract => a - b,
            Primitive::Multiply => a * b,
            Primitive::Quotient | Primitive::Remainder if b.sign() == Sign::NoSign => {
                return Err(Refusal::BadArgument);
            }
            Primitive::Quotient => a / b,
            Primitive::Remainder => a % b,
            _ => return comparison(primitive, || a.cmp(&b)).or_bad_argument(),
        }))
    }
}
