//! From a graph to ribs with numbers: simplify, share, fuse, and lay out.

use std::collections::{BTreeMap, HashMap};

use hack_assembler::{Image, Source};

use crate::fuse::{Fused, Fusion};
use crate::graph::{Code, Graph, Place, Value};
use crate::handler::Step;
use crate::word::{self, BUCKET_COUNT, RIB_WORDS, ROM_WORDS};
use crate::{accumulator, debug_info, emit, share};

/// No less than the VM with every primitive, for planning how much ROM is spare.
pub const VM_WORDS_AT_MOST: usize = 5000;
/// What a program may spend on speed, and how many words one saved dispatch is worth in each kind of code.
const WORDS_FOR_SPEED: usize = 5000;
const WORTH_IN_PROGRAM: usize = 45;
const WORTH_IN_LIBRARY: usize = 4;

/// An instruction rib in ROM.
pub(crate) struct Laid {
    pub fused: Fused,
    pub place: Place,
    pub is_common: bool,
    /// The graph's node for its first step.
    pub node: usize,
}

/// A program whose ribs have their numbers.
pub struct Linked {
    pub(crate) graph: Graph,
    pub(crate) fusion: Fusion,
    pub(crate) main: Code,
    pub(crate) has_symbol_table: bool,
    /// The instruction ribs in ROM order. The constant ribs follow them.
    pub(crate) code: Vec<Laid>,
    /// The handlers that the assembly does not have, each with the steps it does itself and who does the rest.
    pub(crate) fused_handlers: BTreeMap<usize, Option<(usize, usize)>>,
    pub(crate) requested_handlers: Vec<usize>,
    /// The symbols in RAM order: those with names by bucket, and then the rest.
    pub(crate) symbol_order: Vec<usize>,
    pub(crate) symbol_numbers: Vec<usize>,
    pub(crate) rib_numbers: Vec<Option<usize>>,
    pub(crate) renamed: Vec<Option<Code>>,
    pub(crate) code_numbers: Vec<usize>,
}

/// Where a program's words of ROM go.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Usage {
    /// Each part that follows the VM, with its words.
    pub parts: Vec<(&'static str, usize)>,
    /// Each procedure's file, name and words of instructions.
    pub procedures: Vec<(u32, String, usize)>,
}

impl Usage {
    /// All the words that follow the VM.
    pub fn total(&self) -> usize {
        self.parts.iter().map(|part| part.1).sum()
    }
}

/// Lays out the program that starts at `main`. With `smallest`, no word is spent on speed or on exact lines.
pub fn link(mut graph: Graph, main: Code, has_symbol_table: bool, smallest: bool) -> Linked {
    let main = accumulator::skip_needless_loads(&mut graph, main);
    let (live_ribs, shared) = share::share(&graph, main, smallest);
    let in_ribs = graph.ribs.iter().zip(&live_ribs).filter_map(|(rib, &live)| match rib[0] {
        Value::Code(code) if live => Some(code),
        _ => None,
    });
    let entries =
        in_ribs.chain(graph.procedures.iter().filter_map(|procedure| procedure.entry)).chain([main]);
    let mut fusion =
        Fusion::new(&shared.instructions, entries.filter_map(|code| shared.renamed[code.0 as usize]));
    let requested_handlers = graph.handlers.iter().map(|handler| fusion.intern(handler.clone())).collect();
    fusion.for_size();

    let mut symbol_order: Vec<usize> = (0..graph.symbols.len()).collect();
    symbol_order.sort_by_key(|&index| symbol_bucket(&graph, index));
    let mut symbol_numbers = vec![0; symbol_order.len()];
    symbol_order.iter().enumerate().for_each(|(number, &index)| symbol_numbers[index] = number);

    let mut linked = Linked {
        graph,
        fusion,
        main,
        has_symbol_table,
        code: Vec::new(),
        fused_handlers: BTreeMap::new(),
        requested_handlers,
        symbol_order,
        symbol_numbers,
        rib_numbers: Vec::new(),
        renamed: shared.renamed.clone(),
        code_numbers: Vec::new(),
    };
    linked.lay_out(&shared, &live_ribs);

    let spare = (ROM_WORDS - VM_WORDS_AT_MOST).saturating_sub(linked.usage().total()).min(WORDS_FOR_SPEED);
    if !smallest && spare > 0 {
        let procedures = &linked.graph.procedures;
        let in_library =
            |site: usize| procedures[shared.instructions[site].place.owner.0 as usize].in_library;
        // A copy would hide one of the program's lines from the debugger.
        linked.fusion.allow_copies(in_library);
        linked.fusion.fuse(|site| if in_library(site) { WORTH_IN_LIBRARY } else { WORTH_IN_PROGRAM }, spare);
        linked.lay_out(&shared, &live_ribs);
    }
    linked
}

pub(crate) fn symbol_bucket(graph: &Graph, index: usize) -> usize {
    let symbol = &graph.symbols[index];
    if symbol.interned { word::bucket(&symbol.spelling) } else { BUCKET_COUNT }
}

impl Linked {
    fn lay_out(&mut self, shared: &share::Shared, live_ribs: &[bool]) {
        self.code.clear();
        self.code_numbers.clear();
        for (index, (rib, instruction)) in self.fusion.ribs.iter().zip(&shared.instructions).enumerate() {
            let (is_common, node) = (shared.is_common[index], shared.nodes[index]);
            self.code_numbers.push(self.code.len());
            self.code.extend(rib.map(|fused| Laid { fused, place: instruction.place, is_common, node }));
        }
        let mut numbers = self.code.len()..;
        self.rib_numbers = live_ribs.iter().map(|&live| live.then(|| numbers.next()).flatten()).collect();

        let handlers = &self.fusion.handlers;
        let used =
            self.code.iter().map(|laid| laid.fused.handler).chain(self.requested_handlers.iter().copied());
        self.fused_handlers =
            used.filter(|&index| !handlers[index].is_built_in()).map(|index| (index, None)).collect();
        let by_steps: HashMap<&[Step], usize> = (self.fused_handlers.keys())
            .filter(|&&index| handlers[index].guard.is_none())
            .map(|&index| (&handlers[index].steps[..], index))
            .collect();
        for (&index, tail) in &mut self.fused_handlers {
            let own = handlers[index].shared_tail(|steps| by_steps.contains_key(steps));
            *tail = own.map(|own| (own, by_steps[&handlers[index].steps[own..]]));
        }
    }

    /// The number, among the program's ribs, of the instruction that stands for one of the graph's.
    pub(crate) fn number_of(&self, code: Code) -> Option<usize> {
        self.renamed[code.0 as usize].map(|shared| self.code_numbers[shared.0 as usize])
    }

    /// The program as commented assembly, to follow the VM's source.
    pub fn assembly(&self) -> String {
        emit::assembly(self)
    }

    /// Adds to the assembled ROM what an [`Inspector`](crate::Inspector) needs. `file` gives a Scheme source by its number.
    pub fn annotate(&self, image: &mut Image, file: impl Fn(u32) -> Source) {
        debug_info::attach(self, image, file);
    }

    /// Where the words go.
    pub fn usage(&self) -> Usage {
        let handler_words = |(&index, tail): (&usize, &Option<(usize, usize)>)| {
            self.fusion.handlers[index].words(tail.map(|tail| tail.0))
        };
        let bucket_words = if self.has_symbol_table { BUCKET_COUNT + 1 } else { 0 };
        let parts = vec![
            ("fused handlers", self.fused_handlers.iter().map(handler_words).sum()),
            ("instructions", self.code.len() * RIB_WORDS),
            ("constants", self.rib_numbers.iter().flatten().count() * RIB_WORDS),
            ("symbols", self.graph.symbols.len() * 2 + bucket_words),
            ("names and messages", self.graph.texts.iter().map(|text| text.len().div_ceil(2)).sum()),
        ];
        let mut procedures = BTreeMap::new();
        for laid in &self.code {
            procedures.entry(laid.place.owner).or_insert((laid.place.file, 0)).1 += RIB_WORDS;
        }
        let named = |(owner, (file, words)): (crate::Owner, _)| {
            (file, self.graph.procedures[owner.0 as usize].name.clone(), words)
        };
        Usage { parts, procedures: procedures.into_iter().map(named).collect() }
    }
}
