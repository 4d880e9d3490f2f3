//! The search for a large finite model, where nominals count hundreds of neighbours.
//!
//! As in a small model, every node is nominal and the unnamed ones are taken to be pairwise different, so no merges are tried
//! among them. But a restriction that asks for several neighbours gets new nodes. The lowest bounds go first: each new node
//! is tied to the nodes that count it before the next is made, and a full one is passed over at the cost of one clash.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use abox_kb::{Concept, Id};
use smallvec::SmallVec;

use super::expansion::{Choice, Expansion, Number, Step, Stop, number};
use super::node::{FactId, NodeId, Shelf};
use super::small;

/// The at-least restrictions that may have too few neighbours, by their bounds. Backtracking does not restore it.
#[derive(Debug, Default)]
pub struct Wants {
    queue: BinaryHeap<Reverse<(u32, FactId)>>,
    /// The facts before this one have been queued.
    read: usize,
}

impl Wants {
    /// Notes that the facts from `first` on have been taken back.
    pub fn rewind(&mut self, first: usize) {
        self.read = self.read.min(first);
    }

    /// The restrictions that have not been queued yet.
    pub fn unseen<'a>(&self, ex: &'a Expansion) -> impl Iterator<Item = (NodeId, Number)> + use<'a> {
        let facts = (self.read..ex.graph.next_fact().index()).map(FactId::from_index);
        facts.filter_map(|fact| at_least(ex, fact))
    }

    /// The restriction to serve next. A clash or a merge may undo one that was met, so all are read again before the end.
    pub fn next(&mut self, ex: &mut Expansion) -> Option<(NodeId, Number)> {
        self.first_unmet(ex).or_else(|| {
            ex.graph.charge(std::mem::take(&mut self.read) / 8);
            self.first_unmet(ex)
        })
    }

    fn first_unmet(&mut self, ex: &Expansion) -> Option<(NodeId, Number)> {
        self.queue.extend(self.unseen(ex).map(|(_, wanted)| Reverse((wanted.bound, wanted.fact))));
        self.read = ex.graph.next_fact().index();
        loop {
            let &Reverse((_, fact)) = self.queue.peek()?;
            if let Some(unmet) = at_least(ex, fact).filter(|&(node, wanted)| !is_met(ex, node, wanted)) {
                return Some(unmet);
            }
            self.queue.pop();
        }
    }
}

/// The fact as an at-least restriction of a live node, if it is on the trail and is one.
fn at_least(ex: &Expansion, fact: FactId) -> Option<(NodeId, Number)> {
    let own = (fact < ex.graph.next_fact()).then(|| ex.graph[fact])?;
    let is_wanted = own.shelf == Some(Shelf::AtLeast) && ex.graph[own.node].is_live();
    is_wanted.then(|| Some((own.node, number(ex.tbox, &ex.graph, fact)?)))?
}

fn is_met(ex: &Expansion, node: NodeId, Number { bound, role, filler, .. }: Number) -> bool {
    let graph = &ex.graph;
    let edges = graph.edges(node).filter(|edge| ex.tbox.roles().is_sub(edge.role, role) && graph[edge.to].has(filler));
    let mut neighbours: SmallVec<[NodeId; 8]> = edges.map(|edge| edge.to).collect();
    neighbours.sort_unstable();
    neighbours.dedup();
    neighbours.len() >= bound as usize
}

/// Whether the node is an unnamed one that has not been chosen as a neighbour, nor is the root.
fn is_blank(ex: &Expansion, node: NodeId) -> bool {
    let mut since = ex.branches.iter().rev().take_while(|branch| branch.graph.nodes > node.index());
    node.index() > 0
        && ex.graph[node].state.individual.is_none()
        && !since.any(|branch| matches!(branch.choice, Choice::Link(.., to) if to == node))
}

/// Tries one more neighbour: for an existential a node that has the filler, else a blank node, else any.
pub fn serve(ex: &mut Expansion, node: NodeId, at_least: Number) -> Step {
    let (graph, Number { bound, role, filler, .. }) = (&ex.graph, at_least);
    let is_candidate = |&other: &NodeId| {
        graph[other].is_live()
            && !small::serves(ex, node, at_least, other)
            && graph.exclusion(node, role, filler, other).is_none()
    };
    let fitting = || graph.nodes().filter(|&other| graph[other].has(filler)).find(is_candidate);
    let latest = NodeId::from_index(graph.size() - 1);
    let neighbour = match (bound == 1 && filler != Concept::TOP).then(fitting).flatten() {
        None if !is_blank(ex, latest) => return small::add_element(ex),
        None => Some(latest).filter(is_candidate).or_else(fitting).or_else(|| graph.nodes().find(is_candidate)),
        found => found,
    };
    match neighbour {
        Some(other) => ex.choose(Choice::Link(node, role, filler, other)),
        None => Err(Stop::Clash(small::candidates(ex, node, at_least).1)),
    }
}
