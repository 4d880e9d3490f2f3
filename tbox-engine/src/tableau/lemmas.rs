//! Sets of concepts that no element satisfies while certain individuals satisfy others. The unsatisfiability cache has no
//! place for these, and without them each new node would find the same clash with the nominals again.

use abox_kb::{Concept, Individual};
use hashbrown::HashMap;

use super::graph::Graph;
use super::node::{FactId, NodeId};

/// A longer lemma would seldom apply again.
const LENGTH_LIMIT: usize = 48;
/// So many lemmas are kept under one concept. The oldest goes first.
const BUCKET_LIMIT: usize = 64;

/// The lemmas start afresh when they are under this many concepts.
const CAPACITY: usize = 1 << 12;

/// Concepts that contradict each other: first those of any one element, then those of individuals.
type Lemma = Box<[(Option<Individual>, Concept)]>;

/// Each lemma is under the latest concept that it has for the element.
#[derive(Debug, Default)]
pub struct Lemmas(HashMap<Concept, Vec<Lemma>>);

impl Lemmas {
    /// Learns from contradictory concepts of one unnamed node and of individuals.
    pub fn insert(&mut self, graph: &Graph, facts: impl ExactSizeIterator<Item = FactId>) {
        if facts.len() > LENGTH_LIMIT {
            return;
        }
        let mut lemma: Lemma = facts.map(|f| (graph[graph[f].node].state.individual, graph.concept(f))).collect();
        lemma.sort_unstable();
        let Some(&(_, key)) = lemma.iter().rfind(|part| part.0.is_none()) else { return };
        if self.0.len() > CAPACITY {
            self.0.clear();
        }
        let bucket = self.0.entry(key).or_default();
        if !bucket.contains(&lemma) {
            if bucket.len() == BUCKET_LIMIT {
                bucket.remove(0);
            }
            bucket.push(lemma);
        }
    }

    /// The facts by which a node violates a lemma.
    pub fn find(&self, graph: &Graph, node: NodeId) -> Option<Vec<FactId>> {
        if self.0.is_empty() {
            return None;
        }
        let fact = |&(individual, concept): &(Option<Individual>, Concept)| {
            graph[individual.map_or(Some(node), |individual| graph.nominal(individual))?].fact(concept)
        };
        let lemmas = graph[node].label.keys().filter_map(|concept| self.0.get(concept)).flatten();
        let violated = lemmas.filter(|lemma| lemma.iter().all(|part| fact(part).is_some()));
        // The earliest clash leads furthest back.
        let clashes = violated.map(|lemma| lemma.iter().filter_map(fact).collect::<Vec<_>>());
        clashes.min_by(|one, other| (one.iter().max(), one).cmp(&(other.iter().max(), other)))
    }
}
