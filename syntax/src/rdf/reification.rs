//! Annotated axioms.

use abox_vocabulary::{Literal, LiteralRef, Literals};
use hashbrown::{HashMap, HashSet};

use super::graph::{Graph, Triple};
use super::vocabulary::{self as v, Node};
use crate::KeepAnnotations;

/// A triple with its literal by value, since equal literals have different ids.
type Key<'a> = (Node, Node, Option<Node>, Option<LiteralRef<'a>>);

fn key(triple: Triple, literals: &Literals) -> Key<'_> {
    (triple.subject, triple.predicate, triple.object.node(), triple.object.literal().map(|id| literals.get(id)))
}

/// An `owl:Axiom` node stands for the triple that it annotates. Adds those triples that no file states beside it.
pub(super) fn add_unstated(graph: &mut Graph, keep: KeepAnnotations) {
    let mut parts = HashMap::new();
    for triple in &graph.structure {
        if matches!(triple.predicate, v::ANNOTATED_SOURCE | v::ANNOTATED_PROPERTY | v::ANNOTATED_TARGET) {
            parts.insert((triple.subject, triple.predicate), triple.object);
        }
    }
    let axioms = graph.structure.iter().filter(|t| t.predicate == v::TYPE && t.object == v::AXIOM.into());
    let annotated = axioms.filter_map(|axiom| {
        let part = |predicate| parts.get(&(axiom.subject, predicate)).copied();
        let (subject, predicate) = (part(v::ANNOTATED_SOURCE)?.node()?, part(v::ANNOTATED_PROPERTY)?.node()?);
        Some(Triple { subject, predicate, object: part(v::ANNOTATED_TARGET)?, origin: axiom.origin })
    });
    let annotated: Vec<Triple> = annotated.collect();
    if annotated.is_empty() {
        return;
    }
    let mut unstated: HashSet<_> = annotated.iter().map(|&triple| key(triple, &graph.literals)).collect();
    for &triple in &graph.plain.values {
        unstated.remove(&key(triple, &graph.plain.literals));
    }
    for &triple in [&graph.plain.types, &graph.plain.edges, &graph.structure, &graph.annotations].into_iter().flatten()
    {
        unstated.remove(&key(triple, &graph.literals));
    }
    let missing = annotated.into_iter().filter(|&triple| unstated.remove(&key(triple, &graph.literals)));
    let missing: Vec<_> = missing.map(|triple| (triple, key(triple, &graph.literals).3.map(Literal::from))).collect();
    drop(unstated);
    for (triple, literal) in missing {
        graph.add(triple, literal.as_ref().map(Literal::borrowed), keep);
    }
}
