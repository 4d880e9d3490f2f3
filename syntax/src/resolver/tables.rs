//! The indexes of a resolver, apart from the ontology, so that they outlast a change to its assertions.

use std::sync::OnceLock;

use abox_vocabulary::{Annotation, AnnotationValue, Literal, Ontology};
use hashbrown::HashMap;

use super::index::ByLocal;
use crate::context::RDFS_LABEL;

/// The IRIs that have each label.
pub(super) type Labels = HashMap<Box<str>, Vec<Box<str>>>;

/// The labels of each IRI that can serve as its name, in the order of the annotations.
pub(super) type Captions = HashMap<Box<str>, Vec<Literal>>;

/// A longer label is a description, not a name.
const LONGEST_CAPTION: usize = 80;

/// What [`Resolver::with`](super::Resolver::with) builds as it is needed.
#[derive(Clone, Debug, Default)]
pub struct ResolverTables {
    /// Of the classes, the object properties, the data properties and the individuals.
    pub(super) by_local: [ByLocal; 4],
    pub(super) labels: OnceLock<Labels>,
    pub(super) captions: OnceLock<Captions>,
}

fn label(annotation: &Annotation) -> Option<&Literal> {
    match &annotation.value {
        AnnotationValue::Literal(label) if *annotation.property == *RDFS_LABEL => Some(label),
        _ => None,
    }
}

fn add(labels: &mut Labels, annotation: &Annotation) {
    if let Some(label) = label(annotation) {
        labels.entry(label.lexical.clone()).or_default().push(annotation.subject.clone());
    }
}

pub(super) fn labels(ontology: &Ontology) -> Labels {
    let mut labels = Labels::new();
    ontology.annotations.iter().for_each(|annotation| add(&mut labels, annotation));
    labels
}

fn recaption(captions: &mut Captions, annotation: &Annotation, is_present: bool) {
    let is_name =
        |label: &&Literal| !label.lexical.trim().is_empty() && label.lexical.chars().count() <= LONGEST_CAPTION;
    let Some(label) = label(annotation).filter(is_name) else { return };
    let own = captions.entry(annotation.subject.clone()).or_insert_with(|| Vec::with_capacity(1));
    if is_present {
        own.push(label.clone());
    } else if let Some(place) = own.iter().position(|known| known == label) {
        own.remove(place);
    }
    if own.is_empty() {
        captions.remove(&annotation.subject);
    }
}

pub(super) fn captions(ontology: &Ontology) -> Captions {
    let mut captions = Captions::new();
    ontology.annotations.iter().for_each(|annotation| recaption(&mut captions, annotation, true));
    captions
}

impl ResolverTables {
    /// Takes up the individuals that the ontology has gained.
    pub fn catch_up(&mut self, ontology: &Ontology) {
        self.by_local[3].catch_up(&ontology.names.individuals);
    }

    /// Takes up an annotation that the ontology has gained or lost.
    pub fn annotate(&mut self, annotation: &Annotation, is_present: bool) {
        if let Some(captions) = self.captions.get_mut() {
            recaption(captions, annotation, is_present);
        }
        let (Some(labels), Some(Literal { lexical: label, .. })) = (self.labels.get_mut(), label(annotation)) else {
            return;
        };
        if is_present {
            add(labels, annotation);
        } else if let Some(subjects) = labels.get_mut(label) {
            let place = subjects.iter().position(|subject| *subject == annotation.subject);
            place.into_iter().for_each(|place| _ = subjects.swap_remove(place));
            if subjects.is_empty() {
                labels.remove(label);
            }
        }
    }
}
