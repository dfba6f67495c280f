//! Numbers, of which only exact integers exist, and the booleans that start like them.

use std::rc::Rc;

use num_bigint::BigInt;

use super::cursor::is_delimiter;
use super::{Dialect, Reader};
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

/// A larger power is refused, so that a short numeral cannot take minutes to read.
const LARGEST_EXPONENT: u32 = 9999;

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
        let token = token.to_ascii_lowercase();
        // Programs of R4RS use `+i` and `-i` as names.
        let is_name = self.dialect == Dialect::R4RS && matches!(&*token, "+i" | "-i");
        if is_name || !(notation.is_real(&token) || notation.is_complex(&token)) {
            return Ok(None);
        }
        if token.len() > limits::INTEGER_DIGITS {
            let message = format!("an integer of more than {} digits", limits::INTEGER_DIGITS);
            return Err(Diagnostic::at(self.span_from(start), message));
        }
        let value = exact_integer(&token, notation).filter(|_| notation.is_real(&token));
        Ok(Some(Datum::Integer(Rc::new(value.ok_or_else(|| self.only_integers(start))?))))
    }

    fn only_integers(&self, start: usize) -> Diagnostic {
        Diagnostic::at(
            self.span_from(start),
            format!("only integers exist: {}", &self.text[start..self.offset]),
        )
    }
}

/// The grammar of numerals, which `lib/r4rs/number-text.scm` follows too. Any other token is a symbol.
impl Notation {
    fn is_digits(self, text: &str) -> bool {
        !text.is_empty() && text.chars().all(|digit| digit.is_digit(self.radix))
    }

    /// integer = [sign] digits
    fn is_integer(self, text: &str) -> bool {
        self.is_digits(text.strip_prefix(['+', '-']).unwrap_or(text))
    }

    /// real = integer | integer `/` digits | decimal | sign `inf.0` | sign `nan.0`
    fn is_real(self, text: &str) -> bool {
        self.is_integer(text)
            || text
                .split_once('/')
                .is_some_and(|(above, below)| self.is_integer(above) && self.is_digits(below))
            || self.is_decimal(text)
            || matches!(text.strip_prefix(['+', '-']), Some("inf.0" | "nan.0"))
    }

    /// decimal = [sign] digits with at most one point among them [`e` integer]
    fn is_decimal(self, text: &str) -> bool {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
        self.radix == 10 && self.is_integer(exponent) && self.is_digits(&unsigned.replacen('.', "", 1))
    }

    /// complex = real `@` real | [real] (sign | real with a sign) `i`
    fn is_complex(self, text: &str) -> bool {
        if let Some((magnitude, angle)) = text.split_once('@') {
            return self.is_real(magnitude) && self.is_real(angle);
        }
        let Some(parts) = text.strip_suffix('i') else { return false };
        let mut halves = parts.rmatch_indices(['+', '-']).map(|(index, _)| parts.split_at(index));
        halves.find(|(real, _)| self.radix != 10 || !real.ends_with('e')).is_some_and(|(real, imaginary)| {
            (real.is_empty() || self.is_real(real)) && (imaginary.len() == 1 || self.is_real(imaginary))
        })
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
            if scale.unsigned_abs() > LARGEST_EXPONENT {
                return None;
            }
            let power = |exponent: i32| BigInt::from(10).pow(exponent.max(0).unsigned_abs());
            (integer(&format!("{whole}{fraction}"))? * power(scale), power(-scale))
        }
        None => return integer(token),
    };
    (denominator > BigInt::ZERO && &numerator % &denominator == BigInt::ZERO).then(|| numerator / denominator)
}
