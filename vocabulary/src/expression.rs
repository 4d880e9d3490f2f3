//! Literals, data ranges and class expressions, as they were written.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::mem::{discriminant, replace};

use crate::{Class, DataProperty, Individual, Role, deep};

/// Defines an enum that may nest as deep as its input does. The derived traits would recurse without [`deep`].
macro_rules! nested {
    ($(#[$doc:meta])* $name:ident { $($(#[$help:meta])* $variant:ident($($field:ident $twin:ident: $type:ty),*),)* }) => {
        $(#[$doc])*
        #[derive(Eq)]
        #[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum $name { $($(#[$help])* $variant($($type),*),)* }

        impl Clone for $name {
            fn clone(&self) -> Self {
                deep(|| match self { $(Self::$variant($($field),*) => Self::$variant($($field.clone()),*),)* })
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                deep(|| match (self, other) {
                    $((Self::$variant($($field),*), Self::$variant($($twin),*)) => $($field == $twin)&&*,)*
                    _ => false,
                })
            }
        }

        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                discriminant(self).hash(state);
                deep(|| match self { $(Self::$variant($($field),*) => { $($field.hash(state);)* })* })
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                deep(|| match self {
                    $(Self::$variant($($field),*) => f.debug_tuple(stringify!($variant))$(.field($field))*.finish(),)*
                })
            }
        }
    };
}

/// A literal. A plain string has the datatype `xsd:string`, a tagged one `rdf:langString`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Literal {
    /// The lexical form.
    pub lexical: Box<str>,
    /// The datatype's IRI.
    pub datatype: Box<str>,
    /// The language tag, in lower case.
    pub language: Option<Box<str>>,
}

nested! {
    /// A data range. OWL 2 fixes the variants.
    DataRange {
        /// A datatype, by its IRI.
        Datatype(a x: Box<str>),
        /// A datatype with facets, each an IRI and a value.
        Restriction(a x: Box<str>, b y: Vec<(Box<str>, Literal)>),
        /// `DataOneOf`.
        OneOf(a x: Vec<Literal>),
        /// `DataComplementOf`.
        Not(a x: Box<DataRange>),
        /// `DataIntersectionOf`.
        And(a x: Vec<DataRange>),
        /// `DataUnionOf`.
        Or(a x: Vec<DataRange>),
    }
}

nested! {
    /// A class expression. OWL 2 fixes the variants. An unqualified cardinality has the filler `owl:Thing` or `rdfs:Literal`.
    ClassExpression {
        /// A named class.
        Class(a x: Class),
        /// `ObjectComplementOf`.
        Not(a x: Box<ClassExpression>),
        /// `ObjectIntersectionOf`, of any number of operands.
        And(a x: Vec<ClassExpression>),
        /// `ObjectUnionOf`, of any number of operands.
        Or(a x: Vec<ClassExpression>),
        /// `ObjectOneOf`.
        OneOf(a x: Vec<Individual>),
        /// `ObjectSomeValuesFrom`.
        Some(a x: Role, b y: Box<ClassExpression>),
        /// `ObjectAllValuesFrom`.
        All(a x: Role, b y: Box<ClassExpression>),
        /// `ObjectHasValue`.
        HasValue(a x: Role, b y: Individual),
        /// `ObjectHasSelf`.
        HasSelf(a x: Role),
        /// `ObjectMinCardinality`.
        Min(a x: u32, b y: Role, c z: Box<ClassExpression>),
        /// `ObjectMaxCardinality`.
        Max(a x: u32, b y: Role, c z: Box<ClassExpression>),
        /// `ObjectExactCardinality`.
        Exactly(a x: u32, b y: Role, c z: Box<ClassExpression>),
        /// `DataSomeValuesFrom`.
        DataSome(a x: DataProperty, b y: Box<DataRange>),
        /// `DataAllValuesFrom`.
        DataAll(a x: DataProperty, b y: Box<DataRange>),
        /// `DataHasValue`.
        DataHasValue(a x: DataProperty, b y: Box<Literal>),
        /// `DataMinCardinality`.
        DataMin(a x: u32, b y: DataProperty, c z: Box<DataRange>),
        /// `DataMaxCardinality`.
        DataMax(a x: u32, b y: DataProperty, c z: Box<DataRange>),
        /// `DataExactCardinality`.
        DataExactly(a x: u32, b y: DataProperty, c z: Box<DataRange>),
    }
}

impl Drop for DataRange {
    fn drop(&mut self) {
        match self {
            Self::Not(inner) => deep(|| drop(replace(&mut **inner, Self::Or(Vec::new())))),
            Self::And(parts) | Self::Or(parts) if !parts.is_empty() => deep(|| parts.clear()),
            _ => {}
        }
    }
}

impl Drop for ClassExpression {
    fn drop(&mut self) {
        match self {
            Self::Not(inner)
            | Self::Some(_, inner)
            | Self::All(_, inner)
            | Self::Min(_, _, inner)
            | Self::Max(_, _, inner)
            | Self::Exactly(_, _, inner) => deep(|| drop(replace(&mut **inner, Self::Class(Class::THING)))),
            Self::And(parts) | Self::Or(parts) => deep(|| parts.clear()),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasher, RandomState};

    use super::*;
    use crate::Property;

    #[test]
    fn deep_expressions_are_cloned_compared_hashed_shown_and_dropped() {
        let nest = |bottom: &str| {
            let range = (0..100_000).fold(DataRange::Datatype(bottom.into()), |inner, level| match level % 2 {
                0 => DataRange::Not(inner.into()),
                _ => DataRange::And(vec![inner]),
            });
            (0..100_000).fold(ClassExpression::DataSome(DataProperty::TOP, range.into()), |inner, level| {
                match level % 2 {
                    0 => ClassExpression::Some(Property::TOP.role(), inner.into()),
                    _ => ClassExpression::Or(vec![inner]),
                }
            })
        };
        let (class, hasher) = (nest("a"), RandomState::new());
        assert!(class == class.clone() && class != nest("b"));
        assert_eq!(hasher.hash_one(&class), hasher.hash_one(nest("a")));
        assert!(format!("{class:?}").contains("Datatype(\"a\")"));
    }
}
