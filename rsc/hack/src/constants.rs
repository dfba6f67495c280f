//! Quoted data as ribs in ROM.

use num_bigint::Sign;
use rvm_hack::{FIXNUMS, Singleton, Value};

use super::generator::Generator;
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::Constant;
use rsc_front::number::{Number, flonum_digits};
use rsc_front::syntax::DataModel;
use rsc_front::tag;

const BIGNUM_BASE: u32 = 100;

pub const NIL: Value = Value::Singleton(Singleton::Nil);

impl Generator<'_> {
    pub fn constant(&mut self, constant: &Constant) -> Result<Value> {
        let length = match constant {
            Constant::List(items, _) | Constant::Vector(items) => items.len(),
            Constant::String(codes) => codes.len(),
            Constant::Bytevector(bytes) => bytes.len(),
            _ => 0,
        };
        if length > *FIXNUMS.end() as usize {
            return Err(self.too_long());
        }
        Ok(match constant {
            Constant::Boolean(true) => Value::Singleton(Singleton::True),
            Constant::Boolean(false) => Value::Singleton(Singleton::False),
            Constant::Nil => NIL,
            Constant::Unspecified => Value::Singleton(Singleton::Unspecified),
            Constant::Fixnum(integer) => self.integer((*integer).into())?,
            Constant::Bignum(integer) => {
                let (sign, digits) = integer.to_radix_le(BIGNUM_BASE);
                let digits =
                    self.list(digits.into_iter().map(|digit| Value::Integer(digit.into())).collect(), NIL);
                self.graph.rib(
                    digits,
                    Value::Integer(if sign == Sign::Minus { -1 } else { 1 }),
                    tag::BIGNUM.into(),
                )
            }
            Constant::Number(number) => self.number(number)?,
            Constant::Character(code) => {
                let code = self.byte(*code)?;
                self.graph.character(code)
            }
            Constant::String(codes) => {
                let codes = codes
                    .iter()
                    .map(|&code| Ok(Value::Integer(self.byte(code)?.into())))
                    .collect::<Result<_>>()?;
                self.sequence(codes, tag::STRING.into())?
            }
            Constant::Symbol(name) if self.frame.in_library => self.symbol(name)?,
            Constant::Symbol(name) => self.program_symbol(name)?,
            Constant::List(items, tail) => {
                let (items, tail) = (self.constants(items)?, self.constant(tail)?);
                self.list(items, tail)
            }
            Constant::Vector(items) => {
                let items = self.constants(items)?;
                self.sequence(items, tag::VECTOR.into())?
            }
            Constant::Bytevector(bytes) => {
                let bytes = self.sequence(
                    bytes.iter().map(|&byte| Value::Integer(byte.into())).collect(),
                    tag::VECTOR.into(),
                )?;
                self.graph.rib(bytes, Value::Integer(0), tag::BYTEVECTOR.into())
            }
        })
    }

    fn number(&mut self, number: &Number) -> Result<Value> {
        if let Number::Flonum(bits) = number {
            let [head, first, second, third, fourth] = flonum_digits(*bits).map(Value::Integer);
            let low = self.graph.rib(third, fourth, 0);
            let fraction = self.graph.untagged_rib([first, second, low]);
            return Ok(self.graph.rib(head, fraction, tag::FLONUM.into()));
        }
        let ([first, second], tag) = number.rib(&DataModel { fixnums: FIXNUMS, unicode: false });
        let (first, second) = (self.constant(&first)?, self.constant(&second)?);
        Ok(self.graph.rib(first, second, tag.into()))
    }

    fn constants(&mut self, items: &[Constant]) -> Result<Vec<Value>> {
        items.iter().map(|item| self.constant(item)).collect()
    }

    fn byte(&self, code: u32) -> Result<u8> {
        u8::try_from(code).map_err(|_| {
            Diagnostic::at(self.span, format!("a character on Hack is a byte, so it cannot be U+{code:04X}"))
        })
    }

    fn integer(&self, integer: i64) -> Result<Value> {
        let fits = i16::try_from(integer).ok().filter(|&small| FIXNUMS.contains(&small.into()));
        let too_large =
            || Diagnostic::at(self.span, format!("{integer} does not fit in the Hack machine's 15 bits"));
        fits.map(Value::Integer).ok_or_else(too_large)
    }

    pub fn list(&mut self, items: Vec<Value>, tail: Value) -> Value {
        items.into_iter().rfold(tail, |rest, item| self.graph.rib(item, rest, tag::PAIR.into()))
    }

    fn sequence(&mut self, items: Vec<Value>, tag: i16) -> Result<Value> {
        self.graph.sequence(items, tag).ok_or_else(|| self.too_long())
    }

    pub fn symbol(&mut self, name: &str) -> Result<Value> {
        let public = self.program.exported_as(name).unwrap_or(name);
        self.graph.symbol(public.as_bytes()).ok_or_else(|| self.too_long())
    }

    /// A symbol of the program's own, which an `export` form may have left with no name.
    pub fn program_symbol(&mut self, name: &str) -> Result<Value> {
        if self.program.keeps_name(name) {
            self.symbol(name)
        } else {
            Ok(self.graph.nameless_symbol(name.as_bytes()))
        }
    }

    pub fn too_long(&self) -> Diagnostic {
        let message =
            format!("this constant is too large for the ROM: it has more than {} elements", FIXNUMS.end());
        Diagnostic::at(self.span, message)
    }
}
