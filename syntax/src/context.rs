//! What the readers of one knowledge base share, beside the ontology that they fill.

use std::io::Read;

use abox_vocabulary::{Cancel, Declared, Origin};
use hashbrown::HashSet;

/// How deep class expressions, data ranges and annotations may nest.
pub(crate) const MAX_DEPTH: usize = 20_000;

pub(crate) const RDFS_LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";

/// Which annotation assertions the loader keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeepAnnotations {
    /// Those of `rdfs:label`.
    #[default]
    Labels,
    /// Every one.
    All,
}

impl KeepAnnotations {
    /// Whether assertions of the annotation property with this IRI are kept.
    pub(crate) fn keeps(self, property: &str) -> bool {
        self == Self::All || property == RDFS_LABEL
    }
}

/// A document in UTF-8 that is to be read.
pub(crate) struct Source<'a> {
    pub input: &'a mut dyn Read,
    /// What messages call it.
    pub file: &'a str,
    /// The IRI of its file.
    pub base: Option<&'a str>,
    /// Its first line.
    pub first: Origin,
}

/// An `owl:imports`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Import {
    /// The file that imports.
    pub file: Box<str>,
    pub iri: Box<str>,
}

/// The options of a load, and what its files have said so far that has no place in the ontology.
#[derive(Debug, Default)]
pub(crate) struct Context {
    pub ignore_imports: bool,
    pub ignore_missing_imports: bool,
    pub keep_annotations: KeepAnnotations,
    /// See [`crate::Loader::as_if_together`].
    pub as_if_together: bool,
    pub cancel: Cancel,
    /// The document may be cut short, so what comes before a fault counts.
    pub is_partial: bool,
    /// The number of the file being read, counted from 1. No two files of an ontology share one.
    pub file_number: usize,
    /// The ontology IRIs and version IRIs of the files.
    pub ontology_iris: HashSet<Box<str>>,
    pub imports: Vec<Import>,
    /// The ontologies that a file describes, by any of their IRIs. A merged file holds those that it imports.
    pub described: HashSet<Import>,
    /// The IRIs declared as annotation properties.
    pub annotation_properties: HashSet<Box<str>>,
    /// The IRIs declared as datatypes.
    pub datatypes: HashSet<Box<str>>,
    /// The IRIs declared as variables of rules.
    pub variables: HashSet<Box<str>>,
    /// The properties that are said to be inverse-functional before their kind is known.
    pub inverse_functional: Vec<(Box<str>, Origin)>,
}

impl Context {
    /// Takes up what earlier files declared.
    pub fn recall(&mut self, declared: &Declared) {
        self.ontology_iris.extend(declared.ontologies.iter().cloned());
        self.annotation_properties.extend(declared.annotation_properties.iter().cloned());
        self.datatypes.extend(declared.datatypes.iter().cloned());
        self.variables.extend(declared.variables.iter().cloned());
    }

    /// Leaves the declarations for later files.
    pub fn record(self, declared: &mut Declared) {
        let sorted =
            |iris: HashSet<Box<str>>| iris.into_iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        declared.ontologies = sorted(self.ontology_iris);
        declared.annotation_properties = sorted(self.annotation_properties);
        declared.datatypes = sorted(self.datatypes);
        declared.variables = sorted(self.variables);
    }

    /// What goes before a blank node's label to make it a name that no other file has.
    pub fn blank_prefix(&self) -> String {
        format!("_:f{}.", self.file_number)
    }
}
