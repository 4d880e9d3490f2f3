//! A completion graph under construction: how facts, nodes and choices enter it.

use abox_kb::{Cancel, Cancelled, Concept, EngineError, Form, Individual, Role, TBox};

use super::agenda::{Agenda, Bookmark, Visit};
use super::graph::{Graph, Mark};
use super::node::{Cause, Claim, FactId, NodeId, Shelf, State, Trait};

/// A graph may take about this many bytes.
const MEMORY_LIMIT: usize = 3 << 29;

/// Why the expansion cannot go on.
#[derive(Debug)]
pub enum Stop {
    /// These facts contradict each other.
    Clash(Vec<FactId>),
    Error(EngineError),
}

impl From<Cancelled> for Stop {
    fn from(cancelled: Cancelled) -> Self {
        Self::Error(cancelled.into())
    }
}

pub type Step<T = ()> = Result<T, Stop>;

/// An assumption. Every choice is between it and its negation, which is asserted once it is refuted: semantic branching.
#[derive(Clone, Debug)]
pub enum Choice {
    Concept(NodeId, Concept),
    Merge(NodeId, NodeId),
    /// The second node is a neighbour of the first by the role, and satisfies the concept.
    Link(NodeId, Role, Concept, NodeId),
    /// The node has a successor with these traits.
    Proxy(NodeId, Vec<Trait>),
}

/// A choice and the moment before it. Its assumed facts are the first after that moment.
#[derive(Debug)]
pub struct Branch {
    pub choice: Choice,
    pub graph: Mark,
    pub agenda: Bookmark,
}

/// The `n`, role and filler of a number restriction in a label.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub fact: FactId,
    pub bound: u32,
    pub role: Role,
    pub filler: Concept,
}

pub struct Expansion<'a> {
    pub tbox: &'a TBox,
    pub cancel: &'a Cancel,
    pub graph: Graph,
    pub agenda: Agenda,
    pub branches: Vec<Branch>,
    pub alternatives: u64,
}

/// The number restrictions on one shelf of a node.
pub fn numbers<'a>(tbox: &'a TBox, graph: &'a Graph, node: NodeId, shelf: Shelf) -> impl Iterator<Item = Number> {
    graph[node].shelf(shelf).iter().filter_map(|&fact| number(tbox, graph, fact))
}

pub fn number(tbox: &TBox, graph: &Graph, fact: FactId) -> Option<Number> {
    match *tbox.form(graph.concept(fact)) {
        Form::AtLeast(bound, role, filler) | Form::AtMost(bound, role, filler) => {
            Some(Number { fact, bound, role, filler })
        }
        _ => None,
    }
}

fn shelf_of(form: &Form) -> Option<Shelf> {
    Some(match form {
        Form::Or(_) => Shelf::Disjunctions,
        Form::All(..) | Form::Onward(..) => Shelf::Universals,
        Form::AtLeast(..) => Shelf::AtLeast,
        Form::AtMost(..) => Shelf::AtMost,
        Form::DataAtLeast(..) | Form::DataAtMost(..) => Shelf::Data,
        Form::NotSelfLoop(_) => Shelf::NotSelfLoops,
        _ => return None,
    })
}

impl Expansion<'_> {
    /// Fails if the work is cancelled or the graph has grown too large.
    pub fn check(&self) -> Step {
        self.cancel.check()?;
        if self.graph.weight() > MEMORY_LIMIT {
            let nodes = self.graph.size();
            let message = format!("the tableau's completion graph outgrew its memory limit at {nodes} nodes");
            return Err(Stop::Error(EngineError::Limit(message)));
        }
        Ok(())
    }

    pub fn assert(&mut self, node: NodeId, concept: Concept, cause: Cause, why: &[FactId]) -> Step {
        if self.graph[node].has(concept) {
            return Ok(());
        }
        let fact = self.graph.push(node, Claim::Concept(concept), shelf_of(self.tbox.form(concept)), cause, why);
        match self.graph[node].fact(!concept) {
            Some(opposite) => Err(Stop::Clash(vec![fact, opposite])),
            None if concept == Concept::BOTTOM => Err(Stop::Clash(vec![fact])),
            None => Ok(()),
        }
    }

    pub fn add(&mut self, node: NodeId, concept: Concept, why: &[FactId]) -> Step {
        self.assert(node, concept, Cause::Derived, why)
    }

    pub fn add_all(&mut self, node: NodeId, concepts: &[Concept], why: &[FactId]) -> Step {
        concepts.iter().try_for_each(|&concept| self.add(node, concept, why))
    }

    pub fn add_edge(&mut self, from: NodeId, role: Role, to: NodeId, why: &[FactId]) {
        if self.graph.link(self.tbox.roles(), from, role, to).is_none() {
            self.graph.push(from, Claim::Edge(role, to), None, Cause::Derived, why);
        }
    }

    /// Makes `to` a `role` neighbour of `from` that satisfies `filler`.
    pub fn add_link(&mut self, from: NodeId, role: Role, filler: Concept, to: NodeId, why: &[FactId]) -> Step {
        self.add_edge(from, role, to, why);
        self.add(to, filler, why)
    }

    /// Makes the nodes pairwise different.
    pub fn separate(&mut self, nodes: &[NodeId], cause: Cause, why: &[FactId]) {
        let group = Claim::Member(self.graph.next_fact());
        for &node in nodes {
            self.graph.push(node, group, None, cause, why);
        }
    }

    /// Gives a new node the global concepts, and its turn.
    pub fn admit(&mut self, node: NodeId) -> Step<NodeId> {
        self.check()?;
        self.agenda.plan(Visit::Enter(node));
        self.add_all(node, self.tbox.global(), &[])?;
        Ok(node)
    }

    pub fn add_node(&mut self, parent: Option<NodeId>, traits: &[Trait]) -> Step<NodeId> {
        let state = State { parent, traits: self.graph.store_traits(traits), ..State::default() };
        let node = self.graph.add_node(state);
        self.admit(node)
    }

    /// The node of an individual, made if it is reached for the first time, and the fact that it is that individual.
    pub fn nominal(&mut self, individual: Individual, concept: Concept) -> Step<(NodeId, FactId)> {
        if let Some(node) = self.graph.nominal(individual)
            && let Some(fact) = self.graph[node].fact(concept)
        {
            return Ok((node, fact));
        }
        let (node, fact) = (self.graph.add_nominal(individual), self.graph.next_fact());
        self.add(node, concept, &[])?;
        Ok((self.admit(node)?, fact))
    }

    fn assume(&mut self, node: NodeId) -> FactId {
        self.graph.push(node, Claim::Step, None, Cause::Assumed, &[])
    }

    /// Opens a branch.
    pub fn choose(&mut self, choice: Choice) -> Step {
        self.alternatives += 1;
        self.branches.push(Branch { choice: choice.clone(), graph: self.graph.mark(), agenda: self.agenda.mark() });
        match choice {
            Choice::Concept(node, concept) => {
                let assumed = self.assume(node);
                self.add(node, concept, &[assumed])
            }
            Choice::Merge(first, second) => {
                let assumed = self.assume(first);
                super::merge::merge(self, first, second, &[assumed])
            }
            Choice::Link(from, role, filler, to) => {
                let assumed = self.assume(from);
                self.agenda.wake(&mut self.graph, from);
                self.add_link(from, role, filler, to, &[assumed])
            }
            Choice::Proxy(parent, traits) => self.add_proxy(parent, &traits),
        }
    }

    /// Each trait is assumed on its own, so that a clash tells which of them it needs.
    fn add_proxy(&mut self, parent: NodeId, traits: &[Trait]) -> Step {
        let assumed: Vec<FactId> = traits.iter().map(|_| self.assume(parent)).collect();
        self.agenda.plan(Visit::Leave(parent));
        let proxy = self.add_node(Some(parent), traits)?;
        for (&wanted, why) in traits.iter().zip(assumed.chunks(1)) {
            match wanted {
                Trait::Serves(role, filler) => self.add_link(parent, role, filler, proxy, why)?,
                Trait::Avoids(role, filler) => {
                    let claim = Claim::Unlinked(role, filler, proxy);
                    self.graph.push(parent, claim, Some(Shelf::Unlinked), Cause::Derived, why);
                }
                Trait::Apart(other) => self.separate(&[proxy, other], Cause::Derived, why),
            }
        }
        Ok(())
    }

    /// Takes a branch back and asserts that it fails. `used` numbers the assumed facts that clashed with `why`.
    pub fn refute(&mut self, branch: Branch, used: &[usize], why: &[FactId]) -> Step {
        self.alternatives += 1;
        self.graph.undo(branch.graph);
        self.agenda.undo(branch.agenda);
        match branch.choice {
            Choice::Concept(node, concept) => self.assert(node, !concept, Cause::Refuted, why)?,
            Choice::Merge(first, second) => self.separate(&[first, second], Cause::Refuted, why),
            Choice::Link(from, role, filler, to) => {
                self.graph.push(from, Claim::Unlinked(role, filler, to), Some(Shelf::Unlinked), Cause::Refuted, why);
            }
            Choice::Proxy(parent, traits) => {
                let traits: Vec<Trait> = used.iter().map(|&place| traits[place]).collect();
                let claim = Claim::Lacks(self.graph.store_traits(&traits));
                self.graph.push(parent, claim, Some(Shelf::Lacks), Cause::Refuted, why);
            }
        }
        Ok(())
    }
}
