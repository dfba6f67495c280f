//! Instructions and quoted data as tokens. Code is written last instruction first.

use std::collections::HashMap;

use num_bigint::Sign;

use super::table::{self, calls_by_number};
use super::token::{Action, Argument, CHARACTERS, Tokens};
use rsc_front::annotation::Features;
use rsc_front::ir::Constant;
use rsc_front::syntax::DataModel;
use rsc_front::tag;
use rsc_graph::{Graph, Instruction, NodeId, Operand, Role, SymbolId, Variable, bignum_digits};

/// A repeat costs the compressor little, and a distance much. So code up to these sizes is written again:
/// when it is near enough for a distance of one byte, and when it is not.
const WORTH_REPEATING: [usize; 2] = [6, 14];

pub struct Encoder<'a> {
    pub graph: &'a Graph,
    pub tokens: Tokens,
    cells: &'a HashMap<SymbolId, usize>,
    primitives: &'a [String],
    unicode: bool,
    /// For each node that has been written: the count of ribs just after its latest copy.
    made: HashMap<NodeId, usize>,
    /// Indexed by [`NodeId`]: the instructions from there on, with nothing shared.
    sizes: Vec<usize>,
}

impl<'a> Encoder<'a> {
    pub fn new(
        graph: &'a Graph,
        cells: &'a HashMap<SymbolId, usize>,
        primitives: &'a [String],
        features: &Features,
    ) -> Self {
        let mut sizes: Vec<usize> = Vec::new();
        for instruction in &graph.nodes {
            let successors = instruction.next().into_iter().chain(instruction.branch());
            sizes.push(successors.fold(1, |size, successor| size.saturating_add(sizes[successor.0])));
        }
        let unicode = features.is_on("unicode");
        Self { graph, tokens: Tokens::default(), cells, primitives, unicode, made: HashMap::new(), sizes }
    }

    /// Pushes the code that starts at a node.
    pub fn code(&mut self, start: NodeId) {
        let mut chain = Vec::new();
        let mut next = Some(start);
        while let Some(node) = next {
            if let Some(made) = self.worth_sharing(node) {
                self.tokens.share(made);
                break;
            }
            chain.push(node);
            next = self.graph[node].next();
        }
        for node in chain.into_iter().rev() {
            self.instruction(&self.graph[node]);
            self.made.insert(node, self.tokens.ribs);
        }
    }

    fn worth_sharing(&self, node: NodeId) -> Option<usize> {
        let made = *self.made.get(&node)?;
        let is_far = self.tokens.ribs - made >= usize::from(u8::MAX);
        (self.sizes[node.0] > WORTH_REPEATING[usize::from(is_far)]).then_some(made)
    }

    fn instruction(&mut self, instruction: &Instruction) {
        let (action, argument) = match *instruction {
            Instruction::Jump(callee) => {
                let (action, argument) = self.call(callee);
                return self.tokens.add_jump(action, argument);
            }
            Instruction::Call(callee, _) => self.call(callee),
            Instruction::Set(variable, _) => (Action::Set, self.variable(variable)),
            Instruction::Get(variable, _) => match variable {
                Variable::Global(symbol) if let Some(datum) = super::singleton(symbol) => {
                    (Action::Const, self.datum(&datum))
                }
                _ => (Action::Get, self.variable(variable)),
            },
            Instruction::Const(ref operand, _) => (Action::Const, self.operand(operand)),
            Instruction::If(branch, _) => {
                self.code(branch);
                (Action::If, Argument::Popped)
            }
        };
        self.tokens.add(action, argument);
    }

    fn call(&self, callee: Variable) -> (Action, Argument) {
        match callee {
            Variable::Global(symbol) if calls_by_number(self.graph, callee) => {
                (Action::CallPrimitive, Argument::Integer(self.primitive_number(symbol).unwrap_or(0)))
            }
            Variable::Global(symbol)
                if self.graph[symbol].role == Role::Procedure && !self.graph.is_counted(callee) =>
            {
                (Action::CallKnown, self.variable(callee))
            }
            _ => (Action::Call, self.variable(callee)),
        }
    }

    pub fn primitive_number(&self, symbol: SymbolId) -> Option<i32> {
        let Role::Primitive(name) = &self.graph[symbol].role else { return None };
        self.primitives.iter().position(|live| **live == **name).map(|number| number as i32)
    }

    fn variable(&self, variable: Variable) -> Argument {
        match variable {
            Variable::Slot(slot) => Argument::Integer(slot as i32),
            Variable::Global(symbol) => Argument::Cell(self.cells[&symbol]),
        }
    }

    /// Pushes a value. If it is a rib that had to be made, gives what [`Tokens::share`] takes for it.
    pub fn push(&mut self, value: &Operand) -> Option<usize> {
        let before = self.tokens.ribs;
        let argument = self.operand(value);
        self.push_argument(argument);
        // The characters of a string are made after it.
        let is_text = matches!(value, Operand::Datum(Constant::String(codes)) if is_text(codes));
        (argument == Argument::Popped).then_some(if is_text { before + 1 } else { self.tokens.ribs })
    }

    pub fn push_name(&mut self, symbol: SymbolId) {
        let name = self.graph[symbol].name.as_deref().unwrap_or("");
        let codes = if self.unicode {
            name.chars().map(u32::from).collect()
        } else {
            name.bytes().map(u32::from).collect()
        };
        self.push_datum(&Constant::String(codes));
    }

    fn operand(&mut self, operand: &Operand) -> Argument {
        match *operand {
            Operand::Integer(value) => Argument::Integer(value as i32),
            Operand::Symbol(symbol) => Argument::Cell(self.cells[&symbol]),
            Operand::Unbound => Argument::Cell(table::UNBOUND),
            Operand::Datum(ref datum) => self.datum(datum),
            Operand::Procedure { parameters, body } => {
                self.code(body);
                self.tokens.add(Action::Procedure, Argument::Integer(parameters as i32));
                Argument::Popped
            }
        }
    }

    fn datum(&mut self, datum: &Constant) -> Argument {
        match datum {
            Constant::Boolean(value) => {
                return Argument::Cell(if *value { table::TRUE } else { table::FALSE });
            }
            Constant::Nil => return Argument::Cell(table::NIL),
            Constant::Unspecified => return Argument::Cell(table::UNSPECIFIED),
            Constant::Fixnum(value) => return Argument::Integer(*value),
            Constant::Symbol(name) => return Argument::Cell(self.cells[&self.graph.quoted[name]]),
            Constant::Character(code) => self.rib(&Constant::Fixnum(*code as i32), 0, tag::CHARACTER.into()),
            Constant::List(items, tail) => {
                self.push_datum(tail);
                for item in items.iter().rev() {
                    self.push_datum(item);
                    self.tokens.add(Action::Rib, Argument::Integer(tag::PAIR.into()));
                }
            }
            Constant::String(codes) if is_text(codes) => {
                self.rib(&Constant::Nil, 0, tag::STRING.into());
                codes.iter().rev().for_each(|&code| self.tokens.add_character(code as u8));
            }
            Constant::String(codes) => self.sequence(fixnums(codes.iter().copied()), tag::STRING.into()),
            Constant::Vector(items) => self.sequence(items.to_vec(), tag::VECTOR.into()),
            Constant::Bytevector(bytes) => {
                let vector = Constant::Vector(fixnums(bytes.iter().map(|&byte| byte.into())).into());
                self.rib(&vector, 0, tag::BYTEVECTOR.into());
            }
            Constant::Number(number) => {
                let (fields, tag) = number.rib(&DataModel::RIBBIT);
                fields.iter().rev().for_each(|field| self.push_datum(field));
                self.tokens.add(Action::Rib, Argument::Integer(tag.into()));
            }
            Constant::Bignum(number) => {
                let digits = Constant::list(fixnums(bignum_digits(number).into_iter()), Constant::Nil);
                self.rib(&digits, if number.sign() == Sign::Minus { -1 } else { 1 }, tag::BIGNUM.into());
            }
        }
        Argument::Popped
    }

    fn sequence(&mut self, items: Vec<Constant>, tag: i32) {
        let length = items.len() as i32;
        self.rib(&Constant::list(items, Constant::Nil), length, tag);
    }

    fn rib(&mut self, first: &Constant, second: i32, tag: i32) {
        self.tokens.add(Action::Push, Argument::Integer(second));
        self.push_datum(first);
        self.tokens.add(Action::Rib, Argument::Integer(tag));
    }

    fn push_datum(&mut self, datum: &Constant) {
        let argument = self.datum(datum);
        self.push_argument(argument);
    }

    fn push_argument(&mut self, argument: Argument) {
        if argument != Argument::Popped {
            self.tokens.add(Action::Push, argument);
        }
    }
}

fn is_text(codes: &[u32]) -> bool {
    codes.iter().all(|code| CHARACTERS.contains(code))
}

fn fixnums(codes: impl Iterator<Item = u32>) -> Vec<Constant> {
    codes.map(|code| Constant::Fixnum(code as i32)).collect()
}
