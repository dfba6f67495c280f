//! Executable memory, the table of traces, and the way into them: all of the crate's `unsafe`.
//!
//! Translated code keeps to the machine, whatever the ROM holds:
//!
//! - It reads and writes data only at a [`Place`](super::trace::Place) in an array of 65,536 words. A place
//!   is a 16-bit constant, a register cut to 16 bits, or such a register plus an offset after a check that
//!   the sum is in the array.
//! - It jumps only within its own trace, or through a table of 65,536 entries by a 16-bit index. Each
//!   entry is the start of a trace or a bare `ret`, in memory that lives as long as the table.
//! - It does not touch the stack, and no page is ever writable and executable at once.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::io;

use dynasmrt::mmap::{ExecutableBuffer, MutableBuffer};
use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynasmApi, VecAssembler, dynasm};

use super::emit::emit;
use super::trace::Trace;
use crate::Cpu;
use crate::memory::{Memory, PerAddress, per_address};

/// An address that is not ROM on either board. Its entry in the table shows what "no trace" looks like.
pub(super) const NEVER_TRANSLATED: u16 = u16::MAX;

/// Adding code changes the protection of a whole chunk twice, so chunks are small.
const CHUNK_BYTES: usize = 32 << 10;
const MOST_CHUNKS: usize = 1024;
const ALIGNMENT: usize = 32;

/// Why translated code has given control back.
#[derive(Clone, Copy)]
pub(super) enum Return {
    /// There is no trace at the PC.
    Untranslated,
    /// The next instructions need the interpreter, or the budget is too small for their trace.
    Interpret,
    /// The trace that starts at `entry` has met an address that it was not made for.
    WrongGuess { entry: u16 },
}

impl Return {
    /// What translated code leaves in `rcx`. A link has only the PC there, which reads as `Untranslated`.
    pub fn encode(self, pc: u16) -> u64 {
        u64::from(pc)
            | match self {
                Return::Untranslated => 0,
                Return::Interpret => 1 << 16,
                Return::WrongGuess { entry } => 2 << 16 | u64::from(entry) << 32,
            }
    }

    fn decode(code: u64) -> (Self, u16) {
        let reason = match (code >> 16) as u16 {
            0 => Return::Untranslated,
            1 => Return::Interpret,
            _ => Return::WrongGuess { entry: (code >> 32) as u16 },
        };
        (reason, code as u16)
    }
}

/// What the entry routine loads into registers, and stores back.
#[repr(C)]
struct Frame {
    a: u64,
    d: u64,
    budget: u64,
    /// The trace to call; afterwards, an encoded [`Return`].
    link: u64,
}

type Entry = unsafe extern "sysv64" fn(memory: *mut u16, table: *const usize, frame: *mut Frame);

/// Traces that cannot be run yet. Making memory executable costs more than a trace does, so they wait
/// until one is needed.
#[derive(Default)]
pub(super) struct Batch {
    code: Vec<u8>,
    offsets: BTreeMap<u16, usize>,
}

impl Batch {
    pub fn add(&mut self, trace: &Trace) {
        self.code.resize(self.code.len().next_multiple_of(ALIGNMENT), 0);
        self.offsets.insert(trace.entry, self.code.len());
        self.code.extend(emit(trace));
    }

    pub fn has(&self, pc: u16) -> bool {
        self.offsets.contains_key(&pc)
    }
}

pub(super) struct Code {
    /// The entry routine, whose last byte is the `ret` that stands for "no trace".
    entry: ExecutableBuffer,
    chunks: Vec<ExecutableBuffer>,
    table: PerAddress<usize>,
}

impl Code {
    pub fn new() -> io::Result<Self> {
        let routine = entry_routine();
        let entry = append(MutableBuffer::new(routine.len())?, 0, &routine)?;
        let table = per_address(entry.as_ptr() as usize + routine.len() - 1);
        Ok(Code { entry, chunks: Vec::new(), table })
    }

    pub fn has(&self, pc: u16) -> bool {
        self.table[usize::from(pc)] != self.no_trace()
    }

    pub fn is_full(&self) -> bool {
        self.chunks.len() >= MOST_CHUNKS
    }

    pub fn install(&mut self, batch: &Batch) -> io::Result<()> {
        // A failure may have unmapped a chunk.
        let address = self.place(&batch.code).inspect_err(|_| {
            let no_trace = self.no_trace();
            self.table.fill(no_trace);
        })?;
        for (&entry, offset) in &batch.offsets {
            self.table[usize::from(entry)] = address + offset;
        }
        Ok(())
    }

    pub fn remove(&mut self, entry: u16) {
        self.table[usize::from(entry)] = self.no_trace();
    }

    /// Runs the trace at the PC, and those that it leads to.
    pub fn run(&self, cpu: &mut Cpu, memory: &mut Memory, budget: &mut u64) -> Return {
        assert!(self.has(cpu.pc));
        let link = self.table[usize::from(cpu.pc)] as u64;
        let mut frame = Frame { a: cpu.a.into(), d: cpu.d.into(), budget: *budget, link };
        // SAFETY: `entry` is executable, holds `entry_routine`, which has this signature and saves the
        // registers that the convention asks for, and lives through the call. The traces keep to `memory`
        // and `table`, as the head of this file explains, and both are borrowed for the whole call.
        unsafe {
            let entry = std::mem::transmute::<*const u8, Entry>(self.entry.as_ptr());
            entry(memory.words.as_mut_ptr(), self.table.as_ptr(), &mut frame);
        }
        let (reason, pc) = Return::decode(frame.link);
        *cpu = Cpu { a: frame.a as u16, d: frame.d as u16, pc };
        *budget = frame.budget;
        reason
    }

    fn no_trace(&self) -> usize {
        self.table[usize::from(NEVER_TRANSLATED)]
    }

    /// Copies code to executable memory, and returns its address.
    fn place(&mut self, code: &[u8]) -> io::Result<usize> {
        let end = |chunk: &ExecutableBuffer| chunk.len().next_multiple_of(ALIGNMENT);
        let (start, chunk) = match self.chunks.pop_if(|chunk| end(chunk) + code.len() <= chunk.size()) {
            Some(chunk) => (end(&chunk), chunk.make_mut()?),
            None => (0, MutableBuffer::new(CHUNK_BYTES.max(code.len()))?),
        };
        let chunk = append(chunk, start, code)?;
        let address = chunk.as_ptr() as usize + start;
        self.chunks.push(chunk);
        Ok(address)
    }
}

fn append(mut buffer: MutableBuffer, start: usize, code: &[u8]) -> io::Result<ExecutableBuffer> {
    buffer.set_len(start + code.len());
    buffer[start..].copy_from_slice(code);
    buffer.make_exec()
}

fn entry_routine() -> Vec<u8> {
    let mut code = VecAssembler::<X64Relocation>::new(0);
    dynasm!(code
        ; .arch x64
        ; push rbx; push rbp; push r12; push r13; push r14; push r15
        ; push rdx
        ; mov r11, rdx
        ; mov rax, r11 => Frame.a
        ; mov rdx, r11 => Frame.d
        ; mov r8, r11 => Frame.budget
        ; call QWORD r11 => Frame.link
        ; pop r11
        ; mov r11 => Frame.a, rax
        ; mov r11 => Frame.d, rdx
        ; mov r11 => Frame.budget, r8
        ; mov r11 => Frame.link, rcx
        ; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx
        ; ret
    );
    code.finalize().expect("the routine has no labels")
}
