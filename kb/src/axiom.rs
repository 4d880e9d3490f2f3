//! The structure of OWL 2 axioms, as they were written.

use crate::{Class, DataProperty, Individual, Role};

/// A literal. A plain string has the datatype `xsd:string`, a tagged one `rdf:langString`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    /// The lexical form.
    pub lexical: Box<str>,
    /// The datatype's IRI.
    pub datatype: Box<str>,
    /// The language tag, in lower case.
    pub language: Option<Box<str>>,
}

/// A data range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum DataRange {
    /// A datatype, by its IRI.
    Datatype(Box<str>),
    /// A datatype with facets, each an IRI and a value.
    Restriction(Box<str>, Vec<(Box<str>, Literal)>),
    /// `DataOneOf`.
    OneOf(Vec<Literal>),
    /// `DataComplementOf`.
    Not(Box<DataRange>),
    /// `DataIntersectionOf`.
    And(Vec<DataRange>),
    /// `DataUnionOf`.
    Or(Vec<DataRange>),
}

/// A class expression. An unqualified cardinality has the filler `owl:Thing` or `rdfs:Literal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ClassExpression {
    /// A named class.
    Class(Class),
    /// `ObjectComplementOf`.
    Not(Box<ClassExpression>),
    /// `ObjectIntersectionOf`, of any number of operands.
    And(Vec<ClassExpression>),
    /// `ObjectUnionOf`, of any number of operands.
    Or(Vec<ClassExpression>),
    /// `ObjectOneOf`.
    OneOf(Vec<Individual>),
    /// `ObjectSomeValuesFrom`.
    Some(Role, Box<ClassExpression>),
    /// `ObjectAllValuesFrom`.
    All(Role, Box<ClassExpression>),
    /// `ObjectHasValue`.
    HasValue(Role, Individual),
    /// `ObjectHasSelf`.
    HasSelf(Role),
    /// `ObjectMinCardinality`.
    Min(u32, Role, Box<ClassExpression>),
    /// `ObjectMaxCardinality`.
    Max(u32, Role, Box<ClassExpression>),
    /// `ObjectExactCardinality`.
    Exactly(u32, Role, Box<ClassExpression>),
    /// `DataSomeValuesFrom`.
    DataSome(DataProperty, Box<DataRange>),
    /// `DataAllValuesFrom`.
    DataAll(DataProperty, Box<DataRange>),
    /// `DataHasValue`.
    DataHasValue(DataProperty, Box<Literal>),
    /// `DataMinCardinality`.
    DataMin(u32, DataProperty, Box<DataRange>),
    /// `DataMaxCardinality`.
    DataMax(u32, DataProperty, Box<DataRange>),
    /// `DataExactCardinality`.
    DataExactly(u32, DataProperty, Box<DataRange>),
}

/// A logical axiom. Each variant has the name and the operand order of the functional syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Axiom {
    SubClassOf(ClassExpression, ClassExpression),
    EquivalentClasses(Vec<ClassExpression>),
    DisjointClasses(Vec<ClassExpression>),
    DisjointUnion(Class, Vec<ClassExpression>),
    /// A chain of one or more roles, and its super-role.
    SubObjectPropertyOf(Vec<Role>, Role),
    EquivalentObjectProperties(Vec<Role>),
    DisjointObjectProperties(Vec<Role>),
    InverseObjectProperties(Role, Role),
    ObjectPropertyDomain(Role, ClassExpression),
    ObjectPropertyRange(Role, ClassExpression),
    FunctionalObjectProperty(Role),
    InverseFunctionalObjectProperty(Role),
    ReflexiveObjectProperty(Role),
    IrreflexiveObjectProperty(Role),
    SymmetricObjectProperty(Role),
    AsymmetricObjectProperty(Role),
    TransitiveObjectProperty(Role),
    SubDataPropertyOf(DataProperty, DataProperty),
    EquivalentDataProperties(Vec<DataProperty>),
    DisjointDataProperties(Vec<DataProperty>),
    DataPropertyDomain(DataProperty, ClassExpression),
    DataPropertyRange(DataProperty, DataRange),
    FunctionalDataProperty(DataProperty),
    DatatypeDefinition(Box<str>, DataRange),
    HasKey(ClassExpression, Vec<Role>, Vec<DataProperty>),
    SameIndividual(Vec<Individual>),
    DifferentIndividuals(Vec<Individual>),
    ClassAssertion(ClassExpression, Individual),
    ObjectPropertyAssertion(Role, Individual, Individual),
    NegativeObjectPropertyAssertion(Role, Individual, Individual),
    DataPropertyAssertion(DataProperty, Individual, Literal),
    NegativeDataPropertyAssertion(DataProperty, Individual, Literal),
    /// Something logical that is outside OWL 2 DL, such as a SWRL rule: its text, and what it is.
    Foreign {
        text: Box<str>,
        reason: Box<str>,
    },
}
