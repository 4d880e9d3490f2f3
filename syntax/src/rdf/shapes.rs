//! The lists inside SHACL shapes and annotations, which are not OWL and need no warning.

use super::graph::{Nodes, Plain};
use super::kinds::is_annotation;
use super::structure::Structure;
use super::vocabulary as v;

const SHACL: &str = "http://www.w3.org/ns/shacl#";

/// Marks as used each list that is the value of a property of SHACL or of an annotation, with the lists inside it.
pub(super) fn take_lists(structure: &Structure, plain: &Plain, nodes: &Nodes) {
    if structure.entries.iter().all(|entry| entry.is_used() || entry.triple.predicate != v::FIRST) {
        return;
    }
    let values = plain.edges.iter().filter(|t| nodes.name(t.predicate).starts_with(SHACL) || is_annotation(nodes, t));
    let mut pending: Vec<_> = values.filter_map(|triple| triple.object.node()).collect();
    while let Some(cell) = pending.pop() {
        let entries = [v::FIRST, v::REST].into_iter().flat_map(|predicate| structure.all(cell, predicate));
        pending.extend(entries.filter(|entry| !entry.is_used()).filter_map(|entry| entry.take().node()));
    }
}
