//! The individuals that the schema, a rule or the question names. Every part has a copy of each, and one part has the original.
//!
//! A copy is enough where it only stands at the end of edges, as in `gender value female`, and no part can tell the original
//! anything new. In the union of the parts' models, the copies lose their names, and an edge that must reach the original is added.

use std::collections::{BTreeMap, BTreeSet};

use abox_vocabulary::{Axiom, ClassExpression, Individual, NameTable, Ontology};
use serde::{Deserialize, Serialize};

use crate::causes::Causes;
use crate::hierarchy::{Hierarchy, Way, reversed, spread, way};

/// `role value nominal`, with the axiom that has it.
type Values = BTreeMap<(Way, String), String>;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Nominals {
    /// Where such an edge may falsify something.
    pub tested: Values,
    /// Where such an edge may be entailed.
    pub promised: Values,
    /// By role: the named classes that whatever has a neighbour is in. `None` stands for any other consequence.
    pub domains: BTreeMap<Way, BTreeSet<Option<String>>>,
    asserted: BTreeMap<String, Asserted>,
}

/// What the assertions say of one nominal.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Asserted {
    classes: BTreeSet<String>,
    /// Those by which it has a neighbour.
    roles: BTreeSet<Way>,
    data_properties: BTreeSet<String>,
    /// Whether an assertion that is no edge keeps it with another individual.
    is_joined: bool,
}

impl Nominals {
    /// Takes up what some data asserts of the schema's individuals.
    pub fn meet(&mut self, data: &Ontology, nominals: &NameTable<Individual>) {
        let (names, columns) = (&data.names, &data.assertions);
        let present = nominals.ids().filter_map(|nominal| names.individuals.get(nominals.name(nominal)));
        let mut found = BTreeMap::from_iter(present.map(|individual| (individual, Asserted::default())));
        let mut note = |individual, add: &dyn Fn(&mut Asserted)| found.get_mut(&individual).map(add);
        for fact in &columns.classes {
            note(fact.individual, &|it| _ = it.classes.insert(names.classes.name(fact.class).into()));
        }
        for edge in &columns.edges {
            note(edge.subject, &|it| _ = it.roles.insert(way(edge.property.role(), names)));
            note(edge.object, &|it| _ = it.roles.insert(way(edge.property.role().inverse(), names)));
        }
        for value in &columns.values {
            note(value.subject, &|it| _ = it.data_properties.insert(names.data_properties.name(value.property).into()));
        }
        for statement in data.axioms.iter().filter(|it| !matches!(it.axiom, Axiom::DifferentIndividuals(_))) {
            let members = statement.axiom.clone().into_individuals();
            let is_joining = members.iter().any(|&other| other != members[0]);
            members.iter().for_each(|&member| _ = note(member, &|it| it.is_joined |= is_joining));
        }
        let named = found.into_iter().map(|(individual, it)| (names.individuals.name(individual).into(), it));
        self.merge(Self { asserted: named.collect(), ..Self::default() });
    }

    pub fn merge(&mut self, other: Self) {
        for (own, others) in [(&mut self.tested, other.tested), (&mut self.promised, other.promised)] {
            others.into_iter().for_each(|(value, cause)| _ = own.entry(value).or_insert(cause));
        }
        other.domains.into_iter().for_each(|(role, classes)| self.domains.entry(role).or_default().extend(classes));
        for (nominal, more) in other.asserted {
            let own = self.asserted.entry(nominal).or_default();
            own.classes.extend(more.classes);
            own.roles.extend(more.roles);
            own.data_properties.extend(more.data_properties);
            own.is_joined |= more.is_joined;
        }
    }

    /// Whether any data has the nominal.
    pub fn is_met(&self, nominal: &str) -> bool {
        self.asserted.contains_key(nominal)
    }

    /// Keeps the edges by which more may reach a tested nominal than is asserted to: through a path, or by another name of it.
    pub fn keep(&self, kept: &mut Causes, keyed: &Causes, hierarchy: &Hierarchy) {
        let properties = |values: &mut dyn Iterator<Item = (&(Way, String), &String)>| {
            hierarchy.with_lower(values.map(|(((property, _), _), cause)| (property.clone(), cause.clone())).collect())
        };
        let (tested, mut transitive) = (properties(&mut self.tested.iter()), hierarchy.transitive.clone());
        transitive.retain(|property, _| tested.contains_key(property));
        let mut more = hierarchy.with_lower(transitive);
        loop {
            more.into_iter().for_each(|(property, cause)| _ = kept.entry(property).or_insert(cause));
            // One that is alone in its part equals no other.
            let has_company = |it: &Asserted| {
                it.is_joined
                    || it.roles.iter().any(|(property, _)| kept.contains_key(property))
                    || it.data_properties.iter().any(|property| keyed.contains_key(property))
            };
            more = properties(&mut self.tested.iter().filter(|it| self.asserted.get(&it.0.1).is_some_and(has_company)));
            if more.keys().all(|property| kept.contains_key(property)) {
                return;
            }
        }
    }

    /// An axiom by which a part may tell a nominal something new, since it gives it one more neighbour.
    pub fn news(&self, kept: &Causes, hierarchy: &Hierarchy, schema: &Ontology) -> Option<String> {
        let (tested, unmet) = (BTreeSet::from_iter(self.tested.keys().map(|value| &value.0)), Asserted::default());
        let superclasses = superclasses(schema);
        self.promised.iter().find_map(|((role, nominal), cause)| {
            if let Some(other) = kept.get(&role.0) {
                return Some(format!("{cause}, whose edges to <{nominal}> are followed for {other}"));
            }
            let (back, asserted) =
                (hierarchy.with_higher([reversed(role)]), self.asserted.get(nominal).unwrap_or(&unmet));
            if back.iter().any(|role| tested.contains(role)) {
                return Some(format!("{cause}, whose edges to <{nominal}> are also read backwards"));
            }
            let had = hierarchy.with_higher(asserted.roles.iter().cloned());
            let classes = spread(asserted.classes.iter().map(|class| (class.as_str(), ())).collect(), &superclasses);
            let mut domains = back.difference(&had).filter_map(|role| self.domains.get(role)).flatten();
            let is_new = domains.any(|class| !class.as_deref().is_some_and(|class| classes.contains_key(class)));
            is_new.then(|| format!("{cause}, unless <{nominal}> is asserted to have such an edge or its range"))
        })
    }
}

/// By named class: those that an axiom states to include it.
fn superclasses(schema: &Ontology) -> BTreeMap<&str, Vec<&str>> {
    let (mut all, name) = (BTreeMap::<_, Vec<_>>::new(), |class| schema.names.classes.name(class));
    for statement in &schema.axioms {
        if let Axiom::SubClassOf(ClassExpression::Class(below), ClassExpression::Class(above)) = statement.axiom {
            all.entry(name(below)).or_default().push(name(above));
        }
    }
    all
}
