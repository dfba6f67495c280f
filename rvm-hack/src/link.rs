//! From a graph to ribs with numbers: simplify, share, fuse, and lay out.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use hack_assembler::{Board, Image, Source};

use crate::classic::{self, Layout, data_words, ram};
use crate::fuse::{Fused, Fusion};
use crate::graph::{Code, Graph, Place, Value};
use crate::handler::Step;
use crate::pack::{Packing, Unit};
use crate::word::{self, BUCKET_COUNT, FIRST_PACKED, RIB_WORDS, ROM_WORDS};
use crate::{accumulator, debug_info, emit, share};

/// No less than the VM with every primitive, for planning how much ROM is spare. Two parts count apart, since
/// most programs go without them.
pub const VM_WORDS_AT_MOST: usize = 5000;
pub const FLONUM_WORDS_AT_MOST: usize = 1100;
pub const UNPACKER_WORDS_AT_MOST: usize = 380;
/// What a program may spend on speed, and how many words one saved dispatch is worth in each kind of code.
const WORDS_FOR_SPEED: usize = 5000;
const WORTH_IN_PROGRAM: usize = 45;
const WORTH_IN_LIBRARY: usize = 4;
/// The longest text that is looked for at the end of another.
const LONGEST_SHARED: usize = 32;
/// On the classic board, a row of texts ends once it has this many words. A longer row is slower to read.
const WORDS_IN_A_ROW: usize = 16;

/// What a program is linked for.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// The board.
    pub board: Board,
    /// Whether the program can look a symbol up by its name.
    pub has_symbol_table: bool,
    /// Whether it draws characters on the classic board.
    pub has_font: bool,
    /// No word is spent on speed or on exact lines.
    pub smallest: bool,
}

/// An instruction in ROM.
pub(crate) struct Laid {
    pub fused: Fused,
    pub place: Place,
    pub is_common: bool,
    pub is_inline: bool,
    /// The graph's node for its first step.
    pub node: usize,
}

/// A program whose ribs have their numbers.
pub struct Linked {
    pub(crate) graph: Graph,
    pub(crate) fusion: Fusion,
    pub(crate) main: Code,
    pub(crate) goal: Goal,
    /// The instruction ribs in ROM order. The constant ribs follow them.
    pub(crate) code: Vec<Laid>,
    pub(crate) packed: Vec<Laid>,
    pub(crate) packing: Option<Packing>,
    /// On the classic board, how `code` lies in the ROM.
    pub(crate) layout: Option<Layout>,
    /// The handlers that the assembly does not have, each with the steps it does itself and who does the rest.
    pub(crate) fused_handlers: BTreeMap<usize, Option<(usize, usize)>>,
    pub(crate) requested_handlers: Vec<usize>,
    /// The symbols in RAM order: those with names by bucket, and then the rest.
    pub(crate) symbol_order: Vec<usize>,
    pub(crate) symbol_numbers: Vec<usize>,
    pub(crate) rib_numbers: Vec<Option<usize>>,
    pub(crate) renamed: Vec<Option<Code>>,
    /// Each shared instruction's place in `code`, or else [`FIRST_PACKED`] plus its place in `packed`.
    pub(crate) code_numbers: Vec<usize>,
    /// The texts that have words of their own, in ROM order.
    pub(crate) own_texts: Vec<usize>,
    pub(crate) text_offsets: Vec<usize>,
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

/// Lays out the program that starts at `main`.
pub fn link(mut graph: Graph, main: Code, goal: Goal) -> Linked {
    let Goal { board, smallest, .. } = goal;
    let main = accumulator::skip_needless_loads(&mut graph, main);
    let (live_ribs, shared) = share::share(&graph, main, smallest);
    let in_ribs = graph.ribs.iter().zip(&live_ribs).filter_map(|(rib, &live)| match rib[0] {
        Value::Code(code) if live => Some(code),
        _ => None,
    });
    let bodies = graph.procedures.iter().filter_map(|procedure| procedure.entry);
    let entries = in_ribs.chain(bodies).chain(graph.units.iter().map(|unit| unit.start)).chain([main]);
    let mut fusion =
        Fusion::new(&shared.instructions, entries.filter_map(|code| shared.renamed[code.0 as usize]), board);
    let requested_handlers = graph.handlers.iter().map(|handler| fusion.intern(handler.clone())).collect();
    if board == Board::Classic && !smallest {
        classic::inline::choose(&mut fusion, &graph, &shared, &live_ribs);
    }
    fusion.for_size();

    let mut symbol_order: Vec<usize> = (0..graph.symbols.len()).collect();
    symbol_order.sort_by_key(|&index| symbol_bucket(&graph, index));
    let mut symbol_numbers = vec![0; symbol_order.len()];
    symbol_order.iter().enumerate().for_each(|(number, &index)| symbol_numbers[index] = number);

    let (own_texts, text_offsets) = lay_out_texts(&graph.texts, board);
    let mut linked = Linked {
        graph,
        fusion,
        main,
        goal,
        code: Vec::new(),
        packed: Vec::new(),
        packing: None,
        layout: None,
        fused_handlers: BTreeMap::new(),
        requested_handlers,
        symbol_order,
        symbol_numbers,
        rib_numbers: Vec::new(),
        renamed: shared.renamed.clone(),
        code_numbers: Vec::new(),
        own_texts,
        text_offsets,
    };
    linked.lay_out(&shared, &live_ribs);
    if board == Board::Classic {
        linked.layout = Some(Layout::of(&linked));
        return linked;
    }

    let spare =
        (ROM_WORDS - linked.vm_words_at_most()).saturating_sub(linked.usage().total()).min(WORDS_FOR_SPEED);
    if !smallest && spare > 0 {
        let procedures = &linked.graph.procedures;
        let in_library =
            |site: usize| procedures[shared.instructions[site].place.owner.0 as usize].in_library;
        let is_packed = |site: usize| shared.instructions[site].unit.is_some();
        // A copy would hide one of the program's lines from the debugger.
        linked.fusion.allow_copies(|site| in_library(site) && !is_packed(site));
        let worth = |site| match (in_library(site), is_packed(site)) {
            (false, _) => WORTH_IN_PROGRAM,
            (true, false) => WORTH_IN_LIBRARY,
            (true, true) => 0,
        };
        linked.fusion.fuse(worth, spare);
        linked.lay_out(&shared, &live_ribs);
    }
    linked
}

/// A text shares the words of a longer one that ends with it. Gives those that do not, and where each starts.
fn lay_out_texts(texts: &[Vec<u8>], board: Board) -> (Vec<usize>, Vec<usize>) {
    let mut longest_first: Vec<usize> = (0..texts.len()).collect();
    longest_first.sort_by_key(|&index| Reverse(texts[index].len()));
    let (mut own, mut starts, mut words) = (Vec::new(), HashMap::new(), 0);
    let mut row_start = 0;
    for index in longest_first {
        let text = &texts[index][..];
        if !starts.contains_key(text) {
            let ends =
                (0..text.len()).step_by(2).filter(|&from| from == 0 || text.len() - from <= LONGEST_SHARED);
            starts.extend(ends.map(|from| (&text[from..], words + from / 2)));
            words += text.len().div_ceil(2);
            if board == Board::Classic && words - row_start >= WORDS_IN_A_ROW {
                words += 1;
                row_start = words;
            }
            own.push(index);
        }
    }
    (own, texts.iter().map(|text| starts[&text[..]]).collect())
}

pub(crate) fn symbol_bucket(graph: &Graph, index: usize) -> usize {
    let symbol = &graph.symbols[index];
    if symbol.interned { word::bucket(&symbol.spelling) } else { BUCKET_COUNT }
}

impl Linked {
    fn lay_out(&mut self, shared: &share::Shared, live_ribs: &[bool]) {
        self.code.clear();
        self.packed.clear();
        self.code_numbers.clear();
        for (index, (rib, instruction)) in self.fusion.ribs.iter().zip(&shared.instructions).enumerate() {
            let (is_common, node) = (shared.is_common[index], shared.nodes[index]);
            let (list, first) = match instruction.unit {
                None => (&mut self.code, 0),
                Some(_) => (&mut self.packed, FIRST_PACKED.into()),
            };
            self.code_numbers.push(first + list.len());
            let is_inline = self.fusion.is_inline[index];
            list.extend(rib.map(|fused| Laid {
                fused,
                place: instruction.place,
                is_common,
                is_inline,
                node,
            }));
        }
        let (first, ribs) = match self.goal.board {
            Board::Classic => (0, ram::order(&self.graph, live_ribs)),
            Board::Flat => {
                (self.code.len(), (0..live_ribs.len()).filter(|&index| live_ribs[index]).collect())
            }
        };
        self.rib_numbers = vec![None; live_ribs.len()];
        (first..).zip(ribs).for_each(|(number, index)| self.rib_numbers[index] = Some(number));

        let (handlers, used) = (&self.fusion.handlers, self.used_handlers().into_iter());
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
        // With more ribs than that, the two kinds of number would overlap. But then no packing can help.
        let may_pack = !self.packed.is_empty() && self.code.len() < FIRST_PACKED.into();
        self.packing = may_pack.then(|| Packing::of(self));
    }

    pub(crate) fn used_handlers(&self) -> BTreeSet<usize> {
        let steps = |laid: &Laid| &self.fusion.handlers[laid.fused.handler].steps;
        let has_handler =
            |laid: &&Laid| !laid.is_inline || classic::inline::call_count(steps(laid)).is_none();
        let used = self.code.iter().chain(&self.packed).filter(has_handler).map(|laid| laid.fused.handler);
        used.chain(self.requested_handlers.iter().copied()).collect()
    }

    /// If the constants and symbols do not fit in the classic board's RAM, how many they are and how many would.
    pub fn excess_ribs(&self) -> Option<(usize, usize)> {
        let ribs = self.rib_numbers.iter().flatten().count() + self.graph.symbols.len();
        (self.goal.board == Board::Classic && ribs > ram::MOST_RIBS).then_some((ribs, ram::MOST_RIBS))
    }

    fn vm_words_at_most(&self) -> usize {
        let mut steps = self.fusion.handlers.iter().flat_map(|handler| &handler.steps);
        let has_flonums = steps.any(|step| step.op.computes_a_flonum());
        VM_WORDS_AT_MOST
            + usize::from(has_flonums) * FLONUM_WORDS_AT_MOST
            + usize::from(self.is_packed()) * UNPACKER_WORDS_AT_MOST
    }

    /// Whether the program has packed procedures, and so needs the VM's feature `hack/packed`.
    pub fn is_packed(&self) -> bool {
        self.packing.is_some()
    }

    /// The file and name of a unit's procedure.
    pub(crate) fn unit_place(&self, unit: &Unit) -> (u32, &str) {
        // The check of the arguments, which may come first, is not the procedure's own.
        let place = self.packed[unit.instructions[1.min(unit.instructions.len() - 1)]].place;
        (place.file, &self.graph.procedures[place.owner.0 as usize].name)
    }

    /// The place in `packed` of one of the shared instructions, if it is there.
    pub(crate) fn packed_index(&self, code: Code) -> Option<usize> {
        self.code_numbers[code.0 as usize].checked_sub(FIRST_PACKED.into())
    }

    /// A value as a name in the assembly and what to add to it, where that is known. `number` numbers code.
    pub(crate) fn based(
        &self,
        value: Value,
        number: impl Fn(Code) -> Option<usize>,
    ) -> Option<(&'static str, i32)> {
        let (base, offset) = match value {
            Value::Integer(integer) => ("INTEGER", usize::try_from(integer).ok()?),
            Value::Bare(number) => ("0", number.into()),
            Value::Code(code) => ("RIBS", number(code)?),
            Value::Rib(index) => ("RIBS", self.rib_numbers[index as usize]?),
            Value::Symbol(index) => ("HEAP", self.symbol_numbers[index as usize]),
            Value::Text(index) => ("TEXTS", self.text_offsets[index as usize]),
            Value::Unit(index) => ("UNITS", index as usize),
            Value::Singleton(_) | Value::Handler(_) | Value::Address(_) => return None,
        };
        Some((base, offset as i32))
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
    pub fn annotate(&mut self, image: &mut Image, file: impl Fn(u32) -> Source) {
        self.layout.iter_mut().for_each(|layout| layout.measure(image));
        debug_info::attach(self, image, file);
    }

    /// Where the words go.
    pub fn usage(&self) -> Usage {
        let handler_words = |(&index, tail): (&usize, &Option<(usize, usize)>)| {
            self.fusion.handlers[index].words(self.goal.board, tail.map(|tail| tail.0))
        };
        let bucket_words = if self.goal.has_symbol_table { BUCKET_COUNT + 1 } else { 0 };
        let constants = self.rib_numbers.iter().flatten().count();
        let symbol_words = self.graph.symbols.len() * 2 + bucket_words;
        let text_words = self.own_texts.iter().map(|&index| self.graph.texts[index].len().div_ceil(2)).sum();
        let words = |index: usize| self.layout.as_ref().map_or(RIB_WORDS, |layout| layout.words[index]);
        let (shared_words, data) = match &self.layout {
            None => (0, [constants * RIB_WORDS, symbol_words, text_words]),
            Some(layout) => {
                let image_words: usize = ram::runs(self).iter().map(|run| 1 + run.words.len()).sum();
                let constant_words = image_words - 2 * self.graph.symbols.len();
                (layout.stubs.common_words(), [constant_words, symbol_words, text_words].map(data_words))
            }
        };
        let mut parts = vec![
            ("fused handlers", self.fused_handlers.iter().map(handler_words).sum::<usize>() + shared_words),
            ("instructions", (0..self.code.len()).map(words).sum()),
        ];
        parts.extend(["constants", "symbols", "names and messages"].into_iter().zip(data));
        let mut procedures = BTreeMap::new();
        for (index, laid) in self.code.iter().enumerate() {
            procedures.entry(laid.place.owner).or_insert((laid.place.file, 0)).1 += words(index);
        }
        let name = |owner: crate::Owner| &self.graph.procedures[owner.0 as usize].name;
        let mut procedures: Vec<_> =
            procedures.into_iter().map(|(owner, (file, words))| (file, name(owner).clone(), words)).collect();
        if let Some(packing) = &self.packing {
            let packed =
                [("packed instructions", packing.unit_words()), ("their codes", packing.table_words())];
            parts.splice(2..2, packed);
            procedures.extend(packing.units.iter().map(|unit| {
                let (file, name) = self.unit_place(unit);
                (file, format!("{name} (packed)"), 1 + unit.bytes.len() / 2)
            }));
        }
        Usage { parts, procedures }
    }
}
