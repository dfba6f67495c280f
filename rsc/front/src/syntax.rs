//! Data as the reader gives them and macros rearrange them: each with its place in the source.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;

use crate::ir::Constant;
use crate::number::Number;
use crate::source::Span;

/// A datum and where it was written. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Syntax {
    pub datum: Datum,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Datum {
    Boolean(bool),
    Integer(Rc<BigInt>),
    /// Any number but an integer.
    Number(Rc<Number>),
    /// A code point.
    Character(u32),
    /// Code points, where [`RAW_BYTE`] marks those that were written as an escape such as `\xDB;`.
    String(Rc<[u32]>),
    Symbol(Identifier),
    /// A proper list, perhaps empty.
    List(Rc<[Syntax]>),
    /// At least one element, then a tail that is not a list.
    Dotted(Rc<[Syntax]>, Rc<Syntax>),
    Vector(Rc<[Syntax]>),
    Bytevector(Rc<[u8]>),
    /// `#1=datum`. Labels are numbered afresh, so that no two in a file are alike.
    Labeled(u32, Rc<Syntax>),
    /// `#1#`
    Reference(u32),
}

/// Marks a code of a string that stays one byte where strings are UTF-8 bytes.
pub const RAW_BYTE: u32 = 1 << 31;

/// A symbol in source code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Identifier {
    pub name: Rc<str>,
    /// 0 as it was read. A macro that inserts it gives it a number that no other identifier has.
    pub alias: u32,
}

impl Identifier {
    pub fn new(name: impl Into<Rc<str>>) -> Self {
        Self { name: name.into(), alias: 0 }
    }

    /// Whether it is one of the library's inner names, or a raw primitive.
    pub fn is_private(&self) -> bool {
        self.name.starts_with('%') || self.name.starts_with("##")
    }
}

impl Syntax {
    pub fn symbol(name: impl Into<Rc<str>>, span: Span) -> Self {
        Self { datum: Datum::Symbol(Identifier::new(name)), span }
    }

    pub fn list(items: impl Into<Rc<[Syntax]>>, span: Span) -> Self {
        Self { datum: Datum::List(items.into()), span }
    }

    /// `(item ... . tail)`, which is a proper list if the tail is one.
    pub fn dotted(mut items: Vec<Syntax>, tail: Syntax, span: Span) -> Self {
        let datum = match &tail.datum {
            _ if items.is_empty() => return tail,
            Datum::List(more) => {
                items.extend_from_slice(more);
                Datum::List(items.into())
            }
            Datum::Dotted(more, end) => {
                items.extend_from_slice(more);
                Datum::Dotted(items.into(), end.clone())
            }
            _ => Datum::Dotted(items.into(), Rc::new(tail)),
        };
        Self { datum, span }
    }

    pub fn as_list(&self) -> Option<&[Syntax]> {
        match &self.datum {
            Datum::List(items) => Some(items),
            _ => None,
        }
    }

    /// The elements, and the tail unless it is `()`. Anything but a list is all tail.
    pub fn split_tail(&self) -> (&[Syntax], Option<&Syntax>) {
        match &self.datum {
            Datum::List(items) => (items, None),
            Datum::Dotted(items, tail) => (items, Some(tail)),
            _ => (&[], Some(self)),
        }
    }

    /// The data directly inside this one.
    pub fn parts(&self) -> impl Iterator<Item = &Syntax> {
        let (items, last) = match &self.datum {
            Datum::List(items) | Datum::Vector(items) => (&**items, None),
            Datum::Dotted(items, tail) => (&**items, Some(&**tail)),
            Datum::Labeled(_, inner) => (&[][..], Some(&**inner)),
            _ => (&[][..], None),
        };
        items.iter().chain(last)
    }

    pub fn as_identifier(&self) -> Option<&Identifier> {
        match &self.datum {
            Datum::Symbol(identifier) => Some(identifier),
            _ => None,
        }
    }

    /// The name of a symbol.
    pub fn as_name(&self) -> Option<&str> {
        self.as_identifier().map(|identifier| &*identifier.name)
    }

    /// The text of a string.
    pub fn as_text(&self) -> Option<String> {
        match &self.datum {
            Datum::String(codes) => {
                Some(codes.iter().filter_map(|code| char::from_u32(code & !RAW_BYTE)).collect())
            }
            _ => None,
        }
    }

    /// The datum as the value of a feature: strings are code points, and fixnums have 32 bits.
    pub fn to_constant(&self) -> Constant {
        self.to_constant_for(&DataModel { fixnums: i32::MIN..=i32::MAX, unicode: true })
    }

    /// The datum as a host holds it. Labels are dropped, and a reference to one is left unspecified.
    pub fn to_constant_for(&self, model: &DataModel) -> Constant {
        let all = |items: &[Syntax]| items.iter().map(|item| item.to_constant_for(model)).collect();
        match &self.datum {
            Datum::Boolean(value) => Constant::Boolean(*value),
            Datum::Integer(value) => model.integer(value),
            Datum::Number(number) => Constant::Number(number.clone()),
            Datum::Character(code) => Constant::Character(*code),
            Datum::String(codes) => Constant::String(model.string(codes)),
            Datum::Symbol(identifier) => Constant::Symbol(identifier.name.clone()),
            Datum::List(items) if items.is_empty() => Constant::Nil,
            Datum::List(items) => Constant::List(all(items), Rc::new(Constant::Nil)),
            Datum::Dotted(items, tail) => Constant::list(all(items).to_vec(), tail.to_constant_for(model)),
            Datum::Vector(items) => Constant::Vector(all(items)),
            Datum::Bytevector(bytes) => Constant::Bytevector(bytes.clone()),
            Datum::Labeled(_, datum) => datum.to_constant_for(model),
            Datum::Reference(_) => Constant::Unspecified,
        }
    }
}

/// How a host represents integers and text.
#[derive(Clone, Debug)]
pub struct DataModel {
    pub fixnums: std::ops::RangeInclusive<i32>,
    /// Strings hold code points, not the bytes of UTF-8.
    pub unicode: bool,
}

impl DataModel {
    /// That of every host but Hack, as far as numbers go.
    pub const RIBBIT: Self = Self { fixnums: -(1 << 29)..=(1 << 29) - 1, unicode: false };

    pub fn number(&self, number: &Number) -> Constant {
        match number {
            Number::Integer(value) => self.integer(value),
            _ => Constant::Number(Rc::new(number.clone())),
        }
    }

    pub fn integer(&self, value: &BigInt) -> Constant {
        match i32::try_from(value) {
            Ok(small) if self.fixnums.contains(&small) => Constant::Fixnum(small),
            _ => Constant::Bignum(value.clone()),
        }
    }

    pub fn string(&self, codes: &[u32]) -> Rc<[u32]> {
        let mut encoded = Vec::with_capacity(codes.len());
        for &code in codes {
            match char::from_u32(code) {
                Some(character) if !self.unicode => {
                    encoded.extend(character.encode_utf8(&mut [0; 4]).bytes().map(u32::from));
                }
                _ => encoded.push(code & !RAW_BYTE),
            }
        }
        encoded.into()
    }
}

/// Writes the datum for an error message.
impl fmt::Display for Syntax {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fn spaced<T: fmt::Display>(items: &[T]) -> String {
            items.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
        }
        match &self.datum {
            Datum::Boolean(value) => out.write_str(if *value { "#t" } else { "#f" }),
            Datum::Integer(value) => write!(out, "{value}"),
            Datum::Number(number) => write!(out, "{number}"),
            Datum::Character(code) => {
                match char::from_u32(*code).filter(|c| c.is_alphanumeric() || c.is_ascii_graphic()) {
                    Some(character) => write!(out, "#\\{character}"),
                    None => write!(out, "#\\x{code:x}"),
                }
            }
            Datum::String(_) => write!(out, "{:?}", self.as_text().unwrap_or_default()),
            Datum::Symbol(identifier) => out.write_str(&identifier.name),
            Datum::List(items) => write!(out, "({})", spaced(items)),
            Datum::Dotted(items, tail) => write!(out, "({} . {tail})", spaced(items)),
            Datum::Vector(items) => write!(out, "#({})", spaced(items)),
            Datum::Bytevector(bytes) => write!(out, "#u8({})", spaced(bytes)),
            Datum::Labeled(label, datum) => write!(out, "#{label}={datum}"),
            Datum::Reference(label) => write!(out, "#{label}#"),
        }
    }
}
