//! Why an axiom or a class expression cannot be decided.

use std::fmt::Write;

use crate::data::RangeError;
use crate::{Ontology, Origin, Property, Statement};

/// What is wrong with an axiom or a class expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// OWL 2 DL allows only a simple property here. The statements are those that make it non-simple.
    NotSimple(Property, Vec<Statement>),
    /// The chain makes the property hierarchy irregular.
    Irregular,
    /// A question uses `owl:topObjectProperty`, and the TBox was compiled without it.
    NeedsTopProperty,
    /// A literal that its datatype does not allow.
    BadLiteral(String),
    /// It is past one of the reasoner's limits on size, in words.
    Limit(String),
    /// Anything else outside OWL 2 DL, in words.
    Outside(String),
}

#[doc(hidden)]
impl From<RangeError> for Reason {
    fn from(error: RangeError) -> Self {
        match error {
            RangeError::BadLiteral(literal) if literal.is_limit => Self::Limit(literal.to_string()),
            RangeError::BadLiteral(literal) => Self::BadLiteral(literal.to_string()),
            RangeError::Unsupported(text) => Self::Outside(text),
            RangeError::Limit(text) => Self::Limit(text),
        }
    }
}

fn place(ontology: &Ontology, origin: Origin) -> String {
    ontology.place(origin).map_or_else(String::new, |(file, line)| format!("{file}:{line}: "))
}

impl Reason {
    /// The reason in words, with the ontology's names.
    pub fn describe(&self, ontology: &Ontology) -> String {
        match self {
            Self::NotSimple(property, because) => {
                let name = ontology.names.properties.name(*property);
                let mut text = format!("OWL 2 DL allows only a simple property here, and <{name}> is not simple");
                for Statement { axiom, origin } in because {
                    let _ =
                        write!(text, "\n  because of {}{}", place(ontology, *origin), ontology.names.functional(axiom));
                }
                text
            }
            Self::Irregular => {
                "the chain is irregular: one of its properties depends on the property it implies".into()
            }
            Self::NeedsTopProperty => "the schema was compiled without owl:topObjectProperty".into(),
            Self::BadLiteral(text) | Self::Limit(text) | Self::Outside(text) => text.clone(),
        }
    }
}

/// An axiom that cannot be decided.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The axiom.
    pub statement: Statement,
    /// What is wrong with it.
    #[doc(hidden)]
    pub reason: Reason,
}

impl Refusal {
    #[doc(hidden)]
    pub fn new(statement: Statement, reason: Reason) -> Self {
        Self { statement, reason }
    }

    /// The file and line, the axiom and the reason.
    pub fn describe(&self, ontology: &Ontology) -> String {
        let Statement { axiom, origin } = &self.statement;
        format!(
            "{}{}\n  {}",
            place(ontology, *origin),
            ontology.names.functional(axiom),
            self.reason.describe(ontology)
        )
    }
}
