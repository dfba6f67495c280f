//! From a bare RIBN back to its graph, for `rsc run`. Only the encodings with fixed ranges describe themselves.

use super::alphabet::Alphabet;
use super::ranges::Ranges;
use crate::{Graph, Instruction, NodeId, Operand, Role, SymbolId, Variable};
use rsc_front::limits;

/// The largest integer that every host can hold.
const LARGEST_INTEGER: usize = (1 << 30) - 1;

/// Why a text is no RIBN.
pub struct Unreadable {
    pub offset: usize,
    pub reason: &'static str,
}

/// The graph, in which a symbol's id is its number, and the codes that `-i` appended.
pub fn read(text: &str) -> Result<(Graph, Vec<u8>), Unreadable> {
    let attempt = |ranges| Reader { text, offset: 0, alphabet: Alphabet::base_92() }.program(&ranges);
    match attempt(Ranges::original()) {
        Ok((graph, input)) if input.is_empty() => Ok((graph, input)),
        original => attempt(Ranges::skip()).ok().filter(|(_, input)| input.is_empty()).map_or(original, Ok),
    }
}

struct Reader<'a> {
    text: &'a str,
    offset: usize,
    alphabet: Alphabet,
}

impl Reader<'_> {
    fn program(mut self, ranges: &Ranges) -> Result<(Graph, Vec<u8>), Unreadable> {
        let mut graph = self.symbol_table()?;
        let meanings: Vec<(usize, usize)> = ranges
            .order
            .iter()
            .flat_map(|&range| (0..ranges.sizes[range]).map(move |at| (range, at)))
            .collect();
        let mut chains: Vec<NodeId> = Vec::new();
        loop {
            let (range, offset) = meanings[self.code()?];
            let number = if range % 2 == 1 { self.integer(offset)? } else { offset };
            let variable = match range {
                0..20 if range % 4 < 2 => Variable::Slot(number),
                0..20 if number >= graph.symbols.len() => return Err(self.fail("there is no such symbol")),
                _ => Variable::Global(SymbolId(number)),
            };
            if let (20 | 21, &[entry]) = (range, &chains[..]) {
                graph.entry = entry;
                return Ok((graph, self.appended_input()?));
            }
            let mut pop = || chains.pop().ok_or_else(|| self.fail("no code follows this instruction"));
            let instruction = match (range, variable) {
                (0..4, _) => Instruction::Jump(variable),
                (4..8, _) => Instruction::Call(variable, pop()?),
                (8..12, _) => Instruction::Set(variable, pop()?),
                (12..16, _) => Instruction::Get(variable, pop()?),
                (16..20, Variable::Slot(value)) => Instruction::Const(Operand::Integer(value as u32), pop()?),
                (16..20, Variable::Global(symbol)) => Instruction::Const(Operand::Symbol(symbol), pop()?),
                (20 | 21, _) => {
                    Instruction::Const(Operand::Procedure { parameters: number, body: pop()? }, pop()?)
                }
                (22 | 23, _) => {
                    let top = pop()?;
                    let tail = (0..number).try_fold(top, |node, _| graph[node].next());
                    chains.extend([top, tail.ok_or_else(|| self.fail("this skip goes past the end"))?]);
                    continue;
                }
                _ => Instruction::If(pop()?, pop()?),
            };
            chains.push(NodeId(graph.nodes.len()));
            graph.nodes.push(instruction);
        }
    }

    fn symbol_table(&mut self) -> Result<Graph, Unreadable> {
        let nameless = self.integer(0)?;
        if nameless > limits::EXPRESSIONS.max(self.text.len()) {
            return Err(self.fail("there are too many symbols"));
        }
        let start = self.offset;
        while self.code()? != usize::from(b';' - b'#') {}
        let names: String = self.text[start..self.offset - 1].chars().rev().collect();
        let mut graph = Graph::default();
        for name in names.split(',').chain(std::iter::repeat_n("", nameless)) {
            graph.add_symbol((!name.is_empty()).then(|| name.into()), Role::Variable);
        }
        if graph.symbols.len() <= SymbolId::NIL.0 {
            return Err(self.fail("there are fewer than four symbols"));
        }
        graph.symbols[SymbolId::RIB.0].role = Role::Primitive("##rib".into());
        Ok(graph)
    }

    fn appended_input(&self) -> Result<Vec<u8>, Unreadable> {
        let code =
            |character| self.alphabet.code(character).ok_or_else(|| self.fail("text follows the program"));
        self.text[self.offset..].chars().map(code).collect()
    }

    fn code(&mut self) -> Result<usize, Unreadable> {
        let character =
            self.text[self.offset..].chars().next().ok_or_else(|| self.fail("it ends too soon"))?;
        let code = self.alphabet.code(character).map(usize::from).filter(|&code| code < self.alphabet.len());
        self.offset += character.len_utf8();
        code.ok_or_else(|| self.fail("this character is no code"))
    }

    fn integer(&mut self, mut value: usize) -> Result<usize, Unreadable> {
        let half = self.alphabet.len() / 2;
        loop {
            let digit = self.code()?;
            value = value.saturating_mul(half).saturating_add(digit % half);
            if value > LARGEST_INTEGER {
                return Err(self.fail("this integer is too large"));
            } else if digit < half {
                return Ok(value);
            }
        }
    }

    /// At the character that was read last.
    fn fail(&self, reason: &'static str) -> Unreadable {
        let offset = self.text[..self.offset].char_indices().next_back().map_or(0, |(offset, _)| offset);
        Unreadable { offset, reason }
    }
}
