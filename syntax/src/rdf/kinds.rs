//! Settles what each node is: by its declarations, and failing those by its use.

use abox_vocabulary::{Id, NameTable, Ontology};
use hashbrown::HashMap;

use super::atoms;
use super::graph::{Kind, Nodes, Plain, Term, Triple};
use super::structure::Structure;
use super::vocabulary::{self as v, Node};
use crate::context::Context;

/// Applies the declarations of every file.
pub(super) fn declare(nodes: &mut Nodes, structure: &Structure, ontology: &Ontology, context: &Context) {
    /// Goes through the shorter list, since a few triples may come to a large knowledge base.
    fn mark_all<I: Id>(nodes: &mut Nodes, table: &NameTable<I>, kind: Kind) {
        let known: Vec<Node> = match table.len() < nodes.names.len() {
            true => table.ids().filter_map(|id| nodes.names.get(table.name(id))).collect(),
            false => nodes.names.ids().filter(|&node| table.get(nodes.names.name(node)).is_some()).collect(),
        };
        known.into_iter().for_each(|node| nodes.mark(node, kind));
    }
    let names = &ontology.names;
    mark_all(nodes, &names.classes, Kind::CLASS);
    mark_all(nodes, &names.properties, Kind::OBJECT_PROPERTY | Kind::DECLARED);
    mark_all(nodes, &names.data_properties, Kind::DATA_PROPERTY | Kind::DECLARED);
    mark_all(nodes, &names.individuals, Kind::INDIVIDUAL);
    if context.as_if_together {
        for iri in &ontology.declared.undeclared {
            nodes.names.get(iri).into_iter().for_each(|node| nodes.unmark(node, Kind::DECLARED));
        }
        for iri in &ontology.declared.guessed {
            nodes.names.get(iri).into_iter().for_each(|node| nodes.mark(node, Kind::PROPERTY));
        }
    }
    let mut mark = |iris: &mut dyn Iterator<Item = &str>, kind| {
        for iri in iris {
            nodes.names.get(iri).into_iter().for_each(|node| nodes.mark(node, kind));
        }
    };
    mark(&mut context.datatypes.iter().map(|iri| &**iri), Kind::DATATYPE);
    mark(&mut context.variables.iter().map(|iri| &**iri), Kind::META | Kind::VARIABLE);
    mark(&mut context.annotation_properties.iter().map(|iri| &**iri), Kind::ANNOTATION_PROPERTY | Kind::DECLARED);

    for entry in structure.entries.iter().filter(|entry| entry.triple.predicate == v::TYPE) {
        let Some(class) = entry.triple.object.node() else { continue };
        let kind = match class {
            v::CLASS | v::RESTRICTION | v::DEPRECATED_CLASS => Kind::CLASS,
            v::DATATYPE | v::DATA_RANGE => Kind::DATATYPE,
            v::OBJECT_PROPERTY => Kind::OBJECT_PROPERTY | Kind::DECLARED,
            v::DATATYPE_PROPERTY => Kind::DATA_PROPERTY | Kind::DECLARED,
            v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY => Kind::ANNOTATION_PROPERTY | Kind::DECLARED,
            v::PROPERTY | v::DEPRECATED_PROPERTY => Kind::PROPERTY,
            v::ONTOLOGY => ontology_kind(nodes, entry.triple.subject),
            v::AXIOM | v::ANNOTATION | v::BUILTIN_TYPE => Kind::META,
            v::VARIABLE => Kind::META | Kind::VARIABLE,
            v::RDFS_CLASS | v::LIST | v::ATOM_LIST | v::RESOURCE => Kind::NONE,
            _ => continue,
        };
        nodes.mark(entry.triple.subject, kind);
        entry.take();
    }
}

fn ontology_kind(nodes: &Nodes, ontology: Node) -> Kind {
    if nodes.is(ontology, Kind::BLANK) { Kind::META } else { Kind::ONTOLOGY }
}

/// Pairs of nodes that are of the same kind.
#[derive(Default)]
struct Links(HashMap<Node, Vec<Node>>);

impl Links {
    fn join(&mut self, one: Node, other: Node) {
        self.0.entry(one).or_default().push(other);
        self.0.entry(other).or_default().push(one);
    }

    /// Passes `kind` along the links, to every node that is not `settled`.
    fn spread(&self, kind: Kind, settled: Kind, nodes: &mut Nodes) {
        let mut pending: Vec<Node> = self.0.keys().copied().filter(|&node| nodes.is(node, kind)).collect();
        while let Some(node) = pending.pop() {
            for &other in self.0.get(&node).into_iter().flatten() {
                if !nodes.is(other, kind | settled) {
                    nodes.mark(other, kind);
                    pending.push(other);
                }
            }
        }
    }
}

fn members(structure: &Structure, list: Term) -> impl Iterator<Item = Node> {
    structure.peek_list(list).into_iter().flatten().filter_map(Term::node)
}

/// Finds the data ranges, the classes, and the nodes that stand for axioms.
pub(super) fn infer_classes(nodes: &mut Nodes, structure: &Structure, plain: &Plain) {
    let mut links = Links::default();
    for Triple { subject, predicate, object, .. } in structure.triples() {
        match (predicate, object.node()) {
            (v::ON_DATATYPE | v::DATATYPE_COMPLEMENT_OF, _) => nodes.mark(subject, Kind::DATATYPE),
            (v::ONE_OF, Some(list))
                if structure.one(list, v::FIRST).is_some_and(|first| first.triple.object.node().is_none()) =>
            {
                nodes.mark(subject, Kind::DATATYPE);
            }
            (v::EQUIVALENT_CLASS | v::COMPLEMENT_OF, Some(other)) => links.join(subject, other),
            (v::UNION_OF | v::INTERSECTION_OF, _) => members(structure, object).for_each(|m| links.join(subject, m)),
            (v::TYPE, Some(v::ALL_DIFFERENT | v::ALL_DISJOINT_CLASSES | v::ALL_DISJOINT_PROPERTIES | v::IMP))
            | (v::SOURCE_INDIVIDUAL | v::ANNOTATED_SOURCE, _) => nodes.mark(subject, Kind::META),
            (v::BODY | v::HEAD | v::ARGUMENT_1 | v::ARGUMENTS, _) => nodes.mark(subject, Kind::META),
            (v::RANGE_PREDICATE, Some(range)) if !nodes.is(range, Kind::CLASS | Kind::RESERVED) => {
                nodes.mark(range, Kind::DATATYPE);
            }
            (v::IMPORTS, _) => nodes.mark(subject, ontology_kind(nodes, subject)),
            _ => {}
        }
    }
    links.spread(Kind::DATATYPE, Kind::CLASS, nodes);

    for Triple { subject, predicate, object, .. } in structure.triples() {
        let classes = match (predicate, object.node()) {
            (v::SUB_CLASS_OF | v::EQUIVALENT_CLASS | v::DISJOINT_WITH, other) => [Some(subject), other],
            (v::TYPE, Some(v::RDFS_CLASS)) | (v::DISJOINT_UNION_OF | v::HAS_KEY, _) => [Some(subject), None],
            (v::CLASS_PREDICATE, class) => [class, None],
            _ => [v::is_constructor(predicate).then_some(subject), None],
        };
        for class in classes.into_iter().flatten() {
            if !nodes.is(class, Kind::DATATYPE) {
                nodes.mark(class, Kind::CLASS);
            }
        }
    }
    for triple in &plain.types {
        nodes.mark(triple.subject, Kind::INDIVIDUAL);
        triple.object.node().into_iter().for_each(|class| nodes.mark(class, Kind::CLASS));
    }
}

/// The kind of property that can have this class or data range as its range.
pub(super) fn kind_for_range(nodes: &Nodes, range: Term) -> Kind {
    match range.node() {
        Some(node) if nodes.is(node, Kind::DATATYPE) => Kind::DATA_PROPERTY,
        Some(node) if nodes.is(node, Kind::CLASS) => Kind::OBJECT_PROPERTY,
        _ => Kind::NONE,
    }
}

/// The kind of property that can have this value.
pub(super) fn kind_for_value(value: Term) -> Kind {
    if value.node().is_some() { Kind::OBJECT_PROPERTY } else { Kind::DATA_PROPERTY }
}

/// The kind of property that a triple of a restriction or of a negative assertion calls for.
pub(super) fn kind_for_constraint(nodes: &Nodes, triple: Triple) -> Kind {
    match triple.predicate {
        v::SOME_VALUES_FROM | v::ALL_VALUES_FROM => kind_for_range(nodes, triple.object),
        v::HAS_VALUE | v::TARGET_INDIVIDUAL | v::TARGET_VALUE => kind_for_value(triple.object),
        v::HAS_SELF | v::ON_CLASS => Kind::OBJECT_PROPERTY,
        v::ON_DATA_RANGE => Kind::DATA_PROPERTY,
        _ => Kind::NONE,
    }
}

/// Whether a plain triple is an annotation and not an assertion.
///
/// A class or a property is taken as an individual only by a declared property, or, if it is known to be an individual
/// as well, by a property that the schema uses. An ontology is, only by a declared property that
/// fits the value and is no annotation property.
pub(super) fn is_annotation(nodes: &Nodes, triple: &Triple) -> bool {
    let (subject, property) = (nodes.kind(triple.subject), nodes.kind(triple.predicate));
    if subject.is(Kind::META) || (property.is(Kind::ANNOTATION_PROPERTY) && !property.is(Kind::LOGICAL)) {
        return true;
    }
    if subject.is(Kind::ONTOLOGY) {
        let fits = property.is(Kind::DECLARED) && property.is(kind_for_value(triple.object));
        return !fits || property.is(Kind::ANNOTATION_PROPERTY);
    }
    subject.is(Kind::CLASS | Kind::DATATYPE | Kind::PROPERTY | Kind::DECLARED)
        && !property.is(Kind::DECLARED)
        && !(subject.is(Kind::INDIVIDUAL) && property.is(Kind::PROPERTY))
}

/// Gives each undeclared property the kinds that its uses call for.
pub(super) fn infer_properties(nodes: &mut Nodes, structure: &Structure, plain: &Plain) {
    let mut links = Links::default();
    let mut hierarchy = Links::default();
    let mut uses = Vec::new();
    for triple @ Triple { subject, predicate, object, .. } in structure.triples() {
        let Some(other) = object.node() else { continue };
        match (predicate, other) {
            (v::TYPE, v::FUNCTIONAL | v::INVERSE_FUNCTIONAL) | (v::DOMAIN, _) => uses.push((subject, Kind::NONE)),
            (v::TYPE, v::REFLEXIVE | v::IRREFLEXIVE | v::SYMMETRIC | v::ASYMMETRIC | v::TRANSITIVE) => {
                uses.push((subject, Kind::OBJECT_PROPERTY));
            }
            (v::RANGE, _) => uses.push((subject, kind_for_range(nodes, object))),
            (v::INVERSE_OF, _) => uses.extend([subject, other].map(|node| (node, Kind::OBJECT_PROPERTY))),
            (v::PROPERTY_CHAIN_AXIOM, _) => {
                uses.extend(members(structure, object).chain([subject]).map(|node| (node, Kind::OBJECT_PROPERTY)));
            }
            (v::HAS_KEY, _) => uses.extend(members(structure, object).map(|node| (node, Kind::NONE))),
            (v::ON_PROPERTIES, _) => uses.extend(members(structure, object).map(|node| (node, Kind::DATA_PROPERTY))),
            (v::ON_PROPERTY | v::ASSERTION_PROPERTY, _) if structure.one(subject, predicate).is_some() => {
                let kinds = structure.about(subject).iter().map(|entry| kind_for_constraint(nodes, entry.triple));
                uses.push((other, kinds.fold(Kind::NONE, |all, kind| all | kind)));
            }
            (v::TYPE | v::BODY | v::HEAD, _) if atoms::starts_rule(structure, triple) => {
                uses.extend(atoms::property_uses(structure, nodes, subject));
            }
            (v::SUB_PROPERTY_OF | v::EQUIVALENT_PROPERTY | v::PROPERTY_DISJOINT_WITH, _) => {
                links.join(subject, other);
                if predicate == v::SUB_PROPERTY_OF {
                    hierarchy.join(subject, other);
                }
            }
            (v::TYPE, v::ALL_DISJOINT_PROPERTIES) => {
                for list in structure.all(subject, v::MEMBERS) {
                    let all: Vec<Node> = members(structure, list.triple.object).collect();
                    all.iter().for_each(|&member| links.join(all[0], member));
                }
            }
            _ => {}
        }
    }
    uses.extend(links.0.keys().map(|&node| (node, Kind::NONE)));
    // Only a declaration, or an annotation property in the same hierarchy, makes an annotation property.
    for &(property, kind) in &uses {
        let guess = if nodes.is(property, Kind::DECLARED) { Kind::NONE } else { Kind::CONSTRAINED | kind };
        nodes.mark(property, Kind::PROPERTY | guess);
    }
    let spread = |nodes: &mut Nodes, settled| {
        links.spread(Kind::OBJECT_PROPERTY, settled, nodes);
        links.spread(Kind::DATA_PROPERTY, settled, nodes);
    };
    spread(nodes, Kind::DECLARED);
    hierarchy.spread(Kind::ANNOTATION_PROPERTY, Kind::LOGICAL, nodes);
    for triple in plain.edges.iter().chain(&plain.values) {
        if !nodes.is(triple.predicate, Kind::DECLARED) && !is_annotation(nodes, triple) {
            nodes.mark(triple.predicate, kind_for_value(triple.object));
        }
    }
    spread(nodes, Kind::DECLARED | Kind::ANNOTATION_PROPERTY);
    for (property, _) in uses {
        if !nodes.is(property, Kind::LOGICAL | Kind::ANNOTATION_PROPERTY) {
            nodes.mark(property, Kind::OBJECT_PROPERTY);
        }
    }
}
