//! The answers about all individuals. Each is made for the first query that needs it, and kept for the later ones.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use abox_datatypes::Value;
use abox_kb::{Class, ClassExpression, DataProperty, Id, Individual, Names};
use abox_precompletion::{Realization, Reasoner};
use abox_vocabulary::LiteralRef;
use hashbrown::DefaultHashBuilder;

use crate::error::Reasoned;
use crate::table::sorted;

pub struct Lists {
    individuals: OnceLock<Vec<Individual>>,
    /// By class.
    instances: Vec<OnceLock<Vec<Individual>>>,
    realization: OnceLock<Realization>,
    /// By data property: the hash of each value with its subject, sorted.
    holders: Vec<OnceLock<Vec<(u32, Individual)>>>,
    hasher: DefaultHashBuilder,
}

/// Nobody waits for another's work, which may be cancelled.
fn kept<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Reasoned<T>) -> Reasoned<&T> {
    cell.get().map_or_else(|| make().map(|made| cell.get_or_init(|| made)), Ok)
}

impl Lists {
    pub fn new(names: &Names) -> Self {
        Self {
            individuals: OnceLock::new(),
            instances: names.classes.ids().map(|_| OnceLock::new()).collect(),
            realization: OnceLock::new(),
            holders: names.data_properties.ids().map(|_| OnceLock::new()).collect(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// Named or anonymous.
    pub fn individuals(&self, reasoner: &Reasoner) -> &[Individual] {
        let table = &reasoner.ontology().names.individuals;
        self.individuals.get_or_init(|| table.ids().filter(|&each| !table.is_vacant(each)).collect())
    }

    /// Sorted.
    pub fn instances(&self, reasoner: &Reasoner, class: Class) -> Reasoned<&[Individual]> {
        if class == Class::THING {
            return Ok(self.individuals(reasoner));
        }
        Ok(kept(&self.instances[class.index()], || reasoner.all_instances(&ClassExpression::Class(class)))?)
    }

    pub fn has_instances(&self, class: Class) -> bool {
        self.instances[class.index()].get().is_some()
    }

    pub fn realization(&self, reasoner: &Reasoner) -> Reasoned<&Realization> {
        kept(&self.realization, || reasoner.realize_all())
    }

    pub fn has_realization(&self) -> bool {
        self.realization.get().is_some()
    }

    /// The individuals that have the literal's value, in order, and maybe a few more.
    pub fn possible_holders<'a>(
        &'a self,
        reasoner: &Reasoner,
        property: DataProperty,
        literal: LiteralRef<'_>,
    ) -> Reasoned<impl Iterator<Item = Individual> + use<'a>> {
        let all = kept(&self.holders[property.index()], || {
            let individuals = self.individuals(reasoner);
            let rows = individuals.iter().zip(reasoner.values_of_each(individuals, property)?);
            Ok(sorted(rows.flat_map(|(&own, row)| row.into_iter().map(move |it| (self.hash(it.borrowed()), own)))))
        })?;
        let hash = self.hash(literal);
        let rest = &all[all.partition_point(|entry| entry.0 < hash)..];
        Ok(rest.iter().take_while(move |entry| entry.0 == hash).map(|entry| entry.1))
    }

    fn hash(&self, literal: LiteralRef<'_>) -> u32 {
        self.hasher.hash_one(Value::parse(literal).map_err(|_| literal.lexical)) as u32
    }
}
