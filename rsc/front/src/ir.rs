//! The core language: what analysis hands to code generation.
//!
//! Macros are gone, every variable is resolved, and only live definitions remain.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigInt;

use crate::number::Number;
use crate::source::Span;

/// A whole program, its library included.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Indexed by [`GlobalId`]. Dead globals stay in the table, but nothing refers to them.
    pub globals: Vec<Global>,
    /// Indexed by [`LocalId`]. Each is bound in exactly one place.
    pub locals: Vec<Local>,
    /// The top-level forms, in the order that they run.
    pub body: Vec<Expr>,
    /// The features that are on, with their values. The name of each live primitive is one.
    pub features: BTreeMap<String, Constant>,
    /// What `eval` finds at the start: each library name that it can see, and the global with its value.
    /// Empty unless the feature `eval` is on.
    pub environment: Vec<(String, GlobalId)>,
    /// With an `export` form: the only symbols that keep a name at run time, each with the name that it gets.
    pub exports: Option<BTreeMap<String, String>>,
}

impl Program {
    /// The name that an `export` form gives to a symbol.
    pub fn exported_as(&self, name: &str) -> Option<&str> {
        self.exports.as_ref()?.get(name).map(String::as_str)
    }

    /// Whether one of the program's own symbols has its name at run time.
    pub fn keeps_name(&self, name: &str) -> bool {
        self.exports.is_none() || self.features.contains_key("debug") || self.exported_as(name).is_some()
    }
}

/// An index into [`Program::globals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlobalId(pub usize);

/// An index into [`Program::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalId(pub usize);

/// A top-level variable. The program's `car`, if it defines one, is another global than the library's.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: String,
    pub in_library: bool,
    /// Its value can change: it has a `set!` or a second definition, or it lives in its symbol.
    pub assigned: bool,
    /// The variable is field 0 of the symbol with its name, so that `eval` shares it.
    pub in_symbol: bool,
}

/// A parameter, or a variable of a `let` or `letrec`.
#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub assigned: bool,
    /// The source file that spells its name, unless a macro or the compiler has made it up.
    pub file: Option<u32>,
}

/// An expression and where it was written.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Constant(Constant),
    /// `(%host-constant DATUM)`: a value that only the host's code generator can work out.
    HostConstant(Constant),
    Local(LocalId),
    Global(GlobalId),
    /// One of the host's primitives, by name (`##` spelling). Nearly always the operator of a call.
    Primitive(Rc<str>),
    SetLocal(LocalId, Box<Expr>),
    SetGlobal(GlobalId, Box<Expr>),
    /// Only directly in [`Program::body`].
    Define(GlobalId, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Lambda(Box<Lambda>),
    /// The values are computed from left to right, and none sees the variables.
    Let(Vec<(LocalId, Expr)>, Box<Expr>),
    /// Procedures that may call each other. None of the variables is assigned.
    Letrec(Vec<(LocalId, Lambda)>, Box<Expr>),
    /// Never empty.
    Sequence(Vec<Expr>),
    Call(Box<Expr>, Vec<Expr>),
}

#[derive(Clone, Debug)]
pub struct Lambda {
    /// The name that it was defined with, for messages and the debugger.
    pub name: Option<String>,
    pub parameters: Vec<LocalId>,
    pub rest: Option<LocalId>,
    pub body: Expr,
    /// Set at the end of the analysis, for a back end to keep its facts by.
    pub id: Option<LambdaId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LambdaId(pub usize);

/// Quoted data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Boolean(bool),
    Nil,
    /// The value of `(if #f #f)`.
    Unspecified,
    /// Within the host's fixnum range.
    Fixnum(i32),
    /// Outside the host's fixnum range.
    Bignum(BigInt),
    /// Any number but an integer.
    Number(Rc<Number>),
    Character(u32),
    /// Character codes: bytes, or code points with the feature `unicode`.
    String(Rc<[u32]>),
    Symbol(Rc<str>),
    /// At least one element, then the tail, which is not a list. Flat, so that length costs no recursion.
    List(Rc<[Constant]>, Rc<Constant>),
    Vector(Rc<[Constant]>),
    Bytevector(Rc<[u8]>),
}

impl Constant {
    /// Visits each number in the datum that is not an integer.
    pub fn for_each_number(&self, visit: &mut impl FnMut(&Number)) {
        match self {
            Constant::Number(number) => visit(number),
            Constant::List(items, tail) => {
                items.iter().chain([&**tail]).for_each(|item| item.for_each_number(visit));
            }
            Constant::Vector(items) => items.iter().for_each(|item| item.for_each_number(visit)),
            _ => {}
        }
    }

    /// `(item ... . tail)`, flattened.
    pub fn list(mut items: Vec<Constant>, tail: Constant) -> Constant {
        match tail {
            _ if items.is_empty() => tail,
            Constant::List(more, end) => {
                items.extend_from_slice(&more);
                Constant::List(items.into(), end)
            }
            _ => Constant::List(items.into(), Rc::new(tail)),
        }
    }
}
