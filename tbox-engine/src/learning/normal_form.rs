//! The normal form. Each concept serves as its own name, and the clauses that say what it obliges to are made when it first
//! becomes true. So the part of the TBox that no question reaches costs nothing.
//!
//! | Concept | Clauses |
//! | --- | --- |
//! | `C ⊓ D` | `→ C`, `→ D` |
//! | `C ⊔ D` | `→ C ∨ D` |
//! | a name | the rules that have it in their body |
//! | `∃R.C` | `→` the domain of `R` |
//! | `≥ n p.D` | `→` the domain of `p` |

use std::cmp::Reverse;

use abox_kb::{Concept, Form, Id, TBox};

use super::clauses::{Clauses, Origin};
use super::trail::{Conflict, Reason, Trail};

/// The concepts that `concept` obliges its element to, without a choice or a second premise.
pub fn obligations(tbox: &TBox, concept: Concept) -> &[Concept] {
    match *tbox.form(concept) {
        Form::Top => tbox.global(),
        Form::And(ref parts) => parts,
        Form::Name(_) => tbox.unfolding(concept),
        Form::AtLeast(_, role, _) => tbox.domain(role),
        Form::DataAtLeast(_, property, _) => tbox.data_domain(property),
        _ => &[],
    }
}

#[derive(Debug, Default)]
struct Entry {
    /// Binary clauses, which run one way only: a false name does not falsify all of its subclasses.
    implied: Vec<Concept>,
    loaded: bool,
    /// It is a conjunction, and a false conjunct falsifies it.
    guarded: bool,
}

#[derive(Debug, Default)]
pub struct NormalForm {
    /// By concept.
    entries: Vec<Entry>,
}

impl NormalForm {
    pub fn grow(&mut self, concepts: usize) {
        self.entries.resize_with(concepts, Entry::default);
    }

    /// Unit propagation, to a fixpoint or a conflict.
    pub fn propagate(&mut self, tbox: &TBox, clauses: &mut Clauses, trail: &mut Trail) -> Result<(), Conflict> {
        while let Some(literal) = trail.dequeue() {
            if !self.entries[literal.index()].loaded {
                self.load(tbox, literal, clauses, trail);
            }
            for &implied in &self.entries[literal.index()].implied {
                trail.assign(implied, Reason::Implied(literal))?;
            }
            clauses.propagate(!literal, trail)?;
        }
        Ok(())
    }

    fn load(&mut self, tbox: &TBox, concept: Concept, clauses: &mut Clauses, trail: &Trail) {
        // `¬concept` is about to be propagated, so it may be watched. The other watch is false only if all literals are,
        // and is then the first to be taken back.
        let mut add = |mut literals: Vec<Concept>| {
            literals.sort_unstable();
            literals.dedup();
            literals.sort_by_key(|&literal| {
                (literal != !concept, trail.is_false(literal).then(|| Reverse(trail.level_of(literal))))
            });
            clauses.add(&literals, Origin::Axiom);
        };
        if let Form::Or(parts) = tbox.form(concept) {
            add(parts.iter().copied().chain([!concept]).collect());
            parts.iter().for_each(|&part| self.guard(tbox, part));
        }
        for rule in tbox.joins(concept) {
            if !rule.body.iter().any(|premise| self.entries[premise.index()].loaded) {
                add(rule.body.iter().map(|&premise| !premise).chain([rule.head]).collect());
            }
        }
        let entry = &mut self.entries[concept.index()];
        entry.implied.extend(obligations(tbox, concept));
        entry.loaded = true;
    }

    /// Lets propagation rule out a disjunct that is a conjunction.
    fn guard(&mut self, tbox: &TBox, disjunct: Concept) {
        if let Form::And(parts) = tbox.form(disjunct)
            && !std::mem::replace(&mut self.entries[disjunct.index()].guarded, true)
        {
            parts.iter().for_each(|&part| self.entries[(!part).index()].implied.push(!disjunct));
        }
    }
}
