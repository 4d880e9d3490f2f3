//! Integers and decimals of any length.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use oxrdf::vocab::xsd;
use oxrdf::{Literal, Term};

/// How many places are kept of a quotient that does not end, at the least.
const PLACES: usize = 18;

/// The number `digits / 10^places`.
#[derive(Clone)]
pub struct Exact {
    digits: BigInt,
    places: usize,
    /// Whether its type is `xsd:integer`, and not `xsd:decimal`.
    is_integer: bool,
}

fn power_of_ten(exponent: usize) -> BigInt {
    num_traits::pow(BigInt::from(10), exponent)
}

impl Exact {
    /// The value of a well-formed literal of `xsd:decimal` or of a type that is derived from it.
    pub fn of(term: &Term) -> Option<Self> {
        let Term::Literal(literal) = term else { return None };
        match literal.datatype().as_str().strip_prefix("http://www.w3.org/2001/XMLSchema#")? {
            "decimal" => Self::parse(literal.value(), false),
            "integer" | "long" | "int" | "short" | "byte" | "unsignedLong" | "unsignedInt" | "unsignedShort"
            | "unsignedByte" | "positiveInteger" | "negativeInteger" | "nonPositiveInteger" | "nonNegativeInteger" => {
                Self::parse(literal.value(), true)
            }
            _ => None,
        }
    }

    pub fn parse(text: &str, is_integer: bool) -> Option<Self> {
        let text = text.trim_ascii();
        if let Ok(small) = text.parse::<i64>() {
            return Some(Self { digits: small.into(), places: 0, is_integer });
        }
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').filter(|_| !is_integer).unwrap_or((unsigned, ""));
        if whole.len() + fraction.len() == 0 || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
        {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let digits: BigInt = ["0", whole, fraction].concat().parse().ok()?;
        Some(Self { digits: if text.starts_with('-') { -digits } else { digits }, places: fraction.len(), is_integer })
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_zero()
    }

    /// About how many digits it has when it is written out, and no fewer.
    pub fn length(&self) -> usize {
        self.places.max((self.digits.bits() as f64 * std::f64::consts::LOG10_2) as usize + 1)
    }

    /// The digits of both, with the same number of places, and that number.
    fn aligned(&self, other: &Self) -> (BigInt, BigInt, usize) {
        let places = self.places.max(other.places);
        let digits = |number: &Self| &number.digits * power_of_ten(places - number.places);
        (digits(self), digits(other), places)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        if self.places == other.places {
            return self.digits.cmp(&other.digits);
        }
        let (left, right, _) = self.aligned(other);
        left.cmp(&right)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let (left, right, places) = self.aligned(other);
        Self { digits: left + right, places, is_integer: self.is_integer && other.is_integer }
    }

    pub fn times(&self, other: &Self) -> Self {
        let is_integer = self.is_integer && other.is_integer;
        Self { digits: &self.digits * &other.digits, places: self.places + other.places, is_integer }
    }

    /// A quotient that does not end is cut after [`PLACES`] places. If an operand has more places than that, or if nothing would
    /// be left, it keeps that many digits more than its operands have places and its divisor has digits.
    pub fn over(&self, other: &Self) -> Option<Self> {
        if other.is_zero() {
            return None;
        }
        let (left, right, own) = self.aligned(other);
        let cut = |places| {
            let (digits, rest) = (&left * power_of_ten(places)).div_rem(&right);
            (Self { digits, places, is_integer: false }, rest.is_zero())
        };
        // A quotient that ends has no more places than its divisor has factors.
        let (short, ends) = cut(PLACES);
        Some(if ends {
            short
        } else if let (whole, true) = cut(right.bits() as usize) {
            whole
        } else if own > PLACES || short.is_zero() {
            cut(PLACES + own + other.length()).0
        } else {
            short
        })
    }

    pub fn negated(self) -> Self {
        Self { digits: -self.digits, ..self }
    }

    pub fn abs(self) -> Self {
        Self { digits: self.digits.abs(), ..self }
    }

    pub fn floor(self) -> Self {
        Self { digits: self.digits.div_floor(&power_of_ten(self.places)), places: 0, ..self }
    }

    /// A half goes up.
    pub fn round(self) -> Self {
        self.plus(&Self { digits: 5.into(), places: 1, is_integer: true }).floor()
    }

    /// An integer loses its fraction.
    pub fn cast(self, is_integer: bool) -> Self {
        match is_integer {
            true => Self { digits: self.digits / power_of_ten(self.places), places: 0, is_integer },
            false => Self { is_integer, ..self },
        }
    }

    /// A text that starts with `1`, `2` or `3`, and sorts as the number does.
    pub fn key(&self) -> String {
        let digits = self.digits.magnitude().to_string();
        let exponent = 5_000_000_000 + digits.len() as u64 - self.places as u64;
        let key = format!("{exponent}{}", digits.trim_end_matches('0'));
        match self.digits.sign() {
            Sign::Minus => format!("1{}~", key.bytes().map(|byte| char::from(b'9' - byte + b'0')).collect::<String>()),
            Sign::NoSign => "2".into(),
            Sign::Plus => format!("3{key}"),
        }
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.digits.magnitude().to_string();
        let digits = "0".repeat((self.places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - self.places);
        let (sign, fraction) = (if self.digits.is_negative() { "-" } else { "" }, fraction.trim_end_matches('0'));
        write!(f, "{sign}{whole}{}{fraction}", if fraction.is_empty() { "" } else { "." })
    }
}

impl From<Exact> for Term {
    fn from(number: Exact) -> Self {
        let datatype = if number.is_integer { xsd::INTEGER } else { xsd::DECIMAL };
        Literal::new_typed_literal(number.to_string(), datatype).into()
    }
}

/// The value of a well-formed literal of `xsd:double` or `xsd:float`.
pub fn floating(term: &Term) -> Option<f64> {
    match term {
        Term::Literal(literal) if literal.datatype() == xsd::DOUBLE => literal.value().parse().ok(),
        Term::Literal(literal) if literal.datatype() == xsd::FLOAT => {
            literal.value().parse::<f32>().ok().map(f64::from)
        }
        _ => None,
    }
}
