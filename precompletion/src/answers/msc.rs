//! Instance checking by the most specific concept: if all that is certain of an individual and its surroundings is subsumed by
//! the question, the individual is an instance. The concept is cut at cycles, at the question's depth, and to its roles.

use abox_kb::{Concept, Form, Individual, Optimisation, Role, TBox};

use crate::error::Result;
use crate::modal::Verifier;
use crate::model::Base;

/// The most individuals in one most specific concept.
const SIZE_LIMIT: usize = 64;
/// An engine call costs about as much as this many repairs.
const CALL_COST: usize = 32;

/// The tests of many individuals against one concept.
pub struct Msc {
    concept: Concept,
    depth: usize,
    /// The roles that the concept mentions. If it is a name, its definition may mention any.
    roles: Vec<Role>,
    /// Parts of most specific concepts that are known to be enough. One of them answers for every look-alike.
    cores: Vec<Vec<Concept>>,
    /// The step can cost more than it saves, so it goes on only while it has saved more than it has cost.
    credit: usize,
    /// What the next engine call is charged. Each one that fails doubles it.
    price: usize,
}

/// The modal depth, up to `limit`.
fn depth(tbox: &TBox, concept: Concept, limit: usize) -> usize {
    let (mut layer, mut seen) = (vec![concept], hashbrown::HashSet::new());
    for depth in 0..limit {
        let mut fillers = Vec::new();
        while let Some(concept) = layer.pop() {
            match *tbox.form(concept) {
                _ if !seen.insert(concept) => {}
                Form::And(ref parts) | Form::Or(ref parts) => layer.extend(parts),
                Form::All(_, filler) | Form::AtLeast(_, _, filler) | Form::AtMost(_, _, filler) => fillers.push(filler),
                _ => {}
            }
        }
        if fillers.is_empty() {
            return depth;
        }
        layer = fillers;
    }
    limit
}

impl Msc {
    pub fn new(base: Base<'_>, concept: Concept, candidates: usize) -> Self {
        let (tbox, mut msc) = (
            base.tbox(),
            Self { concept, depth: 0, roles: Vec::new(), cores: Vec::new(), credit: 0, price: CALL_COST },
        );
        // A wide enumeration would bring all of its members into the question.
        if base.schema.uses(Optimisation::Msc) && base.schema.enumerations.widest <= SIZE_LIMIT {
            let role = |part| match *tbox.form(part) {
                Form::All(role, _) | Form::AtLeast(_, role, _) | Form::AtMost(_, role, _) => {
                    Some([role, role.inverse()])
                }
                _ => None,
            };
            msc.roles = tbox.concepts().subconcepts([concept]).filter_map(role).flatten().collect();
            msc.roles.sort_unstable();
            msc.roles.dedup();
            (msc.depth, msc.credit) = (depth(tbox, concept, SIZE_LIMIT).max(1), CALL_COST + candidates / 16);
        }
        msc
    }

    /// Whether the individual's most specific concept is subsumed by the concept, as far as that was worth finding out.
    pub fn entails(&mut self, base: Base<'_>, verifier: &mut Verifier, individual: Individual) -> Result<bool> {
        let label = base.certain(individual);
        if self.cores.iter().any(|core| label.contains_all(core)) {
            self.credit += 1;
            return Ok(true);
        }
        if self.credit < self.price {
            return Ok(false);
        }
        let mut question = self.conjuncts(base, &mut vec![individual], &mut SIZE_LIMIT.clone());
        if self.cores.iter().any(|core| core.iter().all(|concept| question.contains(concept))) {
            // Building the concept cost as much as the repair that it saved.
            self.credit -= 1;
            return Ok(true);
        }
        self.credit -= self.price;
        question.push(!self.concept);
        let Some(core) = verifier.refute(base.schema, &mut question)? else {
            self.price *= 2;
            return Ok(false);
        };
        self.cores.push(
            core.iter().copied().filter(|&concept| concept != !self.concept || label.contains(concept)).collect(),
        );
        Ok(true)
    }

    /// The label of the last individual on the path, and an existential for each neighbour.
    fn conjuncts(&self, base: Base<'_>, path: &mut Vec<Individual>, room: &mut usize) -> Vec<Concept> {
        let (tbox, individual) = (base.tbox(), path[path.len() - 1]);
        // Its own nominal would make the concept this individual's alone.
        let is_shared = |&concept: &Concept| path.len() > 1 || !matches!(tbox.form(concept), Form::Nominal(_));
        let mut conjuncts: Vec<Concept> = base.certain(individual).iter().filter(is_shared).collect();
        let matters = |role| self.roles.is_empty() || self.roles.iter().any(|&wide| tbox.roles().is_sub(role, wide));
        for &(role, neighbour) in base.abox.runs(individual).filter(|run| matters(run.0)).flat_map(|run| run.1) {
            if path.len() > self.depth || *room == 0 {
                break;
            }
            if !path.contains(&neighbour) {
                *room -= 1;
                path.push(neighbour);
                conjuncts.push(tbox.concepts().some(role, tbox.concepts().and(self.conjuncts(base, path, room))));
                path.pop();
            }
        }
        conjuncts
    }
}
