//! Data values, sets of them, and the solver for the data restrictions on one element.
//!
//! The data domain is cut into disjoint spaces. An ordered one is a *scale*, and its subsets are unions of intervals.
//! One of strings or octets is a *lexicon*, and its subsets are regular languages. A `ValueSet` has one subset of
//! each, and can be counted. `solve` turns restrictions into a question about these counts.
//!
//! A datatype that is neither built in nor defined may be any set: see `unknown`.

mod allot;
mod builtin;
mod calendar;
mod datatypes;
mod duration;
mod facet;
mod line;
mod number;
mod opaque;
mod open;
mod pattern;
mod readings;
mod regular;
mod roles;
mod sample;
mod scale;
mod set;
mod simplex;
mod solve;
mod spell;
mod taste;
#[cfg(test)]
mod tests;
mod unknown;
mod value;
mod words;
mod xml;

pub use datatypes::{Datatypes, RangeError};
pub use roles::DataRoles;
pub use sample::representatives;
pub use set::ValueSet;
pub use solve::{Bound, Outcome, Restriction, solve, solve_to_taste};
pub use taste::Taste;
pub use value::{BadLiteral, Value};

/// Sizes saturate at this number, which stands for infinity too. No sum of cardinality bounds comes near it.
const MANY: u64 = u64::MAX;

/// A Boolean operation on sets, as its truth table.
type Connective = fn(bool, bool) -> bool;
