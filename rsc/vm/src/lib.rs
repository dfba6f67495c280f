//! A Ribbit virtual machine in safe Rust. It runs `rsc run`, macros written in Scheme, and the
//! interpreter that other programs embed.
//!
//! As on every host, data, stack and code are all ribs in one heap. So one collector and one limit
//! cover all three, and `call/cc` and `eval` are the library's.

#![allow(missing_docs, reason = "a part of rsc, whose own interface is the documented one")]

mod array;
pub mod bare_ribn;
mod bignum;
mod bitmap;
mod call;
mod collector;
pub mod entry;
mod flonum;
mod fuse;
mod heap;
mod hot;
mod image;
mod instruction;
mod limits;
mod link;
mod operations;
mod primitive;
mod roots;
mod run;
mod services;
mod symbols;
mod system;
mod weak;
mod word;

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use heap::Heap;
pub use image::Image;
use instruction::{Code, opcode};
pub use link::{link_program, link_ribn, platform};
pub use primitive::Fault;
use primitive::Primitive;
pub use roots::Root;
use roots::{Library, Roots};
pub use run::{Counts, Registers};
use symbols::Symbols;
pub use system::{FileSystem, System};
use weak::{Identities, Opaque, WeakTable};
pub use word::{Word, tag};

use rsc_front::ir::Constant;

/// In place of a primitive's number, marks a procedure that the machine's owner carries out.
const FOREIGN: Word = Word::integer(-1);

/// A heap, and all that is needed to run the code in it.
pub struct Machine {
    pub heap: Heap,
    pub system: System,
    pub counts: Counts,
    /// Set from anywhere to stop the running code with [`Fault::Interrupted`].
    pub interrupt: Arc<AtomicBool>,
    /// How many more procedure calls are allowed, after those in `fuel`.
    steps: u64,
    /// How many procedure calls to make before looking at `steps` and `interrupt`.
    fuel: u32,
    /// The most ribs that the heap may have.
    capacity: usize,
    /// The number of ribs at which to collect.
    threshold: usize,
    /// The number of ribs that came with the image, and are never collected.
    permanent: usize,
    /// The number of ribs that are not young, and that at which to collect those too.
    old: usize,
    most_old: usize,
    symbols: Symbols,
    library: Library,
    roots: Roots,
    identities: Identities,
    opaque: WeakTable<Opaque>,
    /// Whether arithmetic goes on past the fixnums by itself.
    has_bignums: bool,
    /// For each primitive, the place of its slow path in `library`.
    slow_paths: Vec<Option<usize>>,
    /// Primitives, with the places in `library` of the standard procedures that they can stand for.
    equivalents: Vec<(Primitive, usize)>,
}

/// Why [`Machine::run`] returned. The words are good until the machine runs again.
#[derive(Debug)]
pub enum Stop {
    /// The code returned to a continuation made by [`Machine::halting_continuation`].
    Halted {
        value: Word,
        label: Word,
    },
    Exited(i32),
    /// A call of a procedure made by [`Machine::foreign_procedure`].
    Foreign {
        number: usize,
        arguments: Vec<Word>,
        continuation: Word,
    },
    /// Out of memory, interrupted, or another fault when the library has no procedure to report it.
    Fault(Fault),
    OutOfSteps,
    /// Output failed where Scheme cannot report it: on the console, or as the program ends.
    Output(io::Error),
    /// An unchecked primitive was given what it cannot work on.
    BadArgument(Primitive),
    /// The raw primitives have been used to make code or a stack that is none.
    Corrupted,
}

impl Stop {
    /// What to tell the user, if the machine cannot go on.
    pub fn message(&self) -> String {
        match self {
            Stop::Halted { .. } | Stop::Exited(_) => "the program ended".into(),
            Stop::Fault(fault) => fault.message().into(),
            Stop::OutOfSteps => "out of steps".into(),
            Stop::Output(error) => format!("cannot write the output: {error}"),
            Stop::BadArgument(primitive) => format!("{}: bad argument", primitive.name()),
            Stop::Foreign { .. } | Stop::Corrupted => "the program has corrupted the machine".into(),
        }
    }
}

impl Machine {
    /// A machine, and the registers with which to run the image's program.
    pub fn new(image: Image, system: System) -> (Machine, Registers) {
        let Image { mut heap, start, symbols, library, has_bignums } = image;
        let (library, permanent) = (Library::new(library), heap.age(0));
        let equivalent = |&primitive: &Primitive| Some((primitive, library.find(primitive.equivalent()?)?));
        let mut machine = Machine {
            symbols: Symbols::new(&heap, symbols),
            slow_paths: Primitive::ALL.iter().map(|primitive| library.find(primitive.slow_path()?)).collect(),
            equivalents: Primitive::ALL.iter().filter_map(equivalent).collect(),
            library,
            permanent,
            old: permanent,
            most_old: 0,
            heap,
            system,
            counts: Counts::Always,
            interrupt: Arc::default(),
            steps: u64::MAX,
            fuel: 0,
            capacity: 0,
            threshold: 0,
            roots: Roots::default(),
            identities: Identities::default(),
            opaque: WeakTable::default(),
            has_bignums,
        };
        machine.limit_heap(limits::DEFAULT_HEAP_BYTES);
        let stack = machine.halting_continuation(Word::ZERO);
        (machine, Registers { pc: start, stack })
    }

    /// A stack with nothing on it. Returning to it stops the machine.
    pub fn halting_continuation(&mut self, label: Word) -> Word {
        let halt = self.heap.allocate([Code::new(opcode::HALT, 0).0, label, Word::ZERO]);
        self.heap.allocate([Word::ZERO, Word::ZERO, halt])
    }

    /// Registers from which the machine calls a procedure, which then returns to `continuation`.
    pub fn call_with(&mut self, procedure: Word, arguments: &[Word], continuation: Word) -> Registers {
        self.prepare_call(procedure, arguments, continuation, Word::ZERO)
    }

    /// Registers from which the machine goes on after a call of a foreign procedure.
    pub fn return_with(&mut self, value: Word, continuation: Word) -> Registers {
        let [stack, _, pc] = self.heap.rib(continuation);
        Registers { pc, stack: self.heap.cons(value, stack) }
    }

    fn prepare_call(&mut self, procedure: Word, arguments: &[Word], stack: Word, next: Word) -> Registers {
        let stack = self.heap.push_arguments(procedure, arguments, stack, next).stack;
        let stack = self.heap.cons(Word::integer(arguments.len() as i32), stack);
        let variable = self.heap.cons(procedure, Word::NIL);
        Registers { pc: self.heap.allocate([Code::new(opcode::CALL, 0).0, variable, next]), stack }
    }

    /// A procedure whose calls stop the machine with [`Stop::Foreign`].
    pub fn foreign_procedure(&mut self, number: usize) -> Word {
        self.heap.allocate([FOREIGN, Word::integer(number as i32), tag::PROCEDURE])
    }

    /// One of the library procedures that the image names, if it has been defined.
    pub fn library_procedure(&self, name: &str) -> Option<Word> {
        let value = self.heap.rib(self.library.at(self.library.find(name)?))[0];
        self.heap.open(value, tag::PROCEDURE).map(|_| value)
    }

    /// The symbol with this name.
    pub fn intern(&mut self, name: Vec<u32>) -> Word {
        self.symbols.intern(&mut self.heap, name, None)
    }

    /// Builds a literal.
    pub fn constant(&mut self, constant: &Constant) -> Word {
        self.heap.constant(constant, &mut |heap, name| {
            self.symbols.intern(heap, name.chars().map(u32::from).collect(), None)
        })
    }

    /// Keeps a value alive, and up to date, for as long as the root or a clone of it exists.
    pub fn hold(&mut self, word: Word) -> Root {
        self.roots.hold(word)
    }

    /// The value of a root, unless it is another machine's.
    pub fn held(&self, root: &Root) -> Option<Word> {
        self.roots.word(root)
    }

    /// Runs a whole program, and gives its exit status.
    pub fn run_program(&mut self, mut registers: Registers) -> Result<i32, Stop> {
        let outcome = loop {
            match self.run(registers) {
                Stop::Halted { .. } => break Ok(0),
                Stop::Exited(status) => break Ok(status),
                Stop::Fault(fault @ (Fault::OutOfMemory | Fault::Interrupted)) => {
                    let Some(handler) = self.library_procedure(fault.handler()) else {
                        break Err(Stop::Fault(fault));
                    };
                    let continuation = self.halting_continuation(Word::ZERO);
                    registers = self.call_with(handler, &[], continuation);
                }
                stop => break Err(stop),
            }
        };
        let flushed = self.system.flush_all();
        outcome.and_then(|status| flushed.map(|()| status).map_err(Stop::Output))
    }
}
