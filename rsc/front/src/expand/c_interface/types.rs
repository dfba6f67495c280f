//! The types that can pass between Scheme and C.

use super::super::Expander;
use crate::error::{Diagnostic, Result};
use crate::syntax::Syntax;

/// The most that every C compiler must take.
const MOST_PARAMETERS: usize = 127;

/// C spells each of these with spaces for the dashes.
const INTEGERS: &str = "signed-char unsigned-char short unsigned-short int unsigned unsigned-int long unsigned-long \
                        long-long unsigned-long-long int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t \
                        intptr_t uintptr_t intmax_t uintmax_t size_t ptrdiff_t wchar_t time_t clock_t \
                        ssize_t off_t pid_t uid_t gid_t mode_t";
const FLONUMS: &str = "float double long-double";

pub struct Type {
    pub kind: Kind,
    /// Whether `#f` may be passed, for NULL.
    pub may_be_null: bool,
    /// What to call it if a value is out of its range.
    pub range: String,
}

/// Each string is a type as C spells it.
pub enum Kind {
    Void,
    Boolean,
    Char,
    Integer(String),
    Flonum(String),
    String,
    /// A string that the caller must free.
    OwnedString,
    Bytevector,
    PointerTo(String),
}

impl Kind {
    /// The library converts it with `%NAME->c` and `%c->NAME`.
    pub fn helper(&self) -> &'static str {
        match self {
            Kind::Void => "void",
            Kind::Boolean => "boolean",
            Kind::Char => "char",
            Kind::Integer(_) => "integer",
            Kind::Flonum(_) => "flonum",
            Kind::String | Kind::OwnedString => "string",
            Kind::Bytevector => "bytevector",
            Kind::PointerTo(_) => "pointer",
        }
    }

    pub fn pointee(&self) -> Option<&str> {
        if let Kind::PointerTo(pointee) = self { Some(pointee) } else { None }
    }

    fn is_address(&self) -> bool {
        matches!(self, Kind::String | Kind::OwnedString | Kind::Bytevector | Kind::PointerTo(_))
    }
}

fn spelled(names: &str, name: &str) -> Option<String> {
    names.split_whitespace().find(|&known| known == name).map(|name| name.replace('-', " "))
}

/// (KEYWORD OPERAND)
fn modified(kind: &Syntax) -> Option<(&str, &Syntax)> {
    let [keyword, operand] = kind.as_list()? else { return None };
    Some((keyword.as_name()?, operand))
}

impl Expander<'_, '_> {
    pub(super) fn c_result_type(&self, written: &Syntax) -> Result<Type> {
        let result = self.c_type(written)?;
        if let Kind::Bytevector = result.kind {
            return Err(Diagnostic::at(
                written.span,
                "C cannot give a bytevector, since its length is unknown",
            )
            .help("pass one for C to fill, or write (pointer void)"));
        }
        Ok(result)
    }

    /// `(void)` is no parameters, as in C.
    pub(super) fn c_parameter_types(&self, parameters: &[Syntax]) -> Result<Vec<Type>> {
        if let Some(extra) = parameters.get(MOST_PARAMETERS) {
            return Err(Diagnostic::at(extra.span, format!("C takes at most {MOST_PARAMETERS} parameters")));
        }
        let parameter = |written: &Syntax| match self.c_type(written)? {
            Type { kind: Kind::Void | Kind::OwnedString, .. } => {
                Err(Diagnostic::at(written.span, format!("only a result can have the type `{written}`")))
            }
            Type { kind: Kind::Bytevector, .. } if !self.library_defines("bytevector?") => {
                Err(Diagnostic::at(written.span, "only R7RS has bytevectors").help(
                    "start the program with (import (scheme base) (ribbit)), or compile it with -l r7rs",
                ))
            }
            parameter => Ok(parameter),
        };
        match parameters {
            [only] if only.as_name() == Some("void") => Ok(Vec::new()),
            _ => parameters.iter().map(parameter).collect(),
        }
    }

    /// type = NAME | (integer C-NAME) | (pointer POINTEE) | (maybe-null TYPE) | (const TYPE) | (free string)
    fn c_type(&self, written: &Syntax) -> Result<Type> {
        let kind = match modified(written) {
            Some(("const", inner)) => return self.c_type(inner),
            Some(("maybe-null", inner)) => {
                let inner = Some(self.c_type(inner)?).filter(|inner| inner.kind.is_address());
                let mistake = || Diagnostic::at(written.span, "only a string, a bytevector or a pointer can be null");
                return Ok(Type { may_be_null: true, ..inner.ok_or_else(mistake)? });
            }
            Some(("free", inner)) if inner.as_name() == Some("string") => Kind::OwnedString,
            Some(("integer", name)) => Kind::Integer(self.c_type_name(name)?),
            Some(("pointer", pointee)) => Kind::PointerTo(self.c_pointee(pointee)?),
            _ => written.as_name().and_then(|name| self.named_c_type(name)).ok_or_else(|| {
                Diagnostic::at(written.span, format!("`{written}` is not a type that can pass to C")).help(
                    "write void, boolean, char, int, unsigned-long, double, string, bytevector, (pointer NAME) or the like",
                )
            })?,
        };
        let range = match &kind {
            Kind::Integer(name) | Kind::Flonum(name) => name,
            other => other.helper(),
        };
        Ok(Type { range: range.to_owned(), kind, may_be_null: false })
    }

    fn named_c_type(&self, name: &str) -> Option<Kind> {
        match name {
            _ if self.c_interface.pointees.contains_key(name) => {
                Some(Kind::PointerTo(self.c_interface.pointees[name].clone()))
            }
            "void" => Some(Kind::Void),
            "boolean" | "bool" => Some(Kind::Boolean),
            "char" => Some(Kind::Char),
            "string" => Some(Kind::String),
            "bytevector" => Some(Kind::Bytevector),
            _ => spelled(INTEGERS, name)
                .map(Kind::Integer)
                .or_else(|| spelled(FLONUMS, name).map(Kind::Flonum)),
        }
    }

    /// The same for `const T` as for `T`, since Scheme does not look through a pointer.
    pub(super) fn c_pointee(&self, written: &Syntax) -> Result<String> {
        let name = self.c_type_name(written)?;
        Ok(name.trim_end_matches(" const").to_owned())
    }

    /// c-type = C-NAME | (struct C-NAME) | (union C-NAME) | (enum C-NAME) | (pointer C-TYPE) | (const C-TYPE)
    fn c_type_name(&self, written: &Syntax) -> Result<String> {
        match modified(written) {
            Some((keyword @ ("struct" | "union" | "enum"), tag)) => {
                Ok(format!("{keyword} {}", self.c_identifier(tag)?))
            }
            Some(("pointer", inner)) => Ok(format!("{} *", self.c_type_name(inner)?)),
            Some(("const", inner)) => Ok(format!("{} const", self.c_type_name(inner)?)),
            _ => {
                let name = written.as_name().unwrap_or_default();
                let built_in =
                    ["void char", INTEGERS, FLONUMS].into_iter().find_map(|names| spelled(names, name));
                let known = built_in.or_else(|| self.c_interface.pointees.get(name).cloned());
                known.map_or_else(|| self.c_identifier(written), Ok)
            }
        }
    }
}
