//! SPARQL updates as changes.

use abox_kb::Cancel;
use abox_sparql::{NewNodes, Operation, Patch};

use super::Change;
use crate::error::{Error, Result};
use crate::knowledge_base::KnowledgeBase;

impl Change {
    /// [`Change::triples`] for a patch.
    #[doc(hidden)]
    pub fn patch(name: &str, patch: &Patch) -> Self {
        let [deleted, inserted] =
            [&patch.deleted, &patch.inserted].map(|lines| String::from_iter(lines.iter().flat_map(|it| [it, "\n"])));
        Self::triples(name, deleted, inserted)
    }
}

impl KnowledgeBase {
    /// What a SPARQL update would do, if nothing else changes first. The label of each new blank node starts with `prefix`.
    #[doc(hidden)]
    pub fn patch_for(&self, name: &str, update: &str, prefix: String, cancel: &Cancel) -> Result<Patch> {
        let run = |operations: Vec<Operation>| {
            let (mut new_nodes, mut whole, mut unseen) = (NewNodes::new(prefix), Patch::default(), Patch::default());
            // A WHERE sees what the operations before it have done, so those are made to a copy.
            let mut copy = None;
            for operation in operations {
                if operation.has_where() && !unseen.is_empty() {
                    let change = Change::patch(name, &std::mem::take(&mut unseen)).cancel(cancel.clone());
                    copy.get_or_insert_with(|| Self::of(self.version().fork(), self.options.clone())).apply(&change)?;
                }
                let version = copy.as_ref().unwrap_or(self).version();
                let patch = operation.patch(&version.reasoner, || version.lexicon(), &mut new_nodes);
                let patch = patch.map_err(|error| Error::querying(&error, version.ontology()))?;
                whole.then(&patch);
                unseen.then(&patch);
            }
            Ok(whole)
        };
        Operation::read_all(update, run).map_err(|error| Error::parsing(&error))?
    }
}
