//! The concepts of a label that oblige to more than a clause does.

use abox_kb::{Concept, Form, Id, Role, TBox};
use smallvec::SmallVec;

use crate::enumerations::Enumeration;
use crate::label::{LabelBuf, LabelRef};
use crate::masks::{Masks, restricted_roles};
use crate::schema::Schema;

/// So many members of an enumeration are tried without a look for a shorter way.
const FEW: usize = 2;

type Concepts = SmallVec<[Concept; 8]>;

/// An at-least restriction whose successors are all in an enumeration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Closed {
    pub existential: Concept,
    pub among: Enumeration,
    /// The universal that makes it so, or else the restriction itself.
    pub because: Concept,
}

/// Those of one label, by kind. Each list is sorted.
#[derive(Debug)]
pub struct Modal<'a> {
    label: LabelRef<'a>,
    /// The at-least restrictions whose successors may be anonymous.
    pub existentials: Concepts,
    /// The others, but for `∃R.{a}`.
    pub closed: Vec<Closed>,
    /// The restrictions that no mask covers, each with each role that it restricts.
    uncovered: Vec<(Role, Concept)>,
    pub at_most: Concepts,
    pub data: Concepts,
    /// Nominals, self restrictions, their complements, and `∃R.{a}`.
    pub ground: Concepts,
}

impl<'a> Modal<'a> {
    #[inline]
    pub fn of(schema: &Schema, label: LabelRef<'a>) -> Self {
        let (existentials, closed, uncovered, at_most, data, ground) = Default::default();
        let mut modal = Self { label, existentials, closed, uncovered, at_most, data, ground };
        modal.fill(&schema.tbox, &schema.masks);
        if !schema.enumerations.is_empty() {
            modal.closed = modal.existentials.iter().filter_map(|&concept| modal.closure(schema, concept)).collect();
            let Self { existentials, closed, .. } = &mut modal;
            existentials.retain(|concept| closed.binary_search_by_key(concept, |it| it.existential).is_err());
        }
        modal
    }

    /// The narrowest enumeration that the filler, the range or a universal puts the successors of an existential in.
    fn closure(&self, schema: &Schema, existential: Concept) -> Option<Closed> {
        let (tbox, enumerations, mut universals) = (&*schema.tbox, &schema.enumerations, Vec::new());
        let Form::AtLeast(_, role, filler) = *tbox.form(existential) else { return None };
        if enumerations.are_passed_on || self.uncovered.last().is_some_and(|last| last.1.index() >= tbox.compiled()) {
            self.restrictions(schema, &[role], &mut universals);
        }
        let passed = universals.into_iter().flat_map(|universal| {
            let steps = tbox.concepts().transitions(universal).iter().filter(|step| tbox.roles().is_sub(role, step.0));
            steps.filter_map(move |step| Some((enumerations.of(tbox, step.1)?, universal)))
        });
        let own = enumerations.of(tbox, filler).into_iter().chain(enumerations.of_range(role));
        let (among, because) = own.map(|among| (among, existential)).chain(passed).min_by_key(|it| it.0.width)?;
        // Trying each member would find the same clash as one question to the engine does.
        (among.width <= FEW || !self.forbids(schema, role)).then_some(Closed { existential, among, because })
    }

    /// Whether a universal allows no successor by the role.
    fn forbids(&self, schema: &Schema, role: Role) -> bool {
        let (tbox, mut universals) = (&*schema.tbox, Vec::new());
        self.restrictions(schema, &[role], &mut universals);
        let mut steps = universals.iter().flat_map(|&universal| tbox.concepts().transitions(universal));
        steps.any(|step| step.1 == Concept::BOTTOM && tbox.roles().is_sub(role, step.0))
    }

    fn fill(&mut self, tbox: &TBox, masks: &Masks) {
        for concept in self.label.iter_masked(&masks.others) {
            let form = tbox.form(concept);
            match *form {
                Form::AtLeast(1, _, filler) if matches!(tbox.form(filler), Form::Nominal(_)) => {
                    self.ground.push(concept)
                }
                Form::AtLeast(..) => self.existentials.push(concept),
                Form::AtMost(..) => self.at_most.push(concept),
                Form::DataAtLeast(..) | Form::DataAtMost(..) => self.data.push(concept),
                Form::Nominal(_) | Form::NotNominal(_) | Form::SelfLoop(_) | Form::NotSelfLoop(_) => {
                    self.ground.push(concept)
                }
                _ => {}
            }
            if concept.index() >= masks.covered && matches!(form, Form::All(..) | Form::Onward(..) | Form::AtMost(..)) {
                self.uncovered.extend(restricted_roles(tbox, concept).map(|role| (role, concept)));
            }
        }
    }

    /// Appends the restrictions in a mask from [`Masks::restricting`], and all that are too late for it.
    #[inline]
    pub fn restrictions_in(&self, mask: &LabelBuf, found: &mut Vec<Concept>) {
        self.label.for_each_common(mask.borrowed(), |concept| found.push(concept));
        found.extend(self.uncovered.iter().map(|entry| entry.1));
    }

    /// Appends the universals and at-most restrictions that apply to an edge with these roles, sorted.
    #[inline]
    pub fn restrictions(&self, schema: &Schema, roles: &[Role], found: &mut Vec<Concept>) {
        let start = found.len();
        for mask in roles.iter().filter_map(|role| schema.masks.restricting.get(role.index())) {
            self.label.for_each_common(mask.borrowed(), |concept| found.push(concept));
        }
        for &(wide, restriction) in &self.uncovered {
            if roles.iter().any(|&role| schema.tbox.roles().is_sub(role, wide)) && found.last() != Some(&restriction) {
                found.push(restriction);
            }
        }
        if roles.len() > 1 {
            found[start..].sort_unstable();
            found.dedup();
        }
    }
}
