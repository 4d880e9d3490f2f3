//! The inclusions between the properties of a schema, by their IRIs.

use std::collections::{BTreeMap, BTreeSet};

use abox_vocabulary::{Axiom, Names, Ontology, Role};

use crate::causes::{Causes, describe};

/// An object property, and whether it is read backwards.
pub(crate) type Way = (String, bool);

pub(crate) fn way(role: Role, names: &Names) -> Way {
    (names.properties.name(role.property()).into(), role.is_inverse())
}

pub(crate) fn reversed((property, is_inverse): &Way) -> Way {
    (property.clone(), !is_inverse)
}

/// Each map has those directly below a property, or above a role.
#[derive(Default)]
pub(crate) struct Hierarchy {
    /// Here alone, a member of a chain counts as below what the chain implies.
    objects: BTreeMap<String, Vec<String>>,
    data: BTreeMap<String, Vec<String>>,
    above: BTreeMap<Way, Vec<Way>>,
    pub transitive: Causes,
}

fn in_a_ring<T: Copy>(members: &[T]) -> impl Iterator<Item = (T, T)> {
    members.iter().copied().zip(members.iter().copied().cycle().skip(1))
}

/// Hands each value on along the steps.
pub(crate) fn spread<K: Ord + Clone, V: Clone>(
    mut reached: BTreeMap<K, V>,
    steps: &BTreeMap<K, Vec<K>>,
) -> BTreeMap<K, V> {
    let mut open = Vec::from_iter(reached.keys().cloned());
    while let Some(from) = open.pop() {
        for next in steps.get(&from).into_iter().flatten() {
            if !reached.contains_key(next) {
                reached.insert(next.clone(), reached[&from].clone());
                open.push(next.clone());
            }
        }
    }
    reached
}

impl Hierarchy {
    pub fn of(schema: &Ontology) -> Self {
        let (names, mut this, mut roles, mut values) = (&schema.names, Self::default(), Vec::new(), Vec::new());
        for statement in &schema.axioms {
            match statement.axiom {
                Axiom::SubObjectPropertyOf(ref chain, above) => match chain[..] {
                    [below] => roles.push((below, above)),
                    _ => {
                        let members = chain.iter().map(|&member| way(member, names).0);
                        this.objects.entry(way(above, names).0).or_default().extend(members);
                    }
                },
                Axiom::EquivalentObjectProperties(ref all) => roles.extend(in_a_ring(all)),
                Axiom::InverseObjectProperties(first, second) => roles.extend(in_a_ring(&[first, second.inverse()])),
                Axiom::SymmetricObjectProperty(role) => roles.push((role, role.inverse())),
                Axiom::TransitiveObjectProperty(role) => {
                    this.transitive.insert(way(role, names).0, describe(statement, schema));
                }
                Axiom::SubDataPropertyOf(below, above) => values.push((below, above)),
                Axiom::EquivalentDataProperties(ref all) => values.extend(in_a_ring(all)),
                _ => {}
            }
        }
        for (below, above) in roles.into_iter().map(|(below, above)| (way(below, names), way(above, names))) {
            this.objects.entry(above.0.clone()).or_default().push(below.0.clone());
            this.above.entry(reversed(&below)).or_default().push(reversed(&above));
            this.above.entry(below).or_default().push(above);
        }
        let name = |property| String::from(names.data_properties.name(property));
        values.into_iter().for_each(|(below, above)| this.data.entry(name(above)).or_default().push(name(below)));
        this
    }

    /// With the object properties below these, each for the cause of one above it.
    pub fn with_lower(&self, causes: Causes) -> Causes {
        spread(causes, &self.objects)
    }

    /// The same for data properties.
    pub fn with_lower_data(&self, causes: Causes) -> Causes {
        spread(causes, &self.data)
    }

    /// These roles, and those above them.
    pub fn with_higher(&self, ways: impl IntoIterator<Item = Way>) -> BTreeSet<Way> {
        spread(ways.into_iter().map(|way| (way, ())).collect(), &self.above).into_keys().collect()
    }
}
