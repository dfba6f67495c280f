//! Tells a host, through features, where the library procedures that it calls are, and which primitives are its own.

use std::collections::HashMap;

use rsc_front::annotation::{Features, HostFile};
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

/// Lists the names and the arities of the live primitives, in number order, up to the first that the program defines.
pub fn announce_built_ins(host_file: &HostFile, primitives: &[String], features: &mut Features) {
    let built_in = || primitives.iter().take_while(|name| !host_file.is_redefined(name));
    let names = built_in().map(|name| Constant::Symbol(name.as_str().into()));
    let arities =
        built_in().map(|name| Constant::Fixnum(host_file.primitive_arity(name).unwrap_or(0) as i32));
    features.set("built-in-primitives", Constant::list(names.collect(), Constant::Nil));
    features.set("built-in-arities", Constant::list(arities.collect(), Constant::Nil));
}
