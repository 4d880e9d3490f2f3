//! The deterministic rules. Each fact passes through here once.

use abox_kb::{Concept, Form, Id, Role};
use smallvec::SmallVec;

use super::disjunctions;
use super::expansion::{Expansion, Step, Stop, numbers};
use super::merge::{honour_bequests, merge};
use super::node::{Claim, Fact, FactId, NodeId, Shelf};

/// Applies the deterministic rules until nothing more follows.
pub fn propagate(ex: &mut Expansion) -> Step {
    while ex.agenda.cursors.propagated < ex.graph.next_fact().index() {
        ex.cancel.check()?;
        let fact = FactId::from_index(ex.agenda.cursors.propagated);
        ex.agenda.cursors.propagated += 1;
        let Fact { node, claim, .. } = ex.graph[fact];
        match claim {
            _ if !ex.graph[node].is_live() => {}
            Claim::Concept(concept) => {
                ex.agenda.wake(&mut ex.graph, node);
                unfold(ex, node, concept, fact)?;
                decompose(ex, node, concept, fact)?;
            }
            Claim::Edge(role, to) if ex.graph[to].is_live() => {
                forbid_edge(ex, node, role, to, fact)?;
                follow_edge(ex, node, role, to, fact)?;
                follow_edge(ex, to, role.inverse(), node, fact)?;
            }
            Claim::Unlinked(..) => keep_unlinked(ex, node, fact)?,
            _ => {}
        }
    }
    Ok(())
}

/// The rules and the disjunctions that wait for a concept.
///
/// ```text
/// ⊑:  x : A1 … x : An   A1 ⊓ … ⊓ An ⊑ C
///     ─────────────────────────────────
///                  x : C
/// ```
fn unfold(ex: &mut Expansion, node: NodeId, concept: Concept, fact: FactId) -> Step {
    let tbox = ex.tbox;
    ex.add_all(node, tbox.unfolding(concept), &[fact])?;
    for (guard, rule) in tbox.guarded_joins(concept) {
        let own = &ex.graph[node];
        if own.may_have(guard) && rule.body.iter().all(|&premise| own.has(premise)) {
            let why: SmallVec<[FactId; 4]> = rule.body.iter().filter_map(|&premise| own.fact(premise)).collect();
            ex.add(node, rule.head, &why)?;
        }
    }
    disjunctions::notice(ex, node, concept)
}

fn decompose(ex: &mut Expansion, node: NodeId, concept: Concept, fact: FactId) -> Step {
    let tbox = ex.tbox;
    match *tbox.form(concept) {
        Form::And(ref parts) => ex.add_all(node, parts, &[fact])?,
        Form::Or(_) => disjunctions::admit(ex, node, fact)?,
        Form::All(..) | Form::Onward(..) => {
            for place in 0..ex.graph[node].edges.len() {
                let edge = ex.graph[node].edges[place];
                if ex.graph[edge.to].is_live() {
                    pass_on(ex, fact, edge.role, edge.to, edge.fact)?;
                }
            }
        }
        Form::AtLeast(_, role, filler) => {
            ex.add_all(node, tbox.domain(role), &[fact])?;
            if let Form::Nominal(individual) = *tbox.form(filler) {
                let (target, named) = ex.nominal(individual, filler)?;
                ex.add_edge(node, role, target, &[fact, named]);
            }
        }
        Form::Nominal(individual) => {
            honour_bequests(&ex.graph, fact)?;
            let (target, named) = ex.nominal(individual, concept)?;
            if target != node {
                merge(ex, node, target, &[fact, named])?;
            }
        }
        Form::At(individual, inner) => {
            let (target, named) = ex.nominal(individual, tbox.concepts().nominal(individual))?;
            ex.add(target, inner, &[fact, named])?;
        }
        Form::SelfLoop(role) => ex.add_edge(node, role, node, &[fact]),
        Form::NotSelfLoop(_) => forbid_loop(ex, node, fact)?,
        Form::DataAtLeast(_, property, _) => ex.add_all(node, tbox.data_domain(property), &[fact])?,
        _ => {}
    }
    Ok(())
}

/// The ∀ and ∀+ rules, for one universal and one edge.
fn pass_on(ex: &mut Expansion, universal: FactId, role: Role, to: NodeId, edge: FactId) -> Step {
    let tbox = ex.tbox;
    for &(wider, filler) in tbox.concepts().transitions(ex.graph.concept(universal)) {
        if tbox.roles().is_sub(role, wider) {
            ex.add(to, filler, &[universal, edge])?;
        }
    }
    Ok(())
}

/// What one end of a new edge asks.
fn follow_edge(ex: &mut Expansion, from: NodeId, role: Role, to: NodeId, edge: FactId) -> Step {
    let mut counting =
        [Shelf::AtMost, Shelf::Deferred].into_iter().flat_map(|it| numbers(ex.tbox, &ex.graph, from, it));
    let is_counted = counting.any(|number| ex.tbox.roles().is_sub(role, number.role));
    drop(counting);
    if is_counted {
        ex.agenda.wake(&mut ex.graph, from);
    }
    ex.add_all(from, ex.tbox.domain(role), &[edge])?;
    for place in 0..ex.graph[from].shelf(Shelf::Universals).len() {
        pass_on(ex, ex.graph[from].shelf(Shelf::Universals)[place], role, to, edge)?;
    }
    for place in 0..ex.graph[from].shelf(Shelf::Unlinked).len() {
        let unlinked = ex.graph[from].shelf(Shelf::Unlinked)[place];
        if matches!(ex.graph[unlinked].claim, Claim::Unlinked(_, _, other) if other == to) {
            keep_unlinked(ex, from, unlinked)?;
        }
    }
    Ok(())
}

fn keep_unlinked(ex: &mut Expansion, from: NodeId, unlinked: FactId) -> Step {
    if let Claim::Unlinked(role, filler, to) = ex.graph[unlinked].claim
        && let Some(edge) = ex.graph.link(ex.tbox.roles(), from, role, to)
    {
        ex.add(to, !filler, &[unlinked, edge])?;
    }
    Ok(())
}

/// The clashes of a new edge with disjoint roles and with `¬∃R.Self`.
fn forbid_edge(ex: &Expansion, from: NodeId, role: Role, to: NodeId, edge: FactId) -> Step {
    let roles = ex.tbox.roles();
    if roles.has_disjoint(role)
        && let Some((_, other)) = ex.graph.between(from, to).find(|other| roles.are_disjoint(role, other.0))
    {
        return Err(Stop::Clash(vec![edge, other]));
    }
    if from == to {
        ex.graph[from].shelf(Shelf::NotSelfLoops).iter().try_for_each(|&fact| forbid_loop(ex, from, fact))?;
    }
    Ok(())
}

fn forbid_loop(ex: &Expansion, node: NodeId, fact: FactId) -> Step {
    if let Form::NotSelfLoop(role) = *ex.tbox.form(ex.graph.concept(fact))
        && let Some(edge) = ex.graph.link(ex.tbox.roles(), node, role, node)
    {
        return Err(Stop::Clash(vec![fact, edge]));
    }
    Ok(())
}
