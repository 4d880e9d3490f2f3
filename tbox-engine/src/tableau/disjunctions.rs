//! The rules for disjunctions: unit propagation, and the choice of a disjunct.
//!
//! A short disjunction is read whole at each step. A wide one has a *stretch* while it is open: the disjuncts outside it are
//! refuted. The stretch only shrinks along a branch, so refuting all the disjuncts takes linear time.

use abox_kb::{Concept, Form};
use smallvec::SmallVec;

use super::expansion::{Expansion, Step};
use super::node::{FactId, NodeId, Shelf};
use super::preference::Burdens;

/// A disjunction with more parts than this is wide.
const WIDE: usize = 64;

fn parts<'a>(ex: &Expansion<'a>, disjunction: FactId) -> &'a [Concept] {
    match ex.tbox.form(ex.graph.concept(disjunction)) {
        Form::Or(parts) => parts,
        _ => &[],
    }
}

fn has_any(ex: &Expansion, node: NodeId, parts: &[Concept]) -> bool {
    let own = &ex.graph[node];
    abox_tbox::has_any(own.label.len(), own.label.keys().copied(), |part| own.has(part), parts)
}

fn is_open(ex: &Expansion, node: NodeId, disjunction: FactId, parts: &[Concept]) -> bool {
    if parts.len() > WIDE { ex.graph.stretch(disjunction).is_some() } else { !has_any(ex, node, parts) }
}

/// Takes in a disjunction that is new in a label.
pub fn admit(ex: &mut Expansion, node: NodeId, disjunction: FactId) -> Step {
    let parts = parts(ex, disjunction);
    if parts.len() > WIDE && !has_any(ex, node, parts) {
        ex.graph.set_stretch(disjunction, Some(0..parts.len()));
        ex.graph.charge(parts.len());
    }
    if narrow(ex, node, disjunction)? {
        parts.iter().for_each(|&part| ex.graph.watch(node, !part, disjunction));
    }
    Ok(())
}

/// Tells the disjunctions of a node that a concept has arrived, which refutes or satisfies one of their parts.
pub fn notice(ex: &mut Expansion, node: NodeId, concept: Concept) -> Step {
    for disjunction in ex.graph[node].watches.get(&concept).cloned().into_iter().flatten() {
        narrow(ex, node, disjunction)?;
    }
    if ex.graph.has_stretches() {
        for satisfied in ex.graph[node].watches.get(&!concept).cloned().into_iter().flatten() {
            ex.graph.set_stretch(satisfied, None);
        }
    }
    Ok(())
}

/// Unit propagation. Returns whether the disjunction is still open.
///
/// ```text
/// x : C1 ⊔ … ⊔ Cn   x : ¬C2 … x : ¬Cn
/// ───────────────────────────────────
///               x : C1
/// ```
fn narrow(ex: &mut Expansion, node: NodeId, disjunction: FactId) -> Step<bool> {
    let parts = parts(ex, disjunction);
    if !is_open(ex, node, disjunction, parts) {
        return Ok(false);
    }
    let (own, stretch) = (&ex.graph[node], ex.graph.stretch(disjunction));
    let mut left = stretch.clone().unwrap_or(0..parts.len()).filter(|&place| !own.has(!parts[place]));
    let (first, last) = (left.next(), left.next_back());
    if let (Some(first), Some(last)) = (first, last) {
        if stretch.is_some() {
            ex.graph.set_stretch(disjunction, Some(first..last + 1));
        }
        return Ok(true);
    }
    let why: SmallVec<[FactId; 8]> = parts.iter().filter_map(|&part| own.fact(!part)).chain([disjunction]).collect();
    if stretch.is_some() {
        ex.graph.set_stretch(disjunction, None);
    }
    ex.add(node, first.map_or(Concept::BOTTOM, |place| parts[place]), &why)?;
    Ok(false)
}

/// The ⊔ rule: the lightest disjunct of the first open disjunction. Propagation has left each at least two.
pub fn next_disjunct(ex: &mut Expansion, burdens: &mut Burdens, seed: u64, node: NodeId) -> Option<Concept> {
    let own = &ex.graph[node];
    let before = (own.state.disjunctions, own.state.disjuncts);
    let ((mut satisfied, mut refuted), mut disjunct) = (before, None);
    for &fact in &own.shelf(Shelf::Disjunctions)[satisfied as usize..] {
        let parts = parts(ex, fact);
        if !is_open(ex, node, fact, parts) {
            (satisfied, refuted) = (satisfied + 1, 0);
            continue;
        }
        if parts.len() > WIDE {
            let ranked = burdens.ranked(ex.tbox, ex.graph.concept(fact), parts, seed);
            refuted += ranked[refuted as usize..].iter().take_while(|&&part| own.has(!part)).count() as u32;
            disjunct = ranked.get(refuted as usize).copied();
        } else {
            let left = parts.iter().copied().filter(|&part| !own.has(!part));
            disjunct = left.min_by_key(|&part| burdens.varied(ex.tbox, part, seed));
        }
        break;
    }
    if (satisfied, refuted) != before {
        ex.graph.update(node, |state| (state.disjunctions, state.disjuncts) = (satisfied, refuted));
    }
    disjunct
}
