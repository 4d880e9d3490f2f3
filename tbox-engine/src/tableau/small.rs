//! The search for a small model: the nodes that are there serve as successors, and only a few are made.
//!
//! Every node is nominal, so nothing is blocked and a complete graph is itself the model. That the domain is small is a given
//! fact. A clash that rests on it is never cached, and refutes just that size.

use std::cmp::Reverse;

use abox_kb::Id;

use super::expansion::{Choice, Expansion, Number, Step, Stop, numbers};
use super::experience::Experience;
use super::node::{Cause, Claim, FactId, Life, NodeId, Shelf, State, scatter};

/// The fact that the domain is small. It also names the group of the unnamed elements, which are pairwise different.
fn smallness() -> FactId {
    FactId::from_index(0)
}

/// Starts an empty graph, and returns its root.
pub fn begin(ex: &mut Expansion) -> Step<NodeId> {
    let root = ex.graph.add_node(element());
    ex.graph.push(root, Claim::Step, None, Cause::Given, &[]);
    enrol(ex, root)
}

pub fn add_element(ex: &mut Expansion) -> Step {
    let fresh = ex.graph.add_node(element());
    enrol(ex, fresh).map(drop)
}

fn element() -> State {
    State { level: Some(1), ..State::default() }
}

fn enrol(ex: &mut Expansion, node: NodeId) -> Step<NodeId> {
    ex.graph.push(node, Claim::Member(smallness()), None, Cause::Derived, &[smallness()]);
    ex.admit(node)
}

/// The work of [`most_urgent`], which tries each node on each restriction. A long chain folds into a few nodes with huge labels.
pub fn work(ex: &Expansion) -> u64 {
    let (graph, size) = (&ex.graph, ex.graph.size());
    let restrictions: usize = graph.nodes().map(|node| graph[node].shelf(Shelf::AtLeast).len()).sum();
    (size * size.max(restrictions / 8) / 4) as u64
}

/// Of the at-least restrictions that have too few neighbours, the one most likely to clash.
pub fn most_urgent(ex: &Expansion, experience: &Experience) -> Option<(NodeId, Number)> {
    let graph = &ex.graph;
    let live = graph.nodes().filter(|&node| graph[node].is_live());
    let all = live.flat_map(|node| numbers(ex.tbox, graph, node, Shelf::AtLeast).map(move |at_least| (node, at_least)));
    let unmet = all.filter(|&(node, at_least)| {
        graph.nodes().filter(|&other| serves(ex, node, at_least, other)).nth(at_least.bound as usize - 1).is_none()
    });
    unmet.min_by_key(|(_, at_least)| Reverse(experience.activity(graph.concept(at_least.fact))))
}

pub fn serves(ex: &Expansion, node: NodeId, at_least: Number, other: NodeId) -> bool {
    ex.graph[other].is_live()
        && ex.graph[other].has(at_least.filler)
        && ex.graph.link(ex.tbox.roles(), node, at_least.role, other).is_some()
}

/// The nodes that may yet serve a restriction, and the facts by which no others do.
pub fn candidates(ex: &Expansion, node: NodeId, at_least: Number) -> (Vec<NodeId>, Vec<FactId>) {
    let (graph, Number { role, filler, .. }) = (&ex.graph, at_least);
    let (mut why, mut candidates) = (vec![smallness(), at_least.fact], Vec::new());
    for other in graph.nodes().filter(|&other| !serves(ex, node, at_least, other)) {
        match (graph[other].state.life, graph.exclusion(node, role, filler, other)) {
            (Life::Merged(_, fact), _) | (_, Some(fact)) => why.push(fact),
            _ => candidates.push(other),
        }
    }
    (candidates, why)
}

/// Tries one more node as a neighbour. If none is left it makes one, up to `size` beside the individuals.
pub fn serve(ex: &mut Expansion, node: NodeId, at_least: Number, size: usize, seed: u64) -> Step {
    let (graph, Number { role, filler, .. }) = (&ex.graph, at_least);
    let (candidates, why) = candidates(ex, node, at_least);
    // The ABox layer has to agree to whatever is asked of an individual, so those come last.
    let cost = |&other: &NodeId| {
        let luck = scatter(seed ^ scatter((at_least.fact.index() + (other.index() << 32)) as u64));
        (!graph[other].has(filler), graph[other].state.individual.is_some(), luck)
    };
    match candidates.into_iter().min_by_key(cost) {
        Some(other) => ex.choose(Choice::Link(node, role, filler, other)),
        None if graph.nodes().filter(|&each| graph[each].state.individual.is_none()).count() < size => add_element(ex),
        None => Err(Stop::Clash(why)),
    }
}
