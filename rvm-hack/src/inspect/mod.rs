//! Reads a machine's memory back as ribs. Memory may be corrupt or half collected, so every walk is bounded.

mod boxes;
mod code;
mod heap;
mod heap_map;
mod locals;
mod numbers;
mod threaded;
mod unpacked;
mod values;

use std::collections::HashMap;
use std::ops::Range;

use hack_assembler::{Board, Image, Line};

use crate::debug_info::DebugInfo;
use crate::graph::Singleton;
use crate::word::{self, RIB_WORDS};

pub use boxes::{Field, Rib};
pub use code::Frame;
pub use heap::HeapUse;
pub use heap_map::{HeapMap, Phase, RibUse};

const SP: u16 = 0;
const PC: u16 = 1;
const NEXT_RIB: u16 = 2;

/// Where an instruction rib came from, as far as that is known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// Its procedure. `None` for code that several procedures share, and for an expression at the prompt.
    pub procedure: Option<String>,
    /// Its line in [`Image::sources`]. Code that was compiled on the machine has none.
    pub line: Option<Line>,
}

/// The Scheme view of a ROM that `rsc` made. Each method takes `memory`, the words at all 65,536 addresses.
///
/// On the classic board the compiled instructions are code, and no ribs. They go by numbers that no rib has.
#[derive(Clone, Debug)]
pub struct Inspector {
    info: DebugInfo,
    names: HashMap<String, u16>,
    /// The name of each variable of the compiled program, by its symbol, which may have no name of its own.
    variables: HashMap<u16, String>,
    /// The constant ribs, which the classic board has in RAM.
    rom_ribs: Range<u16>,
    heap: u16,
    stack_base: u16,
    /// What only the classic board has.
    code: Option<threaded::Code>,
    singletons: Vec<(u16, &'static str)>,
}

/// An inspector together with one state of memory.
#[derive(Clone, Copy)]
struct View<'a> {
    inspector: &'a Inspector,
    memory: &'a [u16],
    /// Where the CPU is, if that is known.
    pc: Option<u16>,
}

impl Inspector {
    /// `None` unless `rsc` made the image, and it has its symbols.
    pub fn new(image: &Image) -> Option<Self> {
        let info = DebugInfo::read(image)?;
        let names: HashMap<String, u16> =
            image.symbols.iter().map(|symbol| (symbol.name.clone(), symbol.value as u16)).collect();
        let singletons = Singleton::ALL.iter().map(|&(_, name, written)| Some((*names.get(name)?, written)));
        let singletons: Vec<_> = singletons.collect::<Option<_>>()?;
        let (heap, stack_base) = (*names.get("HEAP")?, *names.get("STACK_BASE")?);
        let (ribs_end, code) = match image.board {
            Board::Classic => (heap, Some(threaded::Code::of(image, &names)?)),
            Board::Flat => (names.get("program_ribs_end")? / RIB_WORDS as u16, None),
        };
        let rom_ribs = singletons[0].0..ribs_end;
        let variables = info.variables.iter().rev().map(|(name, symbol)| (*symbol, name.clone())).collect();
        Some(Inspector { info, names, variables, rom_ribs, heap, stack_base, code, singletons })
    }

    /// The ROM addresses that hold ribs. A rib's number is its address divided by three.
    pub fn rib_addresses(&self) -> Range<u16> {
        if self.code.is_some() {
            return 0..0;
        }
        self.rom_ribs.start.saturating_mul(RIB_WORDS as u16)..self.rom_ribs.end * RIB_WORDS as u16
    }

    /// Whether a rib is in ROM, where it never moves.
    pub fn is_in_rom(&self, rib: u16) -> bool {
        self.rom_ribs.contains(&rib) || self.info.threaded.contains_key(&rib)
    }

    /// The highest number that a rib has.
    pub fn last_rib(&self) -> u16 {
        self.stack_base.saturating_add(1)
    }

    /// Where in the ROM an instruction of the classic board starts.
    pub fn code_address(&self, instruction: u16) -> Option<u16> {
        self.info.addresses.iter().find(|place| *place.1 == (instruction, true)).map(|place| *place.0)
    }

    /// The number of every instruction that the compiler made. A packed one has a number that no rib has.
    pub fn compiled_instructions(&self) -> Vec<u16> {
        let mut numbers: Vec<u16> = self.info.code.keys().copied().collect();
        numbers.sort_unstable();
        numbers
    }

    /// Whether a rib is an instruction that the machine has unpacked from the ROM.
    pub fn is_unpacked(&self, memory: &[u16], rib: u16) -> bool {
        self.view(memory).is_unpacked(rib)
    }

    /// The one of [`Self::compiled_instructions`] that a rib was unpacked from, or else the rib itself.
    pub fn original(&self, memory: &[u16], rib: u16) -> u16 {
        self.view(memory).original(rib)
    }

    /// The instruction rib that is running.
    pub fn current_instruction(&self, memory: &[u16]) -> u16 {
        self.view(memory).running()
    }

    /// The same, with the CPU's program counter. Code that stands in line on the classic board does not keep `PC`.
    pub fn instruction_at(&self, memory: &[u16], pc: u16) -> u16 {
        self.view_at(memory, pc).running()
    }

    /// Whether a CPU with these registers is about to start the current instruction.
    pub fn starts_instruction(&self, memory: &[u16], pc: u16, d: u16) -> bool {
        let view = self.view(memory);
        let instruction = view.word(PC);
        let handed =
            |operand| if self.code.is_some() { operand } else { instruction.wrapping_mul(RIB_WORDS as u16) };
        view.fields(instruction).is_some_and(|[handler, operand, _]| (handler, handed(operand)) == (pc, d))
            || self.info.addresses.get(&pc).is_some_and(|place| place.1)
    }

    /// The address of every handler, and of all threaded code. Each instruction starts at one of them.
    pub fn handler_addresses(&self) -> Vec<u16> {
        let starts = self.info.addresses.iter().filter(|place| place.1.1).map(|place| place.0);
        self.info.handlers.keys().chain(starts).copied().collect()
    }

    /// The addresses of the collector's code. While the CPU is there, the heap's ribs are not fit to be read.
    pub fn collector_addresses(&self) -> Range<u16> {
        let label = |name| self.names.get(name).copied().unwrap_or(0);
        label("visit_slots")..label("move.done")
    }

    /// The instructions that can come next in an instruction's own code: a branch has two, and a return none.
    pub fn successors(&self, memory: &[u16], instruction: u16) -> Vec<u16> {
        self.view(memory).successors(instruction)
    }

    /// How many cells the stack has.
    pub fn stack_depth(&self, memory: &[u16]) -> u16 {
        (self.stack_base + 1).saturating_sub(self.view(memory).word(SP))
    }

    /// The result of the last instruction.
    pub fn accumulator(&self, memory: &[u16]) -> u16 {
        self.view(memory).register("ACC")
    }

    /// The values on the stack, from the top.
    pub fn stack(&self, memory: &[u16]) -> Vec<u16> {
        self.view(memory).stack_cells().iter().map(|cell| cell[0]).collect()
    }

    /// The value of a global variable, if it has one. The program's comes before the library's.
    pub fn global(&self, memory: &[u16], name: &str) -> Option<u16> {
        self.view(memory).global(name)
    }

    /// The value of a variable of the innermost call.
    pub fn local(&self, memory: &[u16], name: &str) -> Option<u16> {
        self.locals(memory).into_iter().find(|local| local.0 == name).map(|local| local.1)
    }

    /// The name and value of each variable of the innermost call that no other hides, from the outermost.
    pub fn locals(&self, memory: &[u16]) -> Vec<(String, u16)> {
        self.view(memory).locals()
    }

    /// The same, with the CPU's program counter. See [`Self::instruction_at`].
    pub fn locals_at(&self, memory: &[u16], pc: u16) -> Vec<(String, u16)> {
        self.view_at(memory, pc).locals()
    }

    /// A value as `write` shows it, cut short after about `width` characters.
    pub fn show_value(&self, memory: &[u16], value: u16, width: usize) -> String {
        self.view(memory).show(value, width)
    }

    /// A rib on one line: an instruction by its steps, and anything else by its fields and as a value.
    pub fn show_rib(&self, memory: &[u16], rib: u16) -> String {
        self.view(memory).show_rib(rib)
    }

    /// Where an instruction rib came from.
    pub fn locate(&self, memory: &[u16], instruction: u16) -> Location {
        self.view(memory).locate(instruction)
    }

    /// The name of the procedure that each instruction in the heap belongs to. A collection outdates it.
    pub fn heap_code_owners(&self, memory: &[u16]) -> HashMap<u16, String> {
        self.view(memory).heap_code_owners()
    }

    /// The first instruction of a procedure's body. One that was typed at the prompt moves in a collection.
    pub fn entry(&self, memory: &[u16], procedure: &str) -> Option<u16> {
        self.view(memory).entry(procedure)
    }

    /// The calls in progress, innermost first.
    pub fn backtrace(&self, memory: &[u16]) -> Vec<Frame> {
        self.view(memory).backtrace()
    }

    /// The same, with the CPU's program counter. See [`Self::instruction_at`].
    pub fn backtrace_at(&self, memory: &[u16], pc: u16) -> Vec<Frame> {
        self.view_at(memory, pc).backtrace()
    }

    /// The cells of the innermost call: the same as its [`Frame::values`], at less cost.
    pub fn frame_values(&self, memory: &[u16]) -> Vec<u16> {
        self.view(memory).frame_values()
    }

    /// How the heap is used. Exact between instructions.
    pub fn heap(&self, memory: &[u16]) -> HeapUse {
        self.view(memory).heap()
    }

    /// How many times the collector has started, modulo 65,536.
    pub fn collections(&self, memory: &[u16]) -> u16 {
        self.view(memory).register("COLLECTIONS")
    }

    fn view<'a>(&'a self, memory: &'a [u16]) -> View<'a> {
        View { inspector: self, memory, pc: None }
    }

    fn view_at<'a>(&'a self, memory: &'a [u16], pc: u16) -> View<'a> {
        View { inspector: self, memory, pc: Some(pc) }
    }
}

impl View<'_> {
    fn word(self, address: u16) -> u16 {
        self.memory.get(usize::from(address)).copied().unwrap_or(0)
    }

    fn constant(self, name: &str) -> u16 {
        self.inspector.names.get(name).copied().unwrap_or(0)
    }

    fn register(self, name: &str) -> u16 {
        self.word(self.constant(name))
    }

    /// The ribs from the first symbol to the deepest cell of the stack.
    fn heap_ribs(self) -> Range<u16> {
        self.inspector.heap..self.inspector.stack_base.saturating_add(1)
    }

    fn is_in_heap(self, rib: u16) -> bool {
        self.heap_ribs().contains(&rib)
    }

    /// `None` for an integer, or a bare number that is no rib.
    fn fields(self, rib: u16) -> Option<[u16; 3]> {
        let is_rib = self.inspector.rom_ribs.contains(&rib) || self.is_in_heap(rib);
        is_rib
            .then(|| [0, 1, 2].map(|field| self.word(rib.wrapping_mul(RIB_WORDS as u16).wrapping_add(field))))
    }

    fn tagged(self, rib: u16, tag: i16) -> Option<[u16; 3]> {
        self.fields(rib).filter(|fields| fields[2] == word::tag(tag))
    }

    fn elements(self, list: u16) -> impl Iterator<Item = u16> {
        let pairs = std::iter::successors(self.tagged(list, word::PAIR), move |pair| {
            self.tagged(pair[1], word::PAIR)
        });
        pairs.map(|pair| pair[0]).take(usize::from(self.inspector.stack_base))
    }

    fn stack_cells(self) -> Vec<[u16; 3]> {
        let top = Some(self.word(SP)).filter(|&top| self.is_in_heap(top)).unwrap_or(u16::MAX);
        (top..self.heap_ribs().end).filter_map(|cell| self.fields(cell)).collect()
    }

    /// The list in each bucket of the symbol table.
    fn buckets(self) -> impl Iterator<Item = u16> {
        let buckets = self.inspector.names.get("bucket_starts").map_or(0, |_| word::BUCKET_COUNT as u16);
        let first_bucket = self.constant("BUCKETS");
        (0..buckets).map(move |bucket| self.word(first_bucket.wrapping_add(bucket)))
    }

    /// Every symbol: those that boot built, then those in the buckets.
    fn symbols(self) -> impl Iterator<Item = u16> {
        let made = self.buckets().flat_map(move |bucket| self.elements(bucket));
        (self.inspector.heap..self.constant("FIRST_DYNAMIC")).chain(made)
    }

    fn global(self, name: &str) -> Option<u16> {
        let constant = || self.inspector.info.constants.iter().rfind(|constant| constant.0 == name);
        let values = self.symbols().filter(|&symbol| self.is_named(symbol, name));
        let mut values = values.filter_map(|symbol| Some(self.fields(symbol)?[0]));
        values.find(|&value| value != self.constant("UNBOUND")).or_else(|| Some(constant()?.1))
    }
}
