//! Changes to the knowledge base. `abox-api` puts these steps together, and keeps the readers away meanwhile.

use std::sync::Arc;

use abox_kb::{Cancel, Class, Individual};

use super::Reasoner;
use crate::answers::Realization;
use crate::error::Result;
use crate::live::{Attempt, Edit, Live, Outcome, TypeChange, rewrite};
use crate::precomplete::Precompletion;
use crate::prepare::compile;

#[doc(hidden)]
impl Reasoner {
    /// Whether it should start over before the next change, because it has never been changed or has gathered much garbage.
    pub fn is_worn(&self) -> bool {
        self.is_consistent() && self.live.as_ref().is_none_or(Live::is_worn)
    }

    /// Whether [`Reasoner::change`] is worth a try.
    pub fn suits(&self, edit: &Edit) -> bool {
        matches!((&self.found, &self.live), (Ok(found), Some(live)) if live.suits(found, edit))
    }

    /// Makes a change that [`Reasoner::suits`] in place, or none of it. It starts no parallel work.
    pub fn change(&mut self, edit: &Edit, cancel: &Cancel) -> Result<Attempt> {
        (self.with_top, self.relations, self.extensions) = Default::default();
        match (&mut self.found, &mut self.live) {
            (Ok(found), Some(live)) => live.change(found, edit, cancel),
            _ => Ok(Attempt::Declined),
        }
    }

    /// A copy that can be changed while this one answers.
    pub fn fork(&self) -> Self {
        Self {
            settings: self.settings.clone(),
            make_engine: Arc::clone(&self.make_engine),
            ignored: self.ignored.clone(),
            found: self.found.as_ref().map(Precompletion::fork).map_err(Clone::clone),
            live: self.live.clone(),
            with_top: Default::default(),
            relations: Default::default(),
            extensions: Default::default(),
        }
    }

    /// Has another token stop the work from now on.
    pub fn set_cancel(&mut self, cancel: &Cancel) {
        let precompletions = self.found.iter_mut().chain(self.with_top.get_mut());
        precompletions.for_each(|precompletion| precompletion.schema.settings.cancel = cancel.clone());
        self.settings.cancel = cancel.clone();
    }

    /// The reasoner for the knowledge base with the change, which may be inconsistent. Its token is `cancel`.
    pub fn start_over(&self, edit: &Edit, cancel: &Cancel) -> Result<(Self, Outcome)> {
        cancel.check()?;
        let ((ontology, mut outcome), mut ignored, mut supports) =
            (rewrite(self.ontology().clone(), edit), vec![], vec![]);
        let (ontology, settings) = (Arc::new(ontology), self.settings.clone());
        let (schema, told) = compile(&ontology, &settings, &*self.make_engine, false, &mut ignored)?;
        let schema = schema.with_cancel(cancel);
        let found = Precompletion::find_with(schema, Arc::default(), &ontology, told, Some(&mut supports));
        let mut next = Self::of(ontology, found, settings, Arc::clone(&self.make_engine), ignored)?;
        next.live = next.found.as_mut().ok().map(|found| Live::new(found, supports));
        next.set_cancel(cancel);
        if edit.tracks_types && next.is_consistent() {
            let mut old = self.fork();
            old.set_cancel(cancel);
            outcome.types = old.type_changes(&next)?;
        }
        Ok((next, outcome))
    }

    /// An inconsistent knowledge base counts as having no types.
    fn type_changes(&self, next: &Self) -> Result<Vec<TypeChange>> {
        fn types(realization: &Option<Realization>, individual: Option<Individual>) -> &[Class] {
            realization.as_ref().zip(individual).map_or(&[], |(all, individual)| all.types(individual))
        }
        let realize = |reasoner: &Self| reasoner.is_consistent().then(|| reasoner.realize()).transpose();
        let (before, after, mut changes) = (realize(self)?, realize(next)?, Vec::new());
        let [old, new] = [self, next].map(|reasoner| &reasoner.ontology().names.individuals);
        for (individual, name) in old.ids().map(|individual| (individual, old.name(individual))) {
            if !old.is_vacant(individual) {
                TypeChange::between(name, types(&before, Some(individual)), types(&after, new.get(name)), &mut changes);
            }
        }
        for individual in new.ids().filter(|&individual| old.get(new.name(individual)).is_none()) {
            TypeChange::between(new.name(individual), &[], types(&after, Some(individual)), &mut changes);
        }
        Ok(changes)
    }
}
