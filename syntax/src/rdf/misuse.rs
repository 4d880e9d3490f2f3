//! Says what an entity of the wrong kind is, and where that was declared.

use abox_vocabulary::{EntityKind, Names, Ontology, Origin, Sources};
use hashbrown::HashMap;

use super::graph::{Kind, Nodes, Term};
use super::structure::Structure;
use super::vocabulary::{self as v, Node};

/// Each kind with the type that declares it, and in words.
const KINDS: [(EntityKind, Kind, Node, &str); 5] = [
    (EntityKind::ObjectProperty, Kind::OBJECT_PROPERTY, v::OBJECT_PROPERTY, "an object property"),
    (EntityKind::DataProperty, Kind::DATA_PROPERTY, v::DATATYPE_PROPERTY, "a data property"),
    (EntityKind::AnnotationProperty, Kind::ANNOTATION_PROPERTY, v::ANNOTATION_PROPERTY, "an annotation property"),
    (EntityKind::Datatype, Kind::DATATYPE, v::DATATYPE, "a datatype"),
    (EntityKind::Class, Kind::CLASS, v::CLASS, "a class"),
];

/// The first declaration of each node as each kind, in any file.
pub(super) struct Declarations(HashMap<(Node, EntityKind), Origin>);

impl Declarations {
    /// Gathers the declarations, and leaves those of the triples to the files that are read later.
    pub fn new(structure: &Structure, nodes: &Nodes, ontology: &mut Ontology) -> Self {
        let Ontology { names: Names { classes, .. }, declared, .. } = ontology;
        for triple in structure.triples().filter(|t| t.predicate == v::TYPE && !nodes.is(t.subject, Kind::BLANK)) {
            // There are many classes, and their triples are at hand.
            let kind = KINDS.iter().find(|kind| triple.object == kind.2.into() && kind.0 != EntityKind::Class);
            declared.origins.extend(kind.map(|kind| (nodes.name(triple.subject).into(), kind.0, triple.origin)));
        }
        let classes = declared.class_origins.iter().map(|&(id, origin)| (classes.name(id), EntityKind::Class, origin));
        let mut first = HashMap::new();
        for (iri, kind, origin) in declared.origins.iter().map(|each| (&*each.0, each.1, each.2)).chain(classes) {
            if let Some(node) = nodes.names.get(iri) {
                first.entry((node, kind)).or_insert(origin);
            }
        }
        Self(first)
    }
}

/// What the reason for a refusal draws on.
#[derive(Clone, Copy)]
pub(super) struct Misuse<'a> {
    pub declarations: &'a Declarations,
    pub structure: &'a Structure,
    pub sources: &'a Sources,
}

impl Misuse<'_> {
    /// The reason to refuse a term of the structure that stands where `role` must.
    pub fn reason(self, term: Term, role: &str, nodes: &Nodes) -> String {
        let name = self.structure.show_term(term, nodes);
        let remedy = match term.node() {
            Some(node) if !nodes.is(node, Kind::RESERVED | Kind::BLANK) => "correct the declaration or this use",
            _ => "correct this use",
        };
        let nature = term.node().map_or("a literal".into(), |node| self.nature(node, nodes));
        format!("{name} is used as {role}, but is {nature}; {remedy}")
    }

    /// The reason to refuse a range or a filler that does not suit its property.
    pub fn mismatch(self, property: Node, filler: Node, nodes: &Nodes) -> String {
        let [property, filler] = [property, filler].map(|node| (nodes.show(node), self.nature(node, nodes)));
        format!(
            "{} is {}, but is to have values in {}, which is {}; correct the declaration or this use",
            property.0, property.1, filler.0, filler.1
        )
    }

    /// What the node is, and why.
    pub fn nature(self, node: Node, nodes: &Nodes) -> String {
        let is_reserved = nodes.is(node, Kind::RESERVED);
        let kinds = KINDS.iter().filter(|kind| nodes.is(node, kind.1)).map(|&(kind, _, class, words)| {
            let is_declaration = |object| object == class.into() || (class, object) == (v::CLASS, v::RDFS_CLASS.into());
            let stated = self.structure.all(node, v::TYPE).iter().find(|entry| is_declaration(entry.triple.object));
            let origin = self.declarations.0.get(&(node, kind)).copied().or(stated.map(|entry| entry.triple.origin));
            match origin.and_then(|origin| self.sources.resolve(origin)) {
                Some((file, line)) => format!("{words} (declared at {file}:{line})"),
                None if is_reserved => format!("{words} (built in)"),
                None => format!("{words} (by its use elsewhere)"),
            }
        });
        match kinds.collect::<Vec<_>>() {
            kinds if is_reserved && (kinds.is_empty() || self.is_syntax(node, nodes)) => {
                "a term of the vocabulary of RDF or OWL".into()
            }
            kinds if !kinds.is_empty() => kinds.join(" and "),
            _ if nodes.is(node, Kind::BLANK) => "a blank node".into(),
            _ => "an IRI".into(),
        }
    }

    /// Whether only its use makes the node a property.
    fn is_syntax(self, node: Node, nodes: &Nodes) -> bool {
        nodes.is(node, Kind::LOGICAL) && !nodes.is(node, Kind::DECLARED)
    }
}
