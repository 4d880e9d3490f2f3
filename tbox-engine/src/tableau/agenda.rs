//! The work that waits. Its lists only grow, so that a few cursors restore it.

use super::graph::Graph;
use super::node::NodeId;

/// A step of the depth-first walk over the nodes.
#[derive(Clone, Copy, Debug)]
pub enum Visit {
    Enter(NodeId),
    /// Everything below the node has been entered.
    Leave(NodeId),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cursors {
    /// The facts before this one have had their deterministic rules.
    pub propagated: usize,
    woken: usize,
    top: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Bookmark {
    cursors: Cursors,
    woken: usize,
    visits: usize,
}

#[derive(Debug, Default)]
pub struct Agenda {
    pub cursors: Cursors,
    /// The nodes that may have a choice to make.
    woken: Vec<NodeId>,
    /// A stack, each entry with the one below it.
    visits: Vec<(Visit, Option<usize>)>,
}

impl Agenda {
    pub fn clear(&mut self) {
        self.undo(Bookmark { cursors: Cursors::default(), woken: 0, visits: 0 });
    }

    /// Notes that the label or the neighbours of a node have changed.
    pub fn wake(&mut self, graph: &mut Graph, node: NodeId) {
        let (state, place) = (graph[node].state, graph[node].memo.queued_at);
        if state.counted {
            graph.update(node, |state| state.counted = false);
        }
        if state.opened.is_some() && (place < self.cursors.woken || self.woken.get(place) != Some(&node)) {
            graph.memo(node).queued_at = self.woken.len();
            self.woken.push(node);
        }
    }

    pub fn first_woken(&self) -> Option<NodeId> {
        self.woken.get(self.cursors.woken).copied()
    }

    pub fn rest_first_woken(&mut self) {
        self.cursors.woken += 1;
    }

    pub fn plan(&mut self, visit: Visit) {
        self.visits.push((visit, self.cursors.top));
        self.cursors.top = Some(self.visits.len() - 1);
    }

    pub fn next_visit(&mut self) -> Option<Visit> {
        let (visit, below) = self.visits[self.cursors.top?];
        self.cursors.top = below;
        Some(visit)
    }

    pub fn mark(&self) -> Bookmark {
        Bookmark { cursors: self.cursors, woken: self.woken.len(), visits: self.visits.len() }
    }

    pub fn undo(&mut self, mark: Bookmark) {
        self.cursors = mark.cursors;
        self.woken.truncate(mark.woken);
        self.visits.truncate(mark.visits);
    }
}
