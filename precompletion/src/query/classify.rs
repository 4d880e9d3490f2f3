//! The class hierarchy. A class is classified as an individual is realized: the spare is assumed to be an instance, and the
//! names in the model found are its potential subsumers.

use abox_kb::{Class, Concept, Form, Individual, deep};
use hashbrown::HashMap;
use rayon::prelude::*;

use super::inclusions::{Above, Inclusions};
use super::instances::outside;
use super::parents::Parents;
use super::realize::{class_of, classes_in};
use crate::error::Result;
use crate::fact::Fact;
use crate::precomplete::Precompletion;
use crate::search::Worker;

/// The entailed subsumptions between named classes.
#[derive(Clone, Debug)]
pub struct Taxonomy {
    inclusions: Inclusions<Class>,
}

impl Taxonomy {
    /// Whether the class can have an instance.
    pub fn is_satisfiable(&self, class: Class) -> bool {
        self.inclusions.is_satisfiable(class)
    }

    /// The other named classes that subsume a satisfiable class, sorted, with its equivalents and without `owl:Thing`.
    pub fn superclasses(&self, class: Class) -> Vec<Class> {
        self.inclusions.above(class)
    }

    /// The other named classes that equal a satisfiable class, sorted, without `owl:Thing`.
    pub fn equivalents(&self, class: Class) -> Vec<Class> {
        self.inclusions.equivalents(class)
    }

    /// The equivalents and the parents of a satisfiable class, sorted.
    pub fn direct_superclasses(&self, class: Class) -> Vec<Class> {
        self.inclusions.nearest(class)
    }

    /// Those of the classes that have none of the others strictly below them, sorted.
    pub fn most_specific(&self, classes: &[Class]) -> Vec<Class> {
        self.inclusions.lowest(classes.to_vec())
    }
}

impl Precompletion {
    pub fn classify(&self) -> Result<Taxonomy> {
        let (defined, parents) = (self.defined_classes(), Parents::new(&self.abox.ontology));
        let classes: Vec<Class> = self.abox.ontology.names.classes.ids().collect();
        self.schema.settings.progress.expect(classes.len());
        let each = classes.par_iter().map_init(
            || self.worker(),
            |worker, &class| {
                self.schema.settings.progress.advance(1);
                if let Some(parent) = parents.of(class) {
                    return Ok(Above::Under(parent));
                }
                let found = self.subsumers(worker, self.schema.class(class), &defined)?;
                Ok(found.map_or(Above::Unsatisfiable, |found| Above::listed(class, found)))
            },
        );
        Ok(Taxonomy { inclusions: Inclusions::new(each.collect::<Result<_>>()?, &parents.children) })
    }

    /// Whether a concept is false of an element with just these names, whatever its neighbours.
    fn excluded(&self, concept: Concept, has: &impl Fn(Concept) -> bool, known: &mut HashMap<Concept, bool>) -> bool {
        let (all, parts) = match self.schema.tbox.form(concept) {
            Form::Name(_) => return !has(concept),
            Form::And(parts) => (false, parts),
            Form::Or(parts) => (true, parts),
            _ => return has(!concept),
        };
        if let Some(&excluded) = known.get(&concept) {
            return excluded;
        }
        let excluded =
            has(!concept) || deep(|| parts.iter().any(|&part| self.excluded(part, has, known) != all) != all);
        known.insert(concept, excluded);
        excluded
    }

    /// The named subsumers of a concept, or nothing if it is unsatisfiable.
    fn subsumers(&self, worker: &mut Worker, concept: Concept, defined: &[Class]) -> Result<Option<Vec<Class>>> {
        let (schema, tbox) = (&self.schema, &*self.schema.tbox);
        let spare: Individual = self.abox.find(self.abox.spare());
        let assumed = Fact::Member(spare, concept).head();
        let possible = |has: &dyn Fn(Concept) -> bool, classes: &mut Vec<Class>| {
            let mut known = HashMap::new();
            classes.retain(|&class| !self.excluded(schema.goal(class), &has, &mut known));
        };
        let (mut certain, mut candidates) = (Vec::new(), defined.to_vec());
        let consequences = schema.engine.consequences(&[concept], &schema.settings.cancel)?;
        let told = consequences.as_ref().map_or(&[][..], |consequences| &consequences.concepts);
        let is_told = |concept| told.binary_search(&concept).is_ok();
        if is_told(Concept::BOTTOM) {
            return Ok(None);
        }
        if consequences.as_ref().is_some_and(|consequences| consequences.complete) {
            certain.extend(told.iter().filter_map(|&concept| class_of(tbox, concept)));
            possible(&is_told, &mut candidates);
        } else if !self.with_model(worker, &[assumed], |model| {
            let label = model.view().label(spare);
            possible(&|concept| label.contains(concept), &mut candidates);
            candidates.extend(classes_in(tbox, label));
            certain.extend(
                candidates.extract_if(.., |&mut class| model.follows(Fact::Member(spare, schema.goal(class)), assumed)),
            );
            false
        })? {
            return Ok(None);
        }
        while let Some(class) = candidates.pop() {
            let refuted = !is_told(schema.goal(class))
                && self.with_model(worker, &[assumed, outside(tbox, spare, schema.goal(class))], |model| {
                    possible(&|concept| model.view().label(spare).contains(concept), &mut candidates);
                    false
                })?;
            certain.extend((!refuted).then_some(class));
        }
        Ok(Some(certain))
    }
}
