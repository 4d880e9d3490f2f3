//! The values that a facet allows.

use super::builtin::{Builtin, RDF, XSD};
use super::calendar::Moment;
use super::datatypes::RangeError;
use super::duration::{Duration, Units};
use super::line::Line;
use super::number::Number;
use super::pattern::{TOO_LARGE, compile};
use super::regular::Regular;
use super::scale::Scale;
use super::set::ValueSet;
use super::value::{Place, Value, abbreviate, quote};
use super::words::{Lexicon, Words};
use abox_vocabulary::Literal;

const NO_SUCH_FACET: &str = "the datatype does not have this facet";
const WRONG_BOUND: &str = "the bound is not of the datatype's kind";
const TOO_LONG: &str = "the bound is too long a duration";

/// One of the four order facets.
#[derive(Clone, Copy)]
pub(crate) struct Order {
    /// Whether the bound is a lower one.
    pub lower: bool,
    pub strict: bool,
}

impl Order {
    /// The allowed values, given those above the bound, strictly or not.
    pub fn select(self, above: impl FnOnce(bool) -> Line) -> Line {
        if self.lower { above(self.strict) } else { above(!self.strict).complement() }
    }
}

/// A set that agrees with the facet on the values of the datatype.
pub(crate) fn allowed(datatype: &str, facet: &str, literal: &Literal) -> Result<ValueSet, RangeError> {
    let Value(value) = Value::parse(literal.borrowed())?;
    let name = facet.strip_prefix(XSD).filter(|name| *name != "langRange");
    let set = match (Builtin::named(datatype), name) {
        (None, _) => Err("only a built-in datatype has facets"),
        (Some(builtin), Some(name @ ("minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive"))) => {
            let order = Order { lower: name.starts_with("min"), strict: name.ends_with("Exclusive") };
            ordered(builtin, order, &value, literal.lexical.trim_ascii())
        }
        (Some(Builtin::Xml), _) => Err(NO_SUCH_FACET),
        (Some(builtin), Some(name @ ("length" | "minLength" | "maxLength"))) if !builtin.lexicons().is_empty() => {
            lengths(name, &value).map(|lengths| builtin.texts(&Regular::of_lengths(lengths)))
        }
        (
            Some(builtin @ (Builtin::String(_) | Builtin::PlainLiteral | Builtin::LangString | Builtin::Uri)),
            Some("pattern"),
        ) => string(&value).and_then(compile).map(|texts| builtin.texts(&texts)),
        (Some(Builtin::PlainLiteral | Builtin::LangString), _) if facet.strip_prefix(RDF) == Some("langRange") => {
            let tags = string(&value).and_then(language_range);
            tags.map(|tags| ValueSet::of_words(Lexicon::Tagged, Words::of_tags(&tags)))
        }
        _ => Err(NO_SUCH_FACET),
    };
    set.map_err(|cause| {
        let (datatype, facet) = (abbreviate(datatype), abbreviate(facet));
        let bound = format!("{}^^{}", quote(&literal.lexical), abbreviate(&literal.datatype));
        let text = format!("{datatype} cannot be restricted by {facet} {bound}: {cause}");
        if [TOO_LARGE, TOO_LONG].contains(&cause) { RangeError::Limit(text) } else { RangeError::Unsupported(text) }
    })
}

fn string(value: &Place) -> Result<&str, &'static str> {
    match value {
        Place::Word(Lexicon::String, text) => Ok(text),
        _ => Err("the facet takes a string"),
    }
}

fn lengths(facet: &str, value: &Place) -> Result<Line, &'static str> {
    let length = match value {
        Place::Point(Scale::Integer, point) if point.at >= Number::ZERO && !point.at.exceeds(i64::MAX.into()) => {
            &point.at
        }
        _ => return Err("the facet takes a non-negative integer below 2^63"),
    };
    let (from, beyond) = (Scale::Length.above(length, false), Scale::Length.above(length, true));
    Ok(match facet {
        "minLength" => from,
        "maxLength" => beyond.complement(),
        _ => from.minus(&beyond),
    })
}

/// The tags that match a range under the extended filtering of RFC 4647.
fn language_range(range: &str) -> Result<Regular, &'static str> {
    let mut pattern = String::new();
    for (place, subtag) in range.to_ascii_lowercase().split('-').enumerate() {
        let allowed = |c: char| c.is_ascii_alphabetic() || (place > 0 && c.is_ascii_digit());
        match subtag {
            "*" if place == 0 => pattern += "[a-z]+",
            "*" => {}
            _ if !(1..=8).contains(&subtag.len()) || !subtag.chars().all(allowed) => {
                return Err("it is not a language range");
            }
            _ if place == 0 => pattern += subtag,
            // Subtags may be skipped, but not those of one character.
            _ => pattern += &format!("(-[a-z0-9]{{2,}})*-{subtag}"),
        }
    }
    compile(&(pattern + "(-[a-z0-9]+)*"))
}

/// The floats or doubles in the order to a bound. The zeros are equal in order, and NaN is in no order.
fn floating(scale: Scale, order: Order, bound: &Number) -> Line {
    let nan = scale.infinity() + 1;
    if *bound == nan.into() {
        return Line::constant(false);
    }
    let is_zero = *bound == Number::ZERO || *bound == (-1).into();
    let line = order.select(|strict| match is_zero {
        true => scale.above(&(if strict { 1 } else { -1 }).into(), false),
        false => scale.above(bound, strict),
    });
    line.minus(&scale.between(nan, nan + 1))
}

fn ordered(builtin: Builtin, order: Order, bound: &Place, lexical: &str) -> Result<ValueSet, &'static str> {
    let scales = builtin.scales();
    if matches!(scales[..], [] | [Scale::Boolean]) {
        return Err(NO_SUCH_FACET);
    }
    let Place::Point(own, point) = bound else { return Err(WRONG_BOUND) };
    let line = |scale: Scale| match (scale, *own) {
        (
            Scale::Integer | Scale::Decimal | Scale::Rational | Scale::Irrational,
            Scale::Integer | Scale::Decimal | Scale::Rational,
        ) => Ok(order.select(|strict| scale.above(&point.at, strict))),
        (Scale::Float, Scale::Float) | (Scale::Double, Scale::Double) => Ok(floating(scale, order, &point.at)),
        (Scale::Local(calendar) | Scale::Zoned(calendar), Scale::Local(other) | Scale::Zoned(other))
            if calendar == other =>
        {
            Ok(Moment::parse(calendar, lexical).ok_or(WRONG_BOUND)?.bound(scale == Scale::Zoned(calendar), order))
        }
        (Scale::Months | Scale::Span, Scale::Months | Scale::Span) => {
            let bound = Duration::parse(Units::All, lexical).ok_or(WRONG_BOUND)?;
            bound.bound(scale, order).ok_or(TOO_LONG)
        }
        _ => Err(WRONG_BOUND),
    };
    let sets = scales.into_iter().map(|scale| Ok(ValueSet::of_line(scale, line(scale)?)));
    sets.collect::<Result<_, _>>().map(ValueSet::union_of)
}
