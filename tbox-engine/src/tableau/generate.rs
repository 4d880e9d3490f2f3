//! The rules that make successors.

use abox_kb::{Concept, Form};

use super::agenda::Visit;
use super::choices::is_stranger;
use super::expansion::{Expansion, Number, Step, number, numbers};
use super::node::{Cause, Claim, NodeId, Shelf};

/// Existentials join the arithmetic only while it has fewer restrictions than this.
const DEFERRED_LIMIT: usize = 16;
/// An existential looks for its witness among the old neighbours, and so many of the successors that are made along with it.
const SIBLING_LIMIT: usize = 64;

/// Meets or defers every at-least restriction that is new at an open node, and that `heeds` accepts.
pub fn generate(ex: &mut Expansion, node: NodeId, heeds: impl Fn(Concept) -> bool) -> Step {
    let (from, to) = (ex.graph[node].state.generated as usize, ex.graph[node].shelf(Shelf::AtLeast).len());
    ex.graph.update(node, |state| state.generated = to as u32);
    ex.agenda.plan(Visit::Leave(node));
    let large: Vec<Number> = numbers(ex.tbox, &ex.graph, node, Shelf::AtLeast).filter(|n| n.bound > 1).collect();
    let horizon = ex.graph[node].edges.len() + SIBLING_LIMIT;
    for place in from..to {
        ex.cancel.check()?;
        let Some(at_least) = number(ex.tbox, &ex.graph, ex.graph[node].shelf(Shelf::AtLeast)[place]) else { continue };
        if !heeds(ex.graph.concept(at_least.fact)) {
            continue;
        }
        if at_least.bound == 1 && (is_met(ex, node, at_least, horizon) || reuse_only_neighbour(ex, node, at_least)?) {
            continue;
        }
        if at_least.bound > 1 || competes(ex, node, at_least, &large) {
            defer(ex, node, at_least);
        } else {
            spell_out(ex, node, at_least)?;
        }
    }
    Ok(())
}

/// Whether an existential has a witness that is there to stay. The parent does not count: a node that does not lean on
/// it can block, and be cached, by its label alone. Only the first `horizon` edges are tried.
fn is_met(ex: &Expansion, node: NodeId, some: Number, horizon: usize) -> bool {
    let graph = &ex.graph;
    matches!(ex.tbox.form(some.filler), Form::Nominal(_))
        || graph.edges(node).take(horizon).any(|edge| {
            ex.tbox.roles().is_sub(edge.role, some.role)
                && graph[edge.to].has(some.filler)
                && Some(edge.to) != graph[node].state.parent
                && !graph[edge.to].is_proxy_of(node)
                && !is_stranger(graph, node, edge.to)
        })
}

/// Saves making a successor only to merge it.
///
/// ```text
/// x : ∃R.C   x : ≤ 1 S   R ⊑ S   S(x, y)
/// ──────────────────────────────────────
///           R(x, y)   y : C
/// ```
fn reuse_only_neighbour(ex: &mut Expansion, node: NodeId, some: Number) -> Step<bool> {
    let (graph, roles) = (&ex.graph, ex.tbox.roles());
    let found = numbers(ex.tbox, graph, node, Shelf::AtMost)
        .filter(|only| only.bound == 1 && only.filler == Concept::TOP && roles.is_sub(some.role, only.role))
        .find_map(|only| {
            let mut edges = graph.edges(node).filter(|edge| roles.is_sub(edge.role, only.role));
            edges.find(|edge| !graph[edge.to].is_proxy_of(node)).map(|edge| (only.fact, edge))
        });
    let Some((only, edge)) = found else { return Ok(false) };
    ex.add_link(node, some.role, some.filler, edge.to, &[some.fact, only, edge.fact])?;
    Ok(true)
}

/// Whether an existential shares an at-most restriction with one of the `large` at-least restrictions.
fn competes(ex: &Expansion, node: NodeId, some: Number, large: &[Number]) -> bool {
    let roles = ex.tbox.roles();
    ex.graph[node].shelf(Shelf::Deferred).len() < DEFERRED_LIMIT
        && numbers(ex.tbox, &ex.graph, node, Shelf::AtMost).any(|at_most| {
            roles.is_sub(some.role, at_most.role) && large.iter().any(|other| roles.is_sub(other.role, at_most.role))
        })
}

fn defer(ex: &mut Expansion, node: NodeId, at_least: Number) {
    let (own, claim) = (&ex.graph[node], Claim::Deferred(ex.graph.concept(at_least.fact)));
    let deferred = &own.shelf(Shelf::Deferred)[own.state.spelled_out as usize..];
    if deferred.iter().all(|&fact| ex.graph[fact].claim != claim) {
        ex.graph.push(node, claim, Some(Shelf::Deferred), Cause::Derived, &[at_least.fact]);
        ex.agenda.wake(&mut ex.graph, node);
    }
}

/// The ≥ rule: `n` new successors, pairwise different.
fn spell_out(ex: &mut Expansion, node: NodeId, at_least: Number) -> Step {
    let mut successors = Vec::new();
    for _ in 0..at_least.bound {
        let successor = ex.add_node(Some(node), &[])?;
        ex.add_link(node, at_least.role, at_least.filler, successor, &[at_least.fact])?;
        successors.extend((at_least.bound > 1).then_some(successor));
    }
    ex.separate(&successors, Cause::Derived, &[at_least.fact]);
    Ok(())
}

/// Gives the deferred restrictions to the ≥ rule, when the arithmetic has too many cases.
pub fn spell_out_deferred(ex: &mut Expansion, node: NodeId) -> Step {
    let from = ex.graph[node].state.spelled_out as usize;
    let deferred: Vec<Number> = numbers(ex.tbox, &ex.graph, node, Shelf::Deferred).collect();
    ex.graph.update(node, |state| state.spelled_out = deferred.len() as u32);
    ex.agenda.plan(Visit::Leave(node));
    deferred[from..].iter().try_for_each(|&at_least| spell_out(ex, node, at_least))
}
