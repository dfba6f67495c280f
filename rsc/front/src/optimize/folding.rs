//! Calls of primitives whose arguments are constants.

use crate::ir::{Constant, Expr, ExprKind};
use crate::syntax::DataModel;
use crate::tag;

/// The result of a call, if it is known and is no error.
pub fn fold(primitive: &str, arguments: &[Expr], model: &DataModel) -> Option<Constant> {
    use Constant::{Boolean, Character, Fixnum, Nil};
    fn constant(argument: &Expr) -> Option<&Constant> {
        if let ExprKind::Constant(value) = &argument.kind { Some(value) } else { None }
    }
    match arguments {
        [only] => match (primitive, constant(only)?) {
            ("##field0", Character(code)) => fixnum(i64::from(*code), model),
            ("##field2", value) => tag(value).map(Fixnum),
            ("##rib?", value) => Some(Boolean(!matches!(value, Fixnum(_)))),
            ("%fixnum?", value) => Some(Boolean(matches!(value, Fixnum(_)))),
            ("%pair?", value) => Some(Boolean(tag(value) == Some(tag::PAIR.into()))),
            ("%null?", value) => Some(Boolean(*value == Nil)),
            ("%not", value) => Some(Boolean(*value == Boolean(false))),
            _ => None,
        },
        [first, second] => match (primitive, constant(first)?, constant(second)?) {
            ("##eqv?", a, b) if is_unique(a) || is_unique(b) => Some(Boolean(a == b)),
            ("%tagged?", value, Fixnum(wanted)) => Some(Boolean(tag(value) == Some(*wanted))),
            (_, Fixnum(a), Fixnum(b)) => arithmetic(primitive, i64::from(*a), i64::from(*b), model),
            _ => None,
        },
        _ => None,
    }
}

fn arithmetic(primitive: &str, a: i64, b: i64, model: &DataModel) -> Option<Constant> {
    let truth = |holds| Some(Constant::Boolean(holds));
    match primitive {
        "##+" | "%+" => fixnum(a + b, model),
        "##-" | "%-" => fixnum(a - b, model),
        "##*" | "%*" => fixnum(a * b, model),
        "##quotient" | "%quotient" => fixnum(a.checked_div(b)?, model),
        "%remainder" => fixnum(a.checked_rem(b)?, model),
        "##<" | "%<" => truth(a < b),
        "%>" => truth(a > b),
        "%<=" => truth(a <= b),
        "%>=" => truth(a >= b),
        "%=" => truth(a == b),
        _ => None,
    }
}

fn fixnum(value: i64, model: &DataModel) -> Option<Constant> {
    i32::try_from(value).ok().filter(|value| model.fixnums.contains(value)).map(Constant::Fixnum)
}

/// Whether every constant that is equal to this one is the same object.
fn is_unique(value: &Constant) -> bool {
    matches!(value, Constant::Boolean(_) | Constant::Nil | Constant::Fixnum(_) | Constant::Symbol(_))
}

/// Field 2 of the constant's rib.
fn tag(value: &Constant) -> Option<i32> {
    let tag = match value {
        Constant::Fixnum(_) => return None,
        Constant::List(..) => tag::PAIR,
        Constant::Symbol(_) => tag::SYMBOL,
        Constant::String(_) => tag::STRING,
        Constant::Vector(_) => tag::VECTOR,
        Constant::Boolean(_) | Constant::Nil | Constant::Unspecified => tag::SINGLETON,
        Constant::Character(_) => tag::CHARACTER,
        Constant::Bignum(_) => tag::BIGNUM,
        Constant::Number(number) => number.rib(&DataModel::RIBBIT).1,
        Constant::Bytevector(_) => tag::BYTEVECTOR,
    };
    Some(tag.into())
}
