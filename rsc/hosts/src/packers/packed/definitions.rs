//! Takes definitions out of the program's first instructions, so that their symbols can start with the value.
//!
//! A definition in code has to say which global it sets. One in the table is just the next.

use std::collections::HashSet;

use rsc_graph::{Graph, Instruction, Operand, Role, SymbolId, Variable};

/// A value, and the symbols that hold it when the program starts.
pub struct Definition {
    pub value: Operand,
    pub symbols: Vec<SymbolId>,
}

/// `library` holds the symbols through which `eval` sees the library, which sets each before any can be read.
pub fn hoist(graph: &mut Graph, library: &HashSet<SymbolId>) -> Vec<Definition> {
    let mut definitions: Vec<Definition> = Vec::new();
    let mut remaining = Vec::new();
    let mut already_set = HashSet::new();
    let mut node = graph.entry;
    while let Some(next) = graph[node].next().filter(|_| !matches!(graph[node], Instruction::If(..))) {
        if let Instruction::Set(Variable::Global(symbol), after) = graph[next]
            && already_set.insert(symbol)
            && (is_constant(graph, symbol) || library.contains(&symbol) || remaining.is_empty())
            && define(&mut definitions, graph, &graph[node], symbol)
        {
            node = after;
        } else {
            remaining.push(graph[node].clone());
            node = next;
        }
    }

    for mut instruction in remaining.into_iter().rev() {
        if let Some(next) = instruction.successors_mut().last() {
            *next = node;
        }
        node = graph.add(instruction);
    }
    graph.entry = node;
    definitions
}

fn is_constant(graph: &Graph, symbol: SymbolId) -> bool {
    matches!(graph[symbol].role, Role::Constant | Role::Procedure)
}

/// Gives the symbol the value that the instruction pushes, and says whether that value was known.
fn define(definitions: &mut Vec<Definition>, graph: &Graph, push: &Instruction, symbol: SymbolId) -> bool {
    let value = match *push {
        Instruction::Const(ref value, _) => value.clone(),
        Instruction::Get(Variable::Global(source), _) => match super::singleton(source) {
            Some(datum) => Operand::Datum(datum),
            None if is_constant(graph, source) => {
                let known = definitions.iter_mut().rfind(|definition| definition.symbols.contains(&source));
                return known.map(|definition| definition.symbols.push(symbol)).is_some();
            }
            None => return false,
        },
        _ => return false,
    };
    definitions.push(Definition { value, symbols: vec![symbol] });
    true
}
