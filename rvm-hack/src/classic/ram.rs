//! The ribs that boot builds in RAM, in the runs that `asm/classic/data.asm` reads.

use crate::graph::{Graph, Value};
use crate::link::Linked;
use crate::word::{PAIR, PROCEDURE, SYMBOL};

/// How many constants and symbols there may be. The rest of RAM is the least that the collector can work with.
pub const MOST_RIBS: usize = 4800;
const LONGEST_RUN: usize = 0x07FF;

/// What the ribs of a run have in common: field 2, and which of their fields are integers.
type Shape = (Value, [bool; 3]);

pub struct Run {
    pub count: usize,
    pub are_integers: [bool; 3],
    pub field1_repeats: bool,
    /// Those that follow the header.
    pub words: Vec<Value>,
}

fn shape(rib: &[Value; 3]) -> Shape {
    (rib[2], rib.map(Value::is_integer))
}

/// The live constants in the order that they lie in: the characters, and then the others by shape. But pairs keep
/// their order, since the cells of a sequence have to stay side by side.
pub fn order(graph: &Graph, live_ribs: &[bool]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..graph.ribs.len()).filter(|&index| live_ribs[index]).collect();
    order.sort_by_key(|&index| {
        let (rib, is_character) = (&graph.ribs[index], graph.kept_ribs.contains(&(index as u32)));
        (!is_character, (rib[2] != Value::Integer(PAIR)).then(|| (shape(rib), rib[1])))
    });
    order
}

/// The constants that follow the characters, and then the symbols.
pub fn runs(linked: &Linked) -> Vec<Run> {
    let Linked { graph, rib_numbers, symbol_order, .. } = linked;
    let mut constants: Vec<(usize, [Value; 3])> =
        rib_numbers.iter().zip(&graph.ribs).filter_map(|(number, &rib)| Some(((*number)?, rib))).collect();
    constants.sort_unstable();
    let symbols = symbol_order.iter().map(|&index| &graph.symbols[index]);
    let ribs: Vec<[Value; 3]> =
        (constants.into_iter().skip(graph.kept_ribs.len()).map(|constant| constant.1))
            .chain(symbols.map(|symbol| [symbol.value, symbol.name, Value::Integer(SYMBOL)]))
            .collect();

    let is_procedure = |rib: &[Value; 3]| rib[2] == Value::Integer(PROCEDURE);
    let repeats =
        |index: usize| index > 0 && is_procedure(&ribs[index]) && ribs[index][1..] == ribs[index - 1][1..];
    let places: Vec<usize> = (0..ribs.len()).collect();
    let alike = |&one: &usize, &other: &usize| {
        (shape(&ribs[one]), repeats(one)) == (shape(&ribs[other]), repeats(other))
    };
    let run = |places: &[usize]| {
        let ((third, are_integers), field1_repeats) = (shape(&ribs[places[0]]), repeats(places[0]));
        let fields = places.iter().flat_map(|&index| &ribs[index][..if field1_repeats { 1 } else { 2 }]);
        Run {
            count: places.len(),
            are_integers,
            field1_repeats,
            words: [&third].into_iter().chain(fields).copied().collect(),
        }
    };
    places.chunk_by(alike).flat_map(|places| places.chunks(LONGEST_RUN)).map(run).collect()
}
