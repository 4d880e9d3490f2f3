//! Which concepts have only named instances, and who those can be.

use abox_kb::{Concept, Form, Id, Individual, Role, TBox};

/// A nominal, or a disjunction of nominals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Enumeration {
    pub width: usize,
    concept: Concept,
}

impl Enumeration {
    fn new(tbox: &TBox, concept: Concept) -> Option<Self> {
        let is_nominal = |&part: &Concept| matches!(tbox.form(part), Form::Nominal(_));
        match tbox.form(concept) {
            Form::Nominal(_) => Some(Self { width: 1, concept }),
            Form::Or(parts) if parts.iter().all(is_nominal) => Some(Self { width: parts.len(), concept }),
            _ => None,
        }
    }

    pub fn members(self, tbox: &TBox) -> impl Iterator<Item = Individual> {
        let parts = if let Form::Or(parts) = tbox.form(self.concept) { &parts[..] } else { &[] };
        parts.iter().copied().chain([self.concept]).filter_map(|part| match *tbox.form(part) {
            Form::Nominal(individual) => Some(individual),
            _ => None,
        })
    }
}

/// The narrowest enumeration that each concept implies by conjunctions and rules of one premise.
#[derive(Debug, Default)]
pub struct Enumerations {
    /// By compiled concept. It is empty if the TBox has no nominal.
    of_concepts: Vec<Option<Enumeration>>,
    /// By role: that of its range.
    of_roles: Vec<Option<Enumeration>>,
    /// A compiled universal passes on a concept that has one.
    pub are_passed_on: bool,
    /// The width of the widest.
    pub widest: usize,
}

impl Enumerations {
    pub fn new(tbox: &TBox) -> Self {
        let compiled = || (0..tbox.compiled()).map(Concept::from_index);
        let mut told: Vec<Enumeration> = compiled().filter_map(|concept| Enumeration::new(tbox, concept)).collect();
        if told.is_empty() {
            return Self::default();
        }
        let mut implications: Vec<(Concept, Concept)> = Vec::new();
        for premise in compiled() {
            let parts = if let Form::And(parts) = tbox.form(premise) { &parts[..] } else { &[] };
            implications.extend(parts.iter().chain(tbox.unfolding(premise)).map(|&implied| (implied, premise)));
        }
        implications.sort_unstable();
        told.sort_unstable();
        let widest = told.last().map_or(0, |last| last.width);
        let (mut of_concepts, mut stack) = (vec![None; tbox.compiled()], Vec::new());
        for enumeration in told {
            stack.push(enumeration.concept);
            while let Some(implied) = stack.pop() {
                if of_concepts[implied.index()].is_none() {
                    of_concepts[implied.index()] = Some(enumeration);
                    let first = implications.partition_point(|pair| pair.0 < implied);
                    stack.extend(implications[first..].iter().take_while(|pair| pair.0 == implied).map(|pair| pair.1));
                }
            }
        }
        let of_range = |role: Role| {
            let everywhere = tbox.domain(role.inverse()).iter().chain(tbox.global());
            everywhere.filter_map(|concept| of_concepts[concept.index()]).min()
        };
        let mut passed = compiled().flat_map(|universal| tbox.concepts().transitions(universal));
        let are_passed_on = passed.any(|step| of_concepts[step.1.index()].is_some());
        Self { of_roles: tbox.roles().all().map(of_range).collect(), of_concepts, are_passed_on, widest }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.of_concepts.is_empty()
    }

    /// The enumeration that every instance of the concept is in.
    pub fn of(&self, tbox: &TBox, concept: Concept) -> Option<Enumeration> {
        let shallow = |concept: Concept| match self.of_concepts.get(concept.index()) {
            Some(&known) => known,
            None => Enumeration::new(tbox, concept),
        };
        match tbox.form(concept) {
            Form::And(parts) if concept.index() >= self.of_concepts.len() => {
                parts.iter().copied().filter_map(shallow).min()
            }
            _ => shallow(concept),
        }
    }

    /// The enumeration that every `role` successor is in.
    pub fn of_range(&self, role: Role) -> Option<Enumeration> {
        *self.of_roles.get(role.index())?
    }
}
