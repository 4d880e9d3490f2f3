//! Merging, pruning, and the promotion of a blockable node to a nominal one.

use super::expansion::{Expansion, Step, Stop};
use super::graph::Graph;
use super::node::{Cause, Claim, Edge, FactId, Life, Node, NodeId};

/// A label with more concepts than this is not copied if it plainly clashes. That of a node with a wide enumeration grows
/// with each member that fails.
const LARGE_LABEL: usize = 64;

/// Makes two nodes one. The nominal of the lower level stays, or else the older node, so that the tree shape is kept.
pub fn merge(ex: &mut Expansion, first: NodeId, second: NodeId, why: &[FactId]) -> Step {
    if let Some(different) = ex.graph.distinct(first, second) {
        return Err(Stop::Clash([why, &different].concat()));
    }
    let rank = |node: NodeId| (ex.graph[node].state.level.unwrap_or(u32::MAX), node);
    let (kept, gone) = if rank(first) < rank(second) { (first, second) } else { (second, first) };
    if ex.graph[gone].label.len() > LARGE_LABEL
        && let Some(opposites) = opposites(&ex.graph[kept], &ex.graph[gone])
    {
        return Err(Stop::Clash([why, &opposites].concat()));
    }
    ex.graph.counts_nominals |= ex.graph[kept].is_nominal() && !ex.graph[gone].state.traits.range().is_empty();
    let equal = ex.graph.push(gone, Claim::Step, None, Cause::Derived, why);
    prune_below(&mut ex.graph, gone);
    let edges: Vec<Edge> = ex.graph.edges(gone).collect();
    ex.graph.update(gone, |state| state.life = Life::Merged(kept, equal));
    let mut facts: Vec<FactId> = ex.graph[gone].label.values().copied().collect();
    facts.sort_unstable();
    for fact in facts {
        ex.add(kept, ex.graph.concept(fact), &[fact, equal])?;
    }
    for (group, member) in ex.graph[gone].groups.clone() {
        ex.graph.push(kept, Claim::Member(group), None, Cause::Derived, &[member, equal]);
    }
    for edge in edges {
        let to = if edge.to == gone { kept } else { edge.to };
        ex.add_edge(kept, edge.role, to, &[edge.fact, equal]);
        ex.agenda.wake(&mut ex.graph, to);
    }
    Ok(())
}

/// The earliest facts by which one node has a concept and the other its complement.
fn opposites(first: &Node, second: &Node) -> Option<[FactId; 2]> {
    let (fewer, more) = if first.label.len() < second.label.len() { (first, second) } else { (second, first) };
    let pairs = fewer.label.iter().filter_map(|(&concept, &fact)| Some((fact, more.fact(!concept)?)));
    pairs.map(|(one, other)| [one.max(other), one.min(other)]).min()
}

/// Removes the blockable descendants. The node that stays makes them again if it needs them.
fn prune_below(graph: &mut Graph, top: NodeId) {
    let mut stack = vec![top];
    while let Some(node) = stack.pop() {
        for place in 0..graph[node].edges.len() {
            let child = graph[node].edges[place].to;
            if graph[child].is_live() && graph[child].state.parent == Some(node) {
                graph.update(child, |state| state.life = Life::Pruned);
                stack.push(child);
            }
        }
    }
}

/// Makes a node nominal, so that the model has exactly one copy of it. That says nothing new of the element.
///
/// Its former parent may be blocked or pruned one day, so it looks for its successors again.
pub fn promote(ex: &mut Expansion, node: NodeId, level: u32) {
    ex.graph.update(node, |state| (state.parent, state.level, state.generated) = (None, Some(level), 0));
    ex.graph.counts_nominals = true;
    let neighbours: Vec<NodeId> = ex.graph.edges(node).map(|edge| edge.to).chain([node]).collect();
    neighbours.into_iter().for_each(|neighbour| ex.agenda.wake(&mut ex.graph, neighbour));
}
