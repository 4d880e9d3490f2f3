//! Merging, pruning, and the promotion of a blockable node to a nominal one.

use abox_kb::{Concept, Form};

use super::expansion::{Expansion, Step, Stop};
use super::graph::Graph;
use super::node::{Cause, Claim, Edge, FactId, Life, Node, NodeId, Shelf};

/// A label with more concepts than this is not copied if it plainly clashes, and a nominal inherits its negated nominals
/// without a copy. That of a node with a wide enumeration gains one with each member that fails.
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
    let inherits = ex.graph[gone].label.len() > LARGE_LABEL && ex.graph[kept].is_nominal();
    if inherits {
        inherit(ex, kept, gone, &[equal])?;
    }
    for (earlier, heir) in bequests(&ex.graph, gone).collect::<Vec<_>>() {
        inherit(ex, kept, earlier, &[heir, equal])?;
    }
    let copied = ex.graph[gone].label.iter().filter(|part| !(inherits && is_inherited(ex, *part.0)));
    let mut facts: Vec<FactId> = copied.map(|part| *part.1).collect();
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

fn is_inherited(ex: &Expansion, concept: Concept) -> bool {
    matches!(ex.tbox.form(concept), Form::NotNominal(_))
}

/// The dead nodes whose negated nominals hold of a node, each with the fact that says so.
fn bequests(graph: &Graph, node: NodeId) -> impl Iterator<Item = (NodeId, FactId)> {
    graph[node].shelf(Shelf::Heirs).iter().filter_map(|&fact| match graph[fact].claim {
        Claim::Heir(gone) => Some((gone, fact)),
        _ => None,
    })
}

fn inherit(ex: &mut Expansion, kept: NodeId, gone: NodeId, why: &[FactId]) -> Step {
    let heir = ex.graph.push(kept, Claim::Heir(gone), Some(Shelf::Heirs), Cause::Derived, why);
    opposites(&ex.graph[kept], &ex.graph[gone]).map_or(Ok(()), |[one, other]| Err(Stop::Clash(vec![heir, one, other])))
}

/// Clashes if a node has inherited the complement of a nominal that is new in its label.
pub fn honour_bequests(graph: &Graph, nominal: FactId) -> Step {
    let denial = |(gone, heir): (NodeId, FactId)| Some(vec![nominal, heir, graph[gone].fact(!graph.concept(nominal))?]);
    bequests(graph, graph[nominal].node).find_map(denial).map_or(Ok(()), |clash| Err(Stop::Clash(clash)))
}

/// The sorted label of a node, with what it has inherited.
pub fn whole_label(graph: &Graph, node: NodeId) -> Vec<Concept> {
    let holders = bequests(graph, node).map(|bequest| bequest.0).chain([node]);
    let mut label: Vec<Concept> = holders.flat_map(|holder| graph[holder].label.keys().copied()).collect();
    label.sort_unstable();
    label.dedup();
    label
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
