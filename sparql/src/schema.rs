//! The hierarchies of classes and properties, as tables. Each is reflexive, and what is empty lies below all of its kind.

use abox_kb::{Class, DataProperty, Id, NameTable, Property};
use abox_precompletion::{PropertyHierarchy, Reasoner};

use crate::error::Reasoned;
use crate::table::{Pair, Table};
use crate::terms::Terms;
use crate::vocabulary::Vocabulary;

pub struct Hierarchy {
    pub below: Table,
    pub equivalent: Table,
}

impl Hierarchy {
    fn new(pairs: Vec<Pair>) -> Self {
        let below: Table = pairs.into_iter().collect();
        let equivalent = below.pairs().iter().copied().filter(|&(sub, sup)| below.contains((sup, sub))).collect();
        Self { below, equivalent }
    }

    pub fn of_classes(reasoner: &Reasoner, vocabulary: &Vocabulary) -> Reasoned<Self> {
        let (taxonomy, classes, mut pairs) = (reasoner.classify()?, &reasoner.ontology().names.classes, Vec::new());
        for class in classes.ids() {
            let pair = |sup| (vocabulary.class_term(class), vocabulary.class_term(sup));
            if taxonomy.is_satisfiable(class) {
                pairs.extend(taxonomy.superclasses(class).into_iter().chain([class, Class::THING]).map(pair));
            } else {
                pairs.extend(classes.ids().map(pair));
            }
        }
        Ok(Self::new(pairs))
    }

    pub fn of_properties(reasoner: &Reasoner, terms: &Terms<'_>) -> Reasoned<Self> {
        let (taxonomy, names) = (reasoner.classify_properties()?, &reasoner.ontology().names);
        let mut pairs = inclusions(&taxonomy.object, &names.properties, Property::BOTTOM, terms);
        pairs.extend(inclusions(&taxonomy.data, &names.data_properties, DataProperty::BOTTOM, terms));
        Ok(Self::new(pairs))
    }
}

/// The top and the bottom property, which come first, are left out.
fn inclusions<P: Id>(
    hierarchy: &PropertyHierarchy<P>,
    names: &NameTable<P>,
    bottom: P,
    terms: &Terms<'_>,
) -> Vec<Pair> {
    let (all, mut pairs) = (names.ids().filter(|&property| property > bottom).collect::<Vec<_>>(), Vec::new());
    for &sub in &all {
        let above = if hierarchy.is_satisfiable(sub) { hierarchy.superproperties(sub) } else { all.clone() };
        pairs.extend(above.iter().chain([&sub]).map(|&sup| (terms.iri(names.name(sub)), terms.iri(names.name(sup)))));
    }
    pairs
}
