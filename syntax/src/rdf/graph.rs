//! The triples of all RDF files, as integers, sorted by what they may become.

use std::ops::BitOr;

use abox_vocabulary::{Id, LiteralId, LiteralRef, Literals, NameTable, Origin};
use hashbrown::HashMap;

use super::batch::Batch;
use super::drafts;
use super::vocabulary::{self as v, Node};
use crate::KeepAnnotations;
use crate::error::excerpt;
use crate::standard::XSD;

/// The object of a triple: a node, or a literal of the store that goes with the triple's column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u32);

impl Term {
    /// Nodes and literals are numbered below this.
    pub const LIMIT: usize = 1 << 31;

    pub fn node(self) -> Option<Node> {
        ((self.0 as usize) < Self::LIMIT).then(|| Node::from_index(self.0 as usize))
    }

    pub fn literal(self) -> Option<LiteralId> {
        (self.0 as usize).checked_sub(Self::LIMIT).map(LiteralId::from_index)
    }
}

impl From<Node> for Term {
    fn from(node: Node) -> Self {
        Self(node.index() as u32)
    }
}

impl From<LiteralId> for Term {
    fn from(literal: LiteralId) -> Self {
        Self((literal.index() | Self::LIMIT) as u32)
    }
}

/// A triple. It has the size of a plain assertion, so that a column can be converted in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Triple {
    pub subject: Node,
    pub predicate: Node,
    pub object: Term,
    pub origin: Origin,
}

/// A set of things that are known of a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Kind(u16);

impl Kind {
    pub const NONE: Self = Self(0);
    pub const BLANK: Self = Self(1);
    /// In the namespace of RDF, RDFS, OWL, XSD or SWRL.
    pub const RESERVED: Self = Self(1 << 1);
    pub const CLASS: Self = Self(1 << 2);
    pub const DATATYPE: Self = Self(1 << 3);
    pub const INDIVIDUAL: Self = Self(1 << 4);
    pub const OBJECT_PROPERTY: Self = Self(1 << 5);
    pub const DATA_PROPERTY: Self = Self(1 << 6);
    pub const ANNOTATION_PROPERTY: Self = Self(1 << 7);
    /// The kind of the property was declared, so its use does not change it.
    pub const DECLARED: Self = Self(1 << 8);
    /// The schema uses it as a property.
    pub const PROPERTY: Self = Self(1 << 9);
    /// An axiom, a rule, a part of one, or an ontology without an IRI: whatever else is said of it is an annotation.
    pub const META: Self = Self(1 << 10);
    /// An ontology with an IRI, which may be an individual as well.
    pub const ONTOLOGY: Self = Self(1 << 11);
    /// Declared as a variable of rules.
    pub const VARIABLE: Self = Self(1 << 12);
    /// An undeclared property that an axiom is about.
    pub const CONSTRAINED: Self = Self(1 << 13);
    /// An object property or a data property.
    pub const LOGICAL: Self = Self(Self::OBJECT_PROPERTY.0 | Self::DATA_PROPERTY.0);

    /// Whether the sets overlap.
    pub fn is(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The part of this set that is in `other`.
    pub fn within(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Kind {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The IRIs and blank nodes.
pub(super) struct Nodes {
    pub names: NameTable<Node>,
    kinds: Vec<Kind>,
}

impl Default for Nodes {
    fn default() -> Self {
        let mut nodes = Self { names: NameTable::default(), kinds: Vec::new() };
        for (namespace, local) in v::TERMS {
            nodes.names.intern(&format!("{namespace}{local}"));
        }
        nodes.add_kinds();
        let mut built_in = |terms: &[Node], kind| terms.iter().for_each(|&term| nodes.mark(term, kind));
        built_in(&[v::THING, v::NOTHING], Kind::CLASS);
        built_in(&[v::LITERAL, v::PLAIN_LITERAL, v::XML_LITERAL, v::LANG_STRING], Kind::DATATYPE);
        built_in(&[v::HTML, v::JSON, v::REAL, v::RATIONAL], Kind::DATATYPE);
        built_in(&[v::TOP_OBJECT_PROPERTY, v::BOTTOM_OBJECT_PROPERTY], Kind::OBJECT_PROPERTY | Kind::DECLARED);
        built_in(&[v::TOP_DATA_PROPERTY, v::BOTTOM_DATA_PROPERTY], Kind::DATA_PROPERTY | Kind::DECLARED);
        let annotation = Kind::ANNOTATION_PROPERTY | Kind::DECLARED;
        built_in(&[v::LABEL, v::COMMENT, v::SEE_ALSO, v::IS_DEFINED_BY, v::VERSION_INFO, v::DEPRECATED], annotation);
        built_in(&[v::PRIOR_VERSION, v::BACKWARD_COMPATIBLE_WITH, v::INCOMPATIBLE_WITH], annotation);
        nodes
    }
}

impl Nodes {
    /// Gives each new name the kind that its IRI shows.
    fn add_kinds(&mut self) {
        let new = (self.kinds.len()..self.names.len()).map(|index| self.names.name(Node::from_index(index)));
        self.kinds.extend(new.map(|name| match v::is_reserved(name) {
            true if name.starts_with(XSD) => Kind::RESERVED | Kind::DATATYPE,
            true => Kind::RESERVED,
            false if name.starts_with("_:") => Kind::BLANK,
            false => Kind::NONE,
        }));
    }

    pub fn name(&self, node: Node) -> &str {
        self.names.name(node)
    }

    pub fn kind(&self, node: Node) -> Kind {
        self.kinds[node.index()]
    }

    pub fn is(&self, node: Node, kind: Kind) -> bool {
        self.kind(node).is(kind)
    }

    pub fn mark(&mut self, node: Node, kind: Kind) {
        self.kinds[node.index()] = self.kind(node) | kind;
    }

    pub fn unmark(&mut self, node: Node, kind: Kind) {
        self.kinds[node.index()].0 &= !kind.0;
    }

    /// The node as a message shows it.
    pub fn show(&self, node: Node) -> String {
        if self.is(node, Kind::BLANK) { "[]".into() } else { v::abbreviate(self.name(node)) }
    }

    /// The term as a message shows it. `literals` holds it, if it is a literal.
    pub fn show_term(&self, term: Term, literals: &Literals) -> String {
        let literal = || term.literal().map(|id| format!("{:?}", excerpt(literals.get(id).lexical)));
        term.node().map(|node| self.show(node)).or_else(literal).unwrap_or_default()
    }
}

/// The triples that use no vocabulary but `rdf:type`: assertions, unless a declaration makes them annotations.
#[derive(Default)]
pub(super) struct Plain {
    pub types: Vec<Triple>,
    pub edges: Vec<Triple>,
    pub values: Vec<Triple>,
    /// The literals of `values`.
    pub literals: Literals,
}

/// All that has been read.
#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Nodes,
    pub plain: Plain,
    /// The nodes declared as `owl:NamedIndividual`.
    pub individuals: Vec<Node>,
    /// The triples that use the vocabulary.
    pub structure: Vec<Triple>,
    /// The triples of built-in annotation properties that are to be kept.
    pub annotations: Vec<Triple>,
    /// The literals of `structure` and `annotations`.
    pub literals: Literals,
    /// No store holds more literals than this.
    literal_count: usize,
    /// The terms of the drafts of OWL 2 that have been met, each with its successor.
    synonyms: HashMap<Node, Node>,
}

impl Graph {
    /// Adds a batch. Nodes get their ids in the order of first mention, however the input was cut into batches.
    /// Returns false if the ids run out.
    #[must_use]
    pub fn merge(&mut self, batch: &Batch, keep: KeepAnnotations) -> bool {
        let known = self.nodes.names.len();
        let mut ids = self.nodes.names.absorb(&batch.names);
        self.nodes.add_kinds();
        let new = (known..self.nodes.names.len()).map(Node::from_index);
        let reserved = new.filter(|&node| self.nodes.is(node, Kind::RESERVED));
        self.synonyms.extend(reserved.filter_map(|node| Some((node, drafts::synonym(self.nodes.name(node))?))));
        if !self.synonyms.is_empty() {
            ids.iter_mut().for_each(|id| *id = self.synonyms.get(id).copied().unwrap_or(*id));
        }
        for &Triple { subject, predicate, object, origin } in &batch.triples {
            let object = object.node().map_or(object, |node| ids[node.index()].into());
            let triple = Triple { subject: ids[subject.index()], predicate: ids[predicate.index()], object, origin };
            self.add(triple, object.literal().map(|literal| batch.literals.get(literal)), keep);
        }
        self.nodes.names.len().max(self.literal_count) < Term::LIMIT
    }

    /// Puts a triple into its column. `literal`, if given, is its object.
    pub fn add(&mut self, mut triple: Triple, literal: Option<LiteralRef<'_>>, keep: KeepAnnotations) {
        let Self { nodes, plain, literals, .. } = self;
        let predicate = nodes.kind(triple.predicate);
        // No term of the vocabulary is a cell of a list, so this is `rdf:nil`, perhaps misspelt.
        if triple.predicate == v::REST && triple.object.node().is_some_and(|rest| nodes.is(rest, Kind::RESERVED)) {
            triple.object = v::NIL.into();
        }
        let (column, literals) = match triple.object.node() {
            Some(_) if !predicate.is(Kind::RESERVED) => (&mut plain.edges, literals),
            None if !predicate.is(Kind::RESERVED) => (&mut plain.values, &mut plain.literals),
            Some(v::NAMED_INDIVIDUAL) if triple.predicate == v::TYPE => return self.individuals.push(triple.subject),
            Some(class)
                if triple.predicate == v::TYPE
                    && (matches!(class, v::THING | v::NOTHING) || !nodes.is(class, Kind::RESERVED | Kind::BLANK)) =>
            {
                (&mut plain.types, literals)
            }
            _ if !predicate.is(Kind::ANNOTATION_PROPERTY) => (&mut self.structure, literals),
            _ if keep.keeps(nodes.name(triple.predicate)) => (&mut self.annotations, literals),
            _ => return,
        };
        if let Some(literal) = literal {
            triple.object = literals.push(literal).into();
            self.literal_count += 1;
        }
        column.push(triple);
    }
}
