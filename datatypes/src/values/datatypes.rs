//! From data ranges to sets of values.

use hashbrown::{HashMap, HashSet};

use super::builtin::{Builtin, is_known_datatype};
use super::facet;
use super::set::ValueSet;
use super::value::{BadLiteral, Value, abbreviate};
use abox_vocabulary::{DataRange, Literal, LiteralRef, deep};

/// Why a data range has no meaning.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RangeError {
    /// It has a literal that its datatype does not allow.
    #[error(transparent)]
    BadLiteral(#[from] BadLiteral),
    /// It is outside OWL 2 DL, for this reason.
    #[error("{0}")]
    Unsupported(String),
    /// It is too large, for this reason.
    #[error("{0}")]
    Limit(String),
}

/// The datatypes that an ontology defines.
#[derive(Clone, Debug, Default)]
pub struct Datatypes {
    /// They are acyclic.
    definitions: HashMap<Box<str>, DataRange>,
}

/// The sets of the defined datatypes that one range has used so far.
type Known<'a> = HashMap<&'a str, ValueSet>;

impl Datatypes {
    /// Records a `DatatypeDefinition`. Definitions may come in any order. After an error, nothing has changed.
    pub fn define(&mut self, iri: &str, range: DataRange) -> Result<(), RangeError> {
        let refuse = |cause| Err(RangeError::Unsupported(format!("the datatype {} {cause}", abbreviate(iri))));
        match self.definitions.get(iri) {
            Some(earlier) if *earlier == range => Ok(()),
            Some(_) => refuse("has two definitions"),
            None if is_known_datatype(iri) => refuse("is built in and cannot be defined"),
            None if self.depends_on(&range, iri) => refuse("is defined in terms of itself"),
            None => {
                self.value_set(&range)?;
                self.definitions.insert(iri.into(), range);
                Ok(())
            }
        }
    }

    /// Whether the datatype has a definition.
    pub fn is_defined(&self, iri: &str) -> bool {
        self.definitions.contains_key(iri)
    }

    /// The values in a range, under the definitions so far.
    pub fn value_set(&self, range: &DataRange) -> Result<ValueSet, RangeError> {
        self.evaluate(range, &mut Known::new())
    }

    fn depends_on(&self, range: &DataRange, iri: &str) -> bool {
        let (mut open, mut seen) = (vec![range], HashSet::new());
        while let Some(range) = open.pop() {
            match range {
                DataRange::Datatype(name) | DataRange::Restriction(name, _) if **name == *iri => return true,
                DataRange::Datatype(name) if seen.insert(name) => open.extend(self.definitions.get(name)),
                DataRange::Not(operand) => open.push(operand),
                DataRange::And(operands) | DataRange::Or(operands) => open.extend(operands),
                _ => {}
            }
        }
        false
    }

    fn datatype<'a>(&'a self, iri: &'a str, known: &mut Known<'a>) -> Result<ValueSet, RangeError> {
        if let Some(set) = Builtin::named(iri).map(Builtin::values).or_else(|| known.get(iri).cloned()) {
            return Ok(set);
        }
        let Some(definition) = self.definitions.get(iri) else {
            return Ok(ValueSet::unknown(iri));
        };
        let set = self.evaluate(definition, known)?;
        known.insert(iri, set.clone());
        Ok(set)
    }

    /// Fails if the literal is ill-formed, or if its datatype is a defined one.
    pub fn validate(&self, literal: LiteralRef<'_>) -> Result<(), BadLiteral> {
        self.point(literal).map(drop)
    }

    /// The same, with the literal's value if it is a number, a date or the like, since that comes for free.
    pub fn point(&self, literal: LiteralRef<'_>) -> Result<Option<Value>, BadLiteral> {
        if self.is_defined(literal.datatype) {
            return Err(BadLiteral::new(literal, "a defined datatype has no literals"));
        }
        Value::point(literal)
    }

    fn singleton(&self, literal: &Literal) -> Result<ValueSet, RangeError> {
        self.validate(literal.borrowed())?;
        Ok(ValueSet::singleton(Value::parse(literal.borrowed())?))
    }

    fn evaluate<'a>(&'a self, range: &'a DataRange, known: &mut Known<'a>) -> Result<ValueSet, RangeError> {
        deep(|| match range {
            DataRange::Datatype(iri) => self.datatype(iri, known),
            DataRange::Restriction(iri, facets) => {
                facets.iter().try_fold(self.datatype(iri, known)?, |set, (facet, literal)| {
                    Ok(set.intersection(&facet::allowed(iri, facet, literal)?))
                })
            }
            DataRange::OneOf(literals) => {
                literals.iter().map(|literal| self.singleton(literal)).collect::<Result<_, _>>().map(ValueSet::union_of)
            }
            DataRange::Not(operand) => Ok(self.evaluate(operand, known)?.complement()),
            DataRange::And(operands) => operands
                .iter()
                .try_fold(ValueSet::all(), |set, next| Ok(set.intersection(&self.evaluate(next, known)?))),
            DataRange::Or(operands) => {
                operands.iter().map(|next| self.evaluate(next, known)).collect::<Result<_, _>>().map(ValueSet::union_of)
            }
        })
    }
}
