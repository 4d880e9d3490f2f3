//! The names in a question that the knowledge base does not have.

use abox_vocabulary::Names;

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Class,
    Property,
    DataProperty,
    Individual,
}

/// An IRI, with the kind of entity that its place in an expression calls for.
#[derive(Clone, Debug)]
pub struct NewName {
    pub(super) iri: Box<str>,
    pub(super) kind: Kind,
}

impl NewName {
    /// The full IRI.
    pub fn iri(&self) -> &str {
        &self.iri
    }

    /// Interns it.
    pub fn add_to(&self, names: &mut Names) {
        match self.kind {
            Kind::Class => _ = names.classes.intern(&self.iri),
            Kind::Property => _ = names.properties.intern(&self.iri),
            Kind::DataProperty => _ = names.data_properties.intern(&self.iri),
            Kind::Individual => _ = names.individuals.intern(&self.iri),
        }
    }
}
