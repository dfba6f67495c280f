use fastrand::Rng;

use super::decode::decode;
use super::*;
use crate::{Instruction, NodeId, Operand, Role, Variable};
use rsc_front::annotation::Features;

struct Maker {
    rng: Rng,
    graph: Graph,
}

impl Maker {
    fn graph(seed: u64) -> Graph {
        let mut maker = Self { rng: Rng::with_seed(seed), graph: Graph::default() };
        let symbols = 4 + maker.size(3000);
        for index in 0..symbols {
            let name = format!("{}{index}", maker.rng.choice(["a", "set!", "#~", "<=?", "list->"]).unwrap());
            let named = index >= 4 && maker.rng.bool();
            maker.graph.add_symbol(named.then(|| name.into()), Role::Variable);
        }
        maker.graph.entry = maker.code(None, 4);
        maker.graph
    }

    /// Small numbers and large ones are about equally likely, so that every length of operand is met.
    fn size(&mut self, limit: usize) -> usize {
        self.rng.usize(..limit) >> self.rng.u32(..=limit.ilog2())
    }

    fn symbol(&mut self) -> SymbolId {
        SymbolId(self.size(self.graph.symbols.len()))
    }

    fn variable(&mut self) -> Variable {
        if self.rng.bool() { Variable::Slot(self.size(5000)) } else { Variable::Global(self.symbol()) }
    }

    /// Random code that ends in `tail`, or else in a jump.
    fn code(&mut self, tail: Option<NodeId>, depth: usize) -> NodeId {
        let jump = Instruction::Jump(self.variable());
        let mut next = tail.unwrap_or_else(|| self.graph.add(jump));
        for _ in 0..self.size(12 * depth + 2) {
            let instruction = match self.rng.usize(..if depth == 0 { 5 } else { 8 }) {
                0 => Instruction::Call(self.variable(), next),
                1 => Instruction::Set(self.variable(), next),
                2 => Instruction::Get(self.variable(), next),
                3 => Instruction::Const(Operand::Integer(self.size(1 << 30) as u32), next),
                4 => Instruction::Const(Operand::Symbol(self.symbol()), next),
                5 => {
                    let procedure =
                        Operand::Procedure { parameters: self.size(200), body: self.code(None, depth - 1) };
                    Instruction::Const(procedure, next)
                }
                6 => Instruction::If(self.code(None, depth - 1), next),
                // Branches that meet again. Their tail is a new one, or the original encoding would never end.
                _ => {
                    let join = self.code(None, 0);
                    let meeting =
                        Instruction::If(self.code(Some(join), depth - 1), self.code(Some(join), depth - 1));
                    Instruction::If(self.graph.add(meeting), next)
                }
            };
            next = self.graph.add(instruction);
        }
        next
    }
}

/// Adds to `decoded` the original's code with its symbols renumbered. Equal code is one node there.
fn renumbered_entry(original: &Graph, numbers: &HashMap<SymbolId, usize>, decoded: &mut Graph) -> NodeId {
    let symbol = |symbol| SymbolId(numbers.get(&symbol).copied().unwrap_or(usize::MAX));
    let variable =
        |variable| if let Variable::Global(id) = variable { Variable::Global(symbol(id)) } else { variable };
    let mut copies: Vec<NodeId> = Vec::new();
    for instruction in &original.nodes {
        let mut copy = match instruction.clone() {
            Instruction::Jump(operand) => Instruction::Jump(variable(operand)),
            Instruction::Call(operand, next) => Instruction::Call(variable(operand), next),
            Instruction::Set(operand, next) => Instruction::Set(variable(operand), next),
            Instruction::Get(operand, next) => Instruction::Get(variable(operand), next),
            Instruction::Const(Operand::Symbol(id), next) => {
                Instruction::Const(Operand::Symbol(symbol(id)), next)
            }
            other => other,
        };
        copy.successors_mut().for_each(|node| *node = copies[node.0]);
        copies.push(decoded.add(copy));
    }
    copies[original.entry.0]
}

fn round_trips(encoding: Encoding, compression: Compression, alphabet: Alphabet) {
    let format = Format { encoding, compression, alphabet };
    for seed in 0..20 {
        let graph = Maker::graph(seed);
        let ribn = encode(&graph, &Leading::default(), &format, &[]);
        let text: Vec<u8> = ribn.codes.iter().map(|&code| format.alphabet.character(code) as u8).collect();
        let features = Features::from(std::collections::BTreeMap::from_iter(ribn.features));
        let mut decoded = decode(&text, &format, &features);
        assert_eq!(renumbered_entry(&graph, &ribn.numbers, &mut decoded), decoded.entry, "seed {seed}");
        assert_eq!(decoded.symbols.len(), ribn.numbers.len());
        for (&symbol, &number) in &ribn.numbers {
            assert_eq!(graph[symbol].name, decoded.symbols[number].name, "seed {seed}");
        }
    }
}

#[test]
fn every_encoding_round_trips_in_base_92() {
    Encoding::ALL
        .into_iter()
        .for_each(|encoding| round_trips(encoding, Compression::None, Alphabet::base_92()));
}

#[test]
fn the_optimal_encoding_round_trips_in_base_256() {
    round_trips(Encoding::Optimal, Compression::None, Alphabet::bytes());
}

#[test]
fn every_encoding_round_trips_through_tagged_lzss() {
    Encoding::ALL
        .into_iter()
        .for_each(|encoding| round_trips(encoding, Compression::Tag, Alphabet::base_92()));
}

#[test]
fn the_optimal_encoding_round_trips_through_two_byte_lzss() {
    round_trips(Encoding::Optimal, Compression::TwoByte, Alphabet::bytes());
}

fn length(graph: &Graph, encoding: Encoding) -> usize {
    let format = Format { encoding, compression: Compression::None, alphabet: Alphabet::base_92() };
    encode(graph, &Leading::default(), &format, &[]).codes.len()
}

#[test]
fn the_optimal_encoding_is_never_longer_than_a_fixed_one() {
    for graph in (0..20).map(Maker::graph) {
        assert!(length(&graph, Encoding::Optimal) <= length(&graph, Encoding::Skip));
    }
}

#[test]
fn a_tail_that_branches_share_is_written_once() {
    let mut graph = Maker::graph(0);
    graph.entry = graph.add(Instruction::Jump(Variable::Slot(0)));
    for _ in 0..100 {
        let [yes, no] =
            [1, 2].map(|value| graph.add(Instruction::Const(Operand::Integer(value), graph.entry)));
        graph.entry = graph.add(Instruction::If(yes, no));
    }
    assert!(length(&graph, Encoding::Skip) < 410);
}

#[test]
fn long_runs_shrink_and_matches_overlap() {
    let codes = [7; 1000];
    assert!(lzss::tagged(&codes, 92, |_| true).0.len() < 20);
    assert!(lzss::two_byte(&codes, TWO_BYTE_BASE).0.len() < 140);
}

#[test]
fn a_writable_alphabet_spells_names_as_its_sample_does() {
    let end = |sample| {
        let alphabet = Alphabet::writable_ascii("\"$\\", sample).unwrap();
        alphabet.character(alphabet.name_code(b';').unwrap())
    };
    assert_eq!((end("(;abc:"), end("(:abc;"), end("RIBN")), (';', ':', ';'));
    assert_eq!(Alphabet::writable_ascii("ab", ""), None);
}
