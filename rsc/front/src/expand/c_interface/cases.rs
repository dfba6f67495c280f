//! The C statements that make one call, or fetch one constant. `hosts/c/rvm.c` has the `rvm_` functions that they use.

use super::types::{Kind, Type};

/// For `(define-c int abs (int))`:
///
/// ```c
/// if (!RVM_FITS(int, 0)) return rvm_refuse(0);
/// int rvm_result = abs((int)rvm_bits(0));
/// return rvm_give_integer((uint64_t)rvm_result, rvm_result > 0);
/// ```
pub fn function(result: &Type, name: &str, parameters: &[Type]) -> String {
    let numbered = || parameters.iter().map(|parameter| &parameter.kind).enumerate();
    let checks: String = numbered().filter_map(|(index, kind)| range_check(kind, index)).collect();
    let arguments: Vec<String> = numbered().map(|(index, kind)| argument(kind, index)).collect();
    checks + &give(&result.kind, &format!("{name}({})", arguments.join(", ")), "")
}

/// No prototype says what a constant's type is, so an integer is checked against the type that the program gave.
pub fn constant(kind: &Type, name: &str) -> String {
    let check = match kind.kind {
        Kind::Integer(_) => format!("if (!RVM_SAME(rvm_result, {name})) return rvm_refuse(0); "),
        _ => String::new(),
    };
    give(&kind.kind, name, &check)
}

fn range_check(kind: &Kind, index: usize) -> Option<String> {
    let fits = match kind {
        Kind::Integer(name) => format!("RVM_FITS({name}, {index})"),
        Kind::Char => format!("RVM_FITS(unsigned char, {index})"),
        Kind::Flonum(name) if name == "float" => format!("rvm_fits_float({index})"),
        _ => return None,
    };
    Some(format!("if (!{fits}) return rvm_refuse({index}); "))
}

fn argument(kind: &Kind, index: usize) -> String {
    match kind {
        Kind::Void | Kind::Boolean => format!("(int)rvm_bits({index})"),
        Kind::Char => format!("(char)rvm_bits({index})"),
        Kind::Integer(name) => format!("({name})rvm_bits({index})"),
        Kind::Flonum(name) => format!("({name})rvm_double({index})"),
        Kind::String | Kind::OwnedString => format!("(char *)rvm_data({index})"),
        Kind::Bytevector => format!("rvm_data({index})"),
        Kind::PointerTo(name) => format!("({name} *)(uintptr_t)rvm_bits({index})"),
    }
}

/// The value goes into a variable of its declared type, so that the C compiler objects to one of another kind.
fn give(kind: &Kind, value: &str, check: &str) -> String {
    let (declared, given) = match kind {
        Kind::Void | Kind::Bytevector => return format!("{value}; return rvm_give_integer(0, 0);"),
        Kind::Boolean => ("_Bool".into(), "rvm_give_integer(rvm_result, 1)"),
        Kind::Char => ("char".into(), "rvm_give_integer((unsigned char)rvm_result, 1)"),
        Kind::Integer(name) => (name.clone(), "rvm_give_integer((uint64_t)rvm_result, rvm_result > 0)"),
        Kind::Flonum(name) => (name.clone(), "rvm_give_double((double)rvm_result)"),
        Kind::String => ("const char *".into(), "rvm_give_text(rvm_result)"),
        Kind::OwnedString => ("char *".into(), "rvm_give_own_text(rvm_result)"),
        Kind::PointerTo(name) => {
            (format!("{name} const volatile *"), "rvm_give_integer((uintptr_t)rvm_result, 1)")
        }
    };
    format!("{declared} rvm_result = {value}; {check}return {given};")
}
