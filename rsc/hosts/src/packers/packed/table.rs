//! The symbols and globals of a packed program. Only those that something refers to get a cell.

use std::collections::{BTreeSet, HashMap};

use super::code::Encoder;
use super::definitions::Definition;
use super::token::{Action, Argument, Tokens};
use rsc_front::ir::Constant;
use rsc_front::tag;
use rsc_graph::{Graph, Instruction, NodeId, Operand, Role, SymbolId, Variable};

// The cells that are part of the host.
pub const FALSE: usize = 0;
pub const TRUE: usize = 1;
pub const NIL: usize = 2;
pub const UNBOUND: usize = 3;
pub const UNSPECIFIED: usize = 4;
const HOST_CELLS: usize = 5;

pub struct Table {
    pub cells: HashMap<SymbolId, usize>,
    /// In the order of their cells.
    entries: Vec<Entry>,
}

/// The globals and symbols that start with one value.
struct Entry {
    /// `None` for a primitive, which is then the only global.
    value: Option<Operand>,
    /// Variables, of which only field 0 matters.
    globals: Vec<SymbolId>,
    symbols: Vec<SymbolId>,
}

impl Table {
    pub fn new(graph: &Graph, definitions: Vec<Definition>) -> Self {
        let mut uses = Uses::default();
        uses.variables.extend(graph.hooks.values());
        uses.code(graph, graph.entry);
        definitions.iter().for_each(|definition| uses.operand(graph, &definition.value));
        // Field 1 of the `##rib` procedure lists the symbols, so any with a name can then be found.
        let is_listed = uses.variables.contains(&SymbolId::RIB);
        let is_used = |symbol: &SymbolId| uses.variables.contains(symbol) || uses.quoted.contains(symbol);

        let defined: BTreeSet<SymbolId> =
            definitions.iter().flat_map(|found| found.symbols.clone()).collect();
        let undefined = (1..graph.symbols.len()).chain([SymbolId::RIB.0]).map(SymbolId);
        let undefined = undefined.filter(|symbol| !defined.contains(symbol)).map(|symbol| {
            let is_primitive = matches!(graph[symbol].role, Role::Primitive(_));
            ((!is_primitive).then_some(Operand::Unbound), vec![symbol])
        });
        let all = definitions.into_iter().map(|found| (Some(found.value), found.symbols)).chain(undefined);

        let mut table = Self { cells: HashMap::new(), entries: Vec::new() };
        for (value, mut holders) in all {
            holders.retain(|symbol| is_used(symbol) || (is_listed && graph[*symbol].name.is_some()));
            let (symbols, globals): (Vec<_>, Vec<_>) = holders
                .iter()
                .partition(|&&symbol| graph[symbol].name.is_some() || uses.quoted.contains(&symbol));
            for &symbol in globals.iter().chain(&symbols).filter(|symbol| is_used(symbol)) {
                table.cells.insert(symbol, HOST_CELLS + table.cells.len());
            }
            if !holders.is_empty() {
                table.entries.push(Entry { value, globals, symbols });
            }
        }
        table
    }

    /// Builds the table, with the list of symbols so far on top of the decoder's stack.
    pub fn encode(&self, encoder: &mut Encoder) {
        encoder.tokens.add(Action::Push, Argument::Cell(NIL));
        for entry in &self.entries {
            match &entry.value {
                Some(value) => self.encode_holders(encoder, entry, value),
                None => encode_primitive(encoder, entry.globals[0]),
            }
        }
    }

    fn encode_holders(&self, encoder: &mut Encoder, entry: &Entry, value: &Operand) {
        let mut made = None;
        let mut globals = entry.globals.len();
        let mut make_holder = |encoder: &mut Encoder| {
            match made {
                Some(made) => encoder.tokens.share(made),
                None => made = encoder.push(value),
            }
            encoder.tokens.add(Action::Rib, Argument::Integer(tag::SYMBOL.into()));
            // A copy of the symbol serves as a global.
            let holder = encoder.tokens.ribs;
            for index in 0..std::mem::take(&mut globals) {
                if index > 0 {
                    encoder.tokens.share(holder);
                }
                encoder.tokens.add(Action::Keep, Argument::Integer(0));
            }
            holder
        };

        if entry.symbols.is_empty() {
            encoder.tokens.add(Action::Push, Argument::Integer(0));
            make_holder(encoder);
        }
        for (index, symbol) in entry.symbols.iter().enumerate() {
            encoder.push_name(*symbol);
            let holder = make_holder(encoder);
            if index == 0 && !entry.globals.is_empty() {
                encoder.tokens.share(holder);
            }
            let is_named = encoder.graph[*symbol].name.is_some();
            if self.cells.contains_key(symbol) {
                encoder.tokens.add(Action::Keep, Argument::Integer(is_named.into()));
            }
            if is_named {
                encoder.tokens.add(Action::Rib, Argument::Integer(tag::PAIR.into()));
            }
        }
    }
}

/// A cell whose field 0 is the primitive. `##rib` comes last, and takes the list of symbols as its field 1.
fn encode_primitive(encoder: &mut Encoder, symbol: SymbolId) {
    let number = encoder.primitive_number(symbol).unwrap_or(0);
    let tokens = &mut encoder.tokens;
    let make_procedure = |tokens: &mut Tokens| {
        tokens.add(Action::Push, Argument::Integer(number));
        tokens.add(Action::Rib, Argument::Integer(tag::PROCEDURE.into()));
    };
    if symbol == SymbolId::RIB {
        make_procedure(tokens);
        tokens.add(Action::Push, Argument::Integer(0));
        tokens.share(tokens.ribs);
    } else {
        tokens.add(Action::Push, Argument::Integer(0));
        tokens.add(Action::Push, Argument::Integer(0));
        make_procedure(tokens);
    }
    tokens.add(Action::Rib, Argument::Integer(tag::SYMBOL.into()));
    tokens.add(Action::Keep, Argument::Integer(0));
}

/// The symbols that the program refers to.
#[derive(Default)]
struct Uses {
    variables: BTreeSet<SymbolId>,
    quoted: BTreeSet<SymbolId>,
    seen: BTreeSet<NodeId>,
}

impl Uses {
    fn code(&mut self, graph: &Graph, start: NodeId) {
        let mut node = Some(start);
        while let Some(instruction) = node.filter(|&node| self.seen.insert(node)).map(|node| &graph[node]) {
            match *instruction {
                Instruction::Const(ref operand, _) => self.operand(graph, operand),
                Instruction::If(branch, _) => self.code(graph, branch),
                Instruction::Get(Variable::Global(symbol), _) if super::singleton(symbol).is_some() => {}
                Instruction::Call(callee, _) | Instruction::Jump(callee)
                    if calls_by_number(graph, callee) => {}
                _ => self.variables.extend(instruction.symbol()),
            }
            node = instruction.next();
        }
    }

    fn operand(&mut self, graph: &Graph, operand: &Operand) {
        match operand {
            Operand::Symbol(symbol) => drop(self.quoted.insert(*symbol)),
            Operand::Procedure { body, .. } => self.code(graph, *body),
            Operand::Datum(datum) => self.datum(graph, datum),
            Operand::Integer(_) | Operand::Unbound => {}
        }
    }

    fn datum(&mut self, graph: &Graph, datum: &Constant) {
        match datum {
            Constant::Symbol(name) => drop(self.quoted.insert(graph.quoted[name])),
            Constant::List(items, tail) => {
                items.iter().chain([&**tail]).for_each(|item| self.datum(graph, item))
            }
            Constant::Vector(items) => items.iter().for_each(|item| self.datum(graph, item)),
            _ => {}
        }
    }
}

/// Whether the callee is a primitive that takes no count, so that the instruction can hold its number.
pub fn calls_by_number(graph: &Graph, callee: Variable) -> bool {
    matches!(callee, Variable::Global(symbol) if matches!(graph[symbol].role, Role::Primitive(_)))
        && !graph.is_counted(callee)
}
