//! Class expressions as a database reads them: over the named individuals and the facts that are entailed of them.

use std::sync::Arc;

use abox_datatypes::{Value, ValueSet};
use abox_kb::{Class, ClassExpression, DataProperty, DataRange, Id, Individual, Property, Role, deep};
use fixedbitset::FixedBitSet;

use crate::answers::{Domain, Extensions, kept};
use crate::error::{Error, Result};
use crate::parallel;
use crate::reasoner::Reasoner;

struct World<'a> {
    reasoner: &'a Reasoner,
    tables: &'a Extensions,
    domain: Arc<Domain>,
}

impl<'a> World<'a> {
    fn new(reasoner: &'a Reasoner) -> Result<Self> {
        let (tables, names) = (reasoner.extensions()?, &reasoner.ontology().names);
        let domain = kept(&tables.domain, (), || {
            let named: Vec<_> = names.named_individuals().collect();
            let mut first = vec![None; names.individuals.len()];
            for (&individual, same) in named.iter().zip(reasoner.same_as_of_each(&named)?) {
                first[individual.index()] = same.into_iter().chain([individual]).min();
            }
            let elements: Vec<_> = named.into_iter().filter(|&it| first[it.index()] == Some(it)).collect();
            let mut all = FixedBitSet::with_capacity(first.len());
            all.extend(elements.iter().map(|element| element.index()));
            Ok(Domain { first, elements, all })
        })?;
        Ok(Self { reasoner, tables, domain })
    }

    fn set(&self, members: impl IntoIterator<Item = Individual>) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.domain.first.len());
        set.extend(members.into_iter().filter_map(|member| self.domain.first[member.index()]).map(Id::index));
        set
    }

    fn complement(&self, mut set: FixedBitSet) -> FixedBitSet {
        set.symmetric_difference_with(&self.domain.all);
        set
    }

    fn class(&self, class: Class) -> Result<Arc<FixedBitSet>> {
        kept(&self.tables.classes, class, || Ok(self.set(self.reasoner.instances(&ClassExpression::Class(class))?)))
    }

    fn edges(&self, role: Role) -> Result<Arc<Vec<(Individual, Individual)>>> {
        kept(&self.tables.edges, role, || {
            let Domain { elements, all, .. } = &*self.domain;
            let rows = elements.iter().zip(self.reasoner.related_of_each(elements, role)?);
            let edges = rows.flat_map(|(&from, row)| row.into_iter().map(move |to| (from, to)));
            Ok(edges.filter(|edge| all.contains(edge.1.index())).collect())
        })
    }

    fn values(&self, property: DataProperty) -> Result<Arc<Vec<(Individual, Value)>>> {
        kept(&self.tables.values, property, || {
            let rows = self.domain.elements.iter().zip(self.reasoner.values_of_each(&self.domain.elements, property)?);
            let literals = rows.flat_map(|(&owner, row)| row.into_iter().map(move |literal| (owner, literal)));
            Ok(literals.filter_map(|(owner, literal)| Some((owner, Value::parse(literal.borrowed()).ok()?))).collect())
        })
    }

    /// Fetches the facts that one part of an expression needs.
    fn fetch(&self, part: &ClassExpression) -> Result<()> {
        match (part.as_class(), part.role()) {
            (Some(class), _) => self.class(class).map(drop),
            (_, Some(role)) if role.property() != Property::TOP => self.edges(role).map(drop),
            _ => Ok(()),
        }
    }

    /// Those that occur at least `least` times. Equal owners are adjacent.
    fn frequent(&self, least: u64, owners: impl Iterator<Item = Individual>) -> FixedBitSet {
        let mut run = (None, 0);
        let is_enough = |&owner: &Individual| {
            run = (Some(owner), if run.0 == Some(owner) { run.1 + 1 } else { 1 });
            run.1 == least
        };
        if least == 0 { self.domain.all.clone() } else { self.set(owners.filter(is_enough)) }
    }

    fn at_least(&self, least: u64, role: Role, fillers: &FixedBitSet) -> Result<FixedBitSet> {
        if role.property() == Property::TOP {
            return Ok(self.frequent(u64::from((fillers.count_ones(..) as u64) < least), std::iter::empty()));
        }
        let edges = self.edges(role)?;
        Ok(self.frequent(least, edges.iter().filter(|edge| fillers.contains(edge.1.index())).map(|edge| edge.0)))
    }

    fn values_at_least(&self, least: u64, property: DataProperty, range: &ValueSet) -> Result<FixedBitSet> {
        let values = self.values(property)?;
        if values.iter().any(|(_, value)| range.may_contain(value) && !range.contains(value)) {
            let name = self.reasoner.ontology().names.data_properties.name(property);
            return Err(Error::Unsupported(format!(
                "an unknown datatype leaves open whether a value of <{name}> is in the data range; define the datatype, or ask \
                 without it"
            )));
        }
        Ok(self.frequent(least, values.iter().filter(|entry| range.contains(&entry.1)).map(|entry| entry.0)))
    }

    /// Those with `least` to `most` of what `at_least` counts.
    fn between(
        &self,
        least: u32,
        most: Option<u32>,
        at_least: impl Fn(u64) -> Result<FixedBitSet>,
    ) -> Result<FixedBitSet> {
        let mut set = at_least(least.into())?;
        if let Some(most) = most {
            set.difference_with(&at_least(u64::from(most) + 1)?);
        }
        Ok(set)
    }

    fn extension(&self, class: &ClassExpression) -> Result<FixedBitSet> {
        use ClassExpression as E;
        let of = |part| deep(|| self.extension(part));
        let edges = |least, most, role, fillers| self.between(least, most, |n| self.at_least(n, role, &fillers));
        let values = |least, most, property, range: &DataRange| {
            let range = self.reasoner.value_set(range)?;
            self.between(least, most, |n| self.values_at_least(n, property, &range))
        };
        match *class {
            E::Class(class) => Ok(FixedBitSet::clone(&*self.class(class)?)),
            E::Not(ref inner) => Ok(self.complement(of(inner)?)),
            E::And(ref parts) => parts.iter().try_fold(self.domain.all.clone(), |set, part| Ok(&set & &of(part)?)),
            E::Or(ref parts) => parts.iter().try_fold(self.set([]), |set, part| Ok(&set | &of(part)?)),
            E::OneOf(ref members) => Ok(self.set(members.iter().copied())),
            E::Some(role, ref filler) => edges(1, None, role, of(filler)?),
            E::All(role, ref filler) => edges(0, Some(0), role, self.complement(of(filler)?)),
            E::HasValue(role, value) => edges(1, None, role, self.set([value])),
            E::HasSelf(role) if role.property() == Property::TOP => Ok(self.domain.all.clone()),
            E::HasSelf(role) => Ok(self.set(self.edges(role)?.iter().filter(|it| it.0 == it.1).map(|it| it.0))),
            E::Min(n, role, ref filler) => edges(n, None, role, of(filler)?),
            E::Max(n, role, ref filler) => edges(0, Some(n), role, of(filler)?),
            E::Exactly(n, role, ref filler) => edges(n, Some(n), role, of(filler)?),
            E::DataSome(property, ref range) => values(1, None, property, range),
            E::DataAll(property, ref range) => values(0, Some(0), property, &DataRange::Not(range.clone())),
            E::DataHasValue(property, ref value) => values(1, None, property, &DataRange::OneOf(vec![*value.clone()])),
            E::DataMin(n, property, ref range) => values(n, None, property, range),
            E::DataMax(n, property, ref range) => values(0, Some(n), property, range),
            E::DataExactly(n, property, ref range) => values(n, Some(n), property, range),
        }
    }

    fn has(&self, set: &FixedBitSet, individual: Individual) -> bool {
        self.domain.first[individual.index()].is_some_and(|first| set.contains(first.index()))
    }
}

impl Reasoner {
    /// The named individuals in each class, in the order of their ids, if what is not entailed is false: there are no other
    /// individuals, and two names are of one individual only if that is entailed.
    pub fn closed_instances(&self, classes: &[ClassExpression]) -> Result<Vec<Vec<Individual>>> {
        let world = World::new(self)?;
        let mut parts: Vec<_> = classes.iter().flat_map(ClassExpression::parts).collect();
        parts.sort_by_key(|part| (part.as_class(), part.role()));
        parts.dedup_by_key(|part| (part.as_class(), part.role()));
        parallel::map(&parts, |part| world.fetch(part)).collect::<Result<()>>()?;
        let members = |set| self.ontology().names.individuals.ids().filter(|&it| world.has(&set, it)).collect();
        parallel::map(classes, |class| world.extension(class).map(members)).collect()
    }

    /// Whether the individual is among the [`Reasoner::closed_instances`].
    pub fn closed_ask(&self, individual: Individual, class: &ClassExpression) -> Result<bool> {
        let world = World::new(self)?;
        Ok(world.has(&world.extension(class)?, individual))
    }
}
