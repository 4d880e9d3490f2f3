//! The value spaces, the sets of values in them, and the datatypes that name such sets.

pub mod builtin;
pub mod calendar;
pub mod datatypes;
pub mod duration;
pub mod facet;
pub mod line;
pub mod number;
pub mod opaque;
pub mod pattern;
pub mod regular;
pub mod scale;
pub mod set;
pub mod spell;
pub mod unknown;
pub mod value;
pub mod words;
pub mod xml;

pub use datatypes::{Datatypes, RangeError};
pub use opaque::opaque_datatypes;
pub use set::ValueSet;
pub use value::{BadLiteral, Value};

/// Sizes saturate at this number, which stands for infinity too. No sum of cardinality bounds comes near it.
pub const MANY: u64 = u64::MAX;

/// A Boolean operation on sets, as its truth table.
pub type Connective = fn(bool, bool) -> bool;
