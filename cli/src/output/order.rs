//! A hierarchy of classes or of properties, in one shape for every format.

use abox_kb::{Id, NameTable, Names};
use abox_precompletion::{PropertyHierarchy, PropertyTaxonomy, Taxonomy};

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
    /// By entity: the others that include it, sorted and without the top. An unsatisfiable entity has none.
    supers: Vec<Option<&'a [I]>>,
    /// The equivalents and the parents of an entity.
    nearest: Box<dyn Fn(I) -> Vec<I> + Sync + 'a>,
}

/// Where a satisfiable entity stands. Both lists are sorted.
pub struct Place<I> {
    /// The top is among them if the entity is equivalent to it.
    pub equivalents: Vec<I>,
    /// Those strictly above, without the top.
    pub above: Vec<I>,
}

impl<'a> Order<'a, abox_kb::Class> {
    pub fn of_classes(taxonomy: &'a Taxonomy, names: &'a Names) -> Self {
        let supers = |class| taxonomy.is_satisfiable(class).then(|| taxonomy.superclasses(class));
        let nearest = Box::new(|class| taxonomy.direct_superclasses(class));
        Self { kind: Kind::Class, nearest, names: &names.classes, supers: names.classes.ids().map(supers).collect() }
    }
}

/// The object properties and the data properties.
pub fn of_properties<'a>(
    taxonomy: &'a PropertyTaxonomy,
    names: &'a Names,
) -> (Order<'a, abox_kb::Property>, Order<'a, abox_kb::DataProperty>) {
    fn order<'a, I: Id>(kind: Kind, hierarchy: &'a PropertyHierarchy<I>, names: &'a NameTable<I>) -> Order<'a, I> {
        let supers = |property| hierarchy.is_satisfiable(property).then(|| hierarchy.superproperties(property));
        let nearest = Box::new(|property| hierarchy.direct_superproperties(property));
        Order { kind, nearest, names, supers: names.ids().map(supers).collect() }
    }
    let object = order(Kind::ObjectProperty, &taxonomy.object, &names.properties);
    (object, order(Kind::DataProperty, &taxonomy.data, &names.data_properties))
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

impl<I: Id> Order<'_, I> {
    fn supers(&self, entity: I) -> &[I] {
        self.supers[entity.index()].unwrap_or_default()
    }

    fn is_below(&self, sub: I, sup: I) -> bool {
        self.supers(sub).binary_search(&sup).is_ok()
    }

    /// Nothing if the entity is unsatisfiable. With `direct`, only the nearest are listed as above.
    pub fn place(&self, entity: I, direct: bool) -> Option<Place<I>> {
        let all = self.supers[entity.index()]?;
        let listed = if direct { (self.nearest)(entity) } else { all.to_vec() };
        let (mut equivalents, above): (Vec<I>, Vec<I>) =
            listed.into_iter().partition(|&sup| self.is_below(sup, entity));
        if self.is_below(top(), entity) {
            equivalents.insert(0, top());
        }
        Some(Place { equivalents, above })
    }
}
