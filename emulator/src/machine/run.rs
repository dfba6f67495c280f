//! The loop that shares the work between the plain engine and a faster one.

use super::Machine;
use crate::Stop;

impl Machine {
    /// Runs until the cycle count is `limit`, or until something happens before that.
    ///
    /// The limit is exact: on the flat board an odd one stops between a fetch and its execution.
    pub fn run(&mut self, limit: u64) -> Stop {
        while self.state.cycles < limit {
            let stop = self.run_undisturbed(self.next_event().min(limit));
            self.catch_up();
            match stop {
                None => {}
                Some(stop @ (Stop::Breakpoint | Stop::Watchpoint { .. })) => return stop,
                Some(stop) => {
                    self.folder.flush_quietly();
                    return stop;
                }
            }
        }
        Stop::Limit
    }

    /// The same as [`run`](Self::run), for a host that has no keys to give and does not want to sleep:
    /// it never returns [`Stop::KeyWanted`] or [`Stop::Waiting`]. A wait that cannot end takes no time.
    pub fn run_unattended(&mut self, limit: u64) -> Stop {
        // Only a loop that has gone round within this call is sure to have no breakpoint in it.
        self.idle.reset();
        loop {
            match self.run(limit) {
                Stop::KeyWanted => {}
                Stop::Waiting(_) => {
                    if let Some(period) = self.idle.endless_period() {
                        let time = self.next_event().min(limit) - self.state.cycles;
                        self.state.cycles += time - time % period;
                        self.catch_up();
                    }
                }
                stop => return stop,
            }
        }
    }

    /// The next cycle at which something other than the CPU changes the machine.
    fn next_event(&self) -> u64 {
        let events = [self.journal.next_input(), self.state.keyboard.break_due()];
        events.into_iter().flatten().min().unwrap_or(u64::MAX)
    }

    /// Makes the changes that are due at this cycle.
    pub(super) fn catch_up(&mut self) {
        let now = self.state.cycles;
        self.journal.reach(now);
        if self.state.keyboard.break_due().is_some_and(|due| due <= now)
            && let Some(devices) = &self.board().design().devices
        {
            self.state.keyboard.break_raised(now);
            self.state.memory.set(devices.break_flag, u16::MAX);
        }
        while let Some(input) = self.journal.take_due_input(now) {
            self.apply(input);
        }
    }

    /// Runs to `limit`, or until there is a reason to stop, or until the next event has moved.
    fn run_undisturbed(&mut self, limit: u64) -> Option<Stop> {
        // An instruction takes `1 << shift` cycles.
        let shift = self.cycles_per_instruction().ilog2();
        let last = limit >> shift;
        let break_due = self.state.keyboard.break_due();
        loop {
            let state = &mut self.state;
            let mut done = state.cycles >> shift;
            let count = self.accelerator.run(&mut state.cpu, &mut state.memory, &self.traps, last - done);
            if count > 0 {
                done += count;
                state.cycles = done << shift;
                state.left_from = None;
                if self.traps.is_breakpoint(state.cpu.pc) {
                    return Some(Stop::Breakpoint);
                }
            }
            if done == last {
                state.cycles = limit;
                return None;
            }
            let stop = self.step((done + 1) << shift);
            if stop.is_some() || self.state.keyboard.break_due() != break_due {
                return stop;
            }
        }
    }
}
