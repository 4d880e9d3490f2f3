//! At-most restrictions over named neighbours. Individuals that were not merged are different in the model.

use abox_kb::{Concept, Form, Individual, Role};
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::{Checker, Subject};
use crate::fact::{Fact, Literal};
use crate::model::Edge;

/// The named neighbours that `≤ limit role.qualifier` counts: one edge for each, with its target's identity.
pub(super) struct Tally {
    pub restriction: Concept,
    pub limit: usize,
    pub role: Role,
    pub qualifier: Concept,
    pub counted: SmallVec<[(Individual, Edge); 2]>,
}

impl Tally {
    /// Why these neighbours are counted.
    pub fn premises(&self, subject: &Subject<'_>, counted: &[(Individual, Edge)]) -> Vec<Literal> {
        let reasons = |&(_, edge): &(Individual, Edge)| {
            subject.premises(edge).chain([Fact::Member(edge.target, self.qualifier).premise()])
        };
        counted.iter().flat_map(reasons).collect()
    }
}

pub(super) fn targets(counted: &[(Individual, Edge)]) -> Vec<Individual> {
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
        let (mut tallies, mut identities) = (SmallVec::new(), None);
        let mut identity = |neighbour: Individual| {
            if !view.has_partner(neighbour) {
                return neighbour;
            }
            let identities: &mut HashMap<_, _> = identities.get_or_insert_default();
            if !identities.contains_key(&neighbour) {
                let identity = view.identity(neighbour);
                identities.extend(view.equals(neighbour).members().map(|member| (member, identity)));
            }
            identities.get(&neighbour).copied().unwrap_or(neighbour)
        };
        for &restriction in &subject.modal.at_most {
            let Form::AtMost(limit, role, qualifier) = *tbox.form(restriction) else { continue };
            let mut tally = Tally { restriction, limit: limit as usize, role, qualifier, counted: SmallVec::new() };
            subject.edges(
                |sub| tbox.roles().is_sub(sub, role),
                |edge| {
                    if view.holds(Fact::Member(edge.target, qualifier)) {
                        tally.counted.push((identity(edge.target), edge));
                    } else if !view.satisfies(edge.target, !qualifier) {
                        let cases = [!qualifier, qualifier].map(|case| Fact::Member(edge.target, case).head());
                        self.found.clauses.add(cases);
                    }
                },
            );
            tally.counted.sort_by_key(|&(identity, edge)| (identity, edge.chosen));
            tally.counted.dedup_by_key(|neighbour| neighbour.0);
            if tally.counted.len() > tally.limit {
                self.merge_some(subject, &tally);
            } else if !tally.counted.is_empty() {
                tallies.push(tally);
            }
        }
        tallies
    }

    /// ```text
    /// ≤:  a : ≤ n S.C   S(a, b0) … S(a, bn)   b0 : C … bn : C
    ///     ───────────────────────────────────────────────────
    ///               b0 = b1  |  …  |  bn-1 = bn
    /// ```
    fn merge_some(&mut self, subject: &Subject<'_>, tally: &Tally) {
        let premises = |counted: &[(Individual, Edge)]| {
            let mut premises = tally.premises(subject, counted);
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
