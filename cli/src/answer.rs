//! What a command found, before it takes a format.

use std::borrow::Cow;
use std::path::PathBuf;

use abox_kb::{Class, Individual};
use abox_precompletion::{Conclusion, Explanation, Facts, PropertyTaxonomy, Realization, Taxonomy};

use crate::failure::Status;

pub enum Answer {
    /// The answer to a yes-or-no question.
    Word(&'static str, Status),
    Each(Vec<Checked>),
    Instances(Vec<Individual>),
    InstancesOfEach(Vec<(Line, Vec<Individual>)>),
    Types(Types),
    Hierarchy {
        taxonomy: Taxonomy,
        direct: bool,
    },
    Facts(Vec<(Individual, Facts)>),
    PropertyHierarchy {
        taxonomy: PropertyTaxonomy,
        direct: bool,
    },
    Explanations(Conclusion, Vec<Explanation>),
}

impl Answer {
    /// The first word if `holds`, and else the second.
    pub fn either(holds: bool, yes: &'static str, no: &'static str) -> Self {
        Self::Word(if holds { yes } else { no }, Status::of_answer(holds))
    }

    pub fn status(&self) -> Status {
        match *self {
            Self::Word(_, status) => status,
            Self::Explanations(_, ref explanations) if explanations.is_empty() => Status::No,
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
}

impl Types {
    pub fn of(&self, individual: Individual) -> Cow<'_, [Class]> {
        let types = self.realization.types(individual);
        self.taxonomy.as_ref().map_or(types.into(), |taxonomy| taxonomy.most_specific(types).into())
    }
}
