//! Anywhere blocking: by equal labels where a node is independent of its parent, and pairwise where it is not.
//!
//! A node's label is complete only once its choices are made and its successors have answered, and up to then it equals no
//! other. So a node is also blocked *early*, before all that, by one that began with the same label and now asks nothing new
//! of the node's parent.

use abox_kb::{Concept, Form, Id, Role, TBox};
use hashbrown::HashMap;

use super::expansion::numbers;
use super::graph::Graph;
use super::node::{Node, NodeId, Shelf, Status, recycle, scatter};

/// The parent of a node, if it may be the witness of one of the node's at-least restrictions or take up room under an
/// at-most restriction. Otherwise the node's successors would do under any parent that satisfies its universals.
pub fn tie(tbox: &TBox, graph: &Graph, node: NodeId) -> Option<NodeId> {
    let counts = |role| graph[node].roles_up().any(|up| tbox.roles().is_sub(up, role));
    graph[node].state.parent.filter(|&parent| {
        graph[parent].is_nominal() || numbers(tbox, graph, node, Shelf::AtMost).any(|at_most| counts(at_most.role))
    })
}

/// Whether a universal or an at-most restriction asks nothing new of a parent to which `up` leads, and does not count it.
pub fn spares(tbox: &TBox, restriction: Concept, up: Role, parent: &Node) -> bool {
    let covers = |role| tbox.roles().is_sub(up, role);
    match *tbox.form(restriction) {
        Form::AtMost(_, role, _) => !covers(role),
        _ => tbox.concepts().transitions(restriction).iter().all(|step| !covers(step.0) || parent.has(step.1)),
    }
}

fn same_label(first: &Node, second: &Node) -> bool {
    first.label.len() == second.label.len() && first.label.keys().all(|&concept| second.has(concept))
}

fn same_roles_up(first: &Node, second: &Node) -> bool {
    first.roles_up().count() == second.roles_up().count()
        && first.roles_up().all(|role| second.roles_up().any(|same| same == role))
}

/// Whether the node is blockable, has its own successors, and comes before the first unsettled node.
fn is_current(graph: &Graph, node: NodeId) -> bool {
    node.index() < graph.size()
        && graph[node].state.position.is_some_and(|position| (position as usize) < graph.settled)
        && graph[node].memo.status == Status::Open
        && !graph[node].is_nominal()
}

/// The open nodes. Entries go stale, and are checked when they are read.
#[derive(Debug, Default)]
pub struct Blockers {
    by_signature: HashMap<u64, NodeId>,
    /// By the hash of the label when choices began.
    by_beginning: HashMap<u64, NodeId>,
}

impl Blockers {
    pub fn clear(&mut self) {
        recycle(&mut self.by_signature);
        recycle(&mut self.by_beginning);
    }

    /// A node of which a copy can take the place of one that has made no choice yet.
    pub fn early(&self, tbox: &TBox, graph: &Graph, node: NodeId) -> Option<NodeId> {
        let own = &graph[node];
        let parent = own.state.parent?;
        let fits = |&other: &NodeId| {
            let watched = || [Shelf::Universals, Shelf::AtMost].into_iter().flat_map(|shelf| graph[other].shelf(shelf));
            is_current(graph, other)
                && own.label.keys().all(|&concept| graph[other].has(concept))
                && tie(tbox, graph, other).is_none()
                // The copy keeps its edges to nominals, and their roles must not mix with those to the parent.
                && !(graph[parent].is_nominal() && graph.between(other, parent).next().is_some())
                && own.roles_up().all(|up| watched().all(|&fact| spares(tbox, graph.concept(fact), up, &graph[parent])))
        };
        [&self.by_beginning, &self.by_signature]
            .into_iter()
            .filter_map(|table| table.get(&own.hash).copied())
            .find(fits)
    }

    /// Notes an open node for [`Blockers::early`].
    pub fn offer(&mut self, tbox: &TBox, graph: &Graph, node: NodeId) {
        let Some(hash) = graph[node].state.opened else { return };
        let stays = |&other: &NodeId| is_current(graph, other) && graph[other].state.opened == Some(hash);
        if graph[node].is_nominal()
            || self.by_beginning.get(&hash).is_some_and(stays)
            || tie(tbox, graph, node).is_some()
        {
            return;
        }
        if self.by_beginning.len() > 4 * graph.size() + 4096 {
            self.by_beginning
                .retain(|&key, other| other.index() < graph.size() && graph[*other].state.opened == Some(key));
        }
        self.by_beginning.insert(hash, node);
    }

    /// The status of a live node below an open one. Every node visited before it has a valid status.
    pub fn status(&mut self, tbox: &TBox, graph: &mut Graph, node: NodeId) -> Status {
        if graph[node].is_nominal() || graph[node].shelf(Shelf::AtLeast).is_empty() {
            graph.memo(node).signature = 0;
            return Status::Open;
        }
        let tied_to = tie(tbox, graph, node);
        let signature = tied_to.map_or(graph[node].hash, |parent| {
            let above = if graph[parent].is_nominal() { parent.index() as u64 } else { graph[parent].hash };
            let roles = graph[node].roles_up().fold(0, |sum: u64, role| sum.wrapping_add(scatter(role.index() as u64)));
            scatter(graph[node].hash ^ scatter(above ^ scatter(roles)))
        });
        graph.memo(node).signature = signature;
        match self.by_signature.get(&signature) {
            Some(&other) if is_current(graph, other) && graph[other].memo.signature == signature => {
                if blocks(tbox, graph, other, node, tied_to) {
                    return Status::Blocked(other);
                }
            }
            _ => self.register(graph, signature, node),
        }
        Status::Open
    }

    fn register(&mut self, graph: &Graph, signature: u64, node: NodeId) {
        if self.by_signature.len() > 4 * graph.size() + 4096 {
            self.by_signature.retain(|&key, other| other.index() < graph.size() && graph[*other].memo.signature == key);
        }
        self.by_signature.insert(signature, node);
    }
}

/// Compares in full what the signatures only suggest, unless nothing has changed since the last time.
fn blocks(tbox: &TBox, graph: &mut Graph, blocker: NodeId, node: NodeId, tied_to: Option<NodeId>) -> bool {
    let parents = match (tied_to, tie(tbox, graph, blocker)) {
        (None, None) => None,
        (Some(one), Some(other)) if one == other || !(graph[one].is_nominal() || graph[other].is_nominal()) => {
            Some([one, other])
        }
        _ => return false,
    };
    let memo = graph[node].memo;
    let mut involved = [node, blocker].into_iter().chain(parents.into_iter().flatten());
    if memo.status == Status::Blocked(blocker) && involved.all(|each| graph[each].memo.changed_at < memo.compared_at) {
        return true;
    }
    graph.memo(node).compared_at = graph.tick();
    same_label(&graph[node], &graph[blocker])
        && parents.is_none_or(|[one, other]| {
            same_label(&graph[one], &graph[other]) && same_roles_up(&graph[node], &graph[blocker])
        })
}
