//! The structure of SWRL rules, as they were written.

use std::fmt::Write;

use crate::{ClassExpression, DataProperty, DataRange, Individual, Literal, Names, Role};

/// What stands at one place of an atom.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Argument<T> {
    /// A variable, by its IRI.
    Variable(Box<str>),
    /// An individual or a literal.
    Constant(T),
}

/// A condition or a conclusion of a rule. Each variant has the operand order of the functional syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Atom {
    /// `ClassAtom`.
    Class(ClassExpression, Argument<Individual>),
    /// `DataRangeAtom`.
    Range(DataRange, Argument<Literal>),
    /// `ObjectPropertyAtom`.
    Edge(Role, Argument<Individual>, Argument<Individual>),
    /// `DataPropertyAtom`.
    Value(DataProperty, Argument<Individual>, Argument<Literal>),
    /// `BuiltInAtom`, with the built-in's IRI.
    BuiltIn(Box<str>, Vec<Argument<Literal>>),
    /// `SameIndividualAtom`.
    Same(Argument<Individual>, Argument<Individual>),
    /// `DifferentIndividualsAtom`.
    Different(Argument<Individual>, Argument<Individual>),
}

/// A DL-safe rule: wherever the whole body holds, so does the whole head. An empty head is a contradiction.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
pub struct SwrlRule {
    /// The conditions.
    pub body: Vec<Atom>,
    /// The conclusions.
    pub head: Vec<Atom>,
}

impl<T> Argument<T> {
    /// The individual or the literal, unless it is a variable.
    pub fn constant(&self) -> Option<&T> {
        if let Self::Constant(constant) = self { Some(constant) } else { None }
    }
}

impl Atom {
    /// The arguments that stand for individuals.
    pub fn individual_arguments(&self) -> Vec<&Argument<Individual>> {
        match self {
            Self::Class(_, only) | Self::Value(_, only, _) => vec![only],
            Self::Edge(_, first, second) | Self::Same(first, second) | Self::Different(first, second) => {
                vec![first, second]
            }
            Self::Range(..) | Self::BuiltIn(..) => Vec::new(),
        }
    }

    /// The arguments that stand for data values.
    pub fn data_arguments(&self) -> &[Argument<Literal>] {
        match self {
            Self::Range(_, value) | Self::Value(_, _, value) => std::slice::from_ref(value),
            Self::BuiltIn(_, arguments) => arguments,
            _ => &[],
        }
    }
}

impl SwrlRule {
    /// The body, and then the head.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.body.iter().chain(&self.head)
    }
}

/// What follows the last `#`, `/` or colon of an IRI.
fn local(iri: &str) -> &str {
    iri.rsplit(['#', '/', ':']).find(|part| !part.is_empty()).unwrap_or(iri)
}

impl<T> Argument<T> {
    /// As a message shows it.
    pub fn outline(&self, constant: impl Fn(&T) -> String) -> String {
        match self {
            Self::Variable(iri) => format!("?{}", local(iri)),
            Self::Constant(value) => constant(value),
        }
    }
}

impl Names {
    /// A rule in the form that ontology editors show, with local names. It is for the messages of crates that have no writer.
    #[doc(hidden)]
    pub fn outline(&self, rule: &SwrlRule) -> String {
        let side = |atoms: &[Atom]| Vec::from_iter(atoms.iter().map(|atom| self.outline_atom(atom))).join(", ");
        format!("{} -> {}", side(&rule.body), side(&rule.head)).trim().into()
    }

    fn outline_atom(&self, atom: &Atom) -> String {
        let (mut text, members) = match atom {
            Atom::Class(ClassExpression::Class(class), member) => {
                (local(self.classes.name(*class)).into(), vec![member])
            }
            Atom::Class(class, member) => (format!("({})", self.functional(class)), vec![member]),
            Atom::Range(DataRange::Datatype(iri), _) => (local(iri).into(), vec![]),
            Atom::Range(range, _) => (format!("({})", self.functional(range)), vec![]),
            Atom::Edge(role, first, second) => {
                let ends = if role.is_inverse() { vec![second, first] } else { vec![first, second] };
                (local(self.properties.name(role.property())).into(), ends)
            }
            Atom::Value(property, subject, _) => (local(self.data_properties.name(*property)).into(), vec![subject]),
            Atom::BuiltIn(iri, _) => match iri.strip_prefix("http://www.w3.org/2003/11/swrlb#") {
                Some(name) => (format!("swrlb:{name}"), vec![]),
                None => (format!("<{iri}>"), vec![]),
            },
            Atom::Same(first, second) => ("sameAs".to_owned(), vec![first, second]),
            Atom::Different(first, second) => ("differentFrom".to_owned(), vec![first, second]),
        };
        let literal = |literal: &Literal| match local(&literal.datatype) {
            "integer" | "decimal" | "boolean" => literal.lexical.to_string(),
            "string" => format!("{:?}", literal.lexical),
            _ => self.functional(literal).to_string(),
        };
        let members = members.into_iter().map(|it| it.outline(|&member| local(self.individuals.name(member)).into()));
        let arguments = Vec::from_iter(members.chain(atom.data_arguments().iter().map(|it| it.outline(literal))));
        let _ = write!(text, "({})", arguments.join(", "));
        text
    }
}
