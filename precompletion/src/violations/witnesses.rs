//! Existentials whose successors can only be the members of an enumeration. The search picks them, and no engine is asked.
//!
//! ```text
//! a : ∃R.C   C ⊑ {b1, …, bn}
//! ────────────────────────────────────────────
//! R(a, b1)  b1 : C  |  …  |  R(a, bn)  bn : C
//! ```

use std::collections::BTreeSet;

use abox_kb::{Concept, Form, Individual, Role, TBox};
use hashbrown::HashSet;

use super::counting::Tally;
use super::{Checker, Crowd, Subject};
use crate::enumerations::Enumeration;
use crate::fact::{Fact, Literal};
use crate::modal::{Closed, Modal};
use crate::model::{Base, View};

/// Up to this many possible witnesses, a clause lists them all.
const LISTED: usize = 64;

/// The members of an enumeration that an individual has not yet taken as witnesses.
#[derive(Debug)]
pub struct Untaken {
    subject: Individual,
    existential: Concept,
    enumeration: Enumeration,
    /// Sorted.
    taken: Vec<Individual>,
}

impl Untaken {
    pub fn literals<'a>(&'a self, base: Base<'a>) -> impl Iterator<Item = Literal> {
        let members = self.enumeration.members(base.tbox()).map(move |name| base.abox.find(name));
        let untaken = members.filter(|member| self.taken.binary_search(member).is_err());
        untaken.map(|member| Fact::Takes(self.subject, self.existential, member).head())
    }
}

/// An at-most restriction that counts as many named neighbours as it allows.
pub struct Full {
    restriction: Concept,
    role: Role,
    qualifier: Concept,
    counted: Vec<Individual>,
}

impl Full {
    /// The restriction that leaves `witness` no room to be a new `role` successor of `subject`.
    pub fn at(view: View<'_>, subject: Individual, role: Role, witness: Individual) -> Option<Self> {
        let (schema, tbox) = (view.base.schema, view.base.tbox());
        if !schema.counted.iter().any(|&counted| tbox.roles().is_sub(role.inverse(), counted)) {
            return None;
        }
        view.label(witness).iter_masked(&schema.masks.all).find_map(|restriction| {
            let Form::AtMost(limit, wide, qualifier) = *tbox.form(restriction) else { return None };
            let qualifies = |individual| view.holds(Fact::Member(individual, qualifier));
            let mut counted = Vec::new();
            if tbox.roles().is_sub(role.inverse(), wide) && qualifies(subject) {
                view.edges_under(witness, wide, |edge| counted.extend(qualifies(edge.target).then_some(edge.target)));
            }
            counted.sort_by_key(|&neighbour| view.identity(neighbour));
            counted.dedup_by_key(|&mut neighbour| view.identity(neighbour));
            let is_new = counted.iter().all(|&neighbour| !view.are_equal(neighbour, subject));
            (counted.len() == limit as usize && is_new).then_some(Self { restriction, role: wide, qualifier, counted })
        })
    }
}

fn premises(subject: Individual, closed: Closed) -> impl Iterator<Item = Literal> {
    [closed.existential, closed.because].into_iter().map(move |concept| Fact::Member(subject, concept).premise())
}

/// Whether every witness of the existential is told to satisfy the concept, by the filler or by the range of the role.
fn brings(tbox: &TBox, existential: Concept, concept: Concept) -> bool {
    let Form::AtLeast(_, role, filler) = *tbox.form(existential) else { return false };
    let mut told = tbox.domain(role.inverse()).iter().copied().chain([filler]);
    told.any(|premise| premise == concept || tbox.unfolding(premise).contains(&concept))
}

impl Checker<'_> {
    pub(super) fn named_witnesses(&mut self, subject: &Subject<'_>, tallies: &[Tally]) {
        for &closed in &subject.modal.closed {
            let Some(need) = self.need(subject, closed.existential) else { continue };
            if self.no_room(subject, &need, tallies) {
                continue;
            }
            if let Some((literals, rivals)) = self.pigeons(subject.individual, closed) {
                self.found.add_with_merges(literals, rivals.into_iter().collect());
                continue;
            }
            let (view, subject) = (self.view, subject.individual);
            let mut taken = Vec::new();
            view.edges_under(subject, need.role, |edge| {
                taken.extend(view.holds(Fact::Member(edge.target, need.filler)).then_some(edge.target));
            });
            taken.sort_unstable();
            let literals: Vec<Literal> = premises(subject, closed).chain(view.equalities_among(&taken)).collect();
            let untaken = Untaken { subject, existential: closed.existential, enumeration: closed.among, taken };
            if closed.among.width <= LISTED {
                self.found.clauses.add(untaken.literals(view.base).chain(literals));
            } else {
                self.found.crowd.get_or_insert(Crowd { literals, groups: Vec::new(), untaken: Some(untaken) });
            }
        }
    }

    /// Hall's condition. If every possible witness is full, and so is every possible witness of those that fill them, then more
    /// individuals need a place than there are places. Clause learning would try each way to seat them.
    ///
    /// Returns the premises of that, and the individuals unless they are told to be different: two of them may be equal.
    fn pigeons(&self, subject: Individual, closed: Closed) -> Option<(Vec<Literal>, Option<Vec<Individual>>)> {
        let (view, base, tbox) = (self.view, self.view.base, self.view.base.tbox());
        let role_of = |closed: Closed| match *tbox.form(closed.existential) {
            Form::AtLeast(_, role, _) => Some(role),
            _ => None,
        };
        let (mut pigeons, mut holes) = (vec![(subject, closed)], hashbrown::HashMap::<Individual, Full>::new());
        let (mut seen, mut literals, mut next) = (HashSet::<_>::from([view.identity(subject)]), BTreeSet::new(), 0);
        while let Some(&(pigeon, closed)) = pigeons.get(next) {
            next += 1;
            let role = role_of(closed)?;
            literals.extend(premises(pigeon, closed));
            for hole in closed.among.members(tbox).map(|name| base.abox.find(name)) {
                if !holes.contains_key(&hole) {
                    let full = Full::at(view, pigeon, role, hole)?;
                    let is_counted = |other: &Closed| {
                        role_of(*other).is_some_and(|role| tbox.roles().is_sub(role.inverse(), full.role))
                    };
                    for &rival in full.counted.iter().filter(|&&rival| seen.insert(view.identity(rival))) {
                        let needs = Modal::of(base.schema, view.label(rival)).closed;
                        pigeons.push((rival, needs.into_iter().filter(is_counted).min_by_key(|it| it.among)?));
                    }
                    holes.insert(hole, full);
                }
                let (full, qualified) = (&holes[&hole], Fact::Member(pigeon, holes[&hole].qualifier));
                if !tbox.roles().is_sub(role.inverse(), full.role) || !view.holds(qualified) {
                    return None;
                }
                let limited = Fact::Member(hole, full.restriction).premise();
                literals.extend((!brings(tbox, closed.existential, full.restriction)).then_some(limited));
                literals.insert(qualified.premise());
            }
        }
        if pigeons.len() <= holes.values().map(|full| full.counted.len()).sum() {
            return None;
        }
        let pigeons: Vec<Individual> = pigeons.into_iter().map(|pigeon| pigeon.0).collect();
        let is_shared = |set| pigeons.iter().all(|&pigeon| base.abox.different_sets(pigeon).any(|own| own == set));
        let differ = base.abox.different_sets(subject).any(is_shared);
        Some((literals.into_iter().collect(), (!differ).then_some(pigeons)))
    }
}
