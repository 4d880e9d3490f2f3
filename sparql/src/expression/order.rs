//! The order of `ORDER BY`, `MIN` and `MAX`.

use std::borrow::Cow;

use oxrdf::{Literal, Term};

use super::number::{Exact, floating};
use super::operator::Operator;

/// A term that the evaluator sorts where `term` belongs. For a number that is a string, which comes before other literals.
pub fn key(term: &Term) -> Cow<'_, Term> {
    let of_floating = |value: f64| match Exact::parse(&value.to_string(), false) {
        Some(number) => number.key(),
        None if value.is_nan() => "5".into(),
        None => if value < 0.0 { "0" } else { "4" }.into(),
    };
    match Exact::of(term).map(|number| number.key()).or_else(|| floating(term).map(of_floating)) {
        Some(key) => Cow::Owned(Literal::from(format!("\0{key}")).into()),
        None => Cow::Borrowed(term),
    }
}

/// Whether one key comes before another.
pub fn precedes(left: &Term, right: &Term) -> bool {
    fn spelling(term: &Term) -> (u8, &str, &str, Option<&str>) {
        match term {
            Term::BlankNode(node) => (0, node.as_str(), "", None),
            Term::NamedNode(iri) => (1, iri.as_str(), "", None),
            Term::Literal(literal) => (2, literal.value(), literal.datatype().as_str(), literal.language()),
        }
    }
    let by_value = if left.is_literal() && right.is_literal() { Operator::Less.holds(left, right) } else { None };
    by_value.unwrap_or_else(|| spelling(left) < spelling(right))
}
