//! What all queries of one knowledge base have in common, so that a query's cost follows neither its schema nor its annotations.

use std::sync::Arc;

use abox_kb::Ontology;

use crate::mentions::Mentions;
use crate::terms::{SharedTerms, Terms};
use crate::vocabulary::Vocabulary;

/// It holds until the knowledge base changes.
#[doc(hidden)]
pub struct Lexicon {
    terms: SharedTerms,
    plain: Arc<Vocabulary>,
}

impl Lexicon {
    pub fn new(ontology: &Ontology) -> Self {
        let none = SharedTerms::default();
        let terms = Terms::new(&ontology.names, &none);
        let plain = Arc::new(Vocabulary::new(ontology, &terms, &Mentions::default()));
        Self { terms: terms.share(), plain }
    }

    /// The terms and the vocabulary of one query.
    pub(crate) fn open<'a>(&'a self, ontology: &'a Ontology, mentions: &Mentions) -> (Terms<'a>, Arc<Vocabulary>) {
        let terms = Terms::new(&ontology.names, &self.terms);
        let vocabulary = match mentions.wanted().any(Vocabulary::grows_with) {
            true => Arc::new(Vocabulary::new(ontology, &terms, mentions)),
            false => Arc::clone(&self.plain),
        };
        (terms, vocabulary)
    }
}
