//! How universals travel along edges. This stands in for the transitive closure and for chains, which are never stored.
//!
//! The universals reached from `∀R.C` are the states of the role's automaton, built on demand. The construction recurses
//! only to smaller roles, so it ends for every regular hierarchy.

use super::rbox::Shape;
use super::{Concept, Concepts, Form};
use abox_vocabulary::{Role, deep};

type Transitions = Vec<(Role, Concept)>;

impl Concepts {
    /// For a universal ([`Form::All`] or [`Form::Onward`]), pairs `(S, X)`: every neighbour by a sub-role of `S` is an `X`.
    /// Empty for any other concept.
    ///
    /// ```text
    /// ∀:  a : ∀R.C   S(a, b)   S ⊑ R        ∀+:  a : ∀R.C   S(a, b)   S ⊑ T ⊑ R   T transitive
    ///     ──────────────────────────             ─────────────────────────────────────────────
    ///               b : C                                          b : ∀T.C
    /// ```
    #[inline]
    pub fn transitions(&self, concept: Concept) -> &[(Role, Concept)] {
        let node = self.node(concept);
        match node.form {
            Form::All(..) | Form::Onward(..) => {
                node.transitions.get_or_init(|| deep(|| self.build_transitions(concept)))
            }
            _ => &[],
        }
    }

    fn build_transitions(&self, concept: Concept) -> Box<[(Role, Concept)]> {
        let mut found = Transitions::new();
        match *self.form(concept) {
            Form::All(role, filler) => self.begin_path(concept, role, filler, &mut found),
            Form::Onward(role, filler) => {
                let end = self.and(self.at_end(role, filler));
                for chain in self.roles().chains_into(role).filter(|chain| chain.shape == Shape::Prolongs) {
                    self.follow(&chain.roles[1..], end, &mut found);
                }
            }
            _ => {}
        }
        found.sort_unstable();
        found.dedup();
        let covered = |&(role, filler): &(Role, Concept)| {
            found.iter().any(|&(wider, same)| same == filler && wider != role && self.roles().is_sub(role, wider))
        };
        found.iter().copied().filter(|pair| !covered(pair)).collect()
    }

    fn begin_path(&self, universal: Concept, role: Role, filler: Concept, found: &mut Transitions) {
        let roles = self.roles();
        let ends = self.at_end(role, filler);
        found.extend(ends.iter().map(|&end| (role, end)));
        if roles.is_simple(role) {
            return;
        }
        let end = || self.and(ends.iter().copied());
        for chain in roles.chains_into(role) {
            match chain.shape {
                Shape::Implies if roles.is_covered(chain, role) => {}
                Shape::Implies => self.follow(&chain.roles, end(), found),
                Shape::Precedes => self.follow(&chain.roles[..chain.roles.len() - 1], universal, found),
                Shape::Transitive | Shape::Prolongs => {}
            }
        }
        roles.implied_below(role).into_iter().for_each(|implied| self.follow(&[implied], end(), found));
    }

    /// What `∀role.filler` asks of the end of a `role` path.
    fn at_end(&self, role: Role, filler: Concept) -> Vec<Concept> {
        let mut ends = vec![filler];
        if self.roles().is_transitive(role) {
            ends.push(self.all(role, filler));
        }
        if self.roles().chains_into(role).any(|chain| chain.shape == Shape::Prolongs) {
            ends.push(self.onward(role, filler));
        }
        ends
    }

    fn follow(&self, path: &[Role], end: Concept, found: &mut Transitions) {
        let universal = path.iter().rev().fold(end, |rest, &role| self.all(role, rest));
        found.extend_from_slice(self.transitions(universal));
    }
}
