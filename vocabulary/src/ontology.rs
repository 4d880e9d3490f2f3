//! A knowledge base as it was read.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::{
    Assertions, Axiom, Class, ClassAssertion, ClassExpression, EdgeAssertion, Id, Individual, Literal, Literals, Names,
    Origin, Sources, ValueAssertion,
};

/// An axiom and where it stands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Statement {
    /// The axiom.
    pub axiom: Axiom,
    /// Its first line.
    pub origin: Origin,
}

impl Statement {
    #[doc(hidden)]
    pub fn new(axiom: Axiom, origin: Origin) -> Self {
        Self { axiom, origin }
    }
}

/// What an annotation says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum AnnotationValue {
    /// An IRI, or `_:label`.
    Name(Box<str>),
    /// A literal.
    Literal(Literal),
}

/// An annotation assertion. It has no logical meaning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotation {
    /// An IRI, or `_:label`.
    pub subject: Box<str>,
    /// The annotation property's IRI.
    pub property: Box<str>,
    /// The value.
    pub value: AnnotationValue,
}

/// What a declaration says that an IRI names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub enum EntityKind {
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
}

/// The IRIs that the files declare and that name nothing logical. Reading a further file needs them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Declared {
    /// The ontology IRIs and version IRIs.
    pub ontologies: Vec<Box<str>>,
    /// The annotation properties.
    pub annotation_properties: Vec<Box<str>>,
    /// The datatypes.
    pub datatypes: Vec<Box<str>>,
    /// The canonical paths of the files, which a further one may import.
    #[doc(hidden)]
    pub files: Arc<BTreeSet<PathBuf>>,
    /// The variables of rules, in RDF.
    #[doc(hidden)]
    pub variables: Vec<Box<str>>,
    /// The properties of RDF that no file says to be object, data or annotation properties.
    #[doc(hidden)]
    pub undeclared: Vec<Box<str>>,
    /// The properties whose axioms were read for a kind that no file declares.
    #[doc(hidden)]
    pub guessed: Vec<Box<str>>,
    /// Where properties and datatypes are declared, for messages.
    #[doc(hidden)]
    pub origins: Vec<(Box<str>, EntityKind, Origin)>,
    /// Where classes are declared, outside RDF.
    #[doc(hidden)]
    pub class_origins: Vec<(Class, Origin)>,
    /// By individual: it is declared, and so stays when the last axiom about it is retracted.
    #[doc(hidden)]
    pub individuals: FixedBitSet,
}

#[doc(hidden)]
impl Declared {
    /// Declares an individual.
    #[inline]
    pub fn individual(&mut self, individual: Individual) {
        if self.individuals.len() <= individual.index() {
            self.individuals.grow((individual.index() + 1).next_power_of_two());
        }
        self.individuals.insert(individual.index());
    }

    /// The declared individuals.
    pub fn individuals(&self) -> impl Iterator<Item = Individual> {
        self.individuals.ones().map(Individual::from_index)
    }

    /// Every origin, to read or to replace it.
    pub fn origins_mut(&mut self) -> impl Iterator<Item = &mut Origin> {
        let others = self.origins.iter_mut().map(|entry| &mut entry.2);
        self.class_origins.iter_mut().map(|entry| &mut entry.1).chain(others)
    }
}

/// A knowledge base: any number of files, read together.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Ontology {
    /// Every entity that is declared or used.
    pub names: Names,
    /// Every logical axiom that is not in `assertions`.
    #[doc(hidden)]
    pub axioms: Vec<Statement>,
    /// The plain assertions.
    #[doc(hidden)]
    pub assertions: Assertions,
    /// The annotation assertions that the loader was asked to keep.
    #[doc(hidden)]
    pub annotations: Vec<Annotation>,
    /// The prefixes that the files declare, without the colon, and their IRIs. One prefix may stand several times.
    #[doc(hidden)]
    pub prefixes: Vec<(Box<str>, Box<str>)>,
    /// The other declarations.
    #[doc(hidden)]
    pub declared: Declared,
    /// The files.
    #[doc(hidden)]
    pub sources: Sources,
}

impl Ontology {
    /// Adds an axiom, whose entities come from [`Ontology::names`].
    pub fn add(&mut self, axiom: Axiom, origin: Origin) {
        let columns = &mut self.assertions;
        match axiom {
            Axiom::ClassAssertion(ClassExpression::Class(class), individual) => {
                columns.classes.push(ClassAssertion { individual, class, origin });
            }
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                let (subject, object) = if role.is_inverse() { (to, from) } else { (from, to) };
                columns.edges.push(EdgeAssertion { subject, property: role.property(), object, origin });
            }
            Axiom::DataPropertyAssertion(property, subject, literal) => {
                let literal = columns.literals.push(literal.borrowed());
                columns.values.push(ValueAssertion { subject, property, literal, origin });
            }
            axiom => self.axioms.push(Statement { axiom, origin }),
        }
    }

    /// The number of logical axioms.
    #[doc(hidden)]
    pub fn size(&self) -> usize {
        let columns = &self.assertions;
        self.axioms.len() + columns.classes.len() + columns.edges.len() + columns.values.len()
    }

    /// The file and the line, counted from 1, of an axiom that was read.
    pub fn place(&self, origin: Origin) -> Option<(&str, u32)> {
        self.sources.resolve(origin)
    }

    /// Every logical axiom, in no particular order.
    pub fn statements(&self) -> impl Iterator<Item = Statement> + '_ {
        let Assertions { classes, edges, values, literals } = &self.assertions;
        let plain = classes.iter().map(ClassAssertion::statement).chain(edges.iter().map(EdgeAssertion::statement));
        self.axioms.iter().cloned().chain(plain).chain(values.iter().map(|value| value.statement(literals)))
    }
}

#[allow(missing_docs)]
impl ClassAssertion {
    pub fn statement(&self) -> Statement {
        Statement::new(Axiom::ClassAssertion(ClassExpression::Class(self.class), self.individual), self.origin)
    }
}

#[allow(missing_docs)]
impl EdgeAssertion {
    pub fn statement(&self) -> Statement {
        Statement::new(Axiom::ObjectPropertyAssertion(self.property.role(), self.subject, self.object), self.origin)
    }
}

#[allow(missing_docs)]
impl ValueAssertion {
    pub fn statement(&self, literals: &Literals) -> Statement {
        let literal = literals.get(self.literal).into();
        Statement::new(Axiom::DataPropertyAssertion(self.property, self.subject, literal), self.origin)
    }
}
