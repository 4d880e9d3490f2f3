//! The satisfiability cache, after Ding and Haarslev, "Tableau Caching for Description Logics with Inverse and Transitive
//! Roles": a cached model may stand below a parent only if nothing in it reaches back.
//!
//! The paper bounds what can reach back by an analysis of the TBox. Here it is read off the cached model, which is exact:
//! whatever comes from further down has arrived in the label of the model's root.

use std::sync::{Arc, PoisonError, RwLock};

use abox_kb::{Concept, Form, TBox};
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::blocking::{spares, tie};
use super::graph::Graph;
use super::node::{Node, NodeId, Shelf, Status};
use crate::saturation::Face;

/// The cache starts afresh when it holds about this many concepts.
const CAPACITY: usize = 1 << 24;
/// How many nodes are looked at to show that a part of an unfinished graph is a model.
const PROOF_LIMIT: usize = 48;

/// The root of a model that meets no nominal and does not lean on a parent.
#[derive(Debug)]
pub struct Model {
    /// Sorted.
    pub label: Box<[Concept]>,
    /// The universals in it, and the at-most restrictions that may have no room for a parent.
    watch: Box<[Concept]>,
}

impl Model {
    /// The model of a context that is neither refuted nor open.
    pub fn saturated(tbox: &TBox, face: &Face) -> Self {
        let label = face.sorted_label();
        let watched = label.iter().copied().filter(|&concept| match *tbox.form(concept) {
            Form::AtMost(_, role, _) => face.limits.iter().any(|limit| limit.role == role && !limit.has_room()),
            ref form => matches!(form, Form::All(..) | Form::Onward(..)),
        });
        Self { watch: watched.collect(), label: label.into() }
    }

    /// Whether it can take the place of a node.
    pub fn fits(&self, tbox: &TBox, node: &Node, parent: &Node) -> bool {
        node.label.keys().all(|concept| self.label.binary_search(concept).is_ok())
            && node.roles_up().all(|up| self.watch.iter().all(|&concept| spares(tbox, concept, up, parent)))
    }
}

#[derive(Debug, Default)]
struct Entries {
    /// By the hash of the label that the model was built for. A hit is checked against the model itself.
    models: HashMap<u64, Arc<Model>>,
    weight: usize,
}

#[derive(Debug, Default)]
pub struct SatCache(RwLock<Entries>);

impl SatCache {
    /// The model that was built for a label with this hash.
    pub fn get(&self, hash: u64) -> Option<Arc<Model>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).models.get(&hash).cloned()
    }

    pub fn store(&self, hash: u64, model: Model) -> Arc<Model> {
        let mut entries = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if entries.weight > CAPACITY {
            *entries = Entries::default();
        }
        entries.weight += 32 + model.label.len() + model.watch.len();
        entries.models.entry(hash).insert(Arc::new(model)).get().clone()
    }

    /// Caches a node of a graph that has no work pending but visits, if all that the node rests on is finished.
    pub fn offer(&self, tbox: &TBox, graph: &mut Graph, top: NodeId) {
        if graph[top].state.parent.is_none() || is_proved(tbox, graph, top) || tie(tbox, graph, top).is_some() {
            return;
        }
        let mut reached = SmallVec::<[NodeId; 16]>::from_elem(top, 1);
        let mut next = 0;
        while let Some(&node) = reached.get(next) {
            next += 1;
            let own = &graph[node];
            if own.state.position.is_none() || reached.len() > PROOF_LIMIT {
                return;
            }
            let mut reach = |other| {
                if reached.len() <= PROOF_LIMIT && !reached.contains(&other) {
                    reached.push(other);
                }
            };
            match own.memo.status {
                Status::Absent => return,
                Status::Cached => {}
                Status::Blocked(blocker) => reach(blocker),
                Status::Open => {
                    for other in graph.edges(node).map(|edge| edge.to) {
                        if graph[other].is_nominal() {
                            return;
                        }
                        if graph[other].state.parent == Some(node) && !is_proved(tbox, graph, other) {
                            reach(other);
                        }
                    }
                }
            }
        }
        reached.into_iter().for_each(|node| self.insert(tbox, graph, node));
    }

    /// Caches every node of a finished graph, unless it has a nominal.
    pub fn offer_all(&self, tbox: &TBox, graph: &mut Graph) {
        if !graph.has_nominals() {
            (1..graph.order().len()).for_each(|position| self.insert(tbox, graph, graph.order()[position]));
        }
    }

    fn insert(&self, tbox: &TBox, graph: &mut Graph, node: NodeId) {
        let own = &graph[node];
        let (Status::Open, Some(key)) = (own.memo.status, own.state.opened) else { return };
        if is_proved(tbox, graph, node) || tie(tbox, graph, node).is_some() {
            return;
        }
        let watched = own.shelf(Shelf::Universals).iter().chain(own.shelf(Shelf::AtMost));
        let model = Model { label: own.sorted_label().into(), watch: watched.map(|&f| graph.concept(f)).collect() };
        graph.memo(node).proved_at = graph.tick();
        self.store(key, model);
    }
}

/// Whether the node's present label is that of a cached model, which does not count the node's parent.
fn is_proved(tbox: &TBox, graph: &Graph, node: NodeId) -> bool {
    graph[node].memo.proved_at > graph[node].memo.changed_at && tie(tbox, graph, node).is_none()
}
