//! Numbers, of which only exact integers exist, and the booleans that start like them.

use std::rc::Rc;

use num_bigint::BigInt;

use super::Reader;
use super::cursor::is_delimiter;
use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::syntax::Datum;

/// What a number's prefixes say.
#[derive(Clone, Copy)]
pub struct Notation {
    radix: u32,
    is_exact: bool,
}

impl Default for Notation {
    fn default() -> Self {
        Self { radix: 10, is_exact: false }
    }
}

impl Reader<'_> {
    /// `#t` | `#true` | `#f` | `#false` | (`#b` | `#o` | `#d` | `#x` | `#e`)+ number
    pub(super) fn boolean_or_number(&mut self) -> Result<Datum> {
        let start = self.offset;
        let written = self.take_while(|character| !is_delimiter(character));
        let token = written.to_ascii_lowercase();
        let (mut digits, mut notation) = (token.as_str(), Notation::default());
        loop {
            match digits.as_bytes() {
                b"#t" | b"#true" if digits == token => return Ok(Datum::Boolean(true)),
                b"#f" | b"#false" if digits == token => return Ok(Datum::Boolean(false)),
                [b'#', b'b', ..] => notation.radix = 2,
                [b'#', b'o', ..] => notation.radix = 8,
                [b'#', b'd', ..] => notation.radix = 10,
                [b'#', b'x', ..] => notation.radix = 16,
                [b'#', b'e', ..] => notation.is_exact = true,
                [b'#', b'i', ..] => return Err(self.only_integers(start)),
                _ => break,
            }
            digits = &digits[2..];
        }
        self.number(digits, notation, start)?.ok_or_else(|| {
            let problem = if digits == token { "unknown syntax" } else { "malformed number" };
            Diagnostic::at(self.span_from(start), format!("{problem} `{written}`"))
        })
    }

    /// The integer that `token` spells, an error for another kind of number, or `None` for no number.
    pub(super) fn number(&self, token: &str, notation: Notation, start: usize) -> Result<Option<Datum>> {
        let is_digit = |character: char| character.is_digit(notation.radix);
        let unsigned = token.strip_prefix(['+', '-']).unwrap_or(token);
        if !unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(is_digit) {
            let is_infinite = token != unsigned && matches!(unsigned, "inf.0" | "nan.0");
            return if is_infinite { Err(self.only_integers(start)) } else { Ok(None) };
        }
        // `1+` and `-1+` are symbols.
        let ends_as_number = token.ends_with(|last: char| is_digit(last) || ".i".contains(last));
        if !ends_as_number || !token.chars().all(|each| is_digit(each) || "./eE+-i@".contains(each)) {
            return Ok(None);
        }
        if token.len() > limits::INTEGER_DIGITS {
            let message = format!("an integer of more than {} digits", limits::INTEGER_DIGITS);
            return Err(Diagnostic::at(self.span_from(start), message));
        }
        let value = exact_integer(token, notation).ok_or_else(|| self.only_integers(start))?;
        Ok(Some(Datum::Integer(Rc::new(value))))
    }

    fn only_integers(&self, start: usize) -> Diagnostic {
        Diagnostic::at(
            self.span_from(start),
            format!("only integers exist: {}", &self.text[start..self.offset]),
        )
    }
}

/// `12`, and also `24/2` and `#e1.2e1`.
fn exact_integer(token: &str, Notation { radix, is_exact }: Notation) -> Option<BigInt> {
    let integer = |digits: &str| BigInt::parse_bytes(digits.as_bytes(), radix);
    let (numerator, denominator) = match token.split_once('/') {
        Some((numerator, denominator)) => (integer(numerator)?, integer(denominator)?),
        None if is_exact && radix == 10 => {
            let (mantissa, exponent) = token.split_once('e').unwrap_or((token, "0"));
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            let scale = i32::from(exponent.parse::<i16>().ok()?) - fraction.len() as i32;
            let power = |exponent: i32| BigInt::from(10).pow(exponent.max(0).unsigned_abs());
            (integer(&format!("{whole}{fraction}"))? * power(scale), power(-scale))
        }
        None => return integer(token),
    };
    (denominator > BigInt::ZERO && &numerator % &denominator == BigInt::ZERO).then(|| numerator / denominator)
}
