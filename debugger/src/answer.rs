//! What commands give back. `wording.rs` puts it into words.

use hack_assembler::Diagnostic;
use hack_emulator::script::{Failure, Note, Outcome};

use crate::frames::Frame;

pub enum Answer {
    Text(String),
    /// Something that the test script says.
    Note(Note),
    /// Stops that have come at the same cycle as the script's end.
    Hits(Vec<Hit>),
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
    /// The test script has come to its end, or to its first wrong row.
    ScriptEnded {
        verdict: Result<Outcome, Failure>,
        /// The program's end, if a jump has taken the PC beyond it, as a wrong return address does.
        jumped_past: Option<u16>,
    },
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
    /// The word that a script has found wrong is watched with no number.
    pub number: Option<usize>,
    pub cause: Cause,
    /// Why its condition could not be worked out, if it could not.
    pub error: Option<anyhow::Error>,
}

pub enum Cause {
    /// The machine has come to a place.
    Arrival,
    /// The test script has set a word, at this place in its file.
    Set {
        address: u16,
        old: u16,
        new: u16,
        place: String,
    },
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
