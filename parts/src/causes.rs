//! The axioms that keep individuals together, as a message names them.

use std::collections::BTreeMap;

use abox_vocabulary::{Ontology, Statement};

/// A longer axiom is cut short in a message.
const LONGEST_CAUSE: usize = 300;

/// By property: the axiom that is the cause.
pub(crate) type Causes = BTreeMap<String, String>;

pub(crate) fn describe(Statement { axiom, origin, .. }: &Statement, ontology: &Ontology) -> String {
    let mut text = ontology.names.functional(axiom).to_string();
    if let Some((end, _)) = text.char_indices().nth(LONGEST_CAUSE) {
        text.replace_range(end.., "…");
    }
    ontology.place(*origin).map_or_else(|| text.clone(), |(file, line)| format!("{file}:{line}: {text}"))
}
