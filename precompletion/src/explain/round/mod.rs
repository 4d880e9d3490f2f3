//! One look at the knowledge base without some of its axioms: finds its clashes, and a minimal conflict behind each.

mod checks;

use std::sync::Arc;

use abox_kb::{Axiom, Individual, Ontology};
use hashbrown::HashMap;
use tracing::info_span;

use super::catalogue::{Catalogue, Item, Items};
use super::entities::copy;
use super::minimise::{minimise, minimise_knowing};
use super::shape::shape;
use super::trace::Trace;
use super::widen::Circles;
use super::{Conflict, Explainer, module, quietly};
use crate::batch::Batch;
use crate::error::Result;
use crate::parallel;
use crate::record::Site;

/// A clash that needs more assertions around it than this waits until no other is left. It may be the echo of another.
const NEARBY: usize = 1 << 10;
/// Fewer assertions than this are minimised without cores, which take a compiled schema of their own.
const CORES_FROM: usize = 8;
/// How far the schema's individuals are taken to be from any clash.
const NOMINAL_DISTANCE: u32 = 6;

pub struct Round<'a> {
    explainer: &'a Explainer,
    catalogue: &'a Catalogue,
    removed: Items,
    schema: Vec<Item>,
    /// The datatype definitions. Without its definition an axiom would mean something else, so every test has them all.
    definitions: Vec<Item>,
    nominals: Vec<Individual>,
    batch: Batch,
}

impl<'a> Round<'a> {
    pub fn new(explainer: &'a Explainer, removed: Items) -> Result<Self> {
        let catalogue = &explainer.catalogue;
        let kept = catalogue.schema.iter().filter(|&item| !removed.contains(item));
        let (definitions, schema): (Vec<Item>, Vec<Item>) =
            kept.partition(|&&item| matches!(catalogue.told(item), Some(Axiom::DatatypeDefinition(..))));
        let (names, mut ontology) = (&catalogue.ontology.names, Ontology::default());
        ontology.names.properties = names.properties.clone();
        ontology.names.data_properties = names.data_properties.clone();
        definitions.iter().chain(&schema).for_each(|&item| copy(catalogue.axiom(item), names, &mut ontology));
        let own = &ontology.names.individuals;
        let nominals = own.ids().filter_map(|nominal| names.individuals.get(own.name(nominal))).collect();
        let engine = Arc::clone(&explainer.make_engine);
        let batch = quietly(|| Batch::new(ontology, explainer.settings.clone(), move |tbox, with| engine(tbox, with)))?;
        Ok(Self { explainer, catalogue, removed, schema, definitions, nominals, batch })
    }

    fn is_usable(&self, item: Item) -> bool {
        !self.removed.contains(&item) && Some(item) != self.catalogue.denial
    }

    /// Up to `wanted` conflicts, and at least one unless what is left is consistent. `known` is as in [`Self::complete`].
    pub fn conflicts(&self, wanted: usize, known: &mut HashMap<u64, Vec<Item>>) -> Result<Vec<Conflict>> {
        let trace = info_span!("trace").in_scope(|| self.trace(wanted))?;
        if let Some(site) = trace.clashes.first().filter(|_| wanted == 1)
            && let Some(conflict) = self.plain_conflict(&trace, site)?
        {
            return Ok(vec![conflict]);
        }
        let sets = info_span!("minimise").in_scope(|| self.assertions(&trace, wanted))?;
        info_span!("complete", conflicts = sets.len()).in_scope(|| self.complete(sets, known))
    }

    /// The conflict at a site, if a glance shows it. No check has the whole schema then.
    fn plain_conflict(&self, trace: &Trace, site: &Site) -> Result<Option<Conflict>> {
        let support = trace.support(self.catalogue, site, &|item| self.is_usable(item));
        let module = module::split(self.catalogue, &self.with_denial(&support), &self.schema).module;
        if !self.plainly_clashes_under(&support, &module)? {
            return Ok(None);
        }
        let assertions = minimise(&support, |part| self.plainly_clashes_under(part, &module))?;
        let schema = minimise(&module, |part| self.plainly_clashes_under(&assertions, part))?;
        let assertions = minimise(&assertions, |part| self.clashes_under(part, &schema))?;
        let schema = minimise(&schema, |part| self.clashes_under(&assertions, part))?;
        let shape = shape(self.catalogue, &self.with_denial(&assertions));
        Ok(Some(self.conflict(assertions, &schema, shape)))
    }

    fn with_denial(&self, assertions: &[Item]) -> Vec<Item> {
        [assertions, self.catalogue.denial.as_slice()].concat()
    }

    /// Puts the schema axioms in the order in which they apply, and adds the definitions.
    fn conflict(&self, assertions: Vec<Item>, schema: &[Item], shape: u64) -> Conflict {
        let schema = module::split(self.catalogue, &self.with_denial(&assertions), schema).into_list();
        let definitions = self.definitions_in([self.with_denial(&assertions), schema.clone()].concat());
        Conflict { assertions, definitions, schema, shape }
    }

    /// Up to `wanted` minimal sets of assertions that clash. None has the [`Explainer::suspect`] of an earlier one. There is at
    /// least one unless what is left is consistent.
    fn assertions(&self, trace: &Trace, wanted: usize) -> Result<Vec<Vec<Item>>> {
        if self.clashes(&[])? {
            return Ok(vec![Vec::new()]);
        }
        let (mut found, mut suspects, mut sites) = (Vec::new(), Items::new(), &trace.clashes[..]);
        while !sites.is_empty() && found.len() < wanted {
            let (missing, wave) = (wanted - found.len(), sites);
            sites = &wave[missing.min(wave.len())..];
            let each = parallel::map(&wave[..missing.min(wave.len())], |site| self.at(trace, site, missing));
            for conflict in each.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
                if found.len() < wanted && !conflict.iter().any(|item| suspects.contains(item)) {
                    suspects.extend(self.explainer.suspect(&conflict));
                    found.push(conflict);
                }
            }
        }
        if let Some(site) = trace.clashes.first().filter(|_| found.is_empty()) {
            let support = trace.support(self.catalogue, site, &|item| self.is_usable(item));
            found.extend(self.widen(trace, site, support, usize::MAX)?);
        }
        Ok(found)
    }

    /// The conflicts at one site. A hub can have many, and they need no new check of the whole.
    fn at(&self, trace: &Trace, site: &Site, wanted: usize) -> Result<Vec<Vec<Item>>> {
        let (mut found, mut suspects) = (Vec::new(), Items::new());
        while found.len() < wanted {
            let support =
                trace.support(self.catalogue, site, &|item| self.is_usable(item) && !suspects.contains(&item));
            let limit = if found.is_empty() { NEARBY } else { 0 };
            let Some(conflict) = self.widen(trace, site, support, limit)? else { break };
            suspects.extend(self.explainer.suspect(&conflict));
            found.push(conflict);
        }
        Ok(found)
    }

    /// Doubles the assertions until they clash, and minimises them. Gives up once they are more than `limit`.
    fn widen(&self, trace: &Trace, site: &Site, mut items: Vec<Item>, limit: usize) -> Result<Option<Vec<Item>>> {
        if !self.clashes(&items)? {
            if items.len() >= limit {
                return Ok(None);
            }
            let (mut circles, mut seen) = (Circles::new(self.catalogue), items.iter().copied().collect::<Items>());
            site.iter().for_each(|&member| circles.reach(member, 0));
            items.iter().flat_map(|&item| self.catalogue.individuals(item)).for_each(|near| circles.reach(near, 2));
            self.nominals.iter().for_each(|&nominal| circles.reach(nominal, NOMINAL_DISTANCE));
            let unconnected = self.catalogue.assertions().take(if limit == usize::MAX { limit } else { 0 });
            let mut further = circles.chain(unconnected).filter(|&item| self.is_usable(item) && seen.insert(item));
            loop {
                let size = items.len();
                items.extend(further.by_ref().take(size.max(8)));
                if items.len() == size || size >= limit {
                    return Ok(None);
                }
                if self.clashes(&items)? {
                    break;
                }
            }
        }
        let pays = items.len() >= CORES_FROM.max(self.schema.len() / 64);
        if let Some(minimal) = if trace.is_searched && pays { self.by_cores(&items)? } else { None } {
            return Ok(Some(minimal));
        }
        minimise(&items, |part| self.clashes(part)).map(Some)
    }

    /// Adds the schema axioms to each set of assertions. Those of the first set of each shape are tried first for the others.
    fn complete(&self, sets: Vec<Vec<Item>>, known: &mut HashMap<u64, Vec<Item>>) -> Result<Vec<Conflict>> {
        let shapes: Vec<u64> = parallel::map(&sets, |set| shape(self.catalogue, &self.with_denial(set))).collect();
        known.retain(|_, schema| schema.iter().all(|&item| self.is_usable(item)));
        let mut firsts = HashMap::new();
        for (set, shape) in sets.iter().zip(&shapes).filter(|pair| !known.contains_key(pair.1)) {
            firsts.entry(*shape).or_insert_with(|| set.clone());
        }
        let found = parallel::map(&Vec::from_iter(&firsts), |&(&shape, set)| Ok((shape, self.schema_for(set)?)));
        known.extend(found.collect::<Result<Vec<_>>>()?);
        let each = parallel::tabulate(sets.len(), |place| {
            let (assertions, shape) = (sets[place].clone(), shapes[place]);
            let schema = if firsts.get(&shape) == Some(&assertions) {
                known[&shape].clone()
            } else if self.clashes_under(&assertions, &known[&shape])? {
                minimise(&known[&shape], |part| self.clashes_under(&assertions, part))?
            } else {
                self.schema_for(&assertions)?
            };
            Ok(self.conflict(assertions, &schema, shape))
        });
        each.collect()
    }

    /// Assertions that are minimal under the whole schema are so under any part of it.
    fn schema_for(&self, assertions: &[Item]) -> Result<Vec<Item>> {
        let split = module::split(self.catalogue, &self.with_denial(assertions), &self.schema);
        // An axiom outside the module can still bring the name of an individual.
        let candidates = if self.clashes_under(assertions, &split.module)? { split.module } else { split.into_list() };
        minimise_knowing(&candidates, |part, dropped| {
            Ok(!self.has_model_with_strangers(assertions, part, dropped)? && self.clashes_under(assertions, part)?)
        })
    }

    /// The definitions of the datatypes that the axioms use.
    fn definitions_in(&self, mut axioms: Vec<Item>) -> Vec<Item> {
        let (mut used, mut unused) = (Vec::new(), self.definitions.clone());
        while let Some(item) = axioms.pop().filter(|_| !unused.is_empty()) {
            let text = self.catalogue.ontology.names.functional(&self.catalogue.axiom(item)).to_string();
            let is_used = |definition: &mut Item| match self.catalogue.told(*definition) {
                Some(Axiom::DatatypeDefinition(name, _)) => text.contains(&format!("<{name}>")),
                _ => false,
            };
            for definition in unused.extract_if(.., is_used) {
                used.push(definition);
                axioms.push(definition);
            }
        }
        used
    }
}
