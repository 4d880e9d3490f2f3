//! What a command found, before it takes a format.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::PathBuf;

use abox_kb::{Class, ClassExpression, DataProperty, Individual, Property};
use abox_precompletion::{
    Conclusion, Counterexample, Disjointness, Explanation, Incoherence, Pairs, Position, PropertyTaxonomy, Realization,
    Taxonomy,
};

use crate::facts::AllFacts;
use crate::failure::Status;

pub enum Answer<'a> {
    /// The answer to a yes-or-no question.
    Word(&'static str, Status),
    Each(Vec<Checked>),
    Instances(Vec<Individual>),
    InstancesOfEach(Vec<(Line, Vec<Individual>)>),
    Types(Types),
    Hierarchy {
        taxonomy: Taxonomy,
        direct: bool,
        stated: Stated<Class>,
    },
    Facts(AllFacts<'a>),
    PropertyHierarchy {
        taxonomy: PropertyTaxonomy,
        direct: bool,
        stated: (Stated<Property>, Stated<DataProperty>),
    },
    Explanations(Conclusion, Vec<Explanation>),
    /// The explanations of each root of the unsatisfiable classes.
    Roots(Vec<Explained>),
    /// The explanations of each axiom of a file.
    Axioms(Vec<Explained>),
    WhyNot(WhyNot),
    Unsatisfiable(Incoherence),
    Position {
        position: Position,
        direct: bool,
    },
    Disjoint(Disjoint),
}

/// The pairs to leave out, if only new ones are wanted.
pub type Stated<A, B = A> = Option<Pairs<A, B>>;

pub type Explained = (Conclusion, Vec<Explanation>);

pub struct WhyNot {
    pub individual: Individual,
    pub class: ClassExpression,
    /// There is none for an instance.
    pub counterexample: Option<Counterexample>,
}

pub struct Disjoint {
    pub pairs: Disjointness,
    pub stated: Stated<Class>,
}

impl Disjoint {
    pub fn of(&self, class: Class) -> Vec<Class> {
        Pairs::unstated(self.stated.as_ref(), class, self.pairs.of(class))
    }
}

impl Answer<'_> {
    /// The first word if `holds`, and else the second.
    pub fn either(holds: bool, yes: &'static str, no: &'static str) -> Self {
        Self::Word(if holds { yes } else { no }, Status::of_answer(holds))
    }

    pub fn status(&self) -> Status {
        match *self {
            Self::Word(_, status) => status,
            Self::Explanations(_, ref explanations) if explanations.is_empty() => Status::No,
            Self::Roots(ref roots) => Status::of_answer(!roots.is_empty()),
            Self::Axioms(ref axioms) => Status::of_answer(axioms.iter().all(|axiom| !axiom.1.is_empty())),
            Self::WhyNot(ref why_not) => Status::of_answer(why_not.counterexample.is_some()),
            Self::Unsatisfiable(ref classes) => Status::of_answer(classes.roots.is_empty()),
            Self::Each(ref files) => files.iter().map(|file| file.status).max().unwrap_or(Status::Yes),
            _ => Status::Yes,
        }
    }
}

/// A file and how its check ended. [`Status::Yes`] is consistent.
pub struct Checked {
    pub file: PathBuf,
    pub status: Status,
}

impl Checked {
    pub fn word(&self) -> &'static str {
        match self.status {
            Status::Yes => "consistent",
            Status::No => "inconsistent",
            _ => "error",
        }
    }
}

/// A line of a class file.
pub struct Line {
    /// Counted from 1.
    pub number: usize,
    pub text: String,
}

/// The classes to list for each individual.
pub struct Types {
    pub realization: Realization,
    /// Present if only the most specific classes are wanted.
    pub taxonomy: Option<Taxonomy>,
    pub stated: Stated<Individual, Class>,
    /// The individuals that get no rows.
    pub hidden: BTreeSet<Individual>,
}

impl Types {
    pub fn of(&self, individual: Individual) -> Cow<'_, [Class]> {
        let types = if self.hidden.contains(&individual) { &[] } else { self.realization.types(individual) };
        let mut types =
            self.taxonomy.as_ref().map_or(Cow::from(types), |taxonomy| taxonomy.most_specific(types).into());
        if let Some(stated) = &self.stated {
            types.to_mut().retain(|&class| !stated.has(individual, class));
        }
        types
    }
}
