//! Tells a host, through features, where the library procedures that it calls are.

use std::collections::HashMap;

use rsc_front::annotation::Features;
use rsc_front::ir::Constant;
use rsc_graph::{Graph, SymbolId};

/// `numbers` are the symbols' numbers in the encoding, and `primitives` the live ones in number order.
pub fn announce(
    graph: &Graph,
    numbers: &HashMap<SymbolId, usize>,
    primitives: &[String],
    features: &mut Features,
) {
    let number = |symbol: &SymbolId| Constant::Fixnum(numbers[symbol] as i32);
    let slow_path = |name| graph.hooks.get(&format!("{name}/slow")).map_or(Constant::Fixnum(0), number);
    features.set("slow-paths", Constant::list(primitives.iter().map(slow_path).collect(), Constant::Nil));
    for (name, symbol) in &graph.hooks {
        if features.value(name) == Some(&Constant::Boolean(true)) {
            features.set(name, number(symbol));
        }
    }
}
