//! The consistency checks of a round: of all that is left, and of small parts of it.

use std::sync::Arc;

use abox_kb::{Cancel, Ontology, Origin};
use rayon::ThreadPoolBuilder;

use super::Round;
use crate::error::{Error, Result};
use crate::explain::catalogue::{Item, Items};
use crate::explain::cores::{can_be_assumed, minimal_core};
use crate::explain::entities::{copy, with_strangers};
use crate::explain::glance::glance;
use crate::explain::minimise::minimise;
use crate::explain::trace::Trace;
use crate::explain::{Explainer, quietly};
use crate::precomplete::Precompletion;
use crate::prepare::{compile, precomplete};

/// The longest enumeration that is tried with other individuals. Seating many of them is a puzzle of its own.
const MOST_STRANGERS: usize = 10;

/// Runs work whose result depends on what its threads learn.
fn alone<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let cancel = Cancel::of_thread();
    match ThreadPoolBuilder::new().num_threads(1).start_handler(move |_| cancel.bind_thread()).build() {
        Ok(alone) => alone.install(|| quietly(work)),
        Err(_) => quietly(work),
    }
}

fn is_clash<T>(outcome: Result<T>) -> Result<bool> {
    match outcome {
        Ok(_) => Ok(false),
        Err(Error::Inconsistent { .. }) => Ok(true),
        Err(error) => Err(error),
    }
}

impl Round<'_> {
    fn fill<'i>(&self, ontology: &mut Ontology, items: impl IntoIterator<Item = &'i Item>) {
        for item in items.into_iter().copied().chain(self.catalogue.denial) {
            copy(self.catalogue.axiom(item), &self.catalogue.ontology.names, ontology);
        }
    }

    /// Whether the assertions clash under the whole schema.
    pub(super) fn clashes(&self, assertions: &[Item]) -> Result<bool> {
        let read = |ontology: &mut Ontology| {
            self.fill(ontology, assertions);
            Ok::<_, Error>(())
        };
        Ok(!quietly(|| self.batch.check(&self.explainer.settings.cancel, read))?)
    }

    fn part(&self, assertions: &[Item], schema: &[Item]) -> Ontology {
        let mut ontology = Ontology::default();
        self.fill(&mut ontology, self.definitions.iter().chain(schema).chain(assertions));
        ontology
    }

    fn precomplete(&self, ontology: Ontology) -> Result<Precompletion> {
        let Explainer { settings, make_engine, .. } = self.explainer;
        quietly(|| precomplete(&Arc::new(ontology), settings, &**make_engine, false, &mut Vec::new()))
    }

    /// Whether the assertions clash under a part of the schema.
    pub(super) fn clashes_under(&self, assertions: &[Item], schema: &[Item]) -> Result<bool> {
        is_clash(self.precomplete(self.part(assertions, schema)))
    }

    /// The same, by a [`glance`].
    pub(super) fn plainly_clashes_under(&self, assertions: &[Item], schema: &[Item]) -> Result<bool> {
        is_clash(quietly(|| glance(&Arc::new(self.part(assertions, schema)), &self.explainer.settings)))
    }

    /// Checks all that is left. Which clashes a check meets depends on what its threads and its engine have learned, so this one
    /// has one thread and a new engine.
    pub(super) fn trace(&self, wanted: usize) -> Result<Trace> {
        let Explainer { settings, make_engine, .. } = self.explainer;
        let ontology = self.catalogue.without(&self.removed);
        alone(|| {
            let (schema, told) = compile(&ontology, settings, &**make_engine, false, &mut Vec::new())?;
            let (tbox, count) = (Arc::clone(&schema.tbox), ontology.names.individuals.len() + 1);
            let (record, labels) = Precompletion::record(schema, &ontology, told, wanted)?;
            Ok(Trace::new(record, tbox, labels, count))
        })
    }

    /// A minimal part of assertions that clash, unless the clash rests on the name of an individual that it leaves out.
    pub(super) fn by_cores(&self, items: &[Item]) -> Result<Option<Vec<Item>>> {
        let catalogue = self.catalogue;
        let (assumed, told): (Vec<Item>, Vec<Item>) =
            items.iter().partition(|&&item| can_be_assumed(&catalogue.axiom(item)));
        let mut ontology = self.part(&told, &self.schema);
        let renamed = |&item| (item, catalogue.axiom(item).rename(&catalogue.ontology.names, &mut ontology.names));
        let assumed: Vec<_> = assumed.iter().map(renamed).collect();
        let core = alone(|| match self.precomplete(ontology) {
            Ok(precompletion) => minimal_core(&precompletion, &assumed),
            Err(Error::Inconsistent { .. }) => Ok(Some(Vec::new())),
            Err(error) => Err(error),
        });
        let Some(core) = core? else { return Ok(None) };
        let clashes_with_core = |part: &[Item]| self.clashes(&[&core, part].concat());
        if !clashes_with_core(&told)? {
            return Ok(None);
        }
        let kept: Items = minimise(&told, clashes_with_core)?.into_iter().chain(core.iter().copied()).collect();
        Ok(Some(items.iter().copied().filter(|item| kept.contains(item)).collect()))
    }

    /// Without its enumeration a puzzle is no longer finite, and can be far harder. But a model mostly remains if the enumeration
    /// lists other individuals instead, and that is a model without it too.
    pub(super) fn has_model_with_strangers(
        &self,
        assertions: &[Item],
        schema: &[Item],
        dropped: &[Item],
    ) -> Result<bool> {
        let is_enumeration = |item: &&Item| (2..=MOST_STRANGERS).contains(&self.catalogue.individuals(**item).len());
        let enumerations: Vec<&Item> = dropped.iter().filter(is_enumeration).collect();
        if enumerations.is_empty() {
            return Ok(false);
        }
        let mut ontology = self.part(assertions, schema);
        for &item in enumerations {
            let axiom = with_strangers(self.catalogue.axiom(item), &self.catalogue.ontology.names, &mut ontology.names);
            ontology.add(axiom, Origin::default());
        }
        Ok(!is_clash(self.precomplete(ontology))?)
    }
}
