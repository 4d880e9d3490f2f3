//! The literals that are written without quotes.

use nom::Parser as _;
use nom::character::complete::one_of;
use nom::combinator::{all_consuming, opt};
use nom::number::complete::recognize_float;

use crate::standard::{OWL, XSD};

/// A lexical form, and the local name of its datatype in XML Schema.
type Bare<'a> = (&'a str, &'a str);

/// The literal that a word is, wherever it stands.
pub(crate) fn unquoted(word: &str) -> Option<Bare<'_>> {
    if matches!(word, "true" | "false") {
        return Some((word, "boolean"));
    } else if let Some(lexical) = word.strip_suffix(['f', 'F']).and_then(non_finite) {
        return Some((lexical, "float"));
    }
    let (_, (number, suffix)) = all_consuming((recognize_float::<_, ()>, opt(one_of("fF")))).parse(word).ok()?;
    let datatype = match suffix {
        Some(_) => "float",
        None if number.contains(['e', 'E']) => "double",
        None if number.contains('.') => "decimal",
        None => "integer",
    };
    Some((number, datatype))
}

/// The lexical form of an infinity or of NaN. Such a word may be a name too.
pub(super) fn non_finite(word: &str) -> Option<&'static str> {
    match word.strip_prefix(['+', '-']).unwrap_or(word) {
        "INF" | "inf" | "Infinity" => Some(if word.starts_with('-') { "-INF" } else { "INF" }),
        "NaN" => Some("NaN"),
        _ => None,
    }
}

/// The literal that a word is where no name can stand. The OWL API takes the last letter of `INF` for a float's suffix.
fn literal(word: &str) -> Option<Bare<'_>> {
    unquoted(word).or_else(|| Some((non_finite(word)?, if word.ends_with(['f', 'F']) { "float" } else { "double" })))
}

/// The lexical form and the datatype's IRI of a word that is a value.
pub(super) fn value(word: &str) -> Option<(&str, String)> {
    literal(word).map(|(lexical, local)| (lexical, [XSD, local].concat()))
}

/// The same for the value of a facet on `datatype`, both given by their IRIs.
///
/// A bound has the restricted datatype. An exact number keeps its own, which gives the same value and allows a bound
/// from outside the datatype, as in `xsd:positiveInteger[> 0]`.
pub(crate) fn facet_value<'a>(word: &'a str, datatype: &str, facet: &str) -> Option<(&'a str, String)> {
    if !facet.ends_with("clusive") {
        return value(word);
    }
    let lexical = match datatype.strip_prefix(XSD) {
        Some("float" | "double") => literal(word)?.0,
        Some("date" | "dateTime" | "dateTimeStamp" | "time" | "duration" | "dayTimeDuration" | "yearMonthDuration")
        | Some("gYear" | "gYearMonth" | "gMonth" | "gMonthDay" | "gDay") => word,
        None if datatype.strip_prefix(OWL) == Some("rational") && word.contains('/') => word,
        _ => return value(word),
    };
    Some((lexical, datatype.into()))
}
