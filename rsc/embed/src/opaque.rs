//! Rust values that Scheme holds without looking inside.

use std::any::{Any, type_name};

use super::{Error, FromScheme, Interpreter, IntoScheme, Result, Value};

/// Hands a value to Scheme as an object of its own type, which Scheme can only keep, compare and pass back.
/// The value is dropped when the object is collected, or else with the interpreter.
///
/// To get at it again, use [`Interpreter::opaque`] or [`Interpreter::take_opaque`]. Converting the object back to an
/// `Opaque<T>` gives a clone, so a closure can share one value with Scheme as an `Opaque<Arc<T>>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opaque<T>(pub T);

impl<T: Any + Send> IntoScheme for Opaque<T> {
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
        let object = scheme.machine.wrap(Box::new(self.0));
        Ok(scheme.hold(object))
    }
}

impl<T: Any + Clone> FromScheme for Opaque<T> {
    fn from_scheme(value: &Value, scheme: &mut Interpreter) -> Result<Self> {
        scheme.opaque::<T>(value).map(|inside| Opaque(inside.clone()))
    }
}

impl Interpreter {
    /// The value inside an [`Opaque`] object, or [`Error::Conversion`] if it holds no `T`.
    pub fn opaque<T: Any>(&mut self, value: &Value) -> Result<&mut T> {
        let object = self.word(value)?;
        let found = super::convert::kind(&self.machine.heap, object);
        let inside = self.machine.wrapped(object).and_then(|inside| inside.downcast_mut());
        inside.ok_or_else(|| Error::Conversion(format!("expected {}, found {found}", type_name::<T>())))
    }

    /// Takes the value out, as closing a file would. From then on the object holds nothing.
    pub fn take_opaque<T: Any>(&mut self, value: &Value) -> Result<T> {
        self.opaque::<T>(value)?;
        let inside = self.machine.unwrap(self.word(value)?).and_then(|inside| inside.downcast().ok());
        Ok(*inside.expect("its type was just checked"))
    }
}
