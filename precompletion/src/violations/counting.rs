//! At-most restrictions over named neighbours. Individuals that were not merged are different in the model.
//!
//! Each individual counts its own edges. Two that were merged are given edges to the same counted neighbours, so every member of
//! a class of equals sees them all, and no check walks the class.

use abox_kb::{Concept, Form, Individual, Role};
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::{Checker, Subject};
use crate::fact::{Fact, Literal};
use crate::model::{Edge, Identity};

/// The named neighbours that `≤ limit role.qualifier` counts: one edge for each, with its target's identity.
pub(super) struct Tally {
    pub restriction: Concept,
    pub limit: usize,
    pub role: Role,
    pub qualifier: Concept,
    pub counted: SmallVec<[(Identity, Edge); 2]>,
}

impl Tally {
    /// Why these neighbours are counted.
    pub fn premises(&self, counted: &[(Identity, Edge)]) -> Vec<Literal> {
        let reasons = |&(_, edge): &(Identity, Edge)| {
            edge.premise().into_iter().chain([Fact::Member(edge.target, self.qualifier).premise()])
        };
        counted.iter().flat_map(reasons).collect()
    }
}

pub(super) fn targets(counted: &[(Identity, Edge)]) -> Vec<Individual> {
    counted.iter().map(|neighbour| neighbour.1.target).collect()
}

impl Checker<'_> {
    /// Decides the qualifier at each neighbour and counts. Returns the tallies that are not empty.
    ///
    /// ```text
    /// choose:  a : ≤ n S.C   S(a, b)
    ///          ─────────────────────
    ///            b : C  |  b : ¬C
    /// ```
    pub(super) fn count(&mut self, subject: &Subject<'_>) -> SmallVec<[Tally; 2]> {
        let (view, tbox) = (self.view, self.view.base.tbox());
        let mut tallies = SmallVec::<[Tally; 2]>::new();
        for &restriction in &subject.modal.at_most {
            let Form::AtMost(limit, role, qualifier) = *tbox.form(restriction) else { continue };
            let mut tally = Tally { restriction, limit: limit as usize, role, qualifier, counted: SmallVec::new() };
            view.edges_under(subject.individual, role, |edge| {
                if view.holds(Fact::Member(edge.target, qualifier)) {
                    tally.counted.push((view.identity(edge.target), edge));
                } else if !view.satisfies(edge.target, !qualifier) {
                    let cases = [!qualifier, qualifier].map(|case| Fact::Member(edge.target, case).head());
                    self.found.clauses.add(cases);
                }
            });
            tally.counted.sort_by_key(|&(identity, edge)| (identity, edge.chosen));
            tally.counted.dedup_by_key(|neighbour| neighbour.0);
            if tally.counted.len() > tally.limit {
                self.merge_some(subject, &tally);
            } else if !tally.counted.is_empty() {
                tallies.push(tally);
            }
        }
        if self.found.is_empty() && !subject.modal.at_most.is_empty() && view.has_partner(subject.individual) {
            tallies.iter().filter(|tally| tally.limit == 1).for_each(|tally| self.merge_across(subject, tally));
            if self.found.is_empty() {
                self.share_neighbours(subject);
            }
        }
        tallies
    }

    /// ```text
    /// a = b   a : ≤ 1 S.C   S(a, c)   S(b, d)   c : C   d : C
    /// ───────────────────────────────────────────────────────
    ///                         c = d
    /// ```
    fn merge_across(&mut self, subject: &Subject<'_>, tally: &Tally) {
        let (view, a, own) = (self.view, subject.individual, tally.counted[0]);
        for b in view.partners(a) {
            view.edges_under(b, tally.role, |edge| {
                let pair = [own, (view.identity(edge.target), edge)];
                if pair[1].0 != own.0 && view.holds(Fact::Member(edge.target, tally.qualifier)) {
                    let mut premises = tally.premises(&pair);
                    premises.extend([Fact::Member(a, tally.restriction).premise(), Fact::same(a, b).premise()]);
                    self.found.add_with_merges(premises, vec![targets(&pair)]);
                }
            });
        }
    }

    /// The edges of an individual that the subject's restrictions count, sorted by their targets' identities.
    fn counted_edges(&self, subject: &Subject<'_>, source: Individual) -> SmallVec<[(Identity, Edge); 8]> {
        let (view, mut edges) = (self.view, SmallVec::<[_; 8]>::new());
        for &restriction in &subject.modal.at_most {
            let Form::AtMost(_, role, qualifier) = *view.base.tbox().form(restriction) else { continue };
            view.edges_under(source, role, |edge| {
                let counts = view.holds(Fact::Member(edge.target, qualifier));
                edges.extend(counts.then(|| (view.identity(edge.target), edge)));
            });
        }
        edges.sort_by_key(|&(identity, edge)| (identity, edge.role, edge.chosen));
        edges.dedup_by_key(|&mut (identity, edge)| (identity, edge.role));
        edges
    }

    /// ```text
    /// a = b   S(a, c)   a counts c   b has no S edge to an equal of c
    /// ───────────────────────────────────────────────────────────────
    ///                            S(b, c)
    /// ```
    fn share_neighbours(&mut self, subject: &Subject<'_>) {
        let (view, roles, a) = (self.view, self.view.base.tbox().roles(), subject.individual);
        let own = self.counted_edges(subject, a);
        for b in view.partners(a) {
            let theirs = self.counted_edges(subject, b);
            for (offered, to, present) in [(&own, b, &theirs), (&theirs, a, &own)] {
                for &(identity, edge) in offered {
                    let alike = &present[present.partition_point(|other| other.0 < identity)..];
                    let mut alike = alike.iter().take_while(|other| other.0 == identity);
                    if !alike.any(|other| roles.is_sub(other.1.role, edge.role)) {
                        let copy = [Fact::edge(to, edge.role, edge.target).head(), Fact::same(a, b).premise()];
                        self.found.clauses.add(copy.into_iter().chain(edge.premise()));
                    }
                }
            }
        }
    }

    /// ```text
    /// ≤:  a : ≤ n S.C   S(a, b0) … S(a, bn)   b0 : C … bn : C
    ///     ───────────────────────────────────────────────────
    ///               b0 = b1  |  …  |  bn-1 = bn
    /// ```
    fn merge_some(&mut self, subject: &Subject<'_>, tally: &Tally) {
        let premises = |counted: &[(Identity, Edge)]| {
            let mut premises = tally.premises(counted);
            premises.push(Fact::Member(subject.individual, tally.restriction).premise());
            premises
        };
        if tally.limit == 1 {
            for pair in tally.counted[1..].iter().map(|&other| [tally.counted[0], other]) {
                self.found.add_with_merges(premises(&pair), vec![targets(&pair)]);
            }
            return;
        }
        // Neighbours that are told to be different come first: enough of them make a clash, by counting alone.
        let (abox, mut sizes) = (self.view.base.abox, HashMap::<u32, usize>::new());
        let sets = tally.counted.iter().flat_map(|neighbour| abox.different_sets(neighbour.1.target));
        sets.for_each(|set| *sizes.entry(set).or_default() += 1);
        let largest = sizes.into_iter().max_by_key(|&(set, size)| (size, set));
        let in_largest =
            |edge: Edge| largest.is_some_and(|(set, _)| abox.different_sets(edge.target).any(|own| own == set));
        let mut counted = tally.counted.to_vec();
        counted.sort_by_key(|neighbour| !in_largest(neighbour.1));
        if largest.is_some_and(|(_, size)| size > tally.limit) {
            return self.found.clauses.add(premises(&counted[..=tally.limit]));
        }
        // Each group that is one too many needs a merge. Taking them all at once saves counting again after each.
        for group in counted.chunks_exact(tally.limit + 1) {
            self.found.add_with_merges(premises(group), vec![targets(group)]);
        }
    }
}
