//! Counting across nominals, which refutes at once what merging would find only after trying every pairing.
//!
//! ```text
//! |A| ≥ k   A ⊑ ≥ n R.B   B ⊑ ≤ m R⁻.A
//! ────────────────────────────────────
//!            |B| ≥ ⌈k · n / m⌉
//! ```
//!
//! The rule counts the `R` edges from `A` to `B` at both ends. It is followed from an at-least restriction in the graph through
//! deterministic consequences. If it arrives at more instances than an enumeration has members, there is a clash.

use std::collections::VecDeque;

use abox_kb::{Concept, Engine, Form, Role};
use hashbrown::HashMap;

use super::Tableau;
use super::expansion::{Expansion, Number, Step, Stop, numbers};
use super::node::{FactId, NodeId, Shelf};

/// The rule is applied so many times for one restriction. Around a cycle the numbers may grow for ever.
const STEP_LIMIT: usize = 128;

/// So many edges leave elements of one kind.
struct Flow {
    /// What their sources satisfy, sorted.
    sources: Vec<Concept>,
    role: Role,
    /// What their targets satisfy.
    seeds: Vec<Concept>,
    /// How many of them each source has, all to different targets.
    each: u64,
    total: u64,
    why: Vec<FactId>,
}

/// Clashes if the neighbours that a restriction asks for cannot all be different.
pub fn take(engine: &Tableau, ex: &Expansion, node: NodeId, at_least: Number) -> Step {
    let Number { fact, bound, role, filler } = at_least;
    let (mut seeds, mut why) = (vec![filler], vec![fact]);
    for &universal in ex.graph[node].shelf(Shelf::Universals) {
        let known = seeds.len();
        seeds.extend(passed(ex, ex.graph.concept(universal), role));
        why.extend((seeds.len() > known).then_some(universal));
    }
    let first = Flow { sources: Vec::new(), role, seeds, each: bound.into(), total: bound.into(), why };
    let (mut flows, mut sizes) = (VecDeque::from([first]), HashMap::new());
    for _ in 0..STEP_LIMIT {
        let Some(mut flow) = flows.pop_front() else { break };
        flow.seeds.extend(ex.tbox.domain(flow.role.inverse()));
        flow.seeds.sort_unstable();
        flow.seeds.dedup();
        let Some(found) = engine.consequences(&flow.seeds, ex.cancel).map_err(Stop::Error)? else { break };
        let label = found.concepts;
        let size = flow.targets(ex, &label);
        if label.iter().filter_map(|&concept| members(ex, concept)).any(|members| members < size) {
            return Err(Stop::Clash(flow.why));
        }
        let known = sizes.entry(flow.seeds).or_insert(1);
        if size > *known {
            *known = size;
            flows.extend(label.iter().filter_map(|&concept| onward(ex, &label, concept, size, &flow.why)));
        }
    }
    Ok(())
}

/// What a concept asks of the `role` neighbours.
fn passed<'a>(ex: &'a Expansion, concept: Concept, role: Role) -> impl Iterator<Item = Concept> + 'a {
    let steps = ex.tbox.concepts().transitions(concept).iter();
    steps.filter(move |step| ex.tbox.roles().is_sub(role, step.0)).map(|step| step.1)
}

/// How many members an enumeration has.
fn members(ex: &Expansion, concept: Concept) -> Option<u64> {
    let is_nominal = |&part: &Concept| matches!(ex.tbox.form(part), Form::Nominal(_));
    match ex.tbox.form(concept) {
        Form::Or(parts) => parts.iter().all(is_nominal).then_some(parts.len() as u64),
        _ => is_nominal(&concept).then_some(1),
    }
}

/// The edges that one at-least restriction asks of `size` elements with this label.
fn onward(ex: &Expansion, label: &[Concept], concept: Concept, size: u64, why: &[FactId]) -> Option<Flow> {
    let Form::AtLeast(bound, role, filler) = *ex.tbox.form(concept) else { return None };
    let seeds = label.iter().flat_map(|&other| passed(ex, other, role)).chain([filler]).collect();
    let (each, total) = (bound.into(), size.saturating_mul(bound.into()));
    Some(Flow { sources: label.to_vec(), role, seeds, each, total, why: why.to_vec() })
}

impl Flow {
    /// How many targets there are at least, if they have this label. What the graph knows of a nominal joins the premises.
    fn targets(&mut self, ex: &Expansion, label: &[Concept]) -> u64 {
        let counts = |role, qualifier| {
            ex.tbox.roles().is_sub(self.role.inverse(), role)
                && (qualifier == Concept::TOP || self.sources.binary_search(&qualifier).is_ok())
        };
        let mut limits: Vec<(u32, Option<[FactId; 2]>)> = Vec::new();
        for &concept in label {
            match *ex.tbox.form(concept) {
                Form::AtMost(bound, role, qualifier) if counts(role, qualifier) => limits.push((bound, None)),
                Form::Nominal(individual) => {
                    let Some(node) = ex.graph.nominal(individual) else { continue };
                    let Some(named) = ex.graph[node].fact(concept) else { continue };
                    let own = numbers(ex.tbox, &ex.graph, node, Shelf::AtMost).filter(|it| counts(it.role, it.filler));
                    limits.extend(own.map(|limit| (limit.bound, Some([limit.fact, named]))));
                }
                _ => {}
            }
        }
        let Some((bound, facts)) = limits.into_iter().min() else { return self.each };
        self.why.extend(facts.into_iter().flatten());
        self.total.div_ceil(bound.into()).max(self.each)
    }
}
