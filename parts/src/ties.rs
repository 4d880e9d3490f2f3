//! What the findings mean under the hierarchy of the properties.

use std::collections::BTreeMap;

use abox_vocabulary::{Axiom, Ontology, Role};

use crate::findings::{Findings, describe};

/// By property: the axiom that is the cause.
type Causes = BTreeMap<String, String>;

pub struct Ties {
    /// The object properties whose edges keep their ends in one part.
    pub(crate) kept: Causes,
    /// The data properties whose values keep all that share one in one part.
    pub(crate) keyed: Causes,
    /// What leaves no cut at all.
    pub(crate) whole: Option<String>,
}

/// Hands each cause down the inclusions, which are pairs of a property and one above it.
fn downward(mut causes: Causes, inclusions: &[(&str, &str)]) -> Causes {
    let mut open = Vec::from_iter(causes.keys().cloned());
    while let Some(above) = open.pop() {
        for &(below, _) in inclusions.iter().filter(|pair| pair.1 == above) {
            if !causes.contains_key(below) {
                causes.insert(below.into(), causes[&above].clone());
                open.push(below.into());
            }
        }
    }
    causes
}

fn in_a_ring<T: Copy>(members: &[T]) -> impl Iterator<Item = (T, T)> {
    members.iter().copied().zip(members.iter().copied().cycle().skip(1))
}

impl Ties {
    pub fn new(schema: &Ontology, findings: &Findings) -> Self {
        let object = |role: Role| schema.names.properties.name(role.property());
        let data = |property| schema.names.data_properties.name(property);
        let (mut roles, mut values) = (Vec::new(), Vec::new());
        for statement in &schema.axioms {
            match statement.axiom {
                Axiom::SubObjectPropertyOf(ref chain, above) => roles.extend(chain.iter().map(|&it| (it, above))),
                Axiom::EquivalentObjectProperties(ref all) => roles.extend(in_a_ring(all)),
                Axiom::InverseObjectProperties(first, second) => roles.extend([(first, second), (second, first)]),
                Axiom::SubDataPropertyOf(below, above) => values.push((below, above)),
                Axiom::EquivalentDataProperties(ref all) => values.extend(in_a_ring(all)),
                _ => {}
            }
        }
        let roles = Vec::from_iter(roles.into_iter().map(|(below, above)| (object(below), object(above))));
        let values = Vec::from_iter(values.into_iter().map(|(below, above)| (data(below), data(above))));
        let (mut keyed, mut whole) = (Causes::new(), findings.whole.clone());
        for statement in &schema.axioms {
            // Those that share a neighbour are connected by it. Otherwise one property whose values are all asserted is enough.
            let Axiom::HasKey(_, neighbours, properties) = &statement.axiom else { continue };
            let with_lower =
                |&property| downward([(data(property).into(), describe(statement, schema))].into(), &values);
            let is_asserted = |all: &Causes| all.keys().all(|property| !findings.invented.contains_key(property));
            match properties.iter().map(with_lower).find(is_asserted) {
                _ if !neighbours.is_empty() => {}
                Some(all) => keyed.extend(all),
                None => _ = whole.get_or_insert_with(|| describe(statement, schema) + ", whose values may be entailed"),
            }
        }
        Self { kept: downward(findings.followed.clone(), &roles), keyed, whole }
    }

    /// Whether both cut every ABox alike.
    pub fn cuts_like(&self, other: &Self) -> bool {
        self.kept.keys().eq(other.kept.keys())
            && self.keyed.keys().eq(other.keyed.keys())
            && self.whole.is_some() == other.whole.is_some()
    }

    /// The axioms that tie individuals together, where the data has these properties.
    pub fn causes(&self, properties: &[String]) -> Vec<String> {
        if let Some(cause) = &self.whole {
            return vec![format!("nothing can be cut, because of {cause}")];
        }
        let edges = |it: &String| Some(format!("edges of <{it}> cannot be cut, because of {}", self.kept.get(it)?));
        let values =
            |it: &String| Some(format!("values of <{it}> join individuals, because of {}", self.keyed.get(it)?));
        properties.iter().flat_map(|property| edges(property).into_iter().chain(values(property))).collect()
    }
}
