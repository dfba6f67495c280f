//! A decoder for the tests. It knows only what a host would: the text of the RIBN and the features' values.

use super::{Compression, Encoding, Format};
use crate::{Graph, Instruction, NodeId, Operand, Role, SymbolId, Variable};
use rsc_front::annotation::{Features, elements};
use rsc_front::ir::Constant;

/// The graph, in which a symbol's id is its number.
pub fn decode(text: &[u8], format: &Format, features: &Features) -> Graph {
    let number = |name: &str| integer(features.value(name).unwrap());
    let (base, half) = (number("encoding/ribn-base"), number("encoding/half-ribn-base"));
    let is_text = base == 92;
    let code =
        |&byte: &u8| if is_text { usize::from(byte).checked_sub(35).unwrap_or(57) } else { byte.into() };
    let mut reader = Reader { codes: text.iter().map(code).collect(), position: 0, half };
    match format.compression {
        Compression::None => {}
        Compression::Tag => reader.expand_tagged(number("compression/lzss/tag-as-code")),
        Compression::TwoByte => {
            assert_eq!(reader.codes.len(), number("compression/lzss/2b/compressed-ribn-size"));
            reader.expand_two_byte(base, number("compression/lzss/2b/size-base"));
            assert_eq!(reader.codes.len(), number("compression/lzss/2b/ribn-size"));
        }
    }

    let mut graph = Graph::default();
    reader.symbol_table(&mut graph, is_text);
    let sizes: Vec<usize> =
        elements(features.value("encoding/optimal/start").unwrap()).unwrap().iter().map(integer).collect();
    assert!(sizes.iter().sum::<usize>() <= base);
    let mut chains: Vec<NodeId> = Vec::new();
    loop {
        let (operation, operand) = match format.encoding {
            Encoding::Original => reader.fixed(&[20, 30, 0, 10, 11, 4]),
            Encoding::Skip => reader.fixed(&[20, 20, 0, 10, 11, 4, 9]),
            Encoding::Optimal => reader.optimal(&sizes),
        };
        let mut pop = || chains.pop().unwrap();
        let instruction = match (operation, operand) {
            (0, variable) => Instruction::Jump(variable),
            (1, variable) => Instruction::Call(variable, pop()),
            (2, variable) => Instruction::Set(variable, pop()),
            (3, variable) => Instruction::Get(variable, pop()),
            (4, Variable::Slot(value)) => Instruction::Const(Operand::Integer(value as u32), pop()),
            (4, Variable::Global(symbol)) => Instruction::Const(Operand::Symbol(symbol), pop()),
            (5, Variable::Slot(parameters)) => match (pop(), chains.pop()) {
                (body, Some(next)) => Instruction::Const(Operand::Procedure { parameters, body }, next),
                (entry, None) => {
                    assert_eq!((parameters, reader.position), (0, reader.codes.len()));
                    graph.entry = entry;
                    return graph;
                }
            },
            (6, Variable::Slot(links)) => {
                chains.push((0..links).fold(chains[chains.len() - 1], |node, _| graph[node].next().unwrap()));
                continue;
            }
            _ => Instruction::If(pop(), pop()),
        };
        chains.push(graph.add(instruction));
    }
}

fn integer(value: &Constant) -> usize {
    let Constant::Fixnum(value) = value else { panic!("not an integer: {value:?}") };
    *value as usize
}

struct Reader {
    codes: Vec<usize>,
    position: usize,
    half: usize,
}

impl Reader {
    fn code(&mut self) -> usize {
        self.position += 1;
        self.codes[self.position - 1]
    }

    fn integer(&mut self, seed: usize) -> usize {
        let (code, value) = (self.code(), seed * self.half);
        if code < self.half { value + code } else { self.integer(value + code - self.half) }
    }

    /// `step` gives a literal code, or else a match's distance and length.
    fn expand(&mut self, step: impl Fn(&mut Self) -> Result<usize, (usize, usize)>) {
        let mut plain = Vec::new();
        while self.position < self.codes.len() {
            match step(self) {
                Ok(code) => plain.push(code),
                Err((distance, length)) => {
                    (0..length).for_each(|_| plain.push(plain[plain.len() - distance]))
                }
            }
        }
        (self.codes, self.position) = (plain, 0);
    }

    fn expand_tagged(&mut self, tag: usize) {
        self.expand(|reader| match reader.code() {
            code if code != tag => Ok(code),
            _ => match reader.integer(0) {
                0 => Ok(tag),
                distance => Err((distance, reader.integer(0))),
            },
        });
    }

    fn expand_two_byte(&mut self, base: usize, size_base: usize) {
        self.expand(|reader| match reader.code() {
            code if code < base => Ok(code),
            first => {
                let value = (first - base) * 256 + reader.code();
                Err((value / size_base, value % size_base + 3))
            }
        });
    }

    fn symbol_table(&mut self, graph: &mut Graph, is_text: bool) {
        let mut names = vec![String::new(); self.integer(0) + 1];
        loop {
            let code = self.code() as u8;
            match char::from(if !is_text {
                code
            } else if code == 57 {
                b'!'
            } else {
                code + 35
            }) {
                ';' => break,
                ',' => names.push(String::new()),
                character => names.last_mut().unwrap().insert(0, character),
            }
        }
        for name in names.into_iter().rev() {
            graph.add_symbol((!name.is_empty()).then(|| name.into()), Role::Variable);
        }
    }

    /// `short` has each operation's number of short codes. A long integer follows, and two long symbols if it has any.
    fn fixed(&mut self, short: &[usize]) -> (usize, Variable) {
        let mut offset = self.code();
        for (operation, &short) in short.iter().enumerate() {
            let size = short + if operation < 5 { 3 } else { 1 };
            let operand = match offset {
                _ if offset >= size => {
                    offset -= size;
                    continue;
                }
                _ if offset > short => Variable::Global(SymbolId(self.integer(offset - short - 1))),
                _ if offset == short => Variable::Slot(self.integer(0)),
                _ if operation < 3 => Variable::Global(SymbolId(offset)),
                _ => Variable::Slot(offset),
            };
            return (operation, operand);
        }
        assert_eq!(offset, 0);
        (7, Variable::Slot(0))
    }

    fn optimal(&mut self, sizes: &[usize]) -> (usize, Variable) {
        let (mut range, mut offset) = (0, self.code());
        while offset >= sizes[range] {
            offset -= sizes[range];
            range += 1;
        }
        let value = if range % 2 == 1 { self.integer(offset) } else { offset };
        match range {
            0..20 if range % 4 >= 2 => (range / 4, Variable::Global(SymbolId(value))),
            0..20 => (range / 4, Variable::Slot(value)),
            _ => (range / 2 - 5, Variable::Slot(value)),
        }
    }
}
