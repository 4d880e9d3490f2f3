//! The completion graph as a trail of facts, each with its premises, that can be undone to any earlier mark.

use std::ops::{Index, Range};

use abox_kb::{Concept, Id, Individual, RBox, Role};
use hashbrown::HashMap;

use super::node::{Cause, Claim, Edge, Fact, FactId, Life, Memo, Node, NodeId, Shelf, Span, State, Trait};
use super::node::{recycle, scatter};

#[derive(Debug)]
enum Change {
    State(NodeId, State),
    Watch(NodeId, Concept),
    Nominal(Individual),
    Stretch(FactId, Option<Range<usize>>),
}

/// A moment to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub facts: usize,
    pub nodes: usize,
    premises: usize,
    traits: usize,
    changes: usize,
    order: usize,
    settled: usize,
}

#[derive(Debug, Default)]
pub struct Graph {
    /// Those from `size` on are spare.
    nodes: Vec<Node>,
    size: usize,
    facts: Vec<Fact>,
    premises: Vec<FactId>,
    traits: Vec<Trait>,
    changes: Vec<Change>,
    nominals: HashMap<Individual, NodeId>,
    /// By wide disjunction that is open: the places outside which its parts are refuted.
    stretches: HashMap<FactId, Range<usize>>,
    /// The nodes in the order of their first visit.
    order: Vec<NodeId>,
    /// So many nodes of `order` have a valid status and, if open, all their successors. Any change to a node lowers it.
    pub settled: usize,
    /// On some branch, a nominal has counted a stranger or a proxy has turned out to be a nominal.
    pub counts_nominals: bool,
    clock: u64,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}

impl Index<FactId> for Graph {
    type Output = Fact;

    fn index(&self, fact: FactId) -> &Fact {
        &self.facts[fact.index()]
    }
}

impl Graph {
    pub fn clear(&mut self) {
        self.facts.clear();
        self.premises.clear();
        self.traits.clear();
        self.changes.clear();
        self.order.clear();
        recycle(&mut self.nominals);
        recycle(&mut self.stretches);
        (self.size, self.settled, self.counts_nominals) = (0, 0, false);
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Every node, dead or alive, the oldest first.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.size).map(NodeId::from_index)
    }

    /// The id of the next fact.
    pub fn next_fact(&self) -> FactId {
        FactId::from_index(self.facts.len())
    }

    /// A rough measure of the memory in use, in bytes.
    pub fn weight(&self) -> usize {
        1024 * self.nodes.len() + 64 * (self.facts.len() + self.changes.len()) + 4 * self.premises.len()
    }

    pub fn order(&self) -> &[NodeId] {
        &self.order
    }

    pub fn premises(&self, fact: FactId) -> &[FactId] {
        &self.premises[self[fact].premises.range()]
    }

    pub fn traits(&self, span: Span) -> &[Trait] {
        &self.traits[span.range()]
    }

    pub fn store_traits(&mut self, traits: &[Trait]) -> Span {
        Span::append(&mut self.traits, traits)
    }

    /// The concept that a fact is about, or `⊤`.
    pub fn concept(&self, fact: FactId) -> Concept {
        match self[fact].claim {
            Claim::Concept(concept) | Claim::Deferred(concept) => concept,
            _ => Concept::TOP,
        }
    }

    /// The clock, which moves with every change to a label.
    pub fn now(&self) -> u64 {
        self.clock
    }

    pub fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    /// Moves the clock for work that changes no label.
    pub fn charge(&mut self, work: usize) {
        self.clock += work as u64;
    }

    pub fn memo(&mut self, node: NodeId) -> &mut Memo {
        &mut self.nodes[node.index()].memo
    }

    /// The edges to live nodes.
    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        self[node].edges.iter().copied().filter(|edge| self[edge.to].is_live())
    }

    /// The edges from `from` to `to`, looked up at the end that has fewer.
    pub fn between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = (Role, FactId)> {
        let turned = self[to].edges.len() < self[from].edges.len();
        let (near, far) = if turned { (to, from) } else { (from, to) };
        let edges = self[near].edges.iter().filter(move |edge| edge.to == far);
        edges.map(move |edge| (if turned { edge.role.inverse() } else { edge.role }, edge.fact))
    }

    /// The edge that makes `to` a `role` neighbour of `from`.
    pub fn link(&self, roles: &RBox, from: NodeId, role: Role, to: NodeId) -> Option<FactId> {
        self.between(from, to).find(|edge| roles.is_sub(edge.0, role)).map(|edge| edge.1)
    }

    /// The fact by which `to` is not both a `role` neighbour of `from` and an instance of `filler`.
    pub fn exclusion(&self, from: NodeId, role: Role, filler: Concept, to: NodeId) -> Option<FactId> {
        let mut unlinked = self[from].shelf(Shelf::Unlinked).iter().copied();
        self[to].fact(!filler).or_else(|| unlinked.find(|&fact| self[fact].claim == Claim::Unlinked(role, filler, to)))
    }

    /// The facts by which two nodes are different.
    pub fn distinct(&self, first: NodeId, second: NodeId) -> Option<[FactId; 2]> {
        let (first, second) = (&self[first].groups, &self[second].groups);
        let (fewer, more) = if first.len() < second.len() { (first, second) } else { (second, first) };
        fewer.iter().find_map(|(group, &one)| Some([one, *more.get(group)?]))
    }

    /// The facts by which the nodes are all in one group.
    pub fn common_group(&self, nodes: &[NodeId]) -> Option<Vec<FactId>> {
        let members = |group| nodes.iter().rev().map(|&node| self[node].groups.get(group).copied()).collect();
        self[*nodes.get(1)?].groups.keys().find_map(members)
    }

    /// The node that `node` has been merged into, or itself.
    pub fn representative(&self, mut node: NodeId) -> NodeId {
        while let Life::Merged(into, _) = self[node].state.life {
            node = into;
        }
        node
    }

    pub fn nominal(&self, individual: Individual) -> Option<NodeId> {
        self.nominals.get(&individual).map(|&node| self.representative(node))
    }

    pub fn has_nominals(&self) -> bool {
        !self.nominals.is_empty()
    }

    pub fn add_node(&mut self, state: State) -> NodeId {
        if self.size == self.nodes.len() {
            self.nodes.push(Node::default());
        }
        let now = self.tick();
        self.nodes[self.size].reset(state, now);
        self.size += 1;
        NodeId::from_index(self.size - 1)
    }

    pub fn add_nominal(&mut self, individual: Individual) -> NodeId {
        let node = self.add_node(State { level: Some(0), individual: Some(individual), ..State::default() });
        self.nominals.insert(individual, node);
        self.changes.push(Change::Nominal(individual));
        node
    }

    pub fn visit(&mut self, node: NodeId) {
        let position = Some(self.order.len() as u32);
        self.order.push(node);
        self.update(node, |state| state.position = position);
    }

    pub fn update(&mut self, node: NodeId, change: impl FnOnce(&mut State)) {
        let state = &mut self.nodes[node.index()].state;
        self.changes.push(Change::State(node, *state));
        change(state);
        self.unsettle(node);
    }

    pub fn watch(&mut self, node: NodeId, concept: Concept, disjunction: FactId) {
        self.nodes[node.index()].watches.entry(concept).or_default().push(disjunction);
        self.changes.push(Change::Watch(node, concept));
    }

    pub fn has_stretches(&self) -> bool {
        !self.stretches.is_empty()
    }

    pub fn stretch(&self, disjunction: FactId) -> Option<Range<usize>> {
        self.stretches.get(&disjunction).cloned()
    }

    pub fn set_stretch(&mut self, disjunction: FactId, stretch: Option<Range<usize>>) {
        let former = self.replace_stretch(disjunction, stretch.clone());
        if former != stretch {
            self.changes.push(Change::Stretch(disjunction, former));
        }
    }

    fn replace_stretch(&mut self, disjunction: FactId, stretch: Option<Range<usize>>) -> Option<Range<usize>> {
        match stretch {
            Some(stretch) => self.stretches.insert(disjunction, stretch),
            None => self.stretches.remove(&disjunction),
        }
    }

    fn unsettle(&mut self, node: NodeId) {
        if let Some(position) = self[node].state.position {
            self.settled = self.settled.min(position as usize);
        }
    }

    fn touch(&mut self, node: NodeId) {
        self.memo(node).changed_at = self.tick();
        self.unsettle(node);
    }

    fn touch_edge(&mut self, one: NodeId, other: NodeId) {
        for (child, parent) in [(one, other), (other, one)] {
            if self[child].state.parent == Some(parent) {
                self.touch(child);
            }
        }
    }

    /// Puts a fact on the trail. The caller has made sure that it is new.
    pub fn push(&mut self, node: NodeId, claim: Claim, shelf: Option<Shelf>, cause: Cause, why: &[FactId]) -> FactId {
        let (fact, premises) = (self.next_fact(), Span::append(&mut self.premises, why));
        self.facts.push(Fact { node, claim, cause, premises, shelf });
        let own = &mut self.nodes[node.index()];
        if let Some(shelf) = shelf {
            own.shelves[shelf as usize].push(fact);
        }
        match claim {
            Claim::Concept(concept) => {
                own.insert(concept, fact);
                own.hash = own.hash.wrapping_add(scatter(concept.index() as u64));
                self.touch(node);
            }
            Claim::Member(group) => drop(own.groups.insert(group, fact)),
            Claim::Edge(role, to) => {
                own.edges.push(Edge { role, to, fact });
                self.nodes[to.index()].edges.push(Edge { role: role.inverse(), to: node, fact });
                self.touch_edge(node, to);
            }
            _ => {}
        }
        fact
    }

    fn retract(&mut self, Fact { node, claim, shelf, .. }: Fact) {
        let own = &mut self.nodes[node.index()];
        if let Some(shelf) = shelf {
            own.shelves[shelf as usize].pop();
        }
        match claim {
            Claim::Concept(concept) if node.index() < self.size => {
                own.label.remove(&concept);
                own.hash = own.hash.wrapping_sub(scatter(concept.index() as u64));
                self.touch(node);
            }
            Claim::Member(group) => drop(own.groups.remove(&group)),
            Claim::Edge(_, to) => {
                own.edges.pop();
                self.nodes[to.index()].edges.pop();
                self.touch_edge(node, to);
            }
            _ => {}
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            facts: self.facts.len(),
            nodes: self.size,
            premises: self.premises.len(),
            traits: self.traits.len(),
            changes: self.changes.len(),
            order: self.order.len(),
            settled: self.settled,
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.size = mark.nodes;
        while self.changes.len() > mark.changes {
            match self.changes.pop() {
                Some(Change::State(node, state)) => {
                    self.nodes[node.index()].state = state;
                    self.unsettle(node);
                }
                Some(Change::Watch(node, concept)) => {
                    self.nodes[node.index()].watches.get_mut(&concept).and_then(|watching| watching.pop());
                }
                Some(Change::Nominal(individual)) => drop(self.nominals.remove(&individual)),
                Some(Change::Stretch(disjunction, former)) => drop(self.replace_stretch(disjunction, former)),
                None => {}
            }
        }
        for place in (mark.facts..self.facts.len()).rev() {
            self.retract(self.facts[place]);
        }
        self.facts.truncate(mark.facts);
        self.premises.truncate(mark.premises);
        self.traits.truncate(mark.traits);
        self.order.truncate(mark.order);
        self.settled = self.settled.min(mark.settled);
    }
}
