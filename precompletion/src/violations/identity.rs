//! The conditions that speak of particular individuals and edges: nominals, loops, inequality and disjoint roles.

use abox_kb::{Form, Individual};
use hashbrown::HashMap;

use super::{Checker, Subject};
use crate::fact::Fact;

impl Checker<'_> {
    /// ```text
    /// a : {b}     a : ¬{a}     a : ∃R.{b}     a : ∃R.Self     a : ¬∃R.Self   R(a, a)
    /// ───────     ────────     ──────────     ───────────     ──────────────────────
    ///  a = b         ⊥          R(a, b)         R(a, a)                 ⊥
    /// ```
    pub(super) fn ground_concepts(&mut self, subject: &Subject<'_>) {
        let (view, a) = (self.view, subject.individual);
        let (tbox, abox) = (view.base.tbox(), view.base.abox);
        for &concept in &subject.modal.ground {
            let premise = Fact::Member(a, concept).premise();
            let edge = match *tbox.form(concept) {
                // Should the two part, both ends of the lost equality are checked, and have the nominal too.
                Form::Nominal(b) if !view.are_equal(a, abox.find(b)) => {
                    self.found.clauses.add([premise, Fact::same(a, abox.find(b)).head()]);
                    None
                }
                // Equals share their labels, so it is enough to look at the individual itself.
                Form::NotNominal(b) if abox.find(b) == a => {
                    self.found.clauses.add([premise]);
                    None
                }
                Form::NotSelfLoop(role) => {
                    subject.edges(
                        |sub| tbox.roles().is_sub(sub, role),
                        |edge| {
                            if subject.equals().contains(edge.target) {
                                self.found.clauses.add(
                                    subject.premises(edge).chain(subject.equals().path(edge.target)).chain([premise]),
                                );
                            }
                        },
                    );
                    None
                }
                Form::SelfLoop(role) => Some((role, a)),
                Form::AtLeast(_, role, filler) if let Form::Nominal(b) = *tbox.form(filler) => {
                    Some((role, abox.find(b)))
                }
                _ => None,
            };
            // The edge must end at `b` itself: nothing would call for this check again if `b` parted from an equal.
            if let Some((role, b)) = edge.filter(|&(role, b)| !view.has_edge(a, role, b)) {
                self.found.clauses.add([premise, Fact::edge(a, role, b).head()]);
            }
        }
    }

    /// ```text
    /// R(a, b)   S(a, b)   R and S disjoint
    /// ────────────────────────────────────
    ///                  ⊥
    /// ```
    pub(super) fn disjoint_roles(&mut self, subject: &Subject<'_>) {
        let (view, roles) = (self.view, self.view.base.tbox().roles());
        if roles.disjoint_sets().is_empty() {
            return;
        }
        let mut edges = Vec::new();
        subject.edges(|role| roles.has_disjoint(role), |edge| edges.push((view.identity(edge.target), edge)));
        edges.sort_unstable_by_key(|&(target, edge)| (target, edge.role));
        edges.dedup_by_key(|&mut (target, edge)| (target, edge.role));
        for parallel in edges.chunk_by(|first, second| first.0 == second.0) {
            for (place, &(_, first)) in parallel.iter().enumerate() {
                for &(_, second) in
                    parallel[place..].iter().filter(|other| roles.are_disjoint(first.role, other.1.role))
                {
                    let targets = view.equals(first.target);
                    self.found.clauses.add(
                        subject.premises(first).chain(subject.premises(second)).chain(targets.path(second.target)),
                    );
                }
            }
        }
    }

    /// No two individuals that equal this one may be different.
    pub fn inequalities(&mut self, individual: Individual) {
        let (equals, mut owners) = (self.view.equals(individual), HashMap::new());
        for member in equals.members() {
            if let Some(other) = self.view.base.abox.different_sets(member).find_map(|set| owners.insert(set, member)) {
                return self.found.clauses.add(self.view.equals(member).path(other));
            }
        }
    }
}
