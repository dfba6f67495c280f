//! The primitives that need only the heap.

use super::heap::Heap;
use super::primitive::Primitive;
use super::word::{Word, tag};

/// The result, or `None`, with nothing changed, if the arguments are not those of the fast case
/// or the heap has no room.
/// `stack` is what lies below the arguments. Arguments past the primitive's arity are ignored.
#[inline(always)]
pub fn operate(heap: &mut Heap, primitive: Primitive, [a, b, c]: [Word; 3], stack: Word) -> Option<Word> {
    let integers = || (!Word(a.0 & b.0).is_rib()).then(|| (i64::from(a.value()), i64::from(b.value())));
    let wrapped = |result: i64| Word::integer(result as i32);
    let store = |heap: &mut Heap, rib: Word, field: usize, value: Word| {
        // With no room for the result, the instruction would be begun again.
        heap.get(rib).filter(|_| heap.has_room(1))?;
        heap.set(rib, field, value);
        Some(Word::UNSPECIFIED)
    };
    // Storing the same value again does no harm, if the instruction has to be begun again.
    let store_element =
        |heap: &mut Heap, array: Word| heap.set_element(array, b, c).map(|()| Word::UNSPECIFIED);
    Some(match primitive {
        Primitive::Rib => heap.allocate_in_place([a, b, c])?,
        Primitive::Id | Primitive::Arg1 => a,
        Primitive::Arg2 => b,
        Primitive::Close => heap.allocate_in_place([heap.rib(a)[0], stack, tag::PROCEDURE])?,
        Primitive::IsRib => Word::boolean(a.is_rib()),
        Primitive::Field0 => heap.get(a)?[0],
        Primitive::Field1 => heap.get(a)?[1],
        Primitive::Field2 => heap.get(a)?[2],
        Primitive::SetField0 => store(heap, a, 0, b)?,
        Primitive::SetField1 => store(heap, a, 1, b)?,
        Primitive::SetField2 => store(heap, a, 2, b)?,
        Primitive::Same => Word::boolean(a == b),
        Primitive::RawAdd => integers().map(|(a, b)| wrapped(a + b))?,
        Primitive::RawSubtract => integers().map(|(a, b)| wrapped(a - b))?,
        Primitive::RawMultiply => integers().map(|(a, b)| wrapped(a * b))?,
        Primitive::RawQuotient => wrapped(a.as_integer()?.checked_div(b.as_integer()?)?.into()),

        Primitive::Cons => heap.allocate_in_place([a, b, tag::PAIR])?,
        Primitive::IsPair => Word::boolean(heap.open(a, tag::PAIR).is_some()),
        Primitive::IsNull => Word::boolean(a == Word::NIL),
        Primitive::Not => Word::boolean(a == Word::FALSE),
        Primitive::IsFixnum => Word::boolean(!a.is_rib()),
        Primitive::IsTagged => Word::boolean(heap.open(a, b).is_some()),
        Primitive::Car => heap.open(a, tag::PAIR)?.0,
        Primitive::Cdr => heap.open(a, tag::PAIR)?.1,
        Primitive::SetCar => heap.open(a, tag::PAIR).and_then(|_| store(heap, a, 0, b))?,
        Primitive::SetCdr => heap.open(a, tag::PAIR).and_then(|_| store(heap, a, 1, b))?,
        Primitive::Add => arithmetic(heap, [a, b], |a, b| a + b, |x, y| x + y)?,
        Primitive::Subtract => arithmetic(heap, [a, b], |a, b| a - b, |x, y| x - y)?,
        Primitive::Multiply => arithmetic(heap, [a, b], |a, b| a * b, |x, y| x * y)?,
        Primitive::Quotient => Word::fixnum(a.as_integer()?.checked_div(b.as_integer()?)?.into())?,
        Primitive::Remainder => Word::integer(a.as_integer()?.checked_rem(b.as_integer()?)?),
        Primitive::Modulo => Word::integer(a.as_integer()?.rem_euclid(b.as_integer().filter(|&b| b > 0)?)),
        Primitive::Equal => integers().map(|(a, b)| Word::boolean(a == b))?,
        Primitive::Less | Primitive::RawLess => integers().map(|(a, b)| Word::boolean(a < b))?,
        Primitive::Greater => integers().map(|(a, b)| Word::boolean(a > b))?,
        Primitive::AtMost => integers().map(|(a, b)| Word::boolean(a <= b))?,
        Primitive::AtLeast => integers().map(|(a, b)| Word::boolean(a >= b))?,
        Primitive::VectorRef => heap.element(heap.open(a, tag::VECTOR)?.0, b)?,
        Primitive::StringCode => heap.element(heap.open(a, tag::STRING)?.0, b)?,
        Primitive::VectorSet => store_element(heap, heap.open(a, tag::VECTOR)?.0)?,
        Primitive::SetStringCode => store_element(heap, heap.open(a, tag::STRING)?.0)?,

        Primitive::IsArray => Word::boolean(heap.header(a).is_some()),
        Primitive::ArrayRef => heap.element(a, b)?,
        Primitive::ArraySet => store_element(heap, a)?,
        Primitive::And => integers().map(|(a, b)| wrapped(a & b))?,
        Primitive::InclusiveOr => integers().map(|(a, b)| wrapped(a | b))?,
        Primitive::ExclusiveOr => integers().map(|(a, b)| wrapped(a ^ b))?,
        _ => return None,
    })
}

/// On two fixnums or two flonums.
#[inline(always)]
fn arithmetic(
    heap: &mut Heap,
    [a, b]: [Word; 2],
    exact: impl Fn(i64, i64) -> i64,
    inexact: impl Fn(f64, f64) -> f64,
) -> Option<Word> {
    if !Word(a.0 & b.0).is_rib() {
        return Word::fixnum(exact(a.value().into(), b.value().into()));
    }
    std::hint::cold_path();
    heap.flonum_in_place(inexact(heap.flonum_value(a)?, heap.flonum_value(b)?))
}
