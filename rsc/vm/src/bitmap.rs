//! Sets of ribs, with one bit for each.

use std::ops::Range;

/// The number of ribs whose bits share a machine word.
pub const GROUP: usize = u64::BITS as usize;

/// A place past its end is never in it, and cannot be put in.
#[derive(Clone, Default)]
pub struct Bitmap(pub Vec<u64>);

impl Bitmap {
    pub fn new(places: usize) -> Bitmap {
        Bitmap(vec![0; places.div_ceil(GROUP)])
    }

    #[inline(always)]
    pub fn contains(&self, place: usize) -> bool {
        self.0.get(place / GROUP).is_some_and(|bits| bits >> (place % GROUP) & 1 == 1)
    }

    /// Whether it is there now, and was not before.
    #[inline(always)]
    pub fn insert(&mut self, place: usize) -> bool {
        let Some(bits) = self.0.get_mut(place / GROUP) else { return false };
        let before = *bits;
        *bits |= 1 << (place % GROUP);
        *bits != before
    }

    pub fn insert_all(&mut self, Range { mut start, end }: Range<usize>) {
        while let Some(bits) = self.0.get_mut(start / GROUP).filter(|_| start < end) {
            let count = (GROUP - start % GROUP).min(end - start);
            *bits |= u64::MAX >> (GROUP - count) << (start % GROUP);
            start += count;
        }
    }

    /// `end` is the start of a group.
    pub fn members_below(&self, end: usize) -> impl Iterator<Item = usize> {
        let groups = self.0[..end / GROUP].iter().enumerate().filter(|(_, bits)| **bits != 0);
        groups.flat_map(|(group, &bits)| {
            let rests =
                std::iter::successors(Some(bits), |rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0));
            rests.map(move |rest| group * GROUP + rest.trailing_zeros() as usize)
        })
    }
}
