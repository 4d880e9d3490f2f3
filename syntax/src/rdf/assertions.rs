//! Turns the plain triples into the ontology's columns, in place.

use std::collections::BTreeMap;

use abox_vocabulary::{
    Annotation, AnnotationValue, Assertions, Axiom, Cancel, Cancelled, ClassAssertion, EdgeAssertion, Literals,
    Statement, ValueAssertion,
};

use super::entities::{Entities, stable_name};
use super::graph::{Kind, Nodes, Plain, Triple};
use super::kinds::{is_annotation, kind_for_value};
use super::misuse::Misuse;
use crate::KeepAnnotations;

/// The annotation assertion that a triple makes. `literals` holds its object, if that is a literal.
pub(super) fn annotation(triple: &Triple, nodes: &Nodes, literals: &Literals) -> Option<Annotation> {
    // An annotation of an axiom has no subject that could be asked about.
    if nodes.is(triple.subject, Kind::META) && nodes.is(triple.subject, Kind::BLANK) {
        return None;
    }
    let value = match triple.object.node() {
        Some(node) => AnnotationValue::Name(stable_name(nodes, node).into()),
        None => AnnotationValue::Literal(literals.get(triple.object.literal()?).into()),
    };
    let (subject, property) = (stable_name(nodes, triple.subject).into(), nodes.name(triple.predicate).into());
    Some(Annotation { subject, property, value })
}

/// Adds the assertions to `columns` and the wanted annotations to `annotations`. Returns a foreign axiom for each
/// property that is declared of one kind and has values of the other.
pub(super) fn map(
    plain: Plain,
    entities: &mut Entities<'_>,
    columns: &mut Assertions,
    annotations: &mut Vec<Annotation>,
    keep: KeepAnnotations,
    misuse: Misuse<'_>,
    cancel: &Cancel,
) -> Result<Vec<Statement>, Cancelled> {
    let Plain { types, mut edges, mut values, literals } = plain;
    let nodes = &entities.nodes;
    let value_count = values.len();
    let mut misused = BTreeMap::new();
    for column in [&mut edges, &mut values] {
        column.retain(|triple| {
            if is_annotation(nodes, triple) {
                if keep.keeps(nodes.name(triple.predicate)) {
                    annotations.extend(annotation(triple, nodes, &literals));
                }
                return false;
            }
            let fits = nodes.is(triple.predicate, kind_for_value(triple.object));
            if !fits {
                misused.entry(triple.predicate).or_insert((*triple, 0_usize)).1 += 1;
            }
            fits
        });
    }
    let foreign =
        misused.into_values().map(|(triple, count)| refusal(triple, count, misuse, nodes, &literals)).collect();

    let types = convert(types, cancel, |Triple { subject, object, origin, .. }| {
        let (individual, class) = (entities.individual(subject), entities.class(object.node()?));
        Some(ClassAssertion { individual, class, origin })
    })?;
    append(&mut columns.classes, types);
    let edges = convert(edges, cancel, |Triple { subject, predicate, object, origin }| {
        let (subject, object) = (entities.individual(subject), entities.individual(object.node()?));
        Some(EdgeAssertion { subject, property: entities.property(predicate), object, origin })
    })?;
    append(&mut columns.edges, edges);

    // The store of literals is handed over whole if it holds just what the ontology's would.
    let is_whole = values.len() == value_count && columns.values.is_empty();
    let values = convert(values, cancel, |Triple { subject, predicate, object, origin }| {
        let literal = object.literal()?;
        let literal = if is_whole { literal } else { columns.literals.push(literals.get(literal)) };
        let (subject, property) = (entities.individual(subject), entities.data_property(predicate));
        Some(ValueAssertion { subject, property, literal, origin })
    })?;
    append(&mut columns.values, values);
    if is_whole {
        columns.literals = literals;
    }
    Ok(foreign)
}

fn convert<T>(
    column: Vec<Triple>,
    cancel: &Cancel,
    each: impl FnMut(Triple) -> Option<T>,
) -> Result<Vec<T>, Cancelled> {
    let converted = column.into_iter().take_while(|_| cancel.check().is_ok()).filter_map(each).collect();
    cancel.check().map(|()| converted)
}

fn append<T>(column: &mut Vec<T>, mut more: Vec<T>) {
    if column.is_empty() {
        *column = more;
    } else {
        column.append(&mut more);
    }
}

/// The first of `count` triples that give a property a value of the wrong kind.
fn refusal(triple: Triple, count: usize, misuse: Misuse<'_>, nodes: &Nodes, literals: &Literals) -> Statement {
    let (subject, property) = (nodes.show(triple.subject), nodes.show(triple.predicate));
    let value = if triple.object.node().is_some() { "a value that is no literal" } else { "a literal as its value" };
    let text = format!("{subject} {property} {}", nodes.show_term(triple.object, literals)).into();
    let more = if count > 1 { format!(" (in {count} triples)") } else { String::new() };
    let nature = misuse.nature(triple.predicate, nodes);
    let reason = format!("{property} is {nature}, but has {value}{more}; correct the declaration or the value");
    Statement::new(Axiom::Foreign { text, reason: reason.into() }, triple.origin)
}
