//! When to collect, and when to give up: the limits on memory and on steps.

use std::sync::atomic::Ordering;

use super::collector::Marks;
use super::primitive::Fault;
use super::run::{Registers, Step};
use super::services::Refusal;
use super::word::Rib;
use super::{Machine, Stop};

/// Enough for about ten million frames, and small enough that runaway recursion ends in seconds.
pub const DEFAULT_HEAP_BYTES: usize = 512 << 20;

/// A quarter of the indexes that a word can hold, as the heap overshoots its limit between two calls.
const MOST_RIBS: usize = 1 << 29;

/// The least that is allocated between collections. It fits the processor's second-level cache.
const NURSERY_RIBS: usize = 1 << 17;

/// Room past the threshold, for what is allocated before the next call.
const SLACK_RIBS: usize = 1 << 10;

/// About as many as a primitive goes through in the time of one call.
pub(super) const ELEMENTS_A_STEP: usize = 16;

/// The number of calls between two looks at the interrupt flag.
const FUEL: u32 = 10_000;

impl Machine {
    pub fn limit_heap(&mut self, bytes: usize) {
        self.capacity = (bytes / size_of::<Rib>()).min(MOST_RIBS);
        self.plan_full_collection(0);
    }

    /// Allows so many procedure calls from now on.
    pub fn limit_steps(&mut self, steps: u64) {
        (self.steps, self.fuel) = (steps, 0);
    }

    /// Counts the work of a primitive that is about to go through many elements, so that steps bound time.
    #[inline(always)]
    pub(super) fn charge(&mut self, elements: usize) -> Result<(), Refusal> {
        let steps = (elements / ELEMENTS_A_STEP) as u64;
        let from_fuel = steps.min(self.fuel.into());
        self.fuel -= from_fuel as u32;
        let left = self.steps.checked_sub(steps - from_fuel);
        self.steps = left.unwrap_or(0);
        left.map(drop).ok_or(Refusal::Stop(Stop::OutOfSteps))
    }

    /// For a primitive that is about to allocate any number of ribs.
    #[inline(always)]
    pub(super) fn reserve(&self, ribs: usize) -> Result<(), Refusal> {
        if self.heap.ribs.len() + ribs <= self.threshold { Ok(()) } else { Err(Refusal::NeedsRoom(ribs)) }
    }

    /// Collects now, keeping only the globals and the roots. No code may be under way but that which a root holds.
    pub fn collect_garbage(&mut self) {
        self.reclaim(None, self.permanent);
        self.plan_full_collection(0);
    }

    /// For library code that is known to end, and to keep nothing that it allocates.
    pub fn run_without_limits(&mut self, registers: Registers) -> Stop {
        let limits = (self.capacity, self.steps, self.fuel);
        (self.capacity, self.steps) = (MOST_RIBS, u64::MAX);
        let stop = self.run(registers);
        (self.capacity, self.steps, self.fuel) = limits;
        self.threshold = self.threshold.min(self.capacity);
        self.most_old = self.most_old.min(self.capacity / 16 * 15);
        stop
    }

    /// Counts a call, and collects if the heap has passed its threshold.
    pub(super) fn check_limits(&mut self, registers: Registers) -> Step {
        if self.fuel == 0 {
            if self.interrupt.swap(false, Ordering::Relaxed) {
                return Err(Stop::Fault(Fault::Interrupted));
            } else if self.steps == 0 {
                return Err(Stop::OutOfSteps);
            }
            self.fuel = self.steps.min(FUEL.into()) as u32;
            self.steps -= u64::from(self.fuel);
        }
        self.fuel -= 1;
        if self.heap.ribs.len() > self.threshold { self.collect(registers, 0) } else { Ok(registers) }
    }

    /// Collects, and makes room for `wanted` more ribs.
    pub(super) fn collect(&mut self, registers: Registers, wanted: usize) -> Step {
        let mut registers = self.reclaim(Some(registers), self.old);
        let fits = if self.old + wanted <= self.most_old {
            self.plan_collection(wanted);
            true
        } else {
            registers = self.reclaim(registers, self.permanent);
            // A heap that is nearly full would be collected over and over, for little gain.
            self.old + wanted <= self.capacity / 8 * 7 && self.plan_full_collection(wanted)
        };
        registers.filter(|_| fits).ok_or_else(|| {
            self.collect_garbage();
            Stop::Fault(Fault::OutOfMemory)
        })
    }

    /// Collects the ribs from `base` on.
    fn reclaim(&mut self, registers: Option<Registers>, base: usize) -> Option<Registers> {
        let is_full = base == self.permanent;
        let mut marks = Marks::new(&self.heap, base);
        marks.trace(&self.heap, registers.iter().flat_map(|registers| [registers.pc, registers.stack]));
        marks.trace(&self.heap, self.library.words().chain(self.roots.words()));
        marks.trace(&self.heap, self.symbols.roots(&self.heap, is_full));

        let moves = marks.compact(&mut self.heap);
        self.old = self.heap.age(self.permanent);
        self.symbols.update(&moves, is_full);
        self.library.update(&moves);
        self.roots.update(&moves);
        self.identities.table.update(&moves, is_full);
        // This drops the dead. Their destructors are foreign code, so they come last, when all is in order again.
        self.opaque.update(&moves, is_full);
        registers.map(|Registers { pc, stack }| Registers { pc: moves.apply(pc), stack: moves.apply(stack) })
    }

    /// How much to allocate between two collections. Each has a little work for every old rib and every root.
    fn nursery(&self) -> usize {
        NURSERY_RIBS.max(self.old / 32).max(self.roots.count())
    }

    fn plan_collection(&mut self, wanted: usize) {
        self.threshold = (self.heap.ribs.len() + wanted + self.nursery()).min(self.capacity);
    }

    /// Lets the old ribs triple, and says whether the system has that much memory.
    fn plan_full_collection(&mut self, wanted: usize) -> bool {
        let needed = self.heap.ribs.len() + wanted;
        self.most_old =
            (needed + ((needed - self.permanent) * 2).max(NURSERY_RIBS)).min(self.capacity / 16 * 15);
        self.plan_collection(wanted);
        let room = (self.most_old + self.nursery()).min(self.capacity) + SLACK_RIBS;
        let ribs = &mut self.heap.ribs;
        if ribs.capacity() > 2 * room {
            ribs.shrink_to(room);
        }
        ribs.try_reserve_exact(room.saturating_sub(ribs.len())).is_ok()
    }
}
