//! Gives nodes their ids in the ontology.

use abox_vocabulary::{Class, DataProperty, Id, Individual, NameTable, Names, Property};
use hashbrown::HashMap;

use super::graph::{Kind, Nodes};
use super::vocabulary::{self as v, Node};

/// The nodes, and the entities that they have been found to name.
pub(super) struct Entities<'a> {
    pub nodes: Nodes,
    names: &'a mut Names,
    classes: HashMap<Node, Class>,
    properties: HashMap<Node, Property>,
    data_properties: HashMap<Node, DataProperty>,
    individuals: Vec<Option<Individual>>,
}

fn intern<I: Id>(node: Node, nodes: &Nodes, known: &mut HashMap<Node, I>, table: &mut NameTable<I>) -> I {
    *known.entry(node).or_insert_with(|| table.intern(nodes.name(node)))
}

impl<'a> Entities<'a> {
    /// Adds the classes and the properties that are known so far to `names`.
    pub fn new(nodes: Nodes, names: &'a mut Names) -> Self {
        let individuals = vec![None; nodes.names.len()];
        let (classes, properties, data_properties) = Default::default();
        let mut this = Self { nodes, names, classes, properties, data_properties, individuals };
        this.classes.insert(v::RESOURCE, Class::THING);
        for node in this.nodes.names.ids() {
            let kind = this.nodes.kind(node);
            if kind.is(Kind::BLANK | Kind::RESERVED) {
                continue;
            }
            if kind.is(Kind::CLASS) {
                this.class(node);
            }
            if kind.is(Kind::OBJECT_PROPERTY) {
                this.property(node);
            }
            if kind.is(Kind::DATA_PROPERTY) {
                this.data_property(node);
            }
        }
        this
    }

    pub fn class(&mut self, node: Node) -> Class {
        self.nodes.mark(node, Kind::CLASS);
        intern(node, &self.nodes, &mut self.classes, &mut self.names.classes)
    }

    pub fn property(&mut self, node: Node) -> Property {
        intern(node, &self.nodes, &mut self.properties, &mut self.names.properties)
    }

    pub fn data_property(&mut self, node: Node) -> DataProperty {
        intern(node, &self.nodes, &mut self.data_properties, &mut self.names.data_properties)
    }

    pub fn individual(&mut self, node: Node) -> Individual {
        let Self { nodes, names, individuals, .. } = self;
        *individuals[node.index()].get_or_insert_with(|| names.individuals.intern(&stable_name(nodes, node)))
    }
}

/// The node's name, the same on every run. The parsers give a blank node without a label 128 random bits in hexadecimal,
/// for which this puts the node's id, after a hyphen that no label can start with.
pub(super) fn stable_name(nodes: &Nodes, node: Node) -> std::borrow::Cow<'_, str> {
    let name = nodes.name(node);
    match nodes.is(node, Kind::BLANK).then(|| name.split_once('.')).flatten() {
        Some((file, label)) if label.len() >= 16 && label.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            format!("{file}.-{}", node.index()).into()
        }
        _ => name.into(),
    }
}
