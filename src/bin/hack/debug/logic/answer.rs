//! What commands give back. `wording.rs` puts it into words.

use hack_assembler::Diagnostic;

use super::frames::Frame;

pub enum Answer {
    Text(String),
    /// The machine has moved.
    Arrival(Arrival),
    Displays(Vec<Displayed>),
    /// The calls of the course's VM from the innermost, of which the first `count` are to be shown.
    Backtrace {
        frames: Vec<Frame>,
        count: u64,
    },
    /// The same calls, for the sake of their first `count` words.
    Stack {
        pointers: [u16; 5],
        frames: Vec<Frame>,
        count: u64,
    },
}

pub struct Arrival {
    /// Why it has stopped, if it fell short of its goal.
    pub reason: Option<Reason>,
    /// What runs next.
    pub position: String,
    pub displays: Vec<Displayed>,
}

pub enum Reason {
    Hits(Vec<Hit>),
    Halted {
        status: i16,
    },
    Fault(Diagnostic),
    WaitingForKey,
    CycleLimit(u64),
    Interrupted,
    /// Going back has come to the first cycle.
    Start,
    /// Going back has come to the oldest snapshot.
    EndOfHistory,
}

/// A breakpoint or watchpoint that is due.
pub struct Hit {
    pub number: usize,
    pub cause: Cause,
    /// Why its condition could not be worked out, if it could not.
    pub error: Option<anyhow::Error>,
}

pub enum Cause {
    /// The machine has come to a place. All the other causes lie in the instruction before.
    Arrival,
    Write {
        address: u16,
        old: u16,
        new: u16,
        instruction: u16,
    },
    Read {
        address: u16,
        instruction: u16,
    },
    Value {
        text: String,
        old: i64,
        new: i64,
    },
}

/// An expression of `display`, as it is now.
pub struct Displayed {
    pub number: usize,
    pub text: String,
    pub value: anyhow::Result<String>,
}

impl From<String> for Answer {
    fn from(text: String) -> Self {
        Answer::Text(text)
    }
}
