//! A hierarchy of classes or of properties, in one shape for every format.

use abox_kb::{Class, DataProperty, Id, NameTable, Names, Property};
use abox_precompletion::{Pairs, Position, PropertyHierarchy, PropertyTaxonomy, Taxonomy};

use crate::answer::Stated;

/// The kinds of entity that form hierarchies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Class,
    ObjectProperty,
    DataProperty,
}

/// The entities of one kind, ordered by inclusion.
pub struct Order<'a, I> {
    pub kind: Kind,
    pub names: &'a NameTable<I>,
    inclusions: &'a (dyn Inclusions<I> + Sync),
    /// What the top equals, sorted.
    everything: Vec<I>,
    /// The pairs that are left out.
    stated: Option<&'a Pairs<I, I>>,
}

/// What the reasoner's hierarchies have in common.
trait Inclusions<I> {
    /// Nothing if the entity is unsatisfiable. Else those that include it, or just the nearest, and then those that equal it.
    fn around(&self, entity: I, direct: bool) -> Option<(Vec<I>, Vec<I>)>;
}

impl Inclusions<Class> for Taxonomy {
    fn around(&self, class: Class, direct: bool) -> Option<(Vec<Class>, Vec<Class>)> {
        let above = if direct { self.direct_superclasses(class) } else { self.superclasses(class) };
        self.is_satisfiable(class).then(|| (above, self.equivalents(class)))
    }
}

impl<P: Id> Inclusions<P> for PropertyHierarchy<P> {
    fn around(&self, property: P, direct: bool) -> Option<(Vec<P>, Vec<P>)> {
        let above = if direct { self.direct_superproperties(property) } else { self.superproperties(property) };
        self.is_satisfiable(property).then(|| (above, self.equivalents(property)))
    }
}

/// Where a satisfiable entity stands. Both lists are sorted.
pub struct Place<I> {
    /// The top is among them if the entity is equivalent to it.
    pub equivalents: Vec<I>,
    /// Those strictly above, without the top.
    pub above: Vec<I>,
}

impl<'a> Order<'a, Class> {
    pub fn of_classes(taxonomy: &'a Taxonomy, stated: &'a Stated<Class>, names: &'a Names) -> Self {
        Self::new(Kind::Class, taxonomy, stated, &names.classes)
    }
}

/// The object properties and the data properties.
pub fn of_properties<'a>(
    taxonomy: &'a PropertyTaxonomy,
    stated: &'a (Stated<Property>, Stated<DataProperty>),
    names: &'a Names,
) -> (Order<'a, Property>, Order<'a, DataProperty>) {
    let object = Order::new(Kind::ObjectProperty, &taxonomy.object, &stated.0, &names.properties);
    (object, Order::new(Kind::DataProperty, &taxonomy.data, &stated.1, &names.data_properties))
}

/// The classes around an expression, each list with the word for its side.
pub fn sides(position: &Position) -> [(&'static str, &[Class]); 3] {
    [("sub", &position.below), ("equivalent", &position.equivalent), ("super", &position.above)]
}

/// Every table of classes or properties starts with its top and its bottom.
pub fn top<I: Id>() -> I {
    I::from_index(0)
}

pub fn bottom<I: Id>() -> I {
    I::from_index(1)
}

/// The entities of a table but for the top and the bottom.
pub fn own<I: Id>(names: &NameTable<I>) -> Vec<I> {
    names.ids().skip(2).collect()
}

impl<'a, I: Id> Order<'a, I> {
    fn new(
        kind: Kind,
        inclusions: &'a (dyn Inclusions<I> + Sync),
        stated: &'a Stated<I>,
        names: &'a NameTable<I>,
    ) -> Self {
        Self {
            kind,
            names,
            inclusions,
            stated: stated.as_ref(),
            everything: inclusions.around(top(), false).unwrap_or_default().0,
        }
    }

    /// The equivalents and those above in one list, without the top. An unsatisfiable entity has just the bottom.
    pub fn including(&self, entity: I, direct: bool) -> Vec<I> {
        let all = self.inclusions.around(entity, direct).map_or_else(|| vec![bottom()], |(all, _)| all);
        Pairs::unstated(self.stated, entity, all)
    }

    /// Whether no pair is left out.
    pub fn is_whole(&self) -> bool {
        self.stated.is_none()
    }

    /// Nothing if the entity is unsatisfiable. With `direct`, only the nearest are listed as above.
    pub fn place(&self, entity: I, direct: bool) -> Option<Place<I>> {
        let (mut above, mut equivalents) = self.inclusions.around(entity, direct)?;
        above.retain(|sup| equivalents.binary_search(sup).is_err());
        if self.everything.binary_search(&entity).is_ok() {
            equivalents.insert(0, top());
        }
        // An equivalence is new unless both of its inclusions are stated.
        equivalents.retain(|&other| !self.stated.is_some_and(|it| it.has(entity, other) && it.has(other, entity)));
        Some(Place { equivalents, above: Pairs::unstated(self.stated, entity, above) })
    }
}
