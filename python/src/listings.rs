//! The answers about all individuals, as tables. They are made from ids, since a row of strings would cost ten times as much.

use abox_api::{Error, Version};
use abox_kb::{DataProperty, Id, Individual, NameTable, Property};
use abox_precompletion::{Facts, Pairs, StatedFacts};
use rayon::prelude::*;

use crate::error::Fault;
use crate::table::{Column, Entry, Table};

/// Which rows are wanted.
#[derive(Clone, Copy)]
pub struct Listing<'a> {
    pub version: &'a Version,
    /// Not those that an axiom states outright.
    pub new: bool,
    /// Those of the data's blank nodes too.
    pub anonymous: bool,
}

type Reasoned<T> = Result<T, abox_precompletion::Error>;

impl Listing<'_> {
    fn fault(self, error: abox_precompletion::Error) -> Fault {
        Error::reasoning(&error, self.version.reasoner.ontology()).into()
    }

    fn is_listed(self, individual: Individual) -> bool {
        let names = &self.version.reasoner.ontology().names;
        if self.anonymous { !names.individuals.is_vacant(individual) } else { !names.is_anonymous(individual) }
    }

    fn individuals(self) -> Vec<Individual> {
        self.version.reasoner.ontology().names.individuals.ids().filter(|&each| self.is_listed(each)).collect()
    }

    fn column(self, name: &str, individuals: impl Iterator<Item = Individual>) -> Column {
        Column::of_ids(name, &self.version.reasoner.ontology().names.individuals, individuals)
    }

    pub fn types(self, direct: bool) -> Result<Table, Fault> {
        let (reasoner, ontology) = (&self.version.reasoner, self.version.reasoner.ontology());
        let realization = if self.anonymous { reasoner.realize_all() } else { reasoner.realize() };
        let realization = realization.map_err(|error| self.fault(error))?;
        let taxonomy = direct.then(|| self.version.taxonomy()).transpose().map_err(|error| self.fault(error))?;
        let (stated, mut rows) = (self.new.then(|| Pairs::types(ontology)), Vec::new());
        for individual in self.individuals() {
            let all = realization.types(individual);
            let specific = taxonomy.map(|taxonomy| taxonomy.most_specific(all));
            let classes = specific.as_deref().unwrap_or(all).iter().copied();
            let wanted = classes.filter(|&class| !stated.as_ref().is_some_and(|stated| stated.has(individual, class)));
            rows.extend(wanted.map(|class| (individual, class)));
        }
        let classes = Column::of_ids("class", &ontology.names.classes, rows.iter().map(|row| row.1));
        Ok(Table::new([self.column("individual", rows.iter().map(|row| row.0)), classes]))
    }

    /// The facts that `find` puts in, of each individual that has any.
    fn facts(
        self,
        find: impl Fn(Individual, &mut Facts) -> Reasoned<()> + Sync,
    ) -> Result<Vec<(Individual, Facts)>, Fault> {
        let reasoner = &self.version.reasoner;
        reasoner.require_consistent().map_err(|error| self.fault(error))?;
        let stated = self.new.then(|| StatedFacts::new(reasoner.ontology()));
        let row = |individual| {
            reasoner.settings().cancel.check()?;
            let mut facts = Facts::default();
            find(individual, &mut facts)?;
            stated.iter().for_each(|stated| stated.remove_from(individual, &mut facts));
            Ok((facts != Facts::default()).then_some((individual, facts)))
        };
        let rows: Reasoned<_> = self.individuals().into_par_iter().filter_map(|each| row(each).transpose()).collect();
        rows.map_err(|error| self.fault(error))
    }

    /// The properties with these IRIs, or all but the top and the bottom one.
    fn properties<P: Id>(table: &NameTable<P>, iris: &[String], kind: &str) -> Result<Vec<P>, Fault> {
        let find = |iri: &String| table.get(iri).ok_or_else(|| Fault::UnknownName(format!("unknown {kind} <{iri}>")));
        if iris.is_empty() { Ok(table.ids().skip(2).collect()) } else { iris.iter().map(find).collect() }
    }

    pub fn edges(self, iris: &[String]) -> Result<Table, Fault> {
        let (reasoner, table) = (&self.version.reasoner, &self.version.reasoner.ontology().names.properties);
        let properties: Vec<Property> = Self::properties(table, iris, "object property")?;
        let all = self.facts(|subject, facts| {
            properties.iter().try_for_each(|&property| {
                let objects = match self.anonymous {
                    true => reasoner.all_related(subject, Some(property.role()))?,
                    false => reasoner.related(subject, property.role())?,
                };
                facts.related.extend(objects.into_iter().map(|object| (property, object)));
                Ok(())
            })
        })?;
        let rows = || all.iter().flat_map(|(subject, facts)| facts.related.iter().map(move |edge| (*subject, edge)));
        Ok(Table::new([
            self.column("subject", rows().map(|row| row.0)),
            Column::of_ids("property", table, rows().map(|row| row.1.0)),
            self.column("object", rows().map(|row| row.1.1)),
        ]))
    }

    pub fn values(self, iris: &[String]) -> Result<Table, Fault> {
        let (reasoner, table) = (&self.version.reasoner, &self.version.reasoner.ontology().names.data_properties);
        let properties: Vec<DataProperty> = Self::properties(table, iris, "data property")?;
        let all = self.facts(|subject, facts| {
            properties.iter().try_for_each(|&property| {
                facts.values.extend(reasoner.values(subject, property)?.into_iter().map(|value| (property, value)));
                Ok(())
            })
        })?;
        let rows = || all.iter().flat_map(|(subject, facts)| facts.values.iter().map(move |value| (*subject, value)));
        Ok(Table::new([
            self.column("subject", rows().map(|row| row.0)),
            Column::of_ids("property", table, rows().map(|row| row.1.0)),
            Column::of_entries("value", rows().map(|row| Some(Entry::Literal(row.1.1.clone().into()))))?,
        ]))
    }

    pub fn equalities(self) -> Result<Table, Fault> {
        let reasoner = &self.version.reasoner;
        let all = self.facts(|individual, facts| {
            facts.same_as =
                if self.anonymous { reasoner.all_related(individual, None) } else { reasoner.same_as(individual) }?;
            Ok(())
        })?;
        let rows = || all.iter().flat_map(|(own, facts)| facts.same_as.iter().map(move |other| (*own, *other)));
        Ok(Table::new([
            self.column("individual", rows().map(|row| row.0)),
            self.column("same_as", rows().map(|row| row.1)),
        ]))
    }
}
