//! The numbers that a program can write, and the ribs that stand for them. `docs/numbers.md` draws the ribs.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::ir::Constant;
use crate::syntax::DataModel;
use crate::tag;

/// The features that each stand for a kind of number, with their names in R7RS's `cond-expand`.
pub const KINDS: [(&str, &str); 3] =
    [("ratnum", "ratios"), ("flonum", "ieee-float"), ("compnum", "exact-complex")];

const FRACTION_BITS: u32 = 52;

/// The last place of the smallest flonum is worth 2 to this power.
const LEAST_EXPONENT: i64 = -1074;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Integer(BigInt),
    /// In lowest terms, with a denominator above 1.
    Ratnum(BigInt, BigInt),
    /// The bits of a binary64, so that equality is that of `eqv?`.
    Flonum(u64),
    /// Both parts are flonums, or both are exact and the imaginary one is not 0.
    Compnum(Box<[Number; 2]>),
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self::Flonum(value.to_bits())
    }
}

impl Number {
    /// Gives `None` unless the denominator is positive.
    pub fn ratio(numerator: &BigInt, denominator: &BigInt) -> Option<Self> {
        let divisor = denominator.is_positive().then(|| numerator.gcd(denominator))?;
        Some(if *denominator == divisor {
            Self::Integer(numerator / divisor)
        } else {
            Self::Ratnum(numerator / &divisor, denominator / divisor)
        })
    }

    pub fn rectangular(real: Self, imaginary: Self) -> Self {
        match (&real, &imaginary) {
            _ if imaginary.is_exact_zero() => real,
            (Self::Flonum(_), _) | (_, Self::Flonum(_)) => {
                Self::Compnum(Box::new([real.to_f64().into(), imaginary.to_f64().into()]))
            }
            _ => Self::Compnum(Box::new([real, imaginary])),
        }
    }

    pub fn polar(magnitude: Self, angle: &Self) -> Self {
        if angle.is_exact_zero() {
            return magnitude;
        }
        let (length, (sine, cosine)) = (magnitude.to_f64(), angle.to_f64().sin_cos());
        Self::rectangular((length * cosine).into(), (length * sine).into())
    }

    fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Integer(value) if value.is_zero())
    }

    /// The flonum that is nearest to the real part.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Integer(value) => nearest(value, &1.into()),
            Self::Ratnum(numerator, denominator) => nearest(numerator, denominator),
            Self::Flonum(bits) => f64::from_bits(*bits),
            Self::Compnum(parts) => parts[0].to_f64(),
        }
    }

    /// Gives `None` for an infinity or a NaN.
    pub fn to_exact(&self) -> Option<Self> {
        match self {
            Self::Flonum(bits) => {
                let value = Some(f64::from_bits(*bits)).filter(|value| value.is_finite())?;
                let (significand, exponent, sign) = num_traits::Float::integer_decode(value);
                let numerator = (BigInt::from(significand) * sign) << exponent.max(0);
                Self::ratio(&numerator, &(BigInt::from(1) << (-exponent).max(0)))
            }
            Self::Compnum(parts) => Some(Self::rectangular(parts[0].to_exact()?, parts[1].to_exact()?)),
            exact => Some(exact.clone()),
        }
    }

    /// The features that a program needs to hold this number.
    pub fn features(&self) -> Vec<&'static str> {
        match self {
            Self::Integer(_) => vec![],
            Self::Ratnum(..) => vec!["ratnum"],
            Self::Flonum(_) => vec!["flonum"],
            Self::Compnum(parts) => parts.iter().flat_map(Self::features).chain(["compnum"]).collect(),
        }
    }

    /// The size of its exact parts.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Integer(value) => value.bits(),
            Self::Ratnum(numerator, denominator) => numerator.bits() + denominator.bits(),
            Self::Flonum(_) => 0,
            Self::Compnum(parts) => parts.iter().map(Self::bits).sum(),
        }
    }

    /// The two fields and the tag of a [`Constant::Number`]. A flonum's are those of a host with 30-bit fixnums.
    pub fn rib(&self, model: &DataModel) -> ([Constant; 2], u8) {
        match self {
            Self::Integer(_) => unreachable!("an integer is a constant of its own kind"),
            Self::Ratnum(numerator, denominator) => {
                ([model.integer(numerator), model.integer(denominator)], tag::RATNUM)
            }
            Self::Flonum(bits) => {
                let [head, first, second, third, fourth] = flonum_digits(*bits).map(i32::from);
                let half = |high: i32, low: i32| Constant::Fixnum(high << 13 | low);
                let fraction = Constant::List([half(first, second)].into(), Rc::new(half(third, fourth)));
                ([Constant::Fixnum(head), fraction], tag::FLONUM)
            }
            Self::Compnum(parts) => (parts.each_ref().map(|part| model.number(part)), tag::COMPNUM),
        }
    }
}

/// The sign and exponent of a binary64, and then its fraction, 13 bits at a time.
pub fn flonum_digits(bits: u64) -> [i16; 5] {
    [52, 39, 26, 13, 0].map(|shift| (bits >> shift & 0x1FFF) as i16)
}

/// Rounds a ratio with a positive denominator to the nearest flonum, and a tie to the even one.
pub fn nearest(numerator: &BigInt, denominator: &BigInt) -> f64 {
    // The quotient is taken with two or three bits to spare. The lowest also says whether anything was left.
    let size = numerator.bits() as i64 - denominator.bits() as i64;
    let unit = (size - i64::from(FRACTION_BITS) - 3).max(LEAST_EXPONENT - 2);
    let (quotient, rest) = (numerator.abs() << (-unit).max(0)).div_rem(&(denominator << unit.max(0)));
    let scaled = quotient.to_u64().expect("it has at most 56 bits") | u64::from(!rest.is_zero());
    let spare = if scaled >> (FRACTION_BITS + 3) == 0 { 2 } else { 3 };
    let significand = (scaled + (1 << (spare - 1)) - 1 + (scaled >> spare & 1)) >> spare;
    // The significand's leading bit adds one to the exponent's field.
    let exponent = (unit + spare - LEAST_EXPONENT).min(2047) as u64;
    let bits = ((exponent << FRACTION_BITS) + significand).min(f64::INFINITY.to_bits());
    let magnitude = if significand == 0 { 0.0 } else { f64::from_bits(bits) };
    if numerator.is_negative() { -magnitude } else { magnitude }
}

/// As the library prints it.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(out, "{value}"),
            Self::Ratnum(numerator, denominator) => write!(out, "{numerator}/{denominator}"),
            Self::Flonum(bits) => out.write_str(&flonum_text(f64::from_bits(*bits))),
            Self::Compnum(parts) => {
                let real = if parts[0].is_exact_zero() { String::new() } else { parts[0].to_string() };
                let imaginary = parts[1].to_string();
                let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
                let imaginary = imaginary
                    .strip_suffix('1')
                    .filter(|rest| matches!(*rest, "" | "-"))
                    .unwrap_or(&imaginary);
                write!(out, "{real}{sign}{imaginary}i")
            }
        }
    }
}

fn flonum_text(value: f64) -> String {
    let with_point = |digits: &str| if digits.contains('.') { digits.into() } else { format!("{digits}.0") };
    let (plain, scientific) = (value.to_string(), format!("{value:e}"));
    match (value.abs(), scientific.split_once('e')) {
        (f64::INFINITY, _) => format!("{value:+}.0"),
        (_, None) => "+nan.0".into(),
        (1e7.., _) if plain.ends_with("0000") => scientific,
        (0.0 | 1e-3.., _) => with_point(&plain),
        (_, Some((digits, exponent))) => format!("{}e{exponent}", with_point(digits)),
    }
}
