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
        self.plan_collection(0);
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
        self.reclaim(None);
        self.plan_collection(0);
    }

    /// For library code that is known to end, and to keep nothing that it allocates.
    pub fn run_without_limits(&mut self, registers: Registers) -> Stop {
        let limits = (self.capacity, self.steps, self.fuel);
        (self.capacity, self.steps) = (MOST_RIBS, u64::MAX);
        let stop = self.run(registers);
        (self.capacity, self.steps, self.fuel) = limits;
        self.threshold = self.threshold.min(self.capacity);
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
        let registers = self.reclaim(Some(registers));
        // A heap that is nearly full would be collected over and over, for little gain.
        if self.heap.ribs.len() + wanted <= self.capacity / 8 * 7
            && self.plan_collection(wanted)
            && let Some(registers) = registers
        {
            return Ok(registers);
        }
        self.collect_garbage();
        Err(Stop::Fault(Fault::OutOfMemory))
    }

    fn reclaim(&mut self, registers: Option<Registers>) -> Option<Registers> {
        let mut marks = Marks::new(&self.heap, self.permanent);
        marks.trace(&self.heap, registers.iter().flat_map(|registers| [registers.pc, registers.stack]));
        marks.trace(&self.heap, self.library.words().chain(self.roots.words()));
        marks.trace(&self.heap, self.symbols.bound(&self.heap));
        self.symbols.forget_unmarked(&marks);
        self.identities.0.take_unmarked(&marks);
        // Their destructors are foreign code, so they run at the end, when all is in order again.
        let _dead = self.opaque.take_unmarked(&marks);

        let moves = marks.compact(&mut self.heap);
        self.symbols.update(&moves);
        self.identities.0.update(&moves);
        self.opaque.update(&moves);
        self.library.update(&moves);
        self.roots.update(&moves);
        registers.map(|Registers { pc, stack }| Registers { pc: moves.apply(pc), stack: moves.apply(stack) })
    }

    /// Sets the threshold, and says whether the system has that much memory.
    fn plan_collection(&mut self, wanted: usize) -> bool {
        let ribs = &mut self.heap.ribs;
        let needed = ribs.len() + wanted;
        self.threshold =
            (needed + (needed.saturating_sub(self.permanent) * 2).max(NURSERY_RIBS)).min(self.capacity);
        let room = self.threshold + SLACK_RIBS;
        if ribs.capacity() > 2 * room {
            ribs.shrink_to(room);
        }
        ribs.try_reserve_exact(room.saturating_sub(ribs.len())).is_ok()
    }
}
