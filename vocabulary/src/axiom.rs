//! The structure of OWL 2 axioms, as they were written.

use crate::{Class, ClassExpression, DataProperty, DataRange, Individual, Literal, Role, SwrlRule};

/// A logical axiom. Each variant has the name and the operand order of the functional syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Axiom {
    /// The first class is included in the second.
    SubClassOf(ClassExpression, ClassExpression),
    /// The classes have the same instances.
    EquivalentClasses(Vec<ClassExpression>),
    /// No two of the classes share an instance.
    DisjointClasses(Vec<ClassExpression>),
    /// The named class is the union of the others, which are disjoint.
    DisjointUnion(Class, Vec<ClassExpression>),
    /// A chain of one or more roles, and its super-role.
    SubObjectPropertyOf(Vec<Role>, Role),
    /// The roles relate the same pairs.
    EquivalentObjectProperties(Vec<Role>),
    /// No two of the roles relate the same pair.
    DisjointObjectProperties(Vec<Role>),
    /// Each role is the inverse of the other.
    InverseObjectProperties(Role, Role),
    /// Every subject of the role is in the class.
    ObjectPropertyDomain(Role, ClassExpression),
    /// Every object of the role is in the class.
    ObjectPropertyRange(Role, ClassExpression),
    /// A subject has at most one object.
    FunctionalObjectProperty(Role),
    /// An object has at most one subject.
    InverseFunctionalObjectProperty(Role),
    /// The role relates everything to itself.
    ReflexiveObjectProperty(Role),
    /// The role relates nothing to itself.
    IrreflexiveObjectProperty(Role),
    /// The role is its own inverse.
    SymmetricObjectProperty(Role),
    /// The role is disjoint with its inverse.
    AsymmetricObjectProperty(Role),
    /// A path of the role is an edge of it.
    TransitiveObjectProperty(Role),
    /// The first property is included in the second.
    SubDataPropertyOf(DataProperty, DataProperty),
    /// The properties give the same values.
    EquivalentDataProperties(Vec<DataProperty>),
    /// No two of the properties give one subject the same value.
    DisjointDataProperties(Vec<DataProperty>),
    /// Whatever has a value is in the class.
    DataPropertyDomain(DataProperty, ClassExpression),
    /// Every value is in the range.
    DataPropertyRange(DataProperty, DataRange),
    /// A subject has at most one value.
    FunctionalDataProperty(DataProperty),
    /// The IRI names the range.
    DatatypeDefinition(Box<str>, DataRange),
    /// Named instances of the class that share a value on each of the properties are equal.
    HasKey(ClassExpression, Vec<Role>, Vec<DataProperty>),
    /// The individuals are equal.
    SameIndividual(Vec<Individual>),
    /// No two of the individuals are equal.
    DifferentIndividuals(Vec<Individual>),
    /// The individual is in the class.
    ClassAssertion(ClassExpression, Individual),
    /// The role relates the first individual to the second.
    ObjectPropertyAssertion(Role, Individual, Individual),
    /// The role does not relate the first individual to the second.
    NegativeObjectPropertyAssertion(Role, Individual, Individual),
    /// The individual has the value.
    DataPropertyAssertion(DataProperty, Individual, Literal),
    /// The individual does not have the value.
    NegativeDataPropertyAssertion(DataProperty, Individual, Literal),
    /// A SWRL rule.
    #[doc(hidden)]
    Rule(Box<SwrlRule>),
    /// Something logical that is outside OWL 2 DL: its text, and what it is.
    #[doc(hidden)]
    Foreign { text: Box<str>, reason: Box<str> },
}
