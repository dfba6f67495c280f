//! The record of all that has come from the host, from which a run can be repeated exactly.

use std::collections::VecDeque;
use std::sync::Arc;

use super::input::Input;
use crate::devices::DiskError;

/// The host's answer to a device. The usual answer, that all is well or as before, is not kept.
#[derive(Clone)]
pub(crate) enum Reply {
    Time(u16),
    Bytes(Arc<[u8]>),
    Error(DiskError),
}

/// One instruction may both read and write a device.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Access {
    Read,
    Write,
}

#[derive(Default)]
pub(super) struct Journal {
    recording: bool,
    /// The furthest cycle that has been reached. Up to it, the host is not asked again.
    frontier: u64,
    inputs: VecDeque<(u64, Input)>,
    /// How many inputs have been dropped from the front, and how many in all have been applied.
    forgotten: usize,
    applied: usize,
    replies: VecDeque<(u64, Access, Reply)>,
}

impl Journal {
    /// Starts recording, and gives the place to come back to.
    pub fn bookmark(&mut self) -> usize {
        self.recording = true;
        self.applied
    }

    pub fn return_to(&mut self, bookmark: usize) {
        self.applied = bookmark.clamp(self.forgotten, self.forgotten + self.inputs.len());
    }

    pub fn forget_before(&mut self, bookmark: usize, cycle: u64) {
        let count = bookmark.min(self.applied).saturating_sub(self.forgotten);
        self.inputs.drain(..count);
        self.forgotten += count;
        self.replies.drain(..self.replies_until(cycle));
    }

    pub fn frontier(&self) -> u64 {
        self.frontier
    }

    pub fn reach(&mut self, cycle: u64) {
        self.frontier = self.frontier.max(cycle);
    }

    /// Records a new input. If this is the past, the future that did not have it is dropped.
    pub fn note_input(&mut self, now: u64, input: Input) {
        if self.recording {
            self.inputs.truncate(self.applied - self.forgotten);
            self.replies.truncate(self.replies_until(now));
            self.frontier = now;
            self.inputs.push_back((now, input));
            self.applied += 1;
        }
    }

    /// The cycle of the next input that is to be replayed.
    pub fn next_input(&self) -> Option<u64> {
        self.inputs.get(self.applied - self.forgotten).map(|&(cycle, _)| cycle)
    }

    pub fn take_due_input(&mut self, now: u64) -> Option<Input> {
        let &(_, input) = self.inputs.get(self.applied - self.forgotten).filter(|entry| entry.0 <= now)?;
        self.applied += 1;
        Some(input)
    }

    pub fn question(&mut self, cycle: u64, access: Access) -> Question<'_> {
        Question { journal: self, cycle, access }
    }

    fn replies_until(&self, cycle: u64) -> usize {
        self.replies.partition_point(|reply| reply.0 <= cycle)
    }
}

/// A device's leave to ask the host one thing.
pub(crate) struct Question<'a> {
    journal: &'a mut Journal,
    pub cycle: u64,
    access: Access,
}

impl Question<'_> {
    /// Calls the host the first time that this cycle is reached, and recalls its reply ever after.
    pub fn ask(self, host: impl FnOnce() -> Option<Reply>) -> Option<Reply> {
        let Question { journal, cycle, access } = self;
        if cycle <= journal.frontier {
            let index =
                journal.replies.binary_search_by_key(&(cycle, access), |reply| (reply.0, reply.1)).ok()?;
            return Some(journal.replies[index].2.clone());
        }
        let reply = host()?;
        if journal.recording {
            journal.replies.push_back((cycle, access, reply.clone()));
        }
        Some(reply)
    }
}
