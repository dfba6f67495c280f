//! Flonums, and the primitives on them.
//!
//! A word is too small for a binary64, so its bits are spread over two ribs:
//!
//! ```text
//! [sign and exponent, [high half of the fraction, low half, 0], FLONUM]
//! ```

use super::heap::Heap;
use super::primitive::Primitive;
use super::word::{Word, tag};

const HALF_FRACTION_BITS: u32 = 26;
const HALF_FRACTION_MASK: u64 = (1 << HALF_FRACTION_BITS) - 1;

impl Heap {
    pub fn flonum(&mut self, number: f64) -> Word {
        self.make_room(2);
        self.flonum_in_place(number).expect("there is room")
    }

    #[inline(always)]
    pub(super) fn flonum_in_place(&mut self, number: f64) -> Option<Word> {
        let part = |place: u32| {
            Word::integer((number.to_bits() >> (place * HALF_FRACTION_BITS) & HALF_FRACTION_MASK) as i32)
        };
        let fraction = self.allocate_in_place([part(1), part(0), tag::PAIR])?;
        self.allocate_in_place([part(2), fraction, tag::FLONUM])
    }

    #[inline(always)]
    pub fn flonum_value(&self, flonum: Word) -> Option<f64> {
        let (head, fraction) = self.open(flonum, tag::FLONUM)?;
        let &[high, low, _] = self.get(fraction)?;
        let append = |bits: u64, part: Word| bits << HALF_FRACTION_BITS | part.value() as u64;
        Some(f64::from_bits(append(append(append(0, head), high), low)))
    }
}

/// The result of a flonum primitive, or of generic arithmetic on a flonum. `None` for any other call.
#[inline(always)]
pub fn operate(heap: &mut Heap, primitive: Primitive, [a, b, _]: [Word; 3]) -> Option<Word> {
    use Primitive::*;
    let (x, y) = match (heap.flonum_value(a), heap.flonum_value(b)) {
        (Some(x), Some(y)) => (x, y),
        (Some(x), None) if primitive.arity() == 1 => (x, x),
        (Some(x), None) => (x, operand(primitive, b)?),
        (None, _) if primitive == FixnumToFlonum => return Some(heap.flonum(a.as_integer()?.into())),
        (None, y) => (operand(primitive, a)?, y?),
    };
    Some(heap.flonum(match primitive {
        Add | FlonumAdd => x + y,
        Subtract | FlonumSubtract => x - y,
        Multiply | FlonumMultiply => x * y,
        FlonumDivide => x / y,
        Equal | FlonumEqual => return Some(Word::boolean(x == y)),
        Less | FlonumLess => return Some(Word::boolean(x < y)),
        Greater => return Some(Word::boolean(x > y)),
        AtMost => return Some(Word::boolean(x <= y)),
        AtLeast => return Some(Word::boolean(x >= y)),
        FlonumToFixnum => return Some(Word::integer(x as i32)),
        Truncate => x.trunc(),
        Sqrt => x.sqrt(),
        Exp => x.exp(),
        Log => x.ln(),
        Sin => x.sin(),
        Cos => x.cos(),
        Tan => x.tan(),
        Asin => x.asin(),
        Acos => x.acos(),
        Atan2 => x.atan2(y),
        Expt => x.powf(y),
        _ => return None,
    }))
}

/// A fixnum beside a flonum. An exact zero has rules of its own in arithmetic, which are the library's.
#[inline(always)]
fn operand(primitive: Primitive, fixnum: Word) -> Option<f64> {
    let is_arithmetic = matches!(primitive, Primitive::Add | Primitive::Subtract | Primitive::Multiply);
    fixnum.as_integer().filter(|&value| value != 0 || !is_arithmetic).map(f64::from)
}
