//! An inverse-functional data property is a key.

use abox_vocabulary::{Axiom, Class, ClassExpression, DataProperty, Ontology, Origin};

/// The axiom that no two named individuals share a value of the property.
pub(crate) fn key(property: DataProperty) -> Axiom {
    Axiom::HasKey(ClassExpression::Class(Class::THING), Vec::new(), vec![property])
}

/// Adds the `InverseFunctionalObjectProperty` axioms that waited for the kind of their property. `rdf_kinds` tells
/// whether triples declare an IRI as an object property, and as a data property.
pub(crate) fn settle(
    waiting: Vec<(Box<str>, Origin)>,
    ontology: &mut Ontology,
    rdf_kinds: impl Fn(&str) -> (bool, bool),
) {
    for (iri, origin) in waiting {
        let (names, (is_object, is_data)) = (&mut ontology.names, rdf_kinds(&iri));
        let is_object = is_object || names.properties.get(&iri).is_some();
        let axiom = if !is_object && (is_data || names.data_properties.get(&iri).is_some()) {
            key(names.data_properties.intern(&iri))
        } else {
            ontology.declared.guessed.extend((!is_object).then(|| iri.clone()));
            Axiom::InverseFunctionalObjectProperty(names.properties.intern(&iri).role())
        };
        ontology.add(axiom, origin);
    }
}
