//! A later document may show that the kind of an undeclared property was guessed wrong. Its axioms are read by then.

use abox_vocabulary::{Axiom, Ontology};

/// The guessed properties that have just one kind so far.
pub(crate) struct Guesses(Vec<Box<str>>);

impl Guesses {
    pub fn of(ontology: &Ontology) -> Self {
        Self(
            ontology
                .declared
                .guessed
                .iter()
                .filter(|iri| !ontology.names.is_property_of_both_kinds(iri))
                .cloned()
                .collect(),
        )
    }

    /// Reports those that have gained the other kind: as an axiom that is refused, or else as a warning.
    pub fn review(self, ontology: &mut Ontology, refuse: bool) {
        let Self(mut wrong) = self;
        wrong.retain(|iri| ontology.names.is_property_of_both_kinds(iri));
        for iri in wrong {
            let reason = format!(
                "the axioms about <{iri}> were read for another kind of property, and do not hold of this one; \
                 declare it as an object property or a data property beside them"
            );
            if refuse {
                let text = format!("<{iri}> as an object property and as a data property").into();
                ontology.add(Axiom::Foreign { text, reason: reason.into() }, Default::default());
            } else {
                tracing::warn!("{reason}");
            }
        }
    }
}
