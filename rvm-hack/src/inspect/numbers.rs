//! Numbers as text. Each kind is made only of simpler ones, so even a corrupt rib cannot lead round in a circle.

use super::View;
use crate::word::{self, BIGNUM, COMPNUM, FLONUM, RATNUM};

impl View<'_> {
    pub(super) fn number(self, value: u16) -> Option<String> {
        let Some([real, imaginary, _]) = self.tagged(value, COMPNUM) else { return self.real(value) };
        let (real, imaginary) = (self.real(real)?, self.real(imaginary)?);
        Some(format!("{real}{}{imaginary}i", if imaginary.starts_with(['+', '-']) { "" } else { "+" }))
    }

    fn real(self, value: u16) -> Option<String> {
        if let Some([numerator, denominator, _]) = self.tagged(value, RATNUM) {
            return Some(format!("{}/{}", self.exact_integer(numerator)?, self.exact_integer(denominator)?));
        }
        let Some([head, fraction, _]) = self.tagged(value, FLONUM) else { return self.exact_integer(value) };
        let [first, second, rest] = self.fields(fraction)?;
        let [third, fourth, _] = self.fields(rest)?;
        let join = |bits: u64, digit| Some(bits << 13 | word::integer(digit)? as u64);
        Some(match f64::from_bits([head, first, second, third, fourth].into_iter().try_fold(0, join)?) {
            flonum if flonum.is_nan() => "+nan.0".into(),
            flonum if flonum.is_infinite() => format!("{flonum:+}.0"),
            flonum => format!("{flonum:?}"),
        })
    }

    fn exact_integer(self, value: u16) -> Option<String> {
        let Some([magnitude, sign, _]) = self.tagged(value, BIGNUM) else {
            return Some(word::integer(value)?.to_string());
        };
        let digits: Vec<i16> = self.elements(magnitude).filter_map(word::integer).collect();
        let text: String = digits.iter().rev().map(|digit| format!("{digit:02}")).collect();
        Some(format!("{}{}", if word::integer(sign)? < 0 { "-" } else { "" }, text.trim_start_matches('0')))
    }
}
