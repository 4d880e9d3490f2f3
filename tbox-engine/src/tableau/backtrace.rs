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
}

fn home(graph: &Graph, fact: FactId) -> Option<NodeId> {
    matches!(graph[fact].claim, Claim::Concept(_)).then_some(graph[fact].node)
}

impl Conflict {
    fn extend(&mut self, graph: &Graph, facts: &[FactId]) {
        for &fact in facts {
            if self.facts.insert(fact) {
                *self.homes.entry(home(graph, fact)).or_default() += 1;
            }
        }
    }

    fn resolve(&mut self, graph: &Graph, fact: FactId) {
        self.facts.remove(&fact);
        self.homes.entry(home(graph, fact)).and_replace_entry_with(|_, count| (count > 1).then(|| count - 1));
        self.extend(graph, graph.premises(fact));
    }

    /// The node, if all the facts are concepts of it.
    fn only_node(&self, graph: &Graph) -> Option<NodeId> {
        self.facts.last().filter(|_| self.homes.len() == 1).and_then(|&fact| home(graph, fact))
    }
}

/// Traces a clash back, and drops the branches that it does not need, or just the last one without `backjumping`.
///
/// `learn` is told of the unsatisfiable sets that cost a successor or a choice to find, each with its node.
pub fn backtrace(
    ex: &mut Expansion,
    clash: &[FactId],
    backjumping: bool,
    mut learn: impl FnMut(&Expansion, NodeId, &BTreeSet<FactId>),
) -> Trace {
    let mut conflict = Conflict::default();
    conflict.extend(&ex.graph, clash);
    let floor = ex.branches.last().filter(|_| !backjumping).map_or(0, |branch| branch.graph.facts);
    let (mut left_a_node, mut passed_a_choice) = (false, false);
    while let Some(&latest) = conflict.facts.last() {
        let (graph, cause) = (&ex.graph, ex.graph[latest].cause);
        let ends = matches!(cause, Cause::Given | Cause::Assumed) || latest.index() < floor;
        match conflict.only_node(graph) {
            Some(node) => {
                let leaves = ends || graph.premises(latest).iter().any(|&fact| home(graph, fact) != Some(node));
                if left_a_node || (passed_a_choice && leaves) {
                    learn(ex, node, &conflict.facts);
                    (left_a_node, passed_a_choice) = (false, false);
                }
            }
            None => left_a_node = true,
        }
        if ends {
            break;
        }
        passed_a_choice |= cause == Cause::Refuted;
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
