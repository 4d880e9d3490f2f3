//! Reads a node's label off the assignment. Propagation makes many concepts true that nothing obliges the node to, and those
//! stay out: they get no successor and pass nothing on.

use abox_datatypes::{self as data, Outcome};
use abox_kb::{Cancel, Cancelled, Concept, Form, Id, TBox};
use hashbrown::HashMap;

use super::normal_form::obligations;
use super::trail::Trail;

/// `existential ⊓ universals ⊑ ⊔ alternatives`: what a failed successor says of its parent.
///
/// With no alternative it is a plain clause. Otherwise it is a *demand*: the successor found its parent too small, so an
/// alternative has to be in the label, and not merely true.
#[derive(Clone, Debug)]
pub struct Lemma {
    pub existential: Concept,
    pub universals: Vec<Concept>,
    pub alternatives: Vec<Concept>,
}

impl Lemma {
    pub fn literals(&self) -> impl Iterator<Item = Concept> {
        let premises = self.universals.iter().chain([&self.existential]);
        premises.map(|&premise| !premise).chain(self.alternatives.iter().copied())
    }
}

/// The demands, by their existential.
pub type Demands = HashMap<Concept, Vec<Lemma>>;

/// A label under construction. All its concepts are true.
#[derive(Debug, Default)]
pub struct Label {
    concepts: Vec<Concept>,
    /// By concept.
    member: Vec<bool>,
    /// The concepts before this place have had their obligations added.
    expanded: usize,
    /// The disjunctions before this place have a disjunct in the label.
    settled: usize,
}

impl Label {
    pub fn grow(&mut self, concepts: usize) {
        self.member.resize(concepts, false);
    }

    pub fn concepts(&self) -> &[Concept] {
        &self.concepts
    }

    pub fn clear(&mut self) {
        self.concepts.drain(..).for_each(|concept| self.member[concept.index()] = false);
        (self.expanded, self.settled) = (0, 0);
    }

    pub fn add(&mut self, concept: Concept) {
        if !std::mem::replace(&mut self.member[concept.index()], true) {
            self.concepts.push(concept);
        }
    }

    fn has(&self, concept: Concept) -> bool {
        self.member[concept.index()]
    }

    /// Grows the label as far as the assignment goes. Returns the literal to decide next, or nothing once the label is
    /// complete. Propagation must be at a fixpoint, so that every obligation is true and no clause is false.
    pub fn extend(&mut self, tbox: &TBox, trail: &Trail, demands: &Demands) -> Option<Concept> {
        loop {
            while let Some(&concept) = self.concepts.get(self.expanded) {
                debug_assert!(trail.is_true(concept));
                self.expanded += 1;
                obligations(tbox, concept).iter().for_each(|&obligation| self.add(obligation));
                for rule in tbox.joins(concept) {
                    if rule.body.iter().all(|&premise| self.has(premise)) {
                        self.add(rule.head);
                    }
                }
            }
            let options = self.open_disjunction(tbox).or_else(|| self.open_demand(demands))?;
            let rank = |&option: &Concept| (trail.is_false(option), !trail.is_true(option), cost(tbox, option));
            let best = options.iter().copied().min_by_key(rank)?;
            if !trail.is_true(best) {
                return Some(best);
            }
            self.add(best);
        }
    }

    /// Data restrictions of the label that have no solution together.
    pub fn data_clash(&self, tbox: &TBox, cancel: &Cancel) -> Result<Option<Vec<Concept>>, Cancelled> {
        let (concepts, restrictions): (Vec<_>, Vec<_>) =
            self.concepts.iter().filter_map(|&concept| Some((concept, tbox.concepts().restriction(concept)?))).unzip();
        if concepts.is_empty() {
            return Ok(None);
        }
        Ok(match data::solve(tbox.data_roles(), &restrictions, &[], cancel)? {
            Outcome::Satisfiable(_) => None,
            Outcome::Unsatisfiable { restrictions, .. } => {
                Some(restrictions.into_iter().map(|at| concepts[at]).collect())
            }
        })
    }

    fn is_unmet(&self, options: &[Concept]) -> bool {
        !options.iter().any(|&option| self.has(option))
    }

    fn open_disjunction<'a>(&mut self, tbox: &'a TBox) -> Option<&'a [Concept]> {
        loop {
            match tbox.form(*self.concepts.get(self.settled)?) {
                Form::Or(parts) if self.is_unmet(parts) => return Some(parts),
                _ => self.settled += 1,
            }
        }
    }

    fn open_demand<'a>(&self, demands: &'a Demands) -> Option<&'a [Concept]> {
        let mut own = self.concepts.iter().filter_map(|concept| demands.get(concept)).flatten();
        own.find(|demand| self.is_unmet(&demand.alternatives) && demand.universals.iter().all(|&one| self.has(one)))
            .map(|demand| &demand.alternatives[..])
    }
}

/// A guess at how much work a disjunct brings.
fn cost(tbox: &TBox, concept: Concept) -> u8 {
    match tbox.form(concept) {
        Form::NotName(_) | Form::NotOnward(..) => 0,
        Form::Name(_) if tbox.unfolding(concept).is_empty() => 1,
        Form::All(..) | Form::Onward(..) => 2,
        Form::AtLeast(..) => 4,
        _ => 3,
    }
}
