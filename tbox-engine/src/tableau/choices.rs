//! The rules that settle a node's own label and neighbours: data and at-most restrictions.
//!
//! Each rule returns whether it changed the graph.

use abox_datatypes::{self as data, Outcome};
use abox_kb::Cancelled;
use smallvec::SmallVec;

use super::expansion::{Choice, Expansion, Number, Step, Stop, number};
use super::graph::Graph;
use super::merge::{merge, promote};
use super::node::{FactId, NodeId, Shelf};

/// Clashes if the data restrictions have no solution.
pub fn solve_data(ex: &mut Expansion, node: NodeId) -> Step {
    let facts = ex.graph[node].shelf(Shelf::Data);
    let count = facts.len() as u32;
    if count == ex.graph[node].state.data {
        return Ok(());
    }
    let concepts = ex.tbox.concepts();
    let restrictions: Vec<_> = facts.iter().filter_map(|&fact| concepts.restriction(ex.graph.concept(fact))).collect();
    if let Outcome::Unsatisfiable { restrictions, .. } =
        data::solve(ex.tbox.data_roles(), &restrictions, &[], ex.cancel)?
    {
        return Err(Stop::Clash(restrictions.into_iter().map(|place| facts[place]).collect()));
    }
    ex.graph.update(node, |state| state.data = count);
    Ok(())
}

/// A neighbour, and the edge that makes it one.
type Neighbour = (NodeId, FactId);

/// Whether `other` is a blockable neighbour of the nominal `node` from another tree. The model may have any number of
/// copies of it, or none.
pub fn is_stranger(graph: &Graph, node: NodeId, other: NodeId) -> bool {
    graph[node].is_nominal() && !graph[other].is_nominal() && graph[other].state.parent != Some(node)
}

/// Applies one rule for an at-most restriction that does not hold yet. Proxies are left to the arithmetic.
pub fn limit_neighbours(ex: &mut Expansion, node: NodeId) -> Step<bool> {
    for place in 0..ex.graph[node].shelf(Shelf::AtMost).len() {
        ex.cancel.check()?;
        if let Some(at_most) = number(ex.tbox, &ex.graph, ex.graph[node].shelf(Shelf::AtMost)[place])
            && limit(ex, node, at_most)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

fn limit(ex: &mut Expansion, node: NodeId, at_most: Number) -> Step<bool> {
    let graph = &ex.graph;
    let by_role = graph.edges(node).filter(|edge| ex.tbox.roles().is_sub(edge.role, at_most.role));
    let possible = by_role.filter(|edge| !graph[edge.to].is_proxy_of(node) && !graph[edge.to].has(!at_most.filler));
    let mut counted: SmallVec<[Neighbour; 8]> = possible.map(|edge| (edge.to, edge.fact)).collect();
    counted.sort_unstable();
    counted.dedup_by_key(|neighbour| neighbour.0);
    let stranger = counted.iter().copied().find(|other| is_stranger(graph, node, other.0));
    if stranger.is_none() && counted.len() <= at_most.bound as usize {
        return Ok(false);
    }
    // The choose rule.
    if let Some(&(undecided, _)) = counted.iter().find(|other| !graph[other.0].has(at_most.filler)) {
        ex.choose(Choice::Concept(undecided, !at_most.filler))?;
    } else if let Some(stranger) = stranger {
        counted.retain(|other| graph[other.0].is_nominal());
        introduce_nominal(ex, node, at_most, stranger, &counted)?;
    } else {
        merge_some(ex, at_most, &counted)?;
    }
    Ok(true)
}

/// The facts by which `neighbours` count towards a restriction.
fn counting_facts(graph: &Graph, at_most: Number, neighbours: &[Neighbour]) -> Vec<FactId> {
    let each = neighbours.iter().flat_map(|&(other, edge)| graph[other].fact(at_most.filler).into_iter().chain([edge]));
    each.chain([at_most.fact]).collect()
}

/// The NI rule, after Motik, Shearer and Horrocks, "Hypertableau Reasoning for Description Logics": a stranger that a
/// nominal counts is one of its nominal neighbours, or else a new one. The new ones are pairwise different, so they are few.
fn introduce_nominal(
    ex: &mut Expansion,
    node: NodeId,
    at_most: Number,
    stranger: Neighbour,
    nominals: &[Neighbour],
) -> Step {
    match nominals.iter().find(|other| ex.graph.distinct(stranger.0, other.0).is_none()) {
        Some(&other) if at_most.bound == 1 => merge_some(ex, at_most, &[other, stranger]),
        Some(other) => ex.choose(Choice::Merge(stranger.0, other.0)),
        None if nominals.len() >= at_most.bound as usize => merge_some(ex, at_most, &[nominals, &[stranger]].concat()),
        None => {
            promote(ex, stranger.0, ex.graph[node].state.level.unwrap_or(0) + 1);
            Ok(())
        }
    }
}

/// The ≤ rule: of any `n + 1` neighbours that `≤ n R.C` counts, two are the same.
fn merge_some(ex: &mut Expansion, at_most: Number, counted: &[Neighbour]) -> Step {
    let counted = &counted[..=at_most.bound as usize];
    let mut why = counting_facts(&ex.graph, at_most, counted);
    if let [first, second] = *counted {
        return merge(ex, first.0, second.0, &why);
    }
    let nodes: Vec<NodeId> = counted.iter().map(|neighbour| neighbour.0).collect();
    match tell_apart(ex, &nodes, &mut why)? {
        Some(merge) => ex.choose(merge),
        None => Err(Stop::Clash(why)),
    }
}

/// Adds to `why` the facts by which the nodes are pairwise different, or returns two that may be merged.
pub fn tell_apart(ex: &Expansion, nodes: &[NodeId], why: &mut Vec<FactId>) -> Result<Option<Choice>, Cancelled> {
    if let Some(members) = ex.graph.common_group(nodes) {
        why.extend(members);
        return Ok(None);
    }
    for (place, &later) in nodes.iter().enumerate() {
        ex.cancel.check()?;
        for &earlier in &nodes[..place] {
            match ex.graph.distinct(earlier, later) {
                Some(facts) => why.extend(facts),
                None => return Ok(Some(Choice::Merge(earlier, later))),
            }
        }
        why.sort_unstable();
        why.dedup();
    }
    Ok(None)
}
