//! Data values, sets of them, and the solver for the data restrictions on one element.
#![allow(missing_docs)]

mod roles;
pub use roles::DataRoles;

use crate::{Cancel, Cancelled, DataProperty, DataRange, LiteralRef};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(Box<str>);
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadLiteral(String);
impl Value {
    pub fn parse(_: LiteralRef<'_>) -> Result<Self, BadLiteral> {
        unimplemented!()
    }
    pub fn validate(_: LiteralRef<'_>) -> Result<(), BadLiteral> {
        unimplemented!()
    }
}
pub fn is_known_datatype(_: &str) -> bool {
    unimplemented!()
}
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ValueSet(Vec<Value>);
impl ValueSet {
    pub fn all() -> Self {
        unimplemented!()
    }
    pub fn empty() -> Self {
        unimplemented!()
    }
    pub fn singleton(_: Value) -> Self {
        unimplemented!()
    }
    pub fn complement(&self) -> Self {
        unimplemented!()
    }
    pub fn intersection(&self, _: &Self) -> Self {
        unimplemented!()
    }
    pub fn union(&self, _: &Self) -> Self {
        unimplemented!()
    }
    pub fn is_empty(&self) -> bool {
        unimplemented!()
    }
    pub fn is_all(&self) -> bool {
        unimplemented!()
    }
    pub fn contains(&self, _: &Value) -> bool {
        unimplemented!()
    }
    pub fn as_singleton(&self) -> Option<Value> {
        unimplemented!()
    }
}
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RangeError {
    #[error(transparent)]
    BadLiteral(#[from] BadLiteral),
    #[error("{0}")]
    Unsupported(String),
}
#[derive(Clone, Debug, Default)]
pub struct Datatypes {}
impl Datatypes {
    pub fn define(&mut self, _: &str, _: DataRange) -> Result<(), RangeError> {
        unimplemented!()
    }
    pub fn is_defined(&self, _: &str) -> bool {
        unimplemented!()
    }
    pub fn value_set(&self, _: &DataRange) -> Result<ValueSet, RangeError> {
        unimplemented!()
    }
}
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    AtLeast(u32),
    AtMost(u32),
}
#[derive(Clone, Copy, Debug)]
pub struct Restriction<'a> {
    pub bound: Bound,
    pub property: DataProperty,
    pub set: &'a ValueSet,
}
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Satisfiable(Vec<(DataProperty, Value)>),
    Unsatisfiable { restrictions: Vec<usize>, values: Vec<usize> },
}
pub fn solve(
    _: &DataRoles,
    _: &[Restriction<'_>],
    _: &[(DataProperty, Value)],
    _: &Cancel,
) -> Result<Outcome, Cancelled> {
    unimplemented!()
}
