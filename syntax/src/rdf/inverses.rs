//! Finds the named property that each blank node of an `owl:inverseOf` comes down to.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::graph::{Kind, Nodes};
use super::structure::Structure;
use super::vocabulary::{self as v, Node};

/// For a blank node: a named property, and whether the node is its inverse and not the property itself.
pub(super) struct Inverses(HashMap<Node, (Node, bool)>);

impl Inverses {
    pub fn new(structure: &Structure, nodes: &Nodes) -> Self {
        let triples = structure.triples().filter(|triple| triple.predicate == v::INVERSE_OF);
        let pairs: Vec<_> = triples.filter_map(|triple| Some((triple.subject, triple.object.node()?))).collect();
        let (mut this, mut blanks) = (Self(HashMap::new()), HashMap::<Node, Vec<Node>>::new());
        // A node is defined by a triple of its own if it can be, and else by one that has it as the object.
        for is_own in [true, false] {
            let mut pending = VecDeque::new();
            for &(subject, object) in &pairs {
                let (blank, other) = if is_own { (subject, object) } else { (object, subject) };
                if nodes.is(blank, Kind::BLANK) {
                    blanks.entry(other).or_default().push(blank);
                    pending.extend(this.resolve(other, nodes).map(|role| (other, role)));
                }
            }
            while let Some((node, (property, is_inverse))) = pending.pop_front() {
                for blank in blanks.remove(&node).into_iter().flatten() {
                    if this.0.try_insert(blank, (property, !is_inverse)).is_ok() {
                        pending.push_back((blank, (property, !is_inverse)));
                    }
                }
            }
        }
        this
    }

    /// The named property of a node, and whether the node is its inverse.
    pub fn resolve(&self, node: Node, nodes: &Nodes) -> Option<(Node, bool)> {
        if nodes.is(node, Kind::BLANK) { self.0.get(&node).copied() } else { Some((node, false)) }
    }

    /// Whether the nodes are each other's inverse by their definitions alone.
    pub fn are_opposite(&self, one: Node, other: Node, nodes: &Nodes) -> bool {
        let both = self.resolve(one, nodes).zip(self.resolve(other, nodes));
        both.is_some_and(|(one, other)| one.0 == other.0 && one.1 != other.1)
    }
}
