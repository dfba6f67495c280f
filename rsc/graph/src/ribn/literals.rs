//! The instructions that build a literal, last first. They are never stored, since a literal may be very large.

use num_bigint::Sign;

use super::tokens::Token;
use crate::{Builders, Graph, SymbolId, Variable, bignum_digits};
use rsc_front::ir::Constant;
use rsc_front::syntax::DataModel;
use rsc_front::tag;

pub struct Speller<'a, F> {
    pub graph: &'a Graph,
    pub emit: F,
}

impl<F: FnMut(Token)> Speller<'_, F> {
    pub fn datum(&mut self, datum: &Constant) {
        let builder =
            |symbol: Option<SymbolId>| symbol.expect("start-up code provides what its literals need");
        match datum {
            Constant::Boolean(false) => self.get(SymbolId::FALSE),
            Constant::Boolean(true) => self.get(SymbolId::TRUE),
            Constant::Nil => self.get(SymbolId::NIL),
            Constant::Unspecified => self.get(builder(self.graph.builders.unspecified)),
            Constant::Fixnum(value @ 0..) => self.integer(*value as usize),
            Constant::Fixnum(negative) => {
                self.call(builder(self.graph.builders.subtract), 2);
                self.integer(negative.unsigned_abs() as usize);
                self.integer(0);
            }
            Constant::Symbol(name) => {
                let symbol = self.graph.as_found_by_name(self.graph.quoted[name]);
                (self.emit)(Token::Const(Variable::Global(symbol)));
            }
            Constant::Character(code) => {
                self.rib_but_field_0(0, tag::CHARACTER);
                self.integer(*code as usize);
            }
            Constant::List(items, tail) => self.list(items, tail, Self::datum),
            Constant::String(codes) => {
                self.rib_but_field_0(codes.len() as i32, tag::STRING);
                self.list(codes, &Constant::Nil, |this, &code| this.integer(code as usize));
            }
            Constant::Vector(items) => {
                self.rib_but_field_0(items.len() as i32, tag::VECTOR);
                self.list(items, &Constant::Nil, Self::datum);
            }
            Constant::Bytevector(bytes) => {
                self.rib_but_field_0(0, tag::BYTEVECTOR);
                self.rib_but_field_0(bytes.len() as i32, tag::VECTOR);
                self.list(bytes, &Constant::Nil, |this, &byte| this.integer(byte.into()));
            }
            Constant::Number(number) => {
                let (fields, tag) = number.rib(&DataModel::RIBBIT);
                self.make_rib(tag);
                fields.iter().rev().for_each(|field| self.datum(field));
            }
            Constant::Bignum(number) => {
                self.rib_but_field_0(if number.sign() == Sign::Minus { -1 } else { 1 }, tag::BIGNUM);
                self.list(&bignum_digits(number), &Constant::Nil, |this, &digit| {
                    this.integer(digit as usize)
                });
            }
        }
    }

    /// The program pushes the items and the tail, and then makes the pairs.
    fn list<T>(&mut self, items: &[T], tail: &Constant, element: impl Fn(&mut Self, &T)) {
        let mut pairs = items.len();
        if let Some(prepend_run) = self.graph.builders.prepend_run.filter(|_| pairs >= Builders::LONG_LIST) {
            (0..pairs / Builders::RUN).for_each(|_| self.call(prepend_run, Builders::RUN + 1));
            pairs %= Builders::RUN;
        }
        (0..pairs).for_each(|_| self.make_rib(tag::PAIR));
        self.datum(tail);
        items.iter().rev().for_each(|item| element(self, item));
    }

    fn rib_but_field_0(&mut self, field_1: i32, tag: u8) {
        self.make_rib(tag);
        self.datum(&Constant::Fixnum(field_1));
    }

    fn make_rib(&mut self, tag: u8) {
        self.call(SymbolId::RIB, 3);
        self.integer(tag.into());
    }

    fn call(&mut self, callee: SymbolId, count: usize) {
        (self.emit)(Token::Call(Variable::Global(callee)));
        if self.graph.is_counted(Variable::Global(callee)) {
            self.integer(count);
        }
    }

    fn get(&mut self, symbol: SymbolId) {
        (self.emit)(Token::Get(Variable::Global(symbol)));
    }

    fn integer(&mut self, value: usize) {
        (self.emit)(Token::Const(Variable::Slot(value)));
    }
}
