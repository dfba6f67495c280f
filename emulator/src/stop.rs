//! The reasons for which a run ends.

/// Why [`Machine::run`](crate::Machine::run) returned. The machine can be run on after any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The cycle count has reached the limit.
    Limit,
    /// An instruction has jumped to itself. Running on goes round that loop once more.
    Halted,
    /// The next instruction cannot run.
    Fault(Fault),
    /// The PC has arrived at a breakpoint.
    Breakpoint,
    /// An instruction has touched a watched word. The PC may have arrived at a breakpoint too.
    Watchpoint {
        /// The address of the instruction.
        instruction: u16,
        /// The address of the word.
        address: u16,
        /// The word before the instruction.
        old: u16,
        /// Whether the instruction wrote the word, and did not only read it.
        written: bool,
    },
    /// The next instruction would take a key, and none is queued. A key that is queued now arrives
    /// just as if it had been queued all along. This is said once each time that the queue runs dry.
    KeyWanted,
    /// The program is only waiting, so the host may sleep.
    Waiting(Wait),
}

/// What a program is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// It is certain that nothing will change until a key goes down or up.
    Key,
    /// It is certain that nothing will change until the real-time timer ticks, or a key goes down or up.
    Timer,
    /// It does little but poll, yet its memory changes, perhaps in a counter: sleep only briefly.
    Polling,
}

/// Something that a program did and that its board does not allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct Fault {
    /// The address of the instruction to blame.
    pub instruction: u16,
    /// What it did.
    pub kind: FaultKind,
}

/// What went wrong in a [`Fault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FaultKind {
    /// The instruction, which has not run, reads this address.
    #[error("read of address {0}, but memory ends at 24576, the keyboard")]
    Read(u16),
    /// The instruction, which has not run, writes this address.
    #[error("write to address {0}, but memory ends at 24576, the keyboard")]
    Write(u16),
    /// The instruction has jumped to this address.
    #[error("jump to address {0}, which is outside the program")]
    Jump(u16),
    /// The instruction has led to this address, the first after the program.
    #[error("ran off the end of the program, to address {0}; end it with `(END) @END 0;JMP`")]
    End(u16),
}
