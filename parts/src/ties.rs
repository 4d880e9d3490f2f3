//! What the findings mean under the hierarchy of the properties.

use std::collections::BTreeSet;

use abox_vocabulary::{Axiom, Ontology};

use crate::causes::{Causes, describe};
use crate::findings::Findings;
use crate::hierarchy::Hierarchy;

pub struct Ties {
    /// The object properties whose edges keep their ends in one part.
    pub(crate) kept: Causes,
    /// The data properties whose values keep all that share one in one part.
    pub(crate) keyed: Causes,
    /// The nominals whose edges are looked for. Such an edge goes to the part of its other end, even if it is cut.
    pub(crate) tested: BTreeSet<String>,
    /// What leaves no cut at all.
    pub(crate) whole: Option<String>,
}

impl Ties {
    pub fn new(schema: &Ontology, findings: &Findings) -> Self {
        let (hierarchy, data) = (Hierarchy::of(schema), |property| schema.names.data_properties.name(property));
        let (mut keyed, mut whole) = (Causes::new(), findings.whole.clone());
        for statement in &schema.axioms {
            // Those that share a neighbour are connected by it. Otherwise one property whose values are all asserted is enough.
            let Axiom::HasKey(_, neighbours, properties) = &statement.axiom else { continue };
            let with_lower =
                |&property| hierarchy.with_lower_data([(data(property).into(), describe(statement, schema))].into());
            let is_asserted = |all: &Causes| all.keys().all(|property| !findings.invented.contains_key(property));
            match properties.iter().map(with_lower).find(is_asserted) {
                _ if !neighbours.is_empty() => {}
                Some(all) => keyed.extend(all),
                None => _ = whole.get_or_insert_with(|| describe(statement, schema) + ", whose values may be entailed"),
            }
        }
        let mut kept = hierarchy.with_lower(findings.followed.clone());
        findings.nominals.keep(&mut kept, &keyed, &hierarchy);
        let whole = whole.or_else(|| findings.nominals.news(&kept, &hierarchy, schema));
        let tested = findings.nominals.tested.keys().map(|(_, nominal)| nominal.clone()).collect();
        Self { kept, keyed, tested, whole }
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
