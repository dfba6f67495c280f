//! Arrays, which hold the elements of strings and vectors and the digits of bignums, and the primitives on them.
//!
//! An array is a header and then as many ribs as its elements fill. The collector keeps ribs in order, so these stay together.
//!
//! ```text
//! [length, 0, VALUES] [a, b, c] [d, 0, 0]          [length, 0, BYTES] [twelve bytes] [twelve bytes]
//! ```

use std::hash::BuildHasher;
use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use rustc_hash::FxBuildHasher;

use super::Machine;
use super::heap::Heap;
use super::primitive::Primitive;
use super::services::{OrBadArgument, Refusal};
use super::word::{FIXNUM_LIMIT, Rib, Word, tag};

/// The bytes that an element takes in an array with this tag.
#[inline(always)]
fn width(kind: Word) -> usize {
    if kind == Word::BYTES { 1 } else { size_of::<Word>() }
}

/// The kind that a primitive's argument `bytes?` asks for.
pub fn kind_for(bytes: Word) -> Word {
    if bytes == Word::FALSE { Word::VALUES } else { Word::BYTES }
}

/// The number of ribs that follow an array's header.
#[inline(always)]
pub fn body_ribs(length: usize, kind: Word) -> usize {
    (length * width(kind)).div_ceil(size_of::<Rib>())
}

impl Heap {
    /// The length and the kind, if the word is an array.
    #[inline(always)]
    pub fn header(&self, array: Word) -> Option<(usize, Word)> {
        let &[length, _, kind] = self.get(array)?;
        (kind == Word::VALUES || kind == Word::BYTES).then_some((length.value() as u32 as usize, kind))
    }

    pub fn array(&mut self, length: usize, fill: Word, kind: Word) -> Word {
        let fill = if kind == Word::BYTES { Word(u32::from_ne_bytes([fill.0 as u8; 4])) } else { fill };
        self.make_room(body_ribs(length, kind) + 1);
        let array = self.allocate([Word::integer(length as i32), Word::ZERO, kind]);
        self.ribs.resize(self.ribs.len() + body_ribs(length, kind), [fill; 3]);
        if kind == Word::VALUES {
            // What is left of the last rib must keep nothing alive.
            self.ribs[array.index() + 1..].as_flattened_mut()[length..].fill(Word::ZERO);
        }
        array
    }

    /// Where some of an array's elements lie among the bytes of the heap.
    #[inline(always)]
    fn span(&self, array: Word, start: usize, count: usize) -> Option<Range<usize>> {
        let (_, kind) = self.header(array).filter(|&(length, _)| start + count <= length)?;
        let first = (array.index() + 1) * size_of::<Rib>() + start * width(kind);
        Some(first..first + count * width(kind)).filter(|span| span.end <= size_of_val(&self.ribs[..]))
    }

    /// The memory of the first `count` elements.
    pub(super) fn memory(&self, array: Word, count: usize) -> Option<&[u8]> {
        cast_slice(&self.ribs).get(self.span(array, 0, count)?)
    }

    /// The same as [`Self::span`], for elements that are about to be changed.
    fn span_to_change(&mut self, array: Word, start: usize, count: usize) -> Option<Range<usize>> {
        let span = self.span(array, start, count)?;
        if self.header(array)?.1 == Word::VALUES {
            self.changed.insert_all(span.start / size_of::<Rib>()..span.end.div_ceil(size_of::<Rib>()));
        }
        Some(span)
    }

    #[inline(always)]
    pub fn element(&self, array: Word, index: Word) -> Option<Word> {
        let (body, index, kind) = self.place(array, index)?;
        match kind {
            Word::VALUES => self.ribs.as_flattened().get(body * 3 + index).copied(),
            Word::BYTES => {
                Some(Word::integer((*cast_slice::<_, u8>(&self.ribs).get(body * 12 + index)?).into()))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn set_element(&mut self, array: Word, index: Word, value: Word) -> Option<()> {
        let (body, index, kind) = self.place(array, index)?;
        match kind {
            Word::VALUES => {
                *self.ribs.as_flattened_mut().get_mut(body * 3 + index)? = value;
                self.changed.insert(body + index / 3);
            }
            Word::BYTES => *cast_slice_mut(&mut self.ribs).get_mut(body * 12 + index)? = value.0 as u8,
            _ => return None,
        }
        Some(())
    }

    /// The rib after the header, the index if it is in range, and the tag, which may be no array's.
    #[inline(always)]
    fn place(&self, array: Word, index: Word) -> Option<(usize, usize, Word)> {
        let &[length, _, kind] = self.get(array)?;
        // A rib or a negative number becomes far too large.
        let index = index.0 ^ Word::ZERO.0;
        (index < length.0 ^ Word::ZERO.0).then_some((array.index() + 1, index as usize, kind))
    }

    /// The elements of an array or a proper list.
    pub fn contents(&self, contents: Word) -> Option<Vec<Word>> {
        let Some((length, kind)) = self.header(contents) else { return self.elements(contents) };
        let memory = self.memory(contents, length)?;
        Some(match kind {
            Word::BYTES => memory.iter().map(|&byte| Word::integer(byte.into())).collect(),
            _ => cast_slice(memory).to_vec(),
        })
    }

    /// A string that holds an array.
    pub(super) fn packed_string(&mut self, codes: impl Iterator<Item = u32> + Clone, kind: Word) -> Word {
        let length = codes.clone().count();
        let array = self.array(length, Word::ZERO, kind);
        let body = self.ribs[array.index() + 1..].as_flattened_mut();
        match kind {
            Word::BYTES => cast_slice_mut(body)
                .iter_mut()
                .zip(codes)
                .for_each(|(place, code): (&mut u8, _)| *place = code as u8),
            _ => body.iter_mut().zip(codes).for_each(|(place, code)| *place = Word::integer(code as i32)),
        }
        self.allocate([array, Word::integer(length as i32), tag::STRING])
    }

    /// A string of code points.
    pub fn text(&mut self, text: &str) -> Word {
        self.packed_string(text.chars().map(u32::from), Word::VALUES)
    }

    pub fn bytevector(&mut self, bytes: &[u8]) -> Word {
        let array = self.array(bytes.len(), Word::ZERO, Word::BYTES);
        cast_slice_mut(&mut self.ribs[array.index() + 1..])[..bytes.len()].copy_from_slice(bytes);
        let vector = self.allocate([array, Word::integer(bytes.len() as i32), tag::VECTOR]);
        self.allocate([vector, Word::ZERO, tag::BYTEVECTOR])
    }

    /// Opens `(array . index)`.
    pub(super) fn position(&self, pair: Word) -> Option<(Word, usize)> {
        self.open(pair, tag::PAIR).and_then(|(array, index)| Some((array, index.as_count()?)))
    }
}

impl Machine {
    /// The primitives that make an array or go through one.
    pub(super) fn array_service(
        &mut self,
        primitive: Primitive,
        [a, b, c]: [Word; 3],
    ) -> Result<Word, Refusal> {
        use Primitive::*;
        let count = match primitive {
            MakeArray => a,
            ArrayCopy | ArrayMismatch => c,
            _ => b,
        };
        let count = count.as_count().or_bad_argument()?;
        let kind = kind_for(c);
        match primitive {
            MakeArray | ListToArray => self.reserve(body_ribs(count, kind) + 1)?,
            ArrayToList => self.reserve(count)?,
            _ => {}
        }
        self.charge(count)?;
        in_bulk(&mut self.heap, primitive, [a, b, c], count, kind).or_bad_argument()
    }
}

fn in_bulk(
    heap: &mut Heap,
    primitive: Primitive,
    [a, b, c]: [Word; 3],
    count: usize,
    kind: Word,
) -> Option<Word> {
    let indexes = (0..count as i32).map(Word::integer);
    Some(match primitive {
        Primitive::MakeArray => heap.array(count, b, kind),
        Primitive::ListToArray => {
            let (array, mut list) = (heap.array(count, Word::ZERO, kind), a);
            for index in indexes {
                let element = heap.pop(&mut list)?;
                heap.set_element(array, index, element)?;
            }
            array
        }
        Primitive::ArrayToList => {
            indexes.rev().try_fold(Word::NIL, |list, index| Some(heap.cons(heap.element(a, index)?, list)))?
        }
        Primitive::ArrayCopy => {
            let ((to, at), (from, start)) = (heap.position(a)?, heap.position(b)?);
            let (target, source) = (heap.span_to_change(to, at, count)?, heap.span(from, start, count)?);
            (heap.header(to)?.1 == heap.header(from)?.1).then_some(())?;
            cast_slice_mut::<_, u8>(&mut heap.ribs).copy_within(source, target.start);
            Word::UNSPECIFIED
        }
        Primitive::ArrayFill => {
            let (array, start) = heap.position(a)?;
            let (span, (_, kind)) = (heap.span_to_change(array, start, count)?, heap.header(array)?);
            let memory = &mut cast_slice_mut::<_, u8>(&mut heap.ribs)[span];
            if kind == Word::BYTES {
                memory.fill(c.0 as u8)
            } else {
                cast_slice_mut(memory).fill(c)
            }
            Word::UNSPECIFIED
        }
        Primitive::ArrayMismatch => {
            let same_bytes = common_prefix(heap.memory(a, count)?, heap.memory(b, count)?);
            Word::integer((same_bytes / width(heap.header(a)?.1)) as i32)
        }
        Primitive::ArrayHash => {
            Word::integer((FxBuildHasher.hash_one(heap.memory(a, count)?) % FIXNUM_LIMIT as u64) as i32)
        }
        _ => return None,
    })
}

/// Whole blocks are compared first, which is many times as fast as byte by byte.
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    const BLOCK: usize = 32;
    let blocks = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0);
    let skipped = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    skipped + a[skipped..].iter().zip(&b[skipped..]).take_while(|(a, b)| a == b).count()
}
