//! Resolves the names in a question, among them those that the knowledge base does not have.

use std::sync::Arc;

use abox_kb::{Axiom, Names, Ontology};
use abox_syntax::{Loader, ResolveError, Resolver};
use tracing::warn;

use crate::error::{Error, Result};

self_cell::self_cell!(
    /// An ontology with its resolver, whose indexes are built once.
    pub(crate) struct Vocabulary {
        owner: Arc<Ontology>,
        #[not_covariant]
        dependent: Resolver,
    }
);

/// A question in ids, and the ontology that they belong to if that had to gain names.
pub(crate) struct Resolved<T> {
    pub question: T,
    pub widened: Option<Ontology>,
}

fn sizes(names: &Names) -> [usize; 4] {
    [names.classes.len(), names.properties.len(), names.data_properties.len(), names.individuals.len()]
}

impl Vocabulary {
    pub fn of(ontology: Arc<Ontology>) -> Self {
        Self::new(ontology, |ontology| Resolver::new(ontology))
    }

    pub fn resolve<T>(
        &self,
        read: impl Fn(&Resolver<'_>) -> std::result::Result<T, ResolveError>,
    ) -> Result<Resolved<T>> {
        let (mut outcome, mut widened) = (self.with_dependent(|_, resolver| read(resolver)), None);
        loop {
            let error = match outcome {
                Ok(question) => return Ok(Resolved { question, widened }),
                Err(error) => error,
            };
            let name = error.new_name().ok_or_else(|| Error::resolving(&error))?;
            warn!("<{}> is not in the knowledge base, so nothing is asserted of it", name.iri());
            let ontology = widened.get_or_insert_with(|| Ontology::clone(self.borrow_owner()));
            name.add_to(&mut ontology.names);
            outcome = read(&Resolver::new(ontology));
        }
    }

    /// The axioms of a document, read with the declarations of the knowledge base.
    pub fn axioms(&self, document: Loader) -> Result<Resolved<Vec<Axiom>>> {
        let (ontology, mut scratch) = (self.borrow_owner(), Ontology::default());
        (scratch.names, scratch.declared) = (ontology.names.clone(), ontology.declared.clone());
        (scratch.sources, scratch.annotations) = (ontology.sources.clone(), ontology.annotations.clone());
        let statements = document.finish_axioms(&mut scratch).map_err(|error| Error::reading(&error))?;
        let widened = (sizes(&scratch.names) != sizes(&ontology.names)).then(|| {
            let mut widened = Ontology::clone(ontology);
            widened.names = scratch.names;
            widened
        });
        Ok(Resolved { question: statements.into_iter().map(|statement| statement.axiom).collect(), widened })
    }
}
