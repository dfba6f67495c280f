//! Numbers, and the booleans that start like them.

use std::rc::Rc;

use num_bigint::BigInt;

use super::cursor::is_delimiter;
use super::{Dialect, Reader};
use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::number::{Number, nearest};
use crate::syntax::Datum;

/// What a number's prefixes say.
#[derive(Clone, Copy, Default)]
pub struct Notation {
    radix: Option<u32>,
    is_exact: Option<bool>,
}

/// An exact numeral with a larger power is refused, so that a short one cannot take minutes to read.
const LARGEST_EXPONENT: i64 = 9999;

const EXPONENT_MARKERS: [char; 5] = ['e', 's', 'f', 'd', 'l'];

impl Reader<'_> {
    /// `#t` | `#true` | `#f` | `#false` | a radix and an exactness in either order, then a number
    pub(super) fn boolean_or_number(&mut self) -> Result<Datum> {
        let start = self.offset;
        let written = self.take_while(|character| !is_delimiter(character));
        let token = written.to_ascii_lowercase();
        let (mut digits, mut notation) = (token.as_str(), Notation::default());
        loop {
            match (digits.as_bytes(), notation.radix, notation.is_exact) {
                (b"#t" | b"#true", None, None) => return Ok(Datum::Boolean(true)),
                (b"#f" | b"#false", None, None) => return Ok(Datum::Boolean(false)),
                ([b'#', b'b', ..], None, _) => notation.radix = Some(2),
                ([b'#', b'o', ..], None, _) => notation.radix = Some(8),
                ([b'#', b'd', ..], None, _) => notation.radix = Some(10),
                ([b'#', b'x', ..], None, _) => notation.radix = Some(16),
                ([b'#', letter @ (b'e' | b'i'), ..], _, None) => notation.is_exact = Some(*letter == b'e'),
                _ => break,
            }
            digits = &digits[2..];
        }
        self.number(digits, notation, start)?.ok_or_else(|| {
            let problem = if digits == token { "unknown syntax" } else { "malformed number" };
            Diagnostic::at(self.span_from(start), format!("{problem} `{written}`"))
        })
    }

    /// The number that `token` spells, or `None` if it is no numeral. One with no value, as `1/0`, is an error.
    pub(super) fn number(&self, token: &str, notation: Notation, start: usize) -> Result<Option<Datum>> {
        // Most tokens are names, and their first character shows it.
        if notation.radix.is_none() && !matches!(token.as_bytes(), [b'0'..=b'9' | b'+' | b'-' | b'.', ..]) {
            return Ok(None);
        }
        // Programs of R4RS use `+i` and `-i` as names. Its library has them as variables.
        if self.dialect == Dialect::R4RS
            && matches!(&self.text[start..self.offset], "+i" | "-i" | "+I" | "-I")
        {
            return Ok(None);
        }
        let token = token.to_ascii_lowercase();
        let Some(numeral) = notation.complex(&token) else { return Ok(None) };
        let refuse = |message| Diagnostic::at(self.span_from(start), message);
        if token.len() > limits::INTEGER_DIGITS {
            let kind = if notation.is_integer(&token) { "an integer" } else { "a number" };
            return Err(refuse(format!("{kind} of more than {} digits", limits::INTEGER_DIGITS)));
        }
        match notation.value(&numeral) {
            Some(Number::Integer(value)) => Ok(Some(Datum::Integer(Rc::new(value)))),
            Some(number) => Ok(Some(Datum::Number(Rc::new(number)))),
            None => Err(refuse(format!("no such number: {}", &self.text[start..self.offset]))),
        }
    }
}

enum Complex<'a> {
    Rectangular(Real<'a>, Option<Real<'a>>),
    Polar(Real<'a>, Real<'a>),
}

struct Real<'a> {
    is_negative: bool,
    size: Unsigned<'a>,
}

enum Unsigned<'a> {
    Ratio(&'a str, &'a str),
    /// The digits before and after the point, and the exponent.
    Decimal(&'a str, &'a str, &'a str),
    Special(f64),
}

/// The grammar of numerals, which `lib/r4rs/numerals.scm` follows too. Any other token is a symbol.
impl Notation {
    fn radix(self) -> u32 {
        self.radix.unwrap_or(10)
    }

    fn is_integer(self, text: &str) -> bool {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(self.radix()))
    }

    /// digits = digit+ `#`*
    fn is_digits(self, text: &str) -> bool {
        !text.starts_with(['+', '-']) && self.is_integer(text.trim_end_matches('#'))
    }

    /// complex = real | real `@` real | [real] (sign | real with a sign) `i`
    fn complex(self, text: &str) -> Option<Complex<'_>> {
        if let Some((magnitude, angle)) = text.split_once('@') {
            return Some(Complex::Polar(self.real(magnitude)?, self.real(angle)?));
        }
        let Some(parts) = text.strip_suffix('i') else {
            return Some(Complex::Rectangular(self.real(text)?, None));
        };
        let mut halves = parts.rmatch_indices(['+', '-']).map(|(index, _)| parts.split_at(index));
        let (real, imaginary) =
            halves.find(|(real, _)| self.radix() != 10 || !real.ends_with(EXPONENT_MARKERS))?;
        let imaginary = match imaginary {
            "+" => "1",
            "-" => "-1",
            written => written,
        };
        let real = self.real(if real.is_empty() { "0" } else { real })?;
        Some(Complex::Rectangular(real, Some(self.real(imaginary)?)))
    }

    /// real = [sign] (digits | digits `/` digits | decimal) | sign `inf.0` | sign `nan.0`
    fn real(self, text: &str) -> Option<Real<'_>> {
        let size = match text.strip_prefix(['+', '-']) {
            Some("inf.0") => Unsigned::Special(f64::INFINITY),
            Some("nan.0") => Unsigned::Special(f64::NAN),
            unsigned => {
                let unsigned = unsigned.unwrap_or(text);
                let (above, below) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
                if self.is_digits(above) && self.is_digits(below) {
                    Unsigned::Ratio(above, below)
                } else {
                    self.decimal(unsigned)?
                }
            }
        };
        Some(Real { is_negative: text.starts_with('-'), size })
    }

    /// decimal = digits with at most one point among them, and in radix 10 [marker [sign] digit+]
    fn decimal(self, text: &str) -> Option<Unsigned<'_>> {
        let (mantissa, exponent) =
            text.split_once(EXPONENT_MARKERS).filter(|_| self.radix() == 10).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        (self.is_integer(exponent) && self.is_digits(&format!("{whole}{fraction}")))
            .then_some(Unsigned::Decimal(whole, fraction, exponent))
    }
}

/// The values of numerals.
impl Notation {
    fn value(self, numeral: &Complex) -> Option<Number> {
        match numeral {
            Complex::Rectangular(real, None) => self.real_value(real),
            Complex::Rectangular(real, Some(imaginary)) => {
                Some(Number::rectangular(self.real_value(real)?, self.real_value(imaginary)?))
            }
            Complex::Polar(magnitude, angle) => {
                let number = Number::polar(self.real_value(magnitude)?, &self.real_value(angle)?);
                if self.is_exact == Some(true) { number.to_exact() } else { Some(number) }
            }
        }
    }

    fn real_value(self, real: &Real) -> Option<Number> {
        let integer = |digits: &str| BigInt::parse_bytes(digits.replace('#', "0").as_bytes(), self.radix());
        let sign = if real.is_negative { -1 } else { 1 };
        let (above, below, is_exact) = match real.size {
            Unsigned::Special(value) => {
                let value = if value.is_nan() { value } else { value * f64::from(sign) };
                return (self.is_exact != Some(true)).then(|| value.into());
            }
            Unsigned::Ratio(above, below) => {
                let is_exact = self.is_exact.unwrap_or(!above.ends_with('#') && !below.ends_with('#'));
                (integer(above)?, integer(below).filter(|below| *below != BigInt::ZERO)?, is_exact)
            }
            Unsigned::Decimal(whole, fraction, exponent) => {
                let (digits, is_exact) = (format!("{whole}{fraction}"), self.is_exact == Some(true));
                let endless = if exponent.starts_with('-') { i32::MIN } else { i32::MAX };
                let scale = i64::from(exponent.parse().unwrap_or(endless)) - fraction.len() as i64;
                let scale = match is_exact {
                    true if scale.abs() > LARGEST_EXPONENT => return None,
                    true => scale,
                    // Past these, every flonum is zero or infinite.
                    false => scale.clamp(-330 - digits.len() as i64, 310),
                };
                let power = |exponent: i64| BigInt::from(self.radix()).pow(exponent.max(0) as u32);
                (integer(&digits)? * power(scale), power(-scale), is_exact)
            }
        };
        if is_exact {
            Number::ratio(&(above * sign), &below)
        } else {
            Some((nearest(&above, &below) * f64::from(sign)).into())
        }
    }
}
