//! Dependency backtracing, after Steigmiller, Liebig and Glimm: a clash is traced back to the latest choice that it needs.
//!
//! The latest fact is replaced by its premises first, so a node's facts are gone before the step that made the node. The
//! set therefore stays contradictory whatever elements its nodes stand for, nominals or not. Whenever it is just concepts
//! of one node, those concepts are unsatisfiable.

use std::collections::BTreeSet;

use abox_kb::{Concept, Id};
use hashbrown::HashMap;

use super::expansion::{Branch, Expansion};
use super::graph::Graph;
use super::node::{Cause, Claim, FactId, NodeId};

/// Where a clash leads.
pub enum Trace {
    /// To these concepts of the question.
    Core(Vec<Concept>),
    /// To a branch, of whose assumed facts those numbered in `used` contradict the earlier facts `why`.
    Branch { branch: Branch, used: Vec<usize>, why: Vec<FactId>, skipped: bool },
}

/// A contradictory set of facts.
#[derive(Default)]
struct Conflict {
    facts: BTreeSet<FactId>,
    /// How many of them are concepts of each node. The others count under `None`.
    homes: HashMap<Option<NodeId>, usize>,
    /// How many of those nodes are individuals.
    named: usize,
}

fn home(graph: &Graph, fact: FactId) -> Option<NodeId> {
    matches!(graph[fact].claim, Claim::Concept(_)).then_some(graph[fact].node)
}

fn is_named(graph: &Graph, home: Option<NodeId>) -> bool {
    home.is_some_and(|node| graph[node].state.individual.is_some())
}

/// What a contradictory set of concepts is about.
#[derive(Clone, Copy)]
pub enum Subject {
    Node(NodeId),
    /// One unnamed node and some individuals.
    NodeAndIndividuals,
}

impl Conflict {
    fn extend(&mut self, graph: &Graph, facts: &[FactId]) {
        for &fact in facts {
            if self.facts.insert(fact) {
                let count = self.homes.entry(home(graph, fact)).or_default();
                *count += 1;
                self.named += usize::from(*count == 1 && is_named(graph, home(graph, fact)));
            }
        }
    }

    fn resolve(&mut self, graph: &Graph, fact: FactId) {
        self.facts.remove(&fact);
        let home = home(graph, fact);
        self.homes.entry(home).and_replace_entry_with(|_, count| (count > 1).then(|| count - 1));
        self.named -= usize::from(is_named(graph, home) && !self.homes.contains_key(&home));
        self.extend(graph, graph.premises(fact));
    }

    /// What the facts are about, if they can be learned.
    fn subject(&self, graph: &Graph) -> Option<Subject> {
        match self.homes.len() {
            1 => home(graph, *self.facts.last()?).map(Subject::Node),
            homes => {
                (homes == self.named + 1 && !self.homes.contains_key(&None)).then_some(Subject::NodeAndIndividuals)
            }
        }
    }
}

/// What the trace has gone through since it last learned a set.
#[derive(Default)]
struct Effort {
    left_a_node: bool,
    passed_a_choice: bool,
}

impl Effort {
    /// Whether the present set is worth learning, given whether the next step `leaves` its node. If so, counts afresh.
    fn pays(&mut self, leaves: impl Fn() -> bool) -> bool {
        let pays = self.left_a_node || (self.passed_a_choice && leaves());
        if pays {
            *self = Self::default();
        }
        pays
    }
}

/// Traces a clash back, and drops the branches that it does not need, or just the last one without `backjumping`.
///
/// `learn` is told of the unsatisfiable sets that cost a successor or a choice to find, each with its subject.
pub fn backtrace(
    ex: &mut Expansion,
    clash: &[FactId],
    backjumping: bool,
    mut learn: impl FnMut(&Expansion, Subject, &BTreeSet<FactId>),
) -> Trace {
    let mut conflict = Conflict::default();
    conflict.extend(&ex.graph, clash);
    let floor = ex.branches.last().filter(|_| !backjumping).map_or(0, |branch| branch.graph.facts);
    let (mut for_cache, mut for_lemmas) = (Effort::default(), Effort::default());
    while let Some(&latest) = conflict.facts.last() {
        let (graph, cause) = (&ex.graph, ex.graph[latest].cause);
        let ends = matches!(cause, Cause::Given | Cause::Assumed) || latest.index() < floor;
        let leaves = || ends || graph.premises(latest).iter().any(|&fact| home(graph, fact) != home(graph, latest));
        match conflict.subject(graph) {
            Some(subject @ Subject::Node(_)) => {
                if for_cache.pays(leaves) {
                    learn(ex, subject, &conflict.facts);
                    for_lemmas = Effort::default();
                }
            }
            Some(subject) => {
                for_cache.left_a_node = true;
                if for_lemmas.pays(leaves) {
                    learn(ex, subject, &conflict.facts);
                }
            }
            None => (for_cache.left_a_node, for_lemmas.left_a_node) = (true, true),
        }
        if ends {
            break;
        }
        for_cache.passed_a_choice |= cause == Cause::Refuted;
        for_lemmas.passed_a_choice |= cause == Cause::Refuted;
        conflict.resolve(graph, latest);
    }
    let latest = conflict.facts.last().map_or(0, |fact| fact.index() + 1);
    let kept = if backjumping { ex.branches.partition_point(|branch| branch.graph.facts < latest) } else { usize::MAX };
    let skipped = kept < ex.branches.len();
    ex.branches.truncate(kept);
    let Some(branch) = ex.branches.pop() else {
        let given = conflict.facts.into_iter().filter(|&fact| ex.graph[fact].cause == Cause::Given);
        return Trace::Core(given.map(|fact| ex.graph.concept(fact)).collect());
    };
    let assumed = conflict.facts.split_off(&FactId::from_index(branch.graph.facts));
    let used = assumed.into_iter().map(|fact| fact.index() - branch.graph.facts).collect();
    Trace::Branch { branch, used, why: conflict.facts.into_iter().collect(), skipped }
}
