//! What the knowledge base is, in a few numbers.

use abox_kb::Ontology;

use super::naming::text;
use crate::output::json::Value;
use crate::serve::asked::Asked;
use crate::serve::refusal::Refusal;
use crate::serve::reply::Reply;

/// Every table of classes or properties starts with its top and its bottom.
const BUILT_IN: usize = 2;

pub fn summary(asked: &Asked) -> Result<Reply, Refusal> {
    let ontology @ Ontology { names, declared, prefixes, .. } = asked.ontology();
    let individuals = names.named_individuals();
    Ok(Reply::json(&Value::object([
        ("consistent", Value::Bool(asked.reasoner().is_consistent())),
        ("takesUpdates", Value::Bool(asked.takes_updates)),
        ("ontology", declared.ontologies.first().map_or(Value::Null, |iri| text(&**iri))),
        ("classes", Value::Number(names.classes.len() - BUILT_IN)),
        ("properties", Value::Number(names.properties.len() + names.data_properties.len() - 2 * BUILT_IN)),
        ("individuals", Value::Number(individuals.count())),
        ("axioms", Value::Number(ontology.size())),
        ("prefixes", Value::array(prefixes, |(prefix, iri)| Value::array([prefix, iri], |it| text(&**it)))),
    ])))
}
