//! The vocabulary of OWL 1.1 and of the drafts of OWL 2, which is read as that of OWL 2, as the OWL API reads it.

use abox_vocabulary::{Id, LiteralRef};
use hashbrown::{HashMap, HashSet};

use super::graph::{Graph, Kind, Term, Triple};
use super::vocabulary::{self as v, Node};
use crate::standard::{OWL, XSD, XSD_STRING};

/// The term of OWL 2 for which the IRI is an earlier name.
pub(super) fn synonym(iri: &str) -> Option<Node> {
    let (namespace, local) =
        [OWL, v::OWL_11, v::OWL_DRAFT].into_iter().find_map(|space| Some((space, iri.strip_prefix(space)?)))?;
    Some(match local {
        "declaredAs" => v::TYPE,
        "ObjectRestriction" | "DataRestriction" => v::RESTRICTION,
        "valuesFrom" | "cardinalityType" => v::ON_CLASS,
        "dataComplementOf" => v::DATATYPE_COMPLEMENT_OF,
        "inverseObjectPropertyExpression" => v::INVERSE_OF,
        "AntisymmetricProperty" => v::ASYMMETRIC,
        "FunctionalObjectProperty" | "FunctionalDataProperty" => v::FUNCTIONAL,
        "subObjectPropertyOf" | "subDataPropertyOf" => v::SUB_PROPERTY_OF,
        "objectPropertyDomain" | "dataPropertyDomain" => v::DOMAIN,
        "objectPropertyRange" | "dataPropertyRange" => v::RANGE,
        "equivalentObjectProperty" | "equivalentDataProperty" => v::EQUIVALENT_PROPERTY,
        "disjointObjectProperties" | "disjointDataProperties" => v::PROPERTY_DISJOINT_WITH,
        "NegativeObjectPropertyAssertion" | "NegativeDataPropertyAssertion" => v::NEGATIVE_ASSERTION,
        "subject" => v::ANNOTATED_SOURCE,
        "predicate" => v::ANNOTATED_PROPERTY,
        "object" => v::ANNOTATED_TARGET,
        // The facets moved to the namespace of XML Schema, and all else kept its local name.
        _ => {
            let is_match = |term: &(&str, &str)| term.1 == local && (namespace != OWL || term.0 == XSD);
            Node::from_index(v::TERMS.iter().position(is_match)?)
        }
    })
}

/// Rewrites the patterns of triples that differ from those of OWL 2 by more than their names.
pub(super) fn modernise(graph: &mut Graph) {
    let Graph { nodes, structure, literals, .. } = graph;
    let (mut negative, mut axioms, mut faceted, mut anonymous) =
        (HashSet::new(), HashSet::new(), HashSet::new(), HashSet::new());
    for triple in structure.iter_mut() {
        match (triple.predicate, triple.object.node()) {
            (v::TYPE, Some(v::SELF_RESTRICTION)) => {
                let truth = literals.push(LiteralRef { lexical: "true", datatype: XSD_STRING, language: None });
                (triple.predicate, triple.object) = (v::HAS_SELF, truth.into());
            }
            (v::TYPE, Some(v::NEGATIVE_ASSERTION)) => _ = negative.insert(triple.subject),
            (v::SUBJECT, _) => _ = axioms.insert(triple.subject),
            (v::SUB_PROPERTY_OF, _) if nodes.is(triple.subject, Kind::BLANK) => _ = anonymous.insert(triple.subject),
            (predicate, _) if v::is_facet(predicate) => _ = faceted.insert(triple.subject),
            _ => {}
        }
    }
    if negative.is_empty() && axioms.is_empty() && faceted.is_empty() && anonymous.is_empty() {
        return;
    }
    // A chain was a list, or a node with a list, that is a subproperty.
    let mut chains: HashMap<Node, Term> = HashMap::new();
    let mut reified = HashSet::new();
    structure.retain(|&Triple { subject, predicate, object, .. }| {
        match predicate {
            v::PROPERTY_CHAIN if anonymous.contains(&subject) => return chains.try_insert(subject, object).is_err(),
            v::FIRST if anonymous.contains(&subject) => _ = chains.insert(subject, subject.into()),
            v::TYPE if object == v::AXIOM.into() && axioms.contains(&subject) => _ = reified.insert(subject),
            _ => {}
        }
        true
    });
    for triple in structure {
        let Triple { subject, predicate, object, origin } = *triple;
        triple.predicate = match predicate {
            v::SUBJECT | v::ANNOTATED_SOURCE if negative.contains(&subject) => v::SOURCE_INDIVIDUAL,
            v::PREDICATE | v::ANNOTATED_PROPERTY if negative.contains(&subject) => v::ASSERTION_PROPERTY,
            v::OBJECT | v::ANNOTATED_TARGET if negative.contains(&subject) => {
                object.node().map_or(v::TARGET_VALUE, |_| v::TARGET_INDIVIDUAL)
            }
            v::SUBJECT if reified.contains(&subject) => v::ANNOTATED_SOURCE,
            v::PREDICATE if reified.contains(&subject) => v::ANNOTATED_PROPERTY,
            v::OBJECT if reified.contains(&subject) => v::ANNOTATED_TARGET,
            v::ON_DATA_RANGE if faceted.contains(&subject) => v::ON_DATATYPE,
            _ => predicate,
        };
        if predicate == v::SUB_PROPERTY_OF
            && let (Some(&chain), Some(implied)) = (chains.get(&subject), object.node())
        {
            *triple = Triple { subject: implied, predicate: v::PROPERTY_CHAIN_AXIOM, object: chain, origin };
        }
    }
}
