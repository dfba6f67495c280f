//! Values between Rust and Scheme. All but a [`Value`] are copied.

use num_bigint::BigInt;

use super::{Error, Interpreter, Result, Value};
use rsc_front::number::Number;
use rsc_vm::{Heap, Word, tag};

/// A Rust value that has a Scheme counterpart.
///
/// | Rust | Scheme |
/// |---|---|
/// | `bool`, `char`, the integer types | boolean, character, integer |
/// | `f64`, `f32` | inexact number |
/// | `String`, `&str`; [`Symbol`] | string; symbol |
/// | `Vec<T>`, tuples | list |
/// | `&[u8]` | bytevector |
/// | `Option<T>` | `#f` for `None` |
/// | `()` | the unspecified value, or no arguments |
/// | [`Opaque<T>`](crate::Opaque) | an object that holds the value itself |
/// | [`Value`] | the very object |
pub trait IntoScheme {
    /// Makes the Scheme value.
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value>;
}

/// A Rust value that can be made from a Scheme one: the reverse of [`IntoScheme`].
///
/// A `Vec` or a tuple also comes from a vector or a bytevector, and `()` from anything. An integer
/// that does not fit is an error. Any real number is rounded to the nearest `f64`, and that to an `f32`.
pub trait FromScheme: Sized {
    /// Converts the value, or gives [`Error::Conversion`].
    fn from_scheme(value: &Value, scheme: &mut Interpreter) -> Result<Self>;

    /// Converts the list of a closure's arguments.
    #[doc(hidden)]
    fn from_arguments(arguments: &Value, scheme: &mut Interpreter) -> Result<Self> {
        Self::from_scheme(arguments, scheme)
    }
}

/// The name of a symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub String);

impl Interpreter {
    pub(super) fn build(&mut self, make: impl FnOnce(&mut Heap) -> Word) -> Result<Value> {
        let word = make(&mut self.machine.heap);
        Ok(self.hold(word))
    }

    /// `read` gives `None` for a value that is not what is `expected`.
    fn read<T>(
        &self,
        value: &Value,
        expected: &str,
        read: impl FnOnce(&Heap, Word) -> Option<T>,
    ) -> Result<T> {
        let (heap, word) = (&self.machine.heap, self.word(value)?);
        read(heap, word)
            .ok_or_else(|| Error::Conversion(format!("expected {expected}, found {}", kind(heap, word))))
    }

    fn elements(&mut self, value: &Value) -> Result<Vec<Value>> {
        let words = self.read(value, "a list", |heap, word| {
            let word = heap.open(word, tag::BYTEVECTOR).map_or(word, |(vector, _)| vector);
            heap.contents(heap.open(word, tag::VECTOR).map_or(word, |(cells, _)| cells))
        })?;
        Ok(words.into_iter().map(|word| self.hold(word)).collect())
    }

    fn exactly<const N: usize>(&mut self, value: &Value, what: &str) -> Result<[Value; N]> {
        let wrong = |found: Vec<Value>| {
            Error::Conversion(format!("wrong number of {what}: {}, not {N}", found.len()))
        };
        self.elements(value)?.try_into().map_err(wrong)
    }
}

pub(super) fn kind(heap: &Heap, word: Word) -> String {
    match (word, heap.rib(word)[2]) {
        _ if !word.is_rib() => return word.value().to_string(),
        (Word::FALSE, _) => "#f",
        (Word::TRUE, _) => "#t",
        (Word::NIL, _) => "the empty list",
        (Word::UNSPECIFIED, _) => "the unspecified value",
        (_, tag::PAIR) if heap.elements(word).is_some() => "a list",
        (_, tag::PAIR) => "a pair that starts no list",
        (_, tag::PROCEDURE) => "a procedure",
        (_, tag::SYMBOL) => "a symbol",
        (_, tag::STRING) => "a string",
        (_, tag::VECTOR) => "a vector",
        (_, tag::CHARACTER) => "a character",
        (_, tag::BIGNUM) => "a large integer",
        (_, tag::RATNUM) => "a fraction",
        (_, tag::FLONUM) => "an inexact number",
        (_, tag::COMPNUM) => "a complex number",
        (_, tag::BYTEVECTOR) => "a bytevector",
        (_, tag::OPAQUE) => "another Rust value, or one that has been taken",
        _ => "another kind of object",
    }
    .into()
}

pub(super) fn text(heap: &Heap, string: Word) -> Option<String> {
    heap.string_codes(string)?.into_iter().map(char::from_u32).collect()
}

pub(super) fn real(heap: &Heap, word: Word) -> Option<Number> {
    match heap.open(word, tag::RATNUM) {
        Some((above, below)) => Number::ratio(&heap.number_value(above)?, &heap.number_value(below)?),
        None => {
            heap.flonum_value(word).map(Number::from).or_else(|| heap.number_value(word).map(Number::Integer))
        }
    }
}

/// Implements both traits for a type that is made and read in the heap alone.
macro_rules! atom {
    ($type:ty, $expected:expr, $make:expr, $read:expr) => {
        impl IntoScheme for $type {
            fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
                let make: fn(&mut Heap, $type) -> Word = $make;
                scheme.build(|heap| make(heap, self))
            }
        }

        impl FromScheme for $type {
            fn from_scheme(value: &Value, scheme: &mut Interpreter) -> Result<Self> {
                scheme.read(value, $expected, $read)
            }
        }
    };
}

atom!(bool, "a boolean", |_, value| Word::boolean(value), |_, word| {
    [false, true].into_iter().find(|&value| word == Word::boolean(value))
});
atom!(char, "a character", |heap, value| heap.character(value.into()), |heap, word| {
    char::from_u32(heap.open(word, tag::CHARACTER)?.0.as_count()? as u32)
});
atom!(String, "a string", |heap, value| heap.text(&value), text);
atom!(f64, "a real number", Heap::flonum, |heap, word| Some(real(heap, word)?.to_f64()));
atom!(f32, "a real number", |heap, value| heap.flonum(value.into()), |heap, word| {
    Some(real(heap, word)?.to_f64() as f32)
});

macro_rules! integers {
    ($($type:ty)*) => {$(
        atom!(
            $type,
            concat!("an integer that fits ", stringify!($type)),
            |heap, value| heap.number(&BigInt::from(value)),
            |heap, word| heap.number_value(word)?.try_into().ok()
        );
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl IntoScheme for &str {
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
        scheme.build(|heap| heap.text(self))
    }
}

impl IntoScheme for &[u8] {
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
        scheme.build(|heap| heap.bytevector(self))
    }
}

impl IntoScheme for Symbol {
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
        let symbol = scheme.machine.intern(self.0.chars().map(u32::from).collect());
        Ok(scheme.hold(symbol))
    }
}

impl FromScheme for Symbol {
    fn from_scheme(value: &Value, scheme: &mut Interpreter) -> Result<Self> {
        scheme.read(value, "a symbol", |heap, word| text(heap, heap.open(word, tag::SYMBOL)?.1).map(Symbol))
    }
}

impl IntoScheme for Value {
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
        scheme.word(&self).map(|_| self)
    }
}

impl IntoScheme for &Value {
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
        self.clone().into_scheme(scheme)
    }
}

impl FromScheme for Value {
    fn from_scheme(value: &Value, scheme: &mut Interpreter) -> Result<Self> {
        value.into_scheme(scheme)
    }
}

impl IntoScheme for () {
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
        Ok(scheme.hold(Word::UNSPECIFIED))
    }
}

impl FromScheme for () {
    fn from_scheme(_: &Value, _: &mut Interpreter) -> Result<Self> {
        Ok(())
    }

    fn from_arguments(arguments: &Value, scheme: &mut Interpreter) -> Result<Self> {
        scheme.exactly(arguments, "arguments").map(|[]| ())
    }
}

impl<T: IntoScheme> IntoScheme for Option<T> {
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
        match self {
            Some(value) => value.into_scheme(scheme),
            None => false.into_scheme(scheme),
        }
    }
}

impl<T: FromScheme> FromScheme for Option<T> {
    fn from_scheme(value: &Value, scheme: &mut Interpreter) -> Result<Self> {
        (scheme.word(value)? != Word::FALSE).then(|| T::from_scheme(value, scheme)).transpose()
    }
}

impl<T: IntoScheme> IntoScheme for Vec<T> {
    fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
        // A conversion may run Scheme code, which moves the words, so all are done first.
        let values =
            self.into_iter().map(|element| element.into_scheme(scheme)).collect::<Result<Vec<_>>>()?;
        let words = values.iter().map(|value| scheme.word(value)).collect::<Result<Vec<_>>>()?;
        scheme.build(|heap| heap.list(words, Word::NIL))
    }
}

impl<T: FromScheme> FromScheme for Vec<T> {
    fn from_scheme(value: &Value, scheme: &mut Interpreter) -> Result<Self> {
        scheme.elements(value)?.iter().map(|element| T::from_scheme(element, scheme)).collect()
    }
}

macro_rules! tuples {
    ($(($($type:ident $name:ident),+))*) => {$(
        impl<$($type: IntoScheme),+> IntoScheme for ($($type,)+) {
            fn into_scheme(self, scheme: &mut Interpreter) -> Result<Value> {
                let ($($name,)+) = self;
                vec![$($name.into_scheme(scheme)?),+].into_scheme(scheme)
            }
        }

        impl<$($type: FromScheme),+> FromScheme for ($($type,)+) {
            fn from_scheme(value: &Value, scheme: &mut Interpreter) -> Result<Self> {
                let [$($name),+] = scheme.exactly(value, "elements")?;
                Ok(($($type::from_scheme(&$name, scheme)?,)+))
            }

            fn from_arguments(arguments: &Value, scheme: &mut Interpreter) -> Result<Self> {
                let [$($name),+] = scheme.exactly(arguments, "arguments")?;
                Ok(($($type::from_scheme(&$name, scheme)?,)+))
            }
        }
    )*};
}

tuples! {
    (A a)
    (A a, B b)
    (A a, B b, C c)
    (A a, B b, C c, D d)
    (A a, B b, C c, D d, E e)
    (A a, B b, C c, D d, E e, F f)
}
