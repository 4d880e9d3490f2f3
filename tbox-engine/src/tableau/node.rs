//! The nodes of a completion graph, and the facts that are known of them.

use std::ops::Range;

use abox_kb::{Concept, Id, Individual, Role};
use abox_vocabulary::id;
use hashbrown::HashMap;
use smallvec::SmallVec;

id!(
    /// A node, numbered in the order of creation. An ancestor comes before its descendants.
    pub NodeId
);
id!(
    /// A fact, numbered by its place on the trail. Its premises come before it.
    pub FactId
);

/// A stretch of one of the graph's arenas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span(u32, u32);

impl Span {
    pub fn append<T: Copy>(arena: &mut Vec<T>, items: &[T]) -> Self {
        let start = arena.len() as u32;
        arena.extend_from_slice(items);
        Self(start, arena.len() as u32)
    }

    pub fn range(self) -> Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

/// Something asked of a proxy, the one successor that stands for any number of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    /// It is a neighbour by the role and satisfies the concept.
    Serves(Role, Concept),
    /// It is not both.
    Avoids(Role, Concept),
    /// It is not this node.
    Apart(NodeId),
}

/// What a fact says of its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Concept(Concept),
    Edge(Role, NodeId),
    /// The other node is not both a neighbour by the role and an instance of the concept.
    Unlinked(Role, Concept, NodeId),
    /// The members of a group are pairwise different. A group is named after its first fact.
    Member(FactId),
    /// This at-least restriction is met by arithmetic.
    Deferred(Concept),
    /// No element has all of these traits.
    Lacks(Span),
    /// That node was merged into this one, and the negated nominals in its label hold here too.
    Heir(NodeId),
    /// A step that only serves as a premise: a merge, or part of a choice.
    Step,
}

/// Why a fact holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// It is part of the question.
    Given,
    /// It is part of a choice.
    Assumed,
    /// A rule derived it from its premises.
    Derived,
    /// Its opposite was chosen and clashed with its premises.
    Refuted,
}

#[derive(Clone, Copy, Debug)]
pub struct Fact {
    pub node: NodeId,
    pub claim: Claim,
    pub cause: Cause,
    pub premises: Span,
    pub shelf: Option<Shelf>,
}

/// The kinds of fact that rules look up by node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelf {
    Disjunctions,
    Universals,
    AtLeast,
    AtMost,
    Data,
    NotSelfLoops,
    Unlinked,
    Deferred,
    Heirs,
    Lacks,
}

/// One end's view of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub role: Role,
    pub to: NodeId,
    pub fact: FactId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Life {
    #[default]
    Live,
    /// Into that node, by that step.
    Merged(NodeId, FactId),
    Pruned,
}

/// The part of a node that backtracking restores wholesale.
#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    pub life: Life,
    /// Nominal nodes and the root have none.
    pub parent: Option<NodeId>,
    /// Set for a nominal node: 0 for an individual, and one more than the node that counts it for a promoted one.
    pub level: Option<u32>,
    /// The individual that it was made for.
    pub individual: Option<Individual>,
    /// Its place in the order of visits.
    pub position: Option<u32>,
    /// The hash of the label when choices began at this node. None is made before.
    pub opened: Option<u64>,
    /// Not empty for a proxy.
    pub traits: Span,
    /// How many disjunctions are known to be satisfied.
    pub disjunctions: u32,
    /// If the next disjunction is wide, how many of its lightest parts are known to be refuted.
    pub disjuncts: u32,
    /// How many data restrictions are known to be satisfiable together.
    pub data: u32,
    /// How many at-least restrictions have successors or are deferred.
    pub generated: u32,
    /// How many deferred restrictions were given their successors one by one after all.
    pub spelled_out: u32,
    /// The proxies meet the other deferred restrictions.
    pub counted: bool,
}

/// How a visited node gets its successors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    /// It is not part of the model: dead, or below a blocked node.
    #[default]
    Absent,
    /// It has its own.
    Open,
    /// It borrows those of an open node.
    Blocked(NodeId),
    /// The satisfiability cache vouches for it.
    Cached,
}

/// What was last worked out about a node. Backtracking does not restore it: the clock tells whether it still holds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Memo {
    pub status: Status,
    pub signature: u64,
    /// When the label or the edge to the parent last changed.
    pub changed_at: u64,
    /// When it was last compared with its blocker.
    pub compared_at: u64,
    /// When its label was last found satisfiable on its own.
    pub proved_at: u64,
    pub queued_at: usize,
}

#[derive(Debug, Default)]
pub struct Node {
    pub label: HashMap<Concept, FactId>,
    /// A bit for each concept that the label has had. Many concepts share one.
    traces: [u64; 16],
    /// The sum of [`scatter`] over the label.
    pub hash: u64,
    /// Edges to dead nodes stay. A loop is here twice, once in each direction.
    pub edges: Vec<Edge>,
    /// By concept: the disjunctions that lose a disjunct when it arrives.
    pub watches: HashMap<Concept, SmallVec<[FactId; 4]>>,
    /// By group: the fact that the node is a member.
    pub groups: HashMap<FactId, FactId>,
    pub shelves: [SmallVec<[FactId; 4]>; Shelf::Lacks as usize + 1],
    pub state: State,
    pub memo: Memo,
}

/// Clearing a table costs its capacity, so one that has grown is not kept.
pub fn recycle<K, V>(table: &mut HashMap<K, V>) {
    if table.capacity() > 1024 { *table = HashMap::default() } else { table.clear() }
}

/// Spreads the bits of a number, so that sums of them tell sets apart.
pub fn scatter(number: u64) -> u64 {
    let mixed = number.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    mixed ^ mixed >> 29
}

impl Node {
    pub fn reset(&mut self, state: State, now: u64) {
        recycle(&mut self.label);
        recycle(&mut self.watches);
        recycle(&mut self.groups);
        self.edges.clear();
        self.traces.fill(0);
        self.shelves.iter_mut().for_each(SmallVec::clear);
        (self.hash, self.state, self.memo) = (0, state, Memo { changed_at: now, ..Memo::default() });
    }

    pub fn shelf(&self, shelf: Shelf) -> &[FactId] {
        &self.shelves[shelf as usize]
    }

    pub fn insert(&mut self, concept: Concept, fact: FactId) {
        self.traces[concept.index() / 128 % 16] |= 1 << (concept.index() / 2 % 64);
        self.label.insert(concept, fact);
    }

    /// A quick test that is false only if the label lacks the concept.
    #[inline]
    pub fn may_have(&self, concept: Concept) -> bool {
        self.traces[concept.index() / 128 % 16] >> (concept.index() / 2 % 64) & 1 == 1
    }

    pub fn fact(&self, concept: Concept) -> Option<FactId> {
        if self.may_have(concept) { self.label.get(&concept).copied() } else { None }
    }

    pub fn has(&self, concept: Concept) -> bool {
        concept == Concept::TOP || self.fact(concept).is_some()
    }

    pub fn is_live(&self) -> bool {
        self.state.life == Life::Live
    }

    pub fn is_nominal(&self) -> bool {
        self.state.level.is_some()
    }

    pub fn is_proxy_of(&self, parent: NodeId) -> bool {
        self.state.parent == Some(parent) && !self.state.traits.range().is_empty()
    }

    /// The roles that lead to the parent.
    pub fn roles_up(&self) -> impl Iterator<Item = Role> {
        self.edges.iter().filter(|edge| Some(edge.to) == self.state.parent).map(|edge| edge.role)
    }

    pub fn sorted_label(&self) -> Vec<Concept> {
        let mut label: Vec<Concept> = self.label.keys().copied().collect();
        label.sort_unstable();
        label
    }
}
