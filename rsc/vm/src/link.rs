//! From a program to an image: the compiler's rib graph, laid out as a heap.

use std::collections::{BTreeSet, HashMap};

use num_bigint::Sign;

use super::heap::Heap;
use super::image::Image;
use super::instruction::{Code, opcode};
use super::primitive::{ERROR, Fault, Primitive};
use super::word::{Word, tag};
use rsc_front::Platform;
use rsc_front::annotation::HostFile;
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::{Constant, Program};
use rsc_front::source::Sources;
use rsc_front::syntax::DataModel;
use rsc_graph::{self as graph, Convention, Graph, Instruction, Operand, Role, SymbolId, Variable};

/// This machine, as the front end sees it. `entry_points` are library procedures that Rust will call.
pub fn platform(sources: &mut Sources, entry_points: &[&str]) -> Result<Platform> {
    let file = sources.add("the Rust VM", host_description(entry_points));
    Ok(Platform::ribbit(HostFile::parse(sources, file)?))
}

/// The image of a program that has been analysed for that platform.
pub fn link_program(program: &Program, host: &HostFile) -> Result<Image> {
    let convention = Convention { count_arguments: true, ..Convention::default() };
    let graph = graph::generate(program, convention, &|name| host.primitive_arity(name))?;
    let quoted: BTreeSet<SymbolId> = graph.quoted.values().copied().collect();
    let image = link(&graph, Word::UNBOUND, quoted.into_iter().filter(|&id| graph[id].name.is_some()))?;
    let is_on =
        |name: &str| program.features.get(name).is_some_and(|value| *value != Constant::Boolean(false));
    Ok(Image { has_bignums: is_on("bignum") && is_on("native-bignums"), ..image })
}

/// The annotations that this machine would have, if it were a host file like the others.
fn host_description(entry_points: &[&str]) -> String {
    use Primitive::{DecimalString, ListToArray, MakeArray, ReadAscii};
    let hooks = [&Fault::ALL.map(Fault::handler), [ERROR].as_slice(), entry_points].concat().join(" ");
    let equivalents: Vec<_> = Primitive::ALL.iter().filter_map(|primitive| primitive.equivalent()).collect();
    let mut text = format!("@@(feature (and) (use arity-check rest-param {hooks}))@@\n");
    text += &format!("@@(feature eval (use {}))@@\n@@(primitives (gen body)\n", equivalents.join(" "));
    for primitive in Primitive::ALL {
        let (name, parameters) = (primitive.name(), " x".repeat(primitive.arity()));
        let makes_array = matches!(primitive, MakeArray | ListToArray | DecimalString | ReadAscii);
        let uses = primitive.slow_path().unwrap_or(if makes_array { "arrays" } else { "" });
        text += &format!("@@(primitive ({name}{parameters}) (use {uses}))@@\n");
    }
    text + ")@@\n"
}

/// The image of a decoded RIBN, which expects what Ribbit's hosts give: a list of all symbols, each with a value.
pub fn link_ribn(graph: &Graph) -> Result<Image> {
    let mut image = link(graph, Word::FALSE, (0..graph.symbols.len()).map(SymbolId))?;
    image.symbols.clear();
    Ok(image)
}

/// A variable starts with `no_value`, and the symbols that are `listed` can be found by their names.
fn link(graph: &Graph, no_value: Word, listed: impl Iterator<Item = SymbolId>) -> Result<Image> {
    let mut linker =
        Linker { graph, heap: Heap::new(), symbols: Vec::new(), nodes: Vec::new(), data: HashMap::new() };
    linker.lay_out_symbols(no_value)?;
    for instruction in &graph.nodes {
        let rib = linker.instruction(instruction);
        linker.nodes.push(rib);
    }
    let Linker { mut heap, symbols, nodes, .. } = linker;
    let named: Vec<Word> = listed.map(|id| symbols[id.0]).collect();
    // Ribbit's libraries find the symbols in field 1 of the procedure `##rib`.
    let table = heap.list(named.iter().copied(), Word::NIL);
    heap.set(heap.rib(symbols[SymbolId::RIB.0])[0], 1, table);
    Ok(Image {
        heap,
        start: nodes[graph.entry.0],
        symbols: named,
        has_bignums: false,
        library: graph.hooks.iter().map(|(name, symbol)| (name.clone(), symbols[symbol.0])).collect(),
    })
}

struct Linker<'a> {
    graph: &'a Graph,
    heap: Heap,
    /// The ribs of the graph's symbols and nodes, by number.
    symbols: Vec<Word>,
    nodes: Vec<Word>,
    /// Equal literals are one object.
    data: HashMap<&'a Constant, Word>,
}

impl<'a> Linker<'a> {
    fn lay_out_symbols(&mut self, no_value: Word) -> Result<()> {
        let nameless = self.heap.string([]);
        for (number, symbol) in self.graph.symbols.iter().enumerate() {
            let value = match (SymbolId(number), &symbol.role) {
                (SymbolId::FALSE, _) => Word::FALSE,
                (SymbolId::TRUE, _) => Word::TRUE,
                (SymbolId::NIL, _) => Word::NIL,
                (_, Role::Primitive(name)) => {
                    let primitive = Primitive::named(name).ok_or_else(|| {
                        Diagnostic::new(format!(
                            "the Rust VM cannot run the primitive {name}, which is host code"
                        ))
                    })?;
                    self.heap.allocate([Word::integer(primitive as i32), Word::ZERO, tag::PROCEDURE])
                }
                _ => no_value,
            };
            let name =
                symbol.name.as_ref().map_or(nameless, |name| self.heap.string(name.chars().map(u32::from)));
            self.symbols.push(self.heap.allocate([value, name, tag::SYMBOL]));
        }
        Ok(())
    }

    fn instruction(&mut self, instruction: &'a Instruction) -> Word {
        let variable = |variable: &Variable| match *variable {
            Variable::Slot(slot) => Word::integer(slot as i32),
            Variable::Global(symbol) => self.symbols[symbol.0],
        };
        let (opcode, operand) = match instruction {
            Instruction::Jump(callee) | Instruction::Call(callee, _) => (opcode::CALL, variable(callee)),
            Instruction::Set(target, _) => (opcode::SET, variable(target)),
            // As constants, `#f`, `#t` and `()` can be fused with what uses them.
            Instruction::Get(
                source @ Variable::Global(SymbolId::FALSE | SymbolId::TRUE | SymbolId::NIL),
                _,
            ) => (opcode::CONST, self.heap.rib(variable(source))[0]),
            Instruction::Get(source, _) => (opcode::GET, variable(source)),
            Instruction::Const(operand, _) => (opcode::CONST, self.operand(operand)),
            Instruction::If(consequent, _) => (opcode::IF, self.nodes[consequent.0]),
        };
        let next = instruction.next().map_or(Word::ZERO, |next| self.nodes[next.0]);
        self.heap.allocate([Code::new(opcode, 0).0, operand, next])
    }

    fn operand(&mut self, operand: &'a Operand) -> Word {
        match operand {
            Operand::Integer(value) => Word::integer(*value as i32),
            Operand::Symbol(symbol) => self.symbols[symbol.0],
            Operand::Procedure { parameters, body } => {
                let code =
                    self.heap.allocate([Word::integer(*parameters as i32), Word::ZERO, self.nodes[body.0]]);
                self.heap.allocate([code, Word::NIL, tag::PROCEDURE])
            }
            Operand::Datum(constant) => match self.data.get(constant) {
                Some(&datum) => datum,
                None => {
                    let datum = self.datum(constant);
                    self.data.insert(constant, datum);
                    datum
                }
            },
            Operand::Unbound => Word::UNBOUND,
        }
    }

    fn datum(&mut self, constant: &Constant) -> Word {
        let (graph, symbols) = (self.graph, &self.symbols);
        self.heap.constant(constant, &mut |_, name| symbols[graph.quoted[name].0])
    }
}

impl Heap {
    /// Builds a literal, of lists alone: the collector takes every rib of an image for three words. Its nesting must be within the reader's limit.
    pub fn constant(
        &mut self,
        constant: &Constant,
        symbol: &mut impl FnMut(&mut Heap, &str) -> Word,
    ) -> Word {
        let mut all = |heap: &mut Heap, items: &[Constant]| -> Vec<Word> {
            items.iter().map(|item| heap.constant(item, symbol)).collect()
        };
        match constant {
            Constant::Boolean(value) => Word::boolean(*value),
            Constant::Nil => Word::NIL,
            Constant::Unspecified => Word::UNSPECIFIED,
            Constant::Fixnum(value) => Word::integer(*value),
            Constant::Bignum(value) => {
                let digits = graph::bignum_digits(value).into_iter().map(|digit| Word::integer(digit as i32));
                let digits = self.list(digits, Word::NIL);
                self.allocate([
                    digits,
                    Word::integer(if value.sign() == Sign::Minus { -1 } else { 1 }),
                    tag::BIGNUM,
                ])
            }
            Constant::Number(number) => {
                let (fields, tag) = number.rib(&DataModel::RIBBIT);
                let fields = all(self, &fields);
                self.allocate([fields[0], fields[1], Word::integer(tag.into())])
            }
            Constant::Character(code) => self.character(*code),
            Constant::String(codes) => self.string(codes.iter().copied()),
            Constant::Symbol(name) => symbol(self, name),
            Constant::List(items, tail) => {
                let items = all(self, items);
                let tail = self.constant(tail, symbol);
                self.list(items, tail)
            }
            Constant::Vector(items) => {
                let items = all(self, items);
                self.sequence(items, tag::VECTOR)
            }
            Constant::Bytevector(bytes) => {
                let vector = self.sequence(bytes.iter().map(|&byte| Word::integer(byte.into())), tag::VECTOR);
                self.allocate([vector, Word::ZERO, tag::BYTEVECTOR])
            }
        }
    }
}
