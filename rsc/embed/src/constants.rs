//! The compiler's data to and from an interpreter's, for macros that are written in Scheme.

use super::convert::{real, text};
use super::{Error, Interpreter, Result, Value};
use rsc_front::ir::Constant;
use rsc_front::number::Number;
use rsc_vm::{Heap, Word, tag};

/// A form that is nested deeper, or has more parts, is taken to be circular.
const DEPTH_LIMIT: usize = 1000;
const SIZE_LIMIT: usize = 10_000_000;

impl Interpreter {
    pub(crate) fn constant_to_value(&mut self, constant: &Constant) -> Value {
        let word = self.machine.constant(constant);
        self.hold(word)
    }

    /// An integer is a `Fixnum` if it is one in this machine, whatever the target's range.
    pub(crate) fn value_to_constant(&self, value: &Value) -> Result<Constant> {
        let mut parts_left = SIZE_LIMIT;
        constant(&self.machine.heap, self.word(value)?, 0, &mut parts_left)
            .ok_or_else(|| Error::Conversion("the result is circular, too large, or not source text".into()))
    }
}

fn constant(heap: &Heap, word: Word, depth: usize, parts_left: &mut usize) -> Option<Constant> {
    *parts_left = parts_left.checked_sub(1).filter(|_| depth <= DEPTH_LIMIT)?;
    let mut part = |word| constant(heap, word, depth + 1, parts_left);
    let [first, second, tag] = heap.rib(word);
    Some(match (word, tag) {
        _ if !word.is_rib() => Constant::Fixnum(word.value()),
        (Word::FALSE | Word::TRUE, _) => Constant::Boolean(word == Word::TRUE),
        (Word::NIL, _) => Constant::Nil,
        (Word::UNSPECIFIED, _) => Constant::Unspecified,
        (_, tag::BIGNUM) => Constant::Bignum(heap.number_value(word)?),
        (_, tag::FLONUM | tag::RATNUM | tag::COMPNUM) => Constant::Number(number(heap, word)?.into()),
        (_, tag::CHARACTER) => Constant::Character(first.as_count()? as u32),
        (_, tag::STRING) => Constant::String(heap.codes(first)?.into()),
        (_, tag::SYMBOL) => Constant::Symbol(text(heap, second)?.into()),
        (_, tag::VECTOR) => {
            Constant::Vector(heap.contents(first)?.into_iter().map(part).collect::<Option<_>>()?)
        }
        (_, tag::BYTEVECTOR) => {
            Constant::Bytevector(heap.codes(heap.rib(first)[0])?.into_iter().map(|byte| byte as u8).collect())
        }
        (_, tag::PAIR) => {
            let (mut items, mut rest) = (Vec::new(), word);
            while let Some((car, cdr)) = heap.open(rest, tag::PAIR) {
                items.push(part(car)?);
                rest = cdr;
            }
            Constant::List(items.into(), part(rest)?.into())
        }
        _ => return None,
    })
}

fn number(heap: &Heap, word: Word) -> Option<Number> {
    match heap.open(word, tag::COMPNUM) {
        Some((first, second)) => Some(Number::rectangular(real(heap, first)?, real(heap, second)?)),
        None => real(heap, word),
    }
}
