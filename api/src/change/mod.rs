//! Changes to a knowledge base.

mod apply;
mod read;
mod replay;
#[cfg(feature = "sparql")]
mod update;

use abox_kb::{Cancel, Literal};

pub use self::apply::trim;
pub use self::replay::Replay;
use crate::answers::{Axiom, Exact};

/// One thing to add or to retract. Names and classes are written as in a question. A name that is `<IRI>`, `prefix:name`, a URL or
/// a URN may be new.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assertion(Form);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Form {
    Individual(String),
    Class { individual: String, class: String },
    Edge { subject: String, property: String, object: String, holds: bool },
    Value { subject: String, property: String, value: Literal, holds: bool },
    Equality { members: Vec<String>, holds: bool },
    Stated(Exact),
    Document { name: String, text: String },
    Triples { name: String, text: String },
}

impl Assertion {
    /// The declaration of an individual, which then stays though nothing is asserted of it.
    pub fn individual(name: &str) -> Self {
        Self(Form::Individual(name.into()))
    }

    /// The individual is in the class, which may be any expression.
    pub fn class(individual: &str, class: &str) -> Self {
        Self(Form::Class { individual: individual.into(), class: class.into() })
    }

    /// The object property relates the two.
    pub fn edge(subject: &str, property: &str, object: &str) -> Self {
        Self(Form::Edge { subject: subject.into(), property: property.into(), object: object.into(), holds: true })
    }

    /// The object property does not relate the two.
    pub fn no_edge(subject: &str, property: &str, object: &str) -> Self {
        Self(Form::Edge { subject: subject.into(), property: property.into(), object: object.into(), holds: false })
    }

    /// The individual has the value for the data property.
    pub fn value(subject: &str, property: &str, value: Literal) -> Self {
        Self(Form::Value { subject: subject.into(), property: property.into(), value, holds: true })
    }

    /// The individual does not have the value for the data property.
    pub fn no_value(subject: &str, property: &str, value: Literal) -> Self {
        Self(Form::Value { subject: subject.into(), property: property.into(), value, holds: false })
    }

    /// The individuals are equal.
    pub fn same(individuals: &[&str]) -> Self {
        Self(Form::Equality { members: individuals.iter().map(|&name| name.into()).collect(), holds: true })
    }

    /// No two of the individuals are equal.
    pub fn different(individuals: &[&str]) -> Self {
        Self(Form::Equality { members: individuals.iter().map(|&name| name.into()).collect(), holds: false })
    }
}

/// An axiom of an explanation, which may be about the schema or about a blank node.
impl From<&Axiom> for Assertion {
    fn from(axiom: &Axiom) -> Self {
        Self(Form::Stated(axiom.exact.clone()))
    }
}

/// What to add to a knowledge base and what to retract from it, all at once. The retractions count first.
///
/// ```
/// use abox_api::{Assertion, Change, KnowledgeBase};
///
/// let pets = "Prefix(:=<http://example.org/>) Ontology(DisjointClasses(:Cat :Dog) ClassAssertion(:Cat :tom))";
/// let kb = KnowledgeBase::builder().text("pets", pets).build()?;
/// let barks = Change::new().add(Assertion::class("tom", "Dog"));
/// assert_eq!(kb.apply(&barks).unwrap_err().explanation().map(|why| why.axioms.len()), Some(3));
///
/// kb.apply(&barks.retract_text("request", "<http://example.org/tom> a <http://example.org/Cat> ."))?;
/// assert_eq!(kb.types("tom")?, ["http://example.org/Dog"]);
/// # Ok::<(), abox_api::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "nothing changes until `KnowledgeBase::apply` is called"]
pub struct Change {
    added: Vec<Form>,
    retracted: Vec<Form>,
    tracks_types: bool,
    cancel: Cancel,
}

impl Change {
    /// A change that does nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// A change from two texts in N-Triples, whose blank nodes have the names that the knowledge base gives them. No file is read.
    #[doc(hidden)]
    pub fn triples(name: &str, deleted: String, inserted: String) -> Self {
        let [retracted, added] = [deleted, inserted].map(|text| vec![Form::Triples { name: name.into(), text }]);
        Self { added, retracted, ..Self::default() }
    }

    /// Adds an assertion, unless it is there.
    #[expect(clippy::should_implement_trait, reason = "it is the opposite of `retract`, and no sum")]
    pub fn add(mut self, assertion: impl Into<Assertion>) -> Self {
        self.added.push(assertion.into().0);
        self
    }

    /// Retracts an assertion, however often it was stated.
    pub fn retract(mut self, assertion: impl Into<Assertion>) -> Self {
        self.retracted.push(assertion.into().0);
        self
    }

    /// Adds all that a document says. It may be in any syntax, and is read with the declarations of the knowledge base. Its
    /// blank nodes are new. Messages and explanations call it `name`.
    pub fn add_text(mut self, name: &str, text: &str) -> Self {
        self.added.push(Form::Document { name: name.into(), text: text.into() });
        self
    }

    /// Retracts all that a document says. Its blank nodes match none of the knowledge base.
    pub fn retract_text(mut self, name: &str, text: &str) -> Self {
        self.retracted.push(Form::Document { name: name.into(), text: text.into() });
        self
    }

    /// Whether to find [`Changed::gained`] and [`Changed::lost`]. Where types take reasoning by cases, that costs two realizations.
    pub fn track_types(self, track: bool) -> Self {
        Self { tracks_types: track, ..self }
    }

    /// The token that stops this change alone.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }
}

/// What a [`Change`] did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changed {
    /// How many axioms, annotations and declarations of individuals were new.
    pub added: usize,
    /// How many were there, and are retracted.
    pub retracted: usize,
    /// The retractions that did nothing, because that was never asserted. They are in functional syntax.
    pub absent: Vec<String>,
    /// Each individual with each named class that it has gained, sorted. It is empty without [`Change::track_types`].
    pub gained: Vec<(String, String)>,
    /// The same for the classes that were lost.
    pub lost: Vec<(String, String)>,
}
