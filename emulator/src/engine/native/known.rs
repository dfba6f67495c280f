//! The words of memory whose values the tracer knows, and the stores that it has put off.

use std::ops::RangeInclusive;

use super::trace::{Node, Place, Step, Value};
use super::zones::overlap;

/// Each exit repeats the stores that are owed, so more would make much code for little gain.
const CAPACITY: usize = 8;

/// A place, and the addresses that it may turn out to be.
#[derive(Clone)]
pub(super) struct Location {
    pub place: Place,
    pub span: RangeInclusive<i32>,
}

impl Location {
    /// Whether the two are written differently, and yet may be the same word.
    fn may_alias(&self, other: &Location) -> bool {
        self.place.base != other.place.base && overlap(&self.span, &other.span)
    }
}

struct Word {
    location: Location,
    value: Value,
    /// What memory really holds, if that is known.
    in_memory: Option<Value>,
}

impl Word {
    fn owed_store(&self) -> Option<(Place, Value)> {
        (self.in_memory != Some(self.value)).then_some((self.location.place, self.value))
    }

    fn settle(&mut self, steps: &mut Vec<Step>) {
        steps.extend(self.owed_store().map(|(place, value)| Step::Store { place, value }));
        self.in_memory = Some(self.value);
    }
}

/// A word whose store is owed never aliases another word here, so owed stores can be made in any order.
#[derive(Default)]
pub(super) struct KnownWords {
    /// The least recently used is first.
    words: Vec<Word>,
}

impl KnownWords {
    /// The value at a location. If it is not known, it is loaded into a new node.
    pub fn read(
        &mut self,
        location: Location,
        steps: &mut Vec<Step>,
        new_node: impl FnOnce() -> Node,
    ) -> Value {
        let word = self.take(location.place).unwrap_or_else(|| {
            let aliases = self.words.iter_mut().filter(|word| word.location.may_alias(&location));
            aliases.for_each(|word| word.settle(steps));
            let to = new_node();
            steps.push(Step::Load { to, place: location.place });
            Word { location, value: Value::of(to), in_memory: Some(Value::of(to)) }
        });
        let value = word.value;
        self.words.push(word);
        value
    }

    /// Notes a store. Memory is not changed yet, so an exit from before the store is still good.
    pub fn write(&mut self, location: Location, value: Value, steps: &mut Vec<Step>) {
        let in_memory = self.take(location.place).and_then(|word| word.in_memory);
        for mut word in self.words.extract_if(.., |word| word.location.may_alias(&location)) {
            word.settle(steps);
        }
        self.words.push(Word { location, value, in_memory });
    }

    pub fn owed_stores(&self) -> Vec<(Place, Value)> {
        self.words.iter().filter_map(Word::owed_store).collect()
    }

    /// Forgets words until they and the `others` have no more than `limit` nodes between them.
    pub fn trim(&mut self, others: [Value; 2], limit: usize, steps: &mut Vec<Step>) {
        while self.words.len() > CAPACITY || self.count_nodes(others) > limit {
            self.words.remove(0).settle(steps);
        }
    }

    fn count_nodes(&self, others: [Value; 2]) -> usize {
        let mut distinct = [Node::A; 2 * CAPACITY + 2];
        let mut count = 0;
        let own = self.words.iter().flat_map(|word| [word.location.place.base, word.value.node]);
        for node in own.chain(others.map(|value| value.node)).flatten() {
            if !distinct[..count].contains(&node) {
                distinct[count] = node;
                count += 1;
            }
        }
        count
    }

    fn take(&mut self, place: Place) -> Option<Word> {
        let index = self.words.iter().position(|word| word.location.place == place)?;
        Some(self.words.remove(index))
    }
}
