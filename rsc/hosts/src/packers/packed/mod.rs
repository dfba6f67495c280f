//! The packed encoding: a program in the form that the compressor of `-m` predicts best.
//!
//! It is about twice as long as a RIBN, and much more regular. Text stays text, a name lies beside its value,
//! and there is no start-up code to build constants or to bind globals.

mod code;
mod definitions;
mod table;
mod token;

use std::collections::HashSet;

use self::code::Encoder;
use self::table::Table;
use self::token::{Action, Argument};
use crate::hooks;
use rsc_front::annotation::Features;
use rsc_front::ir::{Constant, Program};
use rsc_graph::{Graph, SymbolId};

/// The feature of a host that can decode it.
pub const FEATURE: &str = "encoding/packed";

/// Encodes the graph of a program, and sets the features that say where the host finds things in it.
///
/// `primitives` are the live ones, in number order.
pub fn encode(
    graph: &mut Graph,
    program: &Program,
    primitives: &[String],
    features: &mut Features,
) -> Vec<u8> {
    let library: HashSet<SymbolId> =
        program.environment.iter().filter_map(|(name, _)| graph.quoted.get(name.as_str()).copied()).collect();
    let definitions = definitions::hoist(graph, &library);
    let table = Table::new(graph, definitions);
    let mut encoder = Encoder::new(graph, &table.cells, primitives, features);
    table.encode(&mut encoder);
    encoder.code(graph.entry);
    encoder.tokens.add(Action::Start, Argument::Popped);

    hooks::announce(graph, &table.cells, primitives, features);
    let number = |cell: usize| Constant::Fixnum(cell as i32);
    features.set("encoding/packed/cells", number(table.cells.len()));
    if features.is_on("%unspecified") {
        let off = features.is_on("no-unspecified");
        features.pin("%unspecified", if off { Constant::Boolean(false) } else { number(table::UNSPECIFIED) });
    }
    encoder.tokens.bytes
}

/// The value of one of the symbols that every host sets.
fn singleton(symbol: SymbolId) -> Option<Constant> {
    match symbol {
        SymbolId::FALSE => Some(Constant::Boolean(false)),
        SymbolId::TRUE => Some(Constant::Boolean(true)),
        SymbolId::NIL => Some(Constant::Nil),
        _ => None,
    }
}
