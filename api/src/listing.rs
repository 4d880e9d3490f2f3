//! The answers about all individuals or all classes, whole or without what the axioms state.

use std::collections::BTreeMap;

use abox_kb::{Class, Id};
use abox_precompletion::{Pairs, PropertyHierarchy, StatedFacts};

use crate::answers::{Facts, Hierarchy, Position, iris};
use crate::error::Result;
use crate::knowledge_base::KnowledgeBase;

/// The answers of a knowledge base without what an axiom states outright. [`KnowledgeBase::only_new`] makes it.
#[derive(Clone, Copy, Debug)]
pub struct Listing<'a> {
    knowledge_base: &'a KnowledgeBase,
    only_new: bool,
}

impl KnowledgeBase {
    /// [`KnowledgeBase::types`] for every named individual, or just the most specific ones if they are to be `direct`.
    pub fn realize(&self, direct: bool) -> Result<BTreeMap<String, Vec<String>>> {
        self.listing(false).realize(direct)
    }

    /// The hierarchy of the named classes.
    pub fn classify(&self) -> Result<Hierarchy> {
        self.listing(false).classify()
    }

    /// The hierarchies of the named object properties and of the data properties.
    pub fn classify_properties(&self) -> Result<(Hierarchy, Hierarchy)> {
        self.listing(false).classify_properties()
    }

    /// The satisfiable named classes around an expression, or just the nearest if they are to be `direct`.
    pub fn position(&self, class: &str, direct: bool) -> Result<Position> {
        self.listing(false).position(class, direct)
    }

    /// For each named class that has any, the satisfiable named classes that are disjoint from it, sorted. An unsatisfiable
    /// class has none.
    pub fn disjoint_classes(&self) -> Result<BTreeMap<String, Vec<String>>> {
        self.listing(false).disjoint_classes()
    }

    /// Answers without what an axiom states outright.
    pub fn only_new(&self) -> Listing<'_> {
        self.listing(true)
    }

    #[doc(hidden)]
    pub fn listing(&self, only_new: bool) -> Listing<'_> {
        Listing { knowledge_base: self, only_new }
    }
}

impl Listing<'_> {
    /// See [`KnowledgeBase::realize`].
    pub fn realize(&self, direct: bool) -> Result<BTreeMap<String, Vec<String>>> {
        self.knowledge_base.about_all(|reasoner| {
            let (ontology, realization) = (reasoner.ontology(), reasoner.realize()?);
            let taxonomy = direct.then(|| reasoner.classify()).transpose()?;
            let (names, stated) = (&ontology.names, self.only_new.then(|| Pairs::types(ontology)));
            let row = |individual| {
                let all = realization.types(individual);
                let types = taxonomy.as_ref().map_or_else(|| all.to_vec(), |taxonomy| taxonomy.most_specific(all));
                (
                    names.individuals.name(individual).into(),
                    iris(&names.classes, Pairs::unstated(stated.as_ref(), individual, types)),
                )
            };
            Ok(ontology.names.named_individuals().map(row).collect())
        })
    }

    /// [`KnowledgeBase::facts`] for every named individual.
    pub fn facts(&self) -> Result<BTreeMap<String, Facts>> {
        self.knowledge_base.about_all(|reasoner| {
            let ontology = reasoner.ontology();
            let (all, stated) =
                (Vec::from_iter(ontology.names.named_individuals()), self.only_new.then(|| StatedFacts::new(ontology)));
            let row = |(&individual, mut facts)| {
                stated.iter().for_each(|stated| stated.remove_from(individual, &mut facts));
                (ontology.names.individuals.name(individual).into(), Facts::new(facts, ontology))
            };
            Ok(all.iter().zip(reasoner.facts_of_each(&all)?).map(row).collect())
        })
    }

    /// See [`KnowledgeBase::classify`]. The unsatisfiable classes are all there.
    pub fn classify(&self) -> Result<Hierarchy> {
        self.knowledge_base.about_all(|reasoner| {
            let (classes, ontology) = (reasoner.classify()?, reasoner.ontology());
            let stated = self.only_new.then(|| Pairs::superclasses(ontology));
            Ok(Hierarchy::new(&ontology.names.classes, |class| {
                let lists = || [classes.superclasses(class), classes.direct_superclasses(class)];
                classes.is_satisfiable(class).then(|| lists().map(|list| Pairs::unstated(stated.as_ref(), class, list)))
            }))
        })
    }

    /// See [`KnowledgeBase::classify_properties`].
    pub fn classify_properties(&self) -> Result<(Hierarchy, Hierarchy)> {
        fn place<P: Id>(all: &PropertyHierarchy<P>, stated: &Option<Pairs<P, P>>, one: P) -> Option<[Vec<P>; 2]> {
            let lists = || [all.superproperties(one), all.direct_superproperties(one)];
            all.is_satisfiable(one).then(|| lists().map(|list| Pairs::unstated(stated.as_ref(), one, list)))
        }
        self.knowledge_base.about_all(|reasoner| {
            let (properties, ontology) = (reasoner.classify_properties()?, reasoner.ontology());
            let object = self.only_new.then(|| Pairs::superproperties(ontology));
            let data = self.only_new.then(|| Pairs::data_superproperties(ontology));
            Ok((
                Hierarchy::new(&ontology.names.properties, |property| place(&properties.object, &object, property)),
                Hierarchy::new(&ontology.names.data_properties, |property| place(&properties.data, &data, property)),
            ))
        })
    }

    /// See [`KnowledgeBase::position`].
    pub fn position(&self, class: &str, direct: bool) -> Result<Position> {
        self.knowledge_base.about(
            |names| names.class_expression(class),
            |reasoner, class| {
                let (mut found, ontology) = (reasoner.position(&class, direct)?, reasoner.ontology());
                if self.only_new {
                    found.remove_stated(&class, ontology);
                }
                let [below, equivalent, above] =
                    [found.below, found.equivalent, found.above].map(|list| iris(&ontology.names.classes, list));
                Ok(Position { below, equivalent, above })
            },
        )
    }

    /// See [`KnowledgeBase::disjoint_classes`].
    pub fn disjoint_classes(&self) -> Result<BTreeMap<String, Vec<String>>> {
        self.knowledge_base.about_all(|reasoner| {
            let (pairs, ontology) = (reasoner.disjoint_classes()?, reasoner.ontology());
            let (classes, stated) = (&ontology.names.classes, self.only_new.then(|| Pairs::disjoint(ontology)));
            let row = |class: Class| {
                (classes.name(class).into(), iris(classes, Pairs::unstated(stated.as_ref(), class, pairs.of(class))))
            };
            Ok(classes.ids().map(row).filter(|row| !row.1.is_empty()).collect())
        })
    }
}
