//! The data values, cut into the regions that the random knowledge bases can tell apart.

use abox_kb::{DataRange, Literal};

/// A set of regions, one bit each.
pub type Regions = u16;

/// Four infinite regions come first: what is no integer, string or Boolean, and then these.
const OTHER_STRINGS: Regions = 1 << 1;
const BELOW_ZERO: Regions = 1 << 2;
const ABOVE_THREE: Regions = 1 << 3;
pub const INFINITE: Regions = 0b1111;
/// Seven regions of one value follow.
const STRING_A: Regions = 1 << 4;
const TRUE: Regions = 1 << 5;
const FALSE: Regions = 1 << 6;
/// The integers 1 to 3 have the next bits.
const ZERO: Regions = 1 << 7;
pub const EVERY: Regions = (1 << 11) - 1;

/// The region of a literal.
pub fn of_literal(literal: &Literal) -> Regions {
    match (local(&literal.datatype), &*literal.lexical) {
        ("string", "a") => STRING_A,
        ("boolean", "true") => TRUE,
        ("boolean", "false") => FALSE,
        _ => ZERO << number(literal),
    }
}

/// The regions that make up a data range.
pub fn of_range(range: &DataRange) -> Regions {
    match range {
        DataRange::Datatype(iri) => of_datatype(iri),
        DataRange::Restriction(iri, facets) => facets.iter().fold(of_datatype(iri), |regions, (facet, bound)| {
            let bound = number(bound);
            regions
                & match local(facet) {
                    "minInclusive" => integers(|n| n >= bound),
                    "minExclusive" => integers(|n| n > bound),
                    "maxInclusive" => integers(|n| n <= bound),
                    "maxExclusive" => integers(|n| n < bound),
                    other => panic!("no region for the facet {other}"),
                }
        }),
        DataRange::OneOf(literals) => literals.iter().fold(0, |regions, literal| regions | of_literal(literal)),
        DataRange::Not(inner) => EVERY & !of_range(inner),
        DataRange::And(operands) => operands.iter().fold(EVERY, |regions, operand| regions & of_range(operand)),
        DataRange::Or(operands) => operands.iter().fold(0, |regions, operand| regions | of_range(operand)),
    }
}

/// Different values, each given by its region: all the single ones, and three from each infinite region.
pub fn sample() -> Vec<Regions> {
    let regions = (0..EVERY.count_ones()).map(|bit| 1 << bit);
    regions.flat_map(|region| vec![region; if region & INFINITE == 0 { 1 } else { 3 }]).collect()
}

fn of_datatype(iri: &str) -> Regions {
    match local(iri) {
        "Literal" => EVERY,
        "string" => STRING_A | OTHER_STRINGS,
        "boolean" => TRUE | FALSE,
        "integer" => integers(|_| true),
        "nonNegativeInteger" => integers(|n| n >= 0),
        other => panic!("no region for the datatype {other}"),
    }
}

fn integers(test: impl Fn(i32) -> bool) -> Regions {
    let region = |n| match n {
        -1 => BELOW_ZERO,
        4 => ABOVE_THREE,
        _ => ZERO << n,
    };
    (-1..=4).filter(|&n| test(n)).map(region).sum()
}

fn number(literal: &Literal) -> i32 {
    let number = literal.lexical.trim_end_matches(".0").parse().ok().filter(|n| (0..=3).contains(n));
    number.unwrap_or_else(|| panic!("no region for {literal:?}"))
}

fn local(iri: &str) -> &str {
    iri.rsplit('#').next().unwrap_or(iri)
}
