//! Splits a label into its smallest independent subsets, by the ≈ relation of Tessaris, Horrocks and Gough, "Evaluating a
//! modular Abox algorithm": two existentials belong together if an at-most restriction counts the successors of both.

use std::sync::Arc;

use abox_kb::{Concept, Form, Optimisation, Reach, Role, TBox};
use smallvec::SmallVec;

use super::Verifier;
use crate::error::Result;
use crate::label::LabelRef;
use crate::schema::{Schema, lock};

type Concepts = SmallVec<[Concept; 16]>;
pub type Subsets = SmallVec<[Arc<Subset>; 4]>;

/// The concepts of a label that oblige to more than a clause does, by kind. Each list is sorted.
#[derive(Debug, Default)]
pub struct Modal {
    /// At-least restrictions, but for `∃R.{a}`.
    pub existentials: Concepts,
    /// Universals and at-most restrictions.
    pub restrictions: Concepts,
    /// Each of those with each role that it restricts.
    restricted: SmallVec<[(Role, Concept); 16]>,
    pub at_most: Concepts,
    pub data: Concepts,
    /// Nominals, self restrictions, their complements, and `∃R.{a}`.
    pub ground: Concepts,
}

impl Modal {
    pub fn of(schema: &Schema, label: LabelRef<'_>) -> Self {
        let mut modal = Self::default();
        for concept in label.iter_masked(&schema.modal) {
            match *schema.tbox.form(concept) {
                Form::AtLeast(1, _, filler) if matches!(schema.tbox.form(filler), Form::Nominal(_)) => {
                    modal.ground.push(concept)
                }
                Form::AtLeast(..) => modal.existentials.push(concept),
                Form::All(..) | Form::Onward(..) => {
                    modal.restrictions.push(concept);
                    schema
                        .tbox
                        .concepts()
                        .transitions(concept)
                        .iter()
                        .for_each(|step| modal.restricted.push((step.0, concept)));
                }
                Form::AtMost(_, role, _) => {
                    modal.restricted.push((role, concept));
                    modal.restrictions.push(concept);
                    modal.at_most.push(concept);
                }
                Form::DataAtLeast(..) | Form::DataAtMost(..) => modal.data.push(concept),
                Form::Nominal(_) | Form::NotNominal(_) | Form::SelfLoop(_) | Form::NotSelfLoop(_) => {
                    modal.ground.push(concept)
                }
                _ => {}
            }
        }
        modal
    }
}

/// Existentials whose successors must be found together, with what restricts them, and their reachability analysis.
#[derive(Clone, Debug)]
pub struct Subset {
    pub existentials: Vec<Concept>,
    pub restrictions: Vec<Concept>,
    pub at_most: Vec<Concept>,
    /// The roles that the edge to a successor can have.
    pub roles: Vec<Role>,
    /// What a successor can push back, sorted.
    pub returns: Vec<Concept>,
    pub meets_nominals: bool,
    /// An at-most restriction at either end of the edge counts it.
    pub counted: bool,
}

fn role_of(tbox: &TBox, restriction: Concept) -> Option<Role> {
    match *tbox.form(restriction) {
        Form::AtLeast(_, role, _) | Form::AtMost(_, role, _) => Some(role),
        _ => None,
    }
}

/// What a restriction can put into the label of a neighbour with one of the roles.
fn passed_on<'a>(tbox: &'a TBox, restriction: Concept, roles: &'a [Role]) -> impl Iterator<Item = Concept> {
    let covers = move |wide: Role| roles.iter().any(|&role| tbox.roles().is_sub(role, wide));
    let qualifier = match *tbox.form(restriction) {
        Form::AtMost(_, role, qualifier) if covers(role) => Some([qualifier, !qualifier]),
        _ => None,
    };
    let steps = tbox.concepts().transitions(restriction).iter().filter(move |step| covers(step.0));
    steps.map(|step| step.1).chain(qualifier.into_iter().flatten())
}

impl Subset {
    fn analyse(tbox: &TBox, existentials: &[Concept], restrictions: &[Concept]) -> Self {
        let (mut reach, mut roles) = (Reach::new(tbox), Vec::new());
        for &existential in existentials {
            if let Form::AtLeast(_, role, filler) = *tbox.form(existential) {
                reach.extend([filler]);
                roles.extend((!roles.contains(&role)).then_some(role));
            }
        }
        let returns = loop {
            roles.iter().for_each(|&role| reach.extend_by_edge(role));
            reach.extend(restrictions.iter().flat_map(|&restriction| passed_on(tbox, restriction, &roles)));
            let (wider, returns) = reach.returns(&roles);
            if std::mem::replace(&mut roles, wider).len() == roles.len() {
                break returns;
            }
        };
        let counts_back = |&concept: &Concept| matches!(*tbox.form(concept), Form::AtMost(_, counted, _) if roles.iter().any(|role| tbox.roles().is_sub(role.inverse(), counted)));
        let at_most: Vec<Concept> =
            restrictions.iter().copied().filter(|&concept| role_of(tbox, concept).is_some()).collect();
        Self {
            existentials: existentials.to_vec(),
            restrictions: restrictions.to_vec(),
            counted: !at_most.is_empty() || reach.concepts().iter().any(counts_back),
            meets_nominals: reach.nominals().next().is_some(),
            at_most,
            roles,
            returns,
        }
    }

    /// Whether counting could make the individual its own successor. That takes a self restriction.
    pub fn may_loop(&self, tbox: &TBox) -> bool {
        self.counted && tbox.concepts().has_self_loops()
    }
}

impl Verifier {
    /// The independent subsets of a label.
    pub fn split(&mut self, schema: &Schema, modal: &Modal) -> Result<Subsets> {
        let mut subsets = Subsets::new();
        let width = if schema.uses(Optimisation::ModalVerification) { 1 } else { usize::MAX };
        for existentials in modal.existentials.chunks(width) {
            let mut subset = self.subset(schema, existentials, modal)?;
            while let Some(other) =
                subsets.iter().position(|other| other.at_most.iter().any(|shared| subset.at_most.contains(shared)))
            {
                let mut joined = [&subsets.swap_remove(other).existentials[..], &subset.existentials].concat();
                joined.sort_unstable();
                subset = self.subset(schema, &joined, modal)?;
            }
            subsets.push(subset);
        }
        self.subsets_seen += subsets.len();
        Ok(subsets)
    }

    /// The existentials with the restrictions that apply to them. Each restriction can widen the roles, and so bring in more.
    fn subset(&mut self, schema: &Schema, existentials: &[Concept], modal: &Modal) -> Result<Arc<Subset>> {
        let tbox = &*schema.tbox;
        let mut roles: SmallVec<[Role; 4]> =
            existentials.iter().filter_map(|&concept| role_of(tbox, concept)).collect();
        loop {
            self.key.clear();
            self.key.extend_from_slice(existentials);
            for &(wide, restriction) in &modal.restricted {
                if roles.iter().any(|&role| tbox.roles().is_sub(role, wide)) && self.key.last() != Some(&restriction) {
                    self.key.push(restriction);
                }
            }
            let subset = self.subsets.get(&self.key).unwrap_or_else(|| {
                let known = lock(&schema.caches.subsets).get(&self.key);
                let subset = known.unwrap_or_else(|| {
                    let subset = Subset::analyse(tbox, existentials, &self.key[existentials.len()..]);
                    schema.relevance.note(tbox, &subset.roles, &subset.returns);
                    lock(&schema.caches.subsets).put(&self.key, subset.clone());
                    subset
                });
                // Each worker has its own copy, so that no two threads share a reference count.
                let subset = Arc::new(subset);
                self.subsets.put(&self.key, Arc::clone(&subset));
                subset
            });
            if subset.roles.iter().all(|role| roles.contains(role)) {
                return Ok(subset);
            }
            schema.settings.cancel.check()?;
            roles = subset.roles.iter().copied().collect();
        }
    }
}
