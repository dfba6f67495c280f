//! A program as the compiler builds it: instructions, constant ribs and symbols, with no addresses yet.

use std::ops::Range;

use rustc_hash::FxHashMap as HashMap;

use crate::handler::{Guard, Handler, Step};
use crate::op::Op;
use crate::word::{self, RIB_WORDS};

/// An instruction, or a label that will stand for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub(crate) u32);

/// A procedure, as the debugger and the size report know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Owner(pub(crate) u32);

/// Where an instruction came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The procedure that it is part of.
    pub owner: Owner,
    /// The number of its source file, for [`Linked::annotate`](crate::Linked::annotate).
    pub file: u32,
    /// The line, from 1.
    pub line: u32,
}

/// The ribs that the VM itself knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Singleton {
    /// `#f`.
    False,
    /// `#t`.
    True,
    /// The empty list.
    Nil,
    /// The value of `(if #f #f)`.
    Unspecified,
    /// The value of a variable that has none.
    Unbound,
}

impl Singleton {
    /// Each one with its name in the assembly and its written form.
    pub(crate) const ALL: [(Singleton, &str, &str); 5] = [
        (Singleton::False, "FALSE", "#f"),
        (Singleton::True, "TRUE", "#t"),
        (Singleton::Nil, "NIL", "()"),
        (Singleton::Unspecified, "UNSPECIFIED", "#<unspecified>"),
        (Singleton::Unbound, "UNBOUND", "#<unbound>"),
    ];
}

/// What one word of a rib will hold. The variants with an index come from a [`Graph`]'s methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A 15-bit integer.
    Integer(i16),
    /// A number with no tag, such as a count of cells.
    Bare(u16),
    /// One of the VM's own ribs.
    Singleton(Singleton),
    /// An instruction.
    Code(Code),
    /// A constant rib in ROM.
    Rib(u32),
    /// A symbol in RAM.
    Symbol(u32),
    /// The address of a packed text, as an integer.
    Text(u32),
    /// The address of a handler.
    Handler(u32),
    /// The value of a name in the assembly, as an integer.
    Address(u32),
    /// A unit of packed instructions.
    Unit(u32),
}

impl Value {
    /// The operand that names the stack cell this far from the top.
    pub fn cell(distance: usize) -> Value {
        Value::count(distance * RIB_WORDS)
    }

    /// Whether its word has the top bit set.
    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Value::Integer(_) | Value::Text(_) | Value::Address(_) | Value::Unit(_))
    }

    /// The operand for a count of cells or arguments.
    pub fn count(count: usize) -> Value {
        Value::Bare(count as u16)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub op: Op,
    pub operand: Option<Value>,
    pub next: Option<Code>,
    pub place: Place,
    /// The unit that it is packed in, if it is.
    pub unit: Option<u32>,
}

impl Instruction {
    /// The instructions that its rib refers to.
    pub fn successors(&self) -> impl Iterator<Item = Code> + use<> {
        let operand = if let Some(Value::Code(code)) = self.operand { Some(code) } else { None };
        operand.into_iter().chain(self.next)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Instruction(Instruction),
    Label(Option<Code>),
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    /// Its name, and whether reading that name finds it.
    pub spelling: Vec<u8>,
    pub interned: bool,
    pub value: Value,
    pub name: Value,
}

#[derive(Clone, Debug)]
pub(crate) struct Procedure {
    pub name: String,
    pub in_library: bool,
    pub entry: Option<Code>,
    pub cells: Vec<Cell>,
}

/// Instructions that are packed together.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    pub start: Code,
    /// Whether it starts at one side of a branch, and not at a procedure's start.
    pub is_side: bool,
}

/// A variable in a procedure's frame.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub name: String,
    pub index: usize,
    pub storage: Storage,
    /// The instructions in which it can be seen, unless it is there from the procedure's start.
    pub scope: Option<Range<usize>>,
}

/// How a cell holds its variable. A box is a pair whose car is the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Storage {
    /// The cell is the value.
    Plain,
    /// It arrives as a box.
    Boxed,
    /// It arrives as the value, and the procedure starts by making the box.
    BoxedOnEntry,
}

/// A program for the VM. Code is built backwards, from what runs last.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub(crate) nodes: Vec<Node>,
    pub(crate) ribs: Vec<[Value; 3]>,
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) texts: Vec<Vec<u8>>,
    pub(crate) handlers: Vec<Handler>,
    pub(crate) addresses: Vec<String>,
    pub(crate) procedures: Vec<Procedure>,
    pub(crate) hooks: HashMap<String, Value>,
    pub(crate) constants: Vec<(String, Value)>,
    pub(crate) units: Vec<Unit>,
    /// The ribs that are live whether or not anything refers to them.
    pub(crate) kept_ribs: Range<u32>,
    characters: Range<u32>,
    known_ribs: HashMap<[Value; 3], Value>,
    known_sequences: HashMap<(Vec<Value>, i16), Value>,
    known_symbols: HashMap<Vec<u8>, Value>,
    known_texts: HashMap<Vec<u8>, Value>,
}

fn append<T>(table: &mut Vec<T>, item: T) -> u32 {
    table.push(item);
    table.len() as u32 - 1
}

impl Graph {
    /// Adds an instruction. `next` is `None` for one that never goes on, such as a return.
    pub fn instruction(&mut self, op: Op, operand: Option<Value>, next: Option<Code>, place: Place) -> Code {
        self.add(Instruction { op, operand, next, place, unit: None })
    }

    pub(crate) fn add(&mut self, instruction: Instruction) -> Code {
        Code(append(&mut self.nodes, Node::Instruction(instruction)))
    }

    /// A stand-in for code that is not built yet. Every cycle goes through one.
    pub fn label(&mut self) -> Code {
        Code(append(&mut self.nodes, Node::Label(None)))
    }

    /// Says what a label stands for.
    pub fn define(&mut self, label: Code, code: Code) {
        self.nodes[label.0 as usize] = Node::Label(Some(code));
    }

    /// Notes a procedure, whose body starts at `entry`.
    pub fn procedure(&mut self, name: &str, in_library: bool, entry: Code) -> Owner {
        let procedure = Procedure { name: name.into(), in_library, entry: Some(entry), cells: Vec::new() };
        Owner(append(&mut self.procedures, procedure))
    }

    /// Tells the debugger of the variable in a procedure's frame at `index`, from the frame's first cell.
    pub fn name_cell(&mut self, owner: Owner, index: usize, name: &str, storage: Storage) {
        self.procedures[owner.0 as usize].cells.push(Cell { name: name.into(), index, storage, scope: None });
    }

    /// How many instructions and labels have been added.
    pub fn code_count(&self) -> usize {
        self.nodes.len()
    }

    /// The same as [`Self::name_cell`], for a variable of a `let`. Its scope is all the code that has been added
    /// since [`Self::code_count`] gave `since`.
    pub fn name_let_cell(&mut self, owner: Owner, index: usize, name: &str, storage: Storage, since: usize) {
        let cell = Cell { name: name.into(), index, storage, scope: Some(since..self.nodes.len()) };
        self.procedures[owner.0 as usize].cells.push(cell);
    }

    /// A constant rib. Equal ones are shared.
    pub fn rib(&mut self, first: Value, second: Value, tag: i16) -> Value {
        self.untagged_rib([first, second, Value::Integer(tag)])
    }

    /// A constant rib whose third field need not be a tag. Equal ones are shared.
    pub fn untagged_rib(&mut self, fields: [Value; 3]) -> Value {
        *self.known_ribs.entry(fields).or_insert_with(|| Value::Rib(append(&mut self.ribs, fields)))
    }

    /// A character.
    pub fn character(&mut self, code: u8) -> Value {
        if self.characters.is_empty() {
            let first = self.ribs.len() as u32;
            self.ribs.extend((0..=u8::MAX).map(|code| [code.into(), 0, word::CHARACTER].map(Value::Integer)));
            self.characters = first..self.ribs.len() as u32;
        }
        Value::Rib(self.characters.start + u32::from(code))
    }

    /// The first of the 256 characters, which then all stay in ROM, side by side.
    pub fn all_characters(&mut self) -> Value {
        self.character(0);
        self.kept_ribs = self.characters.clone();
        Value::Rib(self.characters.start)
    }

    /// A constant string or vector, whose cells lie side by side. `None` if its length is no 15-bit integer.
    pub fn sequence(&mut self, elements: Vec<Value>, tag: i16) -> Option<Value> {
        let length = i16::try_from(elements.len()).ok().filter(|&n| word::FIXNUMS.contains(&n.into()))?;
        let key = (elements, tag);
        if let Some(&known) = self.known_sequences.get(&key) {
            return Some(known);
        }
        let first = self.ribs.len() as u32;
        let cell = |index: i16| match index < length {
            true => Value::Rib(first + index as u32),
            false => Value::Singleton(Singleton::Nil),
        };
        let cells =
            (1..).zip(&key.0).map(|(next, &element)| [element, cell(next), Value::Integer(word::PAIR)]);
        self.ribs.extend(cells);
        let sequence = self.rib(cell(0), Value::Integer(length), tag);
        self.known_sequences.insert(key, sequence);
        Some(sequence)
    }

    /// A fixed text: packed if it is ASCII, and a string if not. `None` if it is too long for a string.
    pub fn text(&mut self, text: &[u8]) -> Option<Value> {
        if word::pack(text).is_none() {
            return self
                .sequence(text.iter().map(|&byte| Value::Integer(byte.into())).collect(), word::STRING);
        }
        let texts = &mut self.texts;
        Some(*self.known_texts.entry(text.into()).or_insert_with(|| Value::Text(append(texts, text.into()))))
    }

    /// The symbol with this name. `None` if the name is too long for a string.
    pub fn symbol(&mut self, name: &[u8]) -> Option<Value> {
        let symbol = self.nameless_symbol(name);
        if let Value::Symbol(index) = symbol
            && !self.symbols[index as usize].interned
        {
            let text = self.text(name)?;
            let entry = &mut self.symbols[index as usize];
            (entry.interned, entry.name) = (true, text);
        }
        Some(symbol)
    }

    /// The same symbol, but the ROM has its name only if [`Self::symbol`] is asked for it too.
    pub fn nameless_symbol(&mut self, name: &[u8]) -> Value {
        if let Some(&known) = self.known_symbols.get(name) {
            return known;
        }
        let symbol = self.add_symbol(name, b"");
        self.known_symbols.insert(name.into(), symbol);
        symbol
    }

    /// A symbol that only holds a global variable. Its name is kept in ROM only if an error may need it.
    pub fn variable(&mut self, name: &str, keep_name: bool) -> Value {
        self.add_symbol(name.as_bytes(), if keep_name { name.as_bytes() } else { b"" })
    }

    fn add_symbol(&mut self, spelling: &[u8], kept: &[u8]) -> Value {
        let name = self.text(kept).or_else(|| self.text(b"")).unwrap_or(Value::Singleton(Singleton::Nil));
        let (value, interned) = (Value::Singleton(Singleton::Unbound), false);
        Value::Symbol(append(&mut self.symbols, Symbol { spelling: spelling.into(), interned, value, name }))
    }

    /// Gives a symbol the value that it has at boot.
    pub fn initialise(&mut self, symbol: Value, value: Value) {
        if let Value::Symbol(index) = symbol {
            self.symbols[index as usize].value = value;
        }
    }

    /// Tells the debugger of a global that never changes, and so has no symbol.
    pub fn name_constant(&mut self, name: &str, value: Value) {
        self.constants.push((name.into(), value));
    }

    /// Gives the VM one of the procedures in [`hook_names`](crate::hook_names).
    pub fn set_hook(&mut self, name: &str, procedure: Value) {
        self.hooks.insert(name.into(), procedure);
    }

    /// A handler for code that is compiled on the machine. An operation with no fixed operand uses the rib's.
    /// `None` if the operations cannot be fused.
    pub fn handler(&mut self, operations: &[(Op, Option<Value>)], guard: Option<Guard>) -> Option<Value> {
        let steps = operations.iter().map(|&(op, fixed)| Step { op, fixed }).collect();
        let handler = Some(Handler { steps, guard }).filter(Handler::is_possible)?;
        let known = self.handlers.iter().position(|known| *known == handler).map(|index| index as u32);
        Some(Value::Handler(known.unwrap_or_else(|| append(&mut self.handlers, handler))))
    }

    /// The value of a name in the VM's assembly, as an integer.
    pub fn address(&mut self, name: &str) -> Value {
        Value::Address(append(&mut self.addresses, name.into()))
    }

    /// `None` for a label.
    pub(crate) fn instruction_at(&self, code: Code) -> Option<&Instruction> {
        match &self.nodes[code.0 as usize] {
            Node::Instruction(instruction) => Some(instruction),
            Node::Label(_) => None,
        }
    }

    /// The instruction that a label stands for.
    pub(crate) fn resolve(&self, mut code: Code) -> Code {
        while let Node::Label(Some(target)) = self.nodes[code.0 as usize] {
            code = target;
        }
        code
    }
}
