//! What all queries of one knowledge base have in common, so that the cost of a selective one does not follow its size.

use std::sync::Arc;

use abox_kb::Ontology;

use crate::lists::Lists;
use crate::mentions::Mentions;
use crate::terms::{SharedTerms, Terms};
use crate::vocabulary::Vocabulary;

/// It holds until the knowledge base changes.
#[doc(hidden)]
pub struct Lexicon {
    terms: SharedTerms,
    plain: Arc<Vocabulary>,
    pub(crate) lists: Lists,
}

impl Lexicon {
    pub fn new(ontology: &Ontology) -> Self {
        let none = SharedTerms::default();
        let terms = Terms::new(&ontology.names, &none);
        let plain = Arc::new(Vocabulary::new(ontology, &terms, &Mentions::default()));
        Self { terms: terms.share(), plain, lists: Lists::new(&ontology.names) }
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
