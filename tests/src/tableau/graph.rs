//! The completion graph.

use std::collections::BTreeMap;

use super::concept::{Concept, Link};
use super::theory::Theory;

/// The choices that a fact rests on, one bit for each level of the search.
pub type Choices = u128;

/// A place in [`Graph::nodes`]. The individuals come first, and a parent before its children.
pub type NodeId = usize;

#[derive(Clone, Default)]
pub struct Node {
    pub parent: Option<NodeId>,
    pub is_value: bool,
    pub is_gone: bool,
    pub label: BTreeMap<Concept, Choices>,
    /// Closed under the hierarchy. An edge between two objects stands at both ends.
    pub edges: BTreeMap<(Link, NodeId), Choices>,
    pub distinct: BTreeMap<NodeId, Choices>,
}

#[derive(Clone, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// Counts the changes.
    pub version: usize,
}

impl Graph {
    pub fn live(&self) -> Vec<NodeId> {
        (0..self.nodes.len()).filter(|&x| !self.nodes[x].is_gone).collect()
    }

    pub fn label(&self, x: NodeId) -> Vec<(Concept, Choices)> {
        self.nodes[x].label.iter().map(|(&concept, &why)| (concept, why)).collect()
    }

    pub fn has(&self, x: NodeId, concept: Concept) -> Option<Choices> {
        self.nodes[x].label.get(&concept).copied()
    }

    pub fn neighbours(&self, x: NodeId, link: Link) -> Vec<(NodeId, Choices)> {
        self.nodes[x].edges.range((link, 0)..=(link, NodeId::MAX)).map(|(&(_, y), &why)| (y, why)).collect()
    }

    /// The neighbours that have `filler` in their label.
    pub fn fillers(&self, x: NodeId, link: Link, filler: Concept) -> Vec<(NodeId, Choices)> {
        self.neighbours(x, link).into_iter().filter_map(|(y, why)| Some((y, why | self.has(y, filler)?))).collect()
    }

    pub fn create(&mut self, parent: Option<NodeId>, is_value: bool, why: Choices, theory: &Theory) -> NodeId {
        let label = theory.universal.iter().filter(|_| !is_value).map(|&concept| (concept, why)).collect();
        self.nodes.push(Node { parent, is_value, label, ..Node::default() });
        self.version += 1;
        self.nodes.len() - 1
    }

    pub fn add(&mut self, x: NodeId, concept: Concept, why: Choices) {
        if self.has(x, concept).is_none() {
            self.nodes[x].label.insert(concept, why);
            self.version += 1;
        }
    }

    pub fn connect(&mut self, x: NodeId, link: Link, y: NodeId, why: Choices, theory: &Theory) {
        if !self.nodes[x].edges.contains_key(&(link, y)) {
            self.version += 1;
            for link in theory.above(link) {
                self.nodes[x].edges.entry((link, y)).or_insert(why);
                if let Some(inverse) = link.inverse() {
                    self.nodes[y].edges.entry((inverse, x)).or_insert(why);
                }
            }
        }
    }

    pub fn distinguish(&mut self, x: NodeId, y: NodeId, why: Choices) {
        self.nodes[x].distinct.entry(y).or_insert(why);
        self.nodes[y].distinct.entry(x).or_insert(why);
    }

    /// Merges the later node into the earlier one, and prunes its descendants. Fails if the two are distinct.
    pub fn merge(&mut self, x: NodeId, y: NodeId, why: Choices, theory: &Theory) -> Result<(), Choices> {
        if let Some(distinct) = self.nodes[x].distinct.get(&y) {
            return Err(why | distinct);
        }
        let (kept, gone) = (x.min(y), x.max(y));
        let Node { parent, is_value, label, edges, distinct, .. } = self.nodes[gone].clone();
        label.into_iter().for_each(|(concept, old)| self.add(kept, concept, why | old));
        distinct.into_iter().for_each(|(other, old)| self.distinguish(kept, other, why | old));
        for ((link, other), old) in edges {
            self.connect(kept, link, if other == gone { kept } else { other }, why | old, theory);
        }
        if let Some(owner) = parent.filter(|_| is_value) {
            for ((link, _), old) in self.nodes[owner].edges.clone().into_iter().filter(|edge| edge.0.1 == gone) {
                self.connect(owner, link, kept, why | old, theory);
            }
        }
        self.prune(gone);
        Ok(())
    }

    fn prune(&mut self, root: NodeId) {
        self.version += 1;
        let mut gone = vec![root];
        for x in root..self.nodes.len() {
            if x == root || self.nodes[x].parent.is_some_and(|parent| gone.contains(&parent)) {
                self.nodes[x] = Node { is_gone: true, ..Node::default() };
                gone.push(x);
            }
        }
        for node in &mut self.nodes {
            node.edges.retain(|(_, y), _| !gone.contains(y));
            node.distinct.retain(|y, _| !gone.contains(y));
        }
    }

    /// The nodes that pairwise anywhere blocking leaves to be expanded.
    pub fn unblocked(&self) -> Vec<NodeId> {
        let same_label = |x: NodeId, y: NodeId| self.nodes[x].label.keys().eq(self.nodes[y].label.keys());
        let links = |x: NodeId, to| self.nodes[x].edges.keys().filter(move |edge| edge.1 == to).map(|edge| edge.0);
        let mut open: Vec<NodeId> = Vec::new();
        for x in self.live().into_iter().filter(|&x| !self.nodes[x].is_value) {
            let blocked = self.nodes[x].parent.is_some_and(|p| {
                let blocks = |y, q| same_label(x, y) && same_label(p, q) && links(x, p).eq(links(y, q));
                !open.contains(&p) || open.iter().any(|&y| self.nodes[y].parent.is_some_and(|q| blocks(y, q)))
            });
            open.extend((!blocked).then_some(x));
        }
        open
    }
}
