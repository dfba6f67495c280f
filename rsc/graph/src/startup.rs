//! Start-up code: what a RIBN cannot hold, the program makes for itself before it begins.

use std::collections::{HashMap, HashSet};

use num_bigint::{BigInt, Sign};

use super::model::{Builders, Graph, Instruction, NodeId, Operand, Role, SymbolId, Variable};
use rsc_front::annotation::Features;
use rsc_front::ir::Constant;
use rsc_front::syntax::DataModel;
use rsc_front::tag;

const BIGNUM_BASE: u32 = 10_000;

/// Has each datum built once, at the start, and kept in a global. Leaves only names that `fits_table` accepts.
///
/// A datum stays one node however large it is: `ribn/literals.rs` spells out its instructions as it writes them.
pub fn build_constants(graph: &mut Graph, features: &Features, fits_table: &dyn Fn(&str) -> bool) {
    let mut pool = Pool {
        graph,
        data: Vec::new(),
        symbols: HashMap::new(),
        unbound: None,
        host_marks_unbound: features.is_on("%unbound-variable"),
        unspecified_is_false: features.is_on("no-unspecified"),
    };
    let mut entry = pool.replace_operands();
    if features.is_on("%unspecified") {
        let symbol = pool.unspecified();
        pool.graph.hooks.insert("%unspecified".into(), symbol);
    }
    entry = pool.name_symbols(fits_table, features.is_on("unicode"), entry);
    entry = pool.mark_unbound_symbols(entry);
    // The unspecified value is made first, because other data may hold it.
    for datum in std::mem::take(&mut pool.data).iter().filter(|datum| **datum != Constant::Unspecified) {
        entry = pool.define(datum, entry);
    }
    if pool.symbols.contains_key(&Constant::Unspecified) {
        entry = pool.define(&Constant::Unspecified, entry);
    }
    graph.entry = define_prepend_run(graph, entry);
}

/// `(lambda (a b ... tail) (cons a (cons b ... tail)))`, if a literal needs it.
fn define_prepend_run(graph: &mut Graph, next: NodeId) -> NodeId {
    let Some(symbol) = graph.builders.prepend_run else { return next };
    let finish = graph.call_primitive("##id", 1, None);
    let pairs = graph.make_list(Builders::RUN, finish);
    let body = graph.push_parameters(Builders::RUN + 1, pairs);
    let set = graph.set_global(symbol, next);
    graph.constant(Operand::Procedure { parameters: 2 * (Builders::RUN + 1), body }, set)
}

/// Puts each primitive that the code uses in its symbol. `numbered` holds the host's primitives in number order.
pub fn bind_primitives(graph: &mut Graph, numbered: &[String]) {
    let used = graph.used_symbols();
    for (number, name) in numbered.iter().enumerate().skip(1) {
        if let Some(&symbol) = graph.primitives.get(name.as_str()).filter(|symbol| used.contains(symbol)) {
            let mut next = graph.set_global(symbol, graph.entry);
            next = graph.make_rib(tag::PROCEDURE.into(), next);
            next = graph.integer(0, next);
            graph.entry = graph.integer(number, next);
        }
    }
}

struct Pool<'a> {
    graph: &'a mut Graph,
    /// The keys of `symbols`, in a repeatable order.
    data: Vec<Constant>,
    symbols: HashMap<Constant, SymbolId>,
    /// A symbol whose field 0 is the unbound marker.
    unbound: Option<SymbolId>,
    host_marks_unbound: bool,
    unspecified_is_false: bool,
}

impl Pool<'_> {
    /// Copies the graph with each datum replaced by a get, and gives the new entry.
    fn replace_operands(&mut self) -> NodeId {
        let mut copies: Vec<NodeId> = Vec::new();
        self.graph.index.clear();
        for mut instruction in std::mem::take(&mut self.graph.nodes) {
            instruction.successors_mut().for_each(|node| *node = copies[node.0]);
            copies.push(match instruction {
                Instruction::Const(Operand::Datum(datum), next) => {
                    let symbol = self.symbol_for(datum);
                    self.graph.get_global(symbol, next)
                }
                Instruction::Const(Operand::Unbound, next) => self.push_unbound(next),
                Instruction::Const(Operand::Symbol(symbol), next) => {
                    self.graph.constant(Operand::Symbol(self.graph.as_found_by_name(symbol)), next)
                }
                other => self.graph.add(other),
            });
        }
        copies[self.graph.entry.0]
    }

    fn symbol_for(&mut self, datum: Constant) -> SymbolId {
        *self.symbols.entry(datum).or_insert_with_key(|datum| {
            self.data.push(datum.clone());
            self.graph.add_symbol(None, Role::Constant)
        })
    }

    fn unspecified(&mut self) -> SymbolId {
        if self.unspecified_is_false { SymbolId::FALSE } else { self.symbol_for(Constant::Unspecified) }
    }

    fn push_unbound(&mut self, next: NodeId) -> NodeId {
        let symbol = *self.unbound.get_or_insert_with(|| self.graph.add_symbol(None, Role::Variable));
        if self.host_marks_unbound {
            // A get would be caught.
            let field = self.graph.call_primitive("##field0", 1, Some(next));
            self.graph.constant(Operand::Symbol(symbol), field)
        } else {
            self.graph.get_global(symbol, next)
        }
    }

    /// On a host that starts its symbols with `#f` or 0, makes a marker and puts it in the named ones.
    fn mark_unbound_symbols(&mut self, mut next: NodeId) -> NodeId {
        let Some(marker) = self.unbound.filter(|_| !self.host_marks_unbound) else { return next };
        let mut named: Vec<SymbolId> = self.graph.quoted.values().copied().collect();
        named.sort();
        let set_by_code = |instruction: &Instruction| match instruction {
            Instruction::Set(Variable::Global(symbol), _) => Some(*symbol),
            _ => None,
        };
        let defined: HashSet<SymbolId> = self.graph.nodes.iter().filter_map(set_by_code).collect();
        for symbol in named.into_iter().filter(|symbol| !defined.contains(symbol)) {
            next = self.graph.set_global(symbol, next);
            next = self.graph.get_global(marker, next);
        }
        next = self.graph.set_global(marker, next);
        self.singleton(next)
    }

    /// Takes out of the table the names that it cannot hold, and sets them by code.
    fn name_symbols(&mut self, fits_table: &dyn Fn(&str) -> bool, unicode: bool, mut next: NodeId) -> NodeId {
        for index in 0..self.graph.symbols.len() {
            let Some(name) = self.graph.symbols[index].name.take_if(|name| !fits_table(name)) else {
                continue;
            };
            let codes = if unicode {
                name.chars().map(u32::from).collect()
            } else {
                name.bytes().map(u32::from).collect()
            };
            next = self.graph.call_primitive("##arg1", 2, Some(next));
            next = self.graph.call_primitive("##field1-set!", 2, Some(next));
            next = self.build(&Constant::String(codes), next);
            next = self.graph.constant(Operand::Symbol(SymbolId(index)), next);
        }
        next
    }

    fn define(&mut self, datum: &Constant, next: NodeId) -> NodeId {
        let set = self.graph.set_global(self.symbols[datum], next);
        if *datum == Constant::Unspecified { self.singleton(set) } else { self.build(datum, set) }
    }

    /// Code that pushes a new copy of the datum.
    fn build(&mut self, datum: &Constant, next: NodeId) -> NodeId {
        self.provide_builders(datum);
        self.graph.constant(Operand::Datum(datum.clone()), next)
    }

    fn provide_builders(&mut self, datum: &Constant) {
        let length = match datum {
            Constant::List(items, _) | Constant::Vector(items) => {
                items.iter().for_each(|item| self.provide_builders(item));
                items.len()
            }
            Constant::String(codes) => codes.len(),
            Constant::Bytevector(bytes) => bytes.len(),
            _ => 0,
        };
        match datum {
            Constant::List(_, tail) => self.provide_builders(tail),
            Constant::Unspecified => self.graph.builders.unspecified = Some(self.unspecified()),
            Constant::Fixnum(..0) => self.graph.builders.subtract = Some(self.graph.primitive("##-")),
            Constant::Number(number) => {
                number.rib(&DataModel::RIBBIT).0.iter().for_each(|field| self.provide_builders(field));
            }
            Constant::Bignum(number) if number.sign() == Sign::Minus => {
                self.provide_builders(&Constant::Fixnum(-1))
            }
            _ => {}
        }
        if length >= Builders::LONG_LIST && self.graph.builders.prepend_run.is_none() {
            self.graph.builders.prepend_run = Some(self.graph.add_symbol(None, Role::Constant));
        }
    }

    fn singleton(&mut self, next: NodeId) -> NodeId {
        let next = self.graph.make_rib(tag::SINGLETON.into(), next);
        let next = self.graph.integer(0, next);
        self.graph.integer(0, next)
    }
}

/// The digits of the magnitude in [`BIGNUM_BASE`], lowest first.
pub fn bignum_digits(number: &BigInt) -> Vec<u32> {
    let decimal = number.magnitude().to_radix_le(10);
    let digit = |group: &[u8]| group.iter().rfold(0, |value, &decimal| value * 10 + u32::from(decimal));
    decimal.chunks(BIGNUM_BASE.ilog10() as usize).map(digit).collect()
}
