//! Anywhere blocking: by equal labels where a node is independent of its parent, and pairwise where it is not.

use abox_kb::{Id, TBox};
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

fn same_label(first: &Node, second: &Node) -> bool {
    first.label.len() == second.label.len() && first.label.keys().all(|&concept| second.has(concept))
}

fn same_roles_up(first: &Node, second: &Node) -> bool {
    first.roles_up().count() == second.roles_up().count()
        && first.roles_up().all(|role| second.roles_up().any(|same| same == role))
}

/// The open nodes by signature. Entries go stale, and are checked when they are read.
#[derive(Debug, Default)]
pub struct Blockers(HashMap<u64, NodeId>);

impl Blockers {
    pub fn clear(&mut self) {
        recycle(&mut self.0);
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
        let is_current = |graph: &Graph, other: NodeId| {
            other.index() < graph.size()
                && graph[other].state.position.is_some_and(|position| (position as usize) < graph.settled)
                && graph[other].memo.status == Status::Open
                && graph[other].memo.signature == signature
                && !graph[other].is_nominal()
        };
        match self.0.get(&signature) {
            Some(&other) if is_current(graph, other) => {
                if blocks(tbox, graph, other, node, tied_to) {
                    return Status::Blocked(other);
                }
            }
            _ => self.register(graph, signature, node),
        }
        Status::Open
    }

    fn register(&mut self, graph: &Graph, signature: u64, node: NodeId) {
        if self.0.len() > 4 * graph.size() + 4096 {
            self.0.retain(|&key, other| other.index() < graph.size() && graph[*other].memo.signature == key);
        }
        self.0.insert(signature, node);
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
