//! The main loop: propagate, settle the choices of a node, block it or give it successors, and go on depth first.

use std::collections::BTreeSet;
use std::sync::Arc;

use abox_kb::{Answer, Cancel, Concept, Counter, Element, EngineError, Id, Stats};
use hashbrown::HashMap;

use super::agenda::{Agenda, Visit};
use super::backtrace::{Trace, backtrace};
use super::blocking::Blockers;
use super::expansion::{Choice, Expansion, Step, Stop};
use super::graph::Graph;
use super::node::{Cause, FactId, NodeId, Shelf, Status};
use super::preference::Burdens;
use super::sat_cache::Model;
use super::{Tableau, choices, counting, generate, propagate};

/// The memory of a search, kept for the next one.
#[derive(Debug, Default)]
pub struct Workspace {
    graph: Graph,
    agenda: Agenda,
    blockers: Blockers,
    burdens: Burdens,
}

impl Workspace {
    pub fn is_small(&self) -> bool {
        self.graph.weight() < 16 << 20
    }
}

#[derive(Default)]
struct Counts {
    backjumps: u64,
    unsat_hits: u64,
    sat_hits: u64,
}

pub struct Search<'a> {
    engine: &'a Tableau,
    ex: Expansion<'a>,
    blockers: Blockers,
    burdens: Burdens,
    /// The models that stand for the cached nodes, and when each was found to fit.
    borrowed: HashMap<NodeId, (Arc<Model>, u64)>,
    counts: Counts,
}

impl<'a> Search<'a> {
    pub fn new(engine: &'a Tableau, workspace: Workspace, cancel: &'a Cancel) -> Self {
        let Workspace { mut graph, mut agenda, mut blockers, burdens } = workspace;
        graph.clear();
        agenda.clear();
        blockers.clear();
        let ex = Expansion { tbox: &engine.tbox, cancel, graph, agenda, branches: Vec::new(), alternatives: 0 };
        Self { engine, ex, blockers, burdens, borrowed: HashMap::new(), counts: Counts::default() }
    }

    pub fn finish(self, stats: &Stats) -> Workspace {
        stats.add(Counter::EngineAlternatives, self.ex.alternatives);
        stats.add(Counter::EngineBackjumps, self.counts.backjumps);
        stats.add(Counter::UnsatCacheHits, self.counts.unsat_hits);
        stats.add(Counter::SatCacheHits, self.counts.sat_hits);
        Workspace { graph: self.ex.graph, agenda: self.ex.agenda, blockers: self.blockers, burdens: self.burdens }
    }

    pub fn run(&mut self, question: &[Concept]) -> Result<Answer, EngineError> {
        let engine = self.engine;
        let mut step = self.ask(question);
        loop {
            let clash = match step.and_then(|()| self.expand()) {
                Ok(()) => return Ok(Answer::Satisfiable),
                Err(Stop::Error(error)) => return Err(error),
                Err(Stop::Clash(clash)) => clash,
            };
            self.ex.cancel.check()?;
            match backtrace(&mut self.ex, &clash, engine.options.backjumping, |ex, n, set| learn(engine, ex, n, set)) {
                Trace::Core(core) => return Ok(Answer::Unsatisfiable(core)),
                Trace::Branch { branch, used, why, skipped } => {
                    self.counts.backjumps += u64::from(skipped);
                    step = self.ex.refute(branch, &used, &why);
                }
            }
        }
    }

    fn ask(&mut self, question: &[Concept]) -> Step {
        let root = self.ex.add_node(None, &[])?;
        question.iter().try_for_each(|&concept| self.ex.assert(root, concept, Cause::Given, &[]))
    }

    /// Applies rules until the graph is complete.
    fn expand(&mut self) -> Step {
        let (tbox, sat_cache) = (self.ex.tbox, self.engine.options.sat_cache.then_some(&self.engine.sat_cache));
        loop {
            self.ex.check()?;
            propagate::propagate(&mut self.ex)?;
            if let Some(node) = self.ex.agenda.first_woken() {
                if !self.settle_label(node)? {
                    self.ex.agenda.rest_first_woken();
                }
            } else if let Some(&node) = self.ex.graph.order().get(self.ex.graph.settled) {
                if let Some(status) = self.settle_successors(node)? {
                    self.ex.graph.memo(node).status = status;
                    self.ex.graph.settled += 1;
                }
            } else {
                match (self.ex.agenda.next_visit(), sat_cache) {
                    (Some(Visit::Enter(node)), _) => self.ex.graph.visit(node),
                    (Some(Visit::Leave(node)), Some(cache)) => cache.offer(tbox, &mut self.ex.graph, node),
                    (Some(Visit::Leave(_)), None) => {}
                    (None, _) => break,
                }
            }
        }
        sat_cache.into_iter().for_each(|cache| cache.offer_all(tbox, &mut self.ex.graph));
        Ok(())
    }

    /// Applies one rule that makes no successor, and returns whether there was one.
    fn settle_label(&mut self, node: NodeId) -> Step<bool> {
        let ex = &mut self.ex;
        if !ex.graph[node].is_live() {
            return Ok(false);
        }
        choices::solve_data(ex, node)?;
        if let Some(disjunct) = choices::next_disjunct(ex, &mut self.burdens, node) {
            ex.choose(Choice::Concept(node, disjunct))?;
            return Ok(true);
        }
        choices::limit_neighbours(ex, node)
    }

    /// The status of the first unsettled node, or none if the graph has changed on the way to it.
    fn settle_successors(&mut self, node: NodeId) -> Step<Option<Status>> {
        let graph = &self.ex.graph;
        let (own, state) = (&graph[node], graph[node].state);
        if !own.is_live() || state.parent.is_some_and(|parent| graph[parent].memo.status != Status::Open) {
            return Ok(Some(Status::Absent));
        }
        if state.opened.is_none() {
            return self.open(node);
        }
        let wants_successors = (state.generated as usize) < own.shelf(Shelf::AtLeast).len();
        let wants_counting = !state.counted && (state.spelled_out as usize) < own.shelf(Shelf::Deferred).len();
        let status = self.blockers.status(self.ex.tbox, &mut self.ex.graph, node);
        if status != Status::Open || !(wants_successors || wants_counting) {
            return Ok(Some(status));
        }
        self.ex.graph.memo(node).status = status;
        if wants_successors {
            self.consult_unsat_cache(node)?;
            generate::generate(&mut self.ex, node)?;
        } else if !(self.engine.options.arithmetic && counting::count(&mut self.ex, node)?) {
            generate::spell_out_deferred(&mut self.ex, node)?;
        }
        Ok(None)
    }

    /// Lets the choices at a node begin, unless a cache knows how they end.
    fn open(&mut self, node: NodeId) -> Step<Option<Status>> {
        if self.borrow_model(node)? {
            return Ok(Some(Status::Cached));
        }
        if !self.ex.graph[node].shelf(Shelf::Disjunctions).is_empty() {
            self.consult_unsat_cache(node)?;
        }
        let hash = self.ex.graph[node].hash;
        self.ex.graph.update(node, |state| state.opened = Some(hash));
        self.ex.agenda.wake(&mut self.ex.graph, node);
        Ok(None)
    }

    /// Looks for a model that can take the place of a node: a cached one, or else that of the saturation.
    fn borrow_model(&mut self, node: NodeId) -> Step<bool> {
        let (engine, graph) = (self.engine, &mut self.ex.graph);
        let own = &graph[node];
        let Some(parent) = own.state.parent.filter(|_| engine.options.sat_cache) else { return Ok(false) };
        let changed_at = own.memo.changed_at.max(graph[parent].memo.changed_at);
        if self.borrowed.get(&node).is_some_and(|&(_, found_at)| found_at > changed_at) {
            return Ok(true);
        }
        let mut model = engine.sat_cache.get(own.hash);
        if model.is_none() && !own.shelf(Shelf::AtLeast).is_empty() {
            let face = engine.saturate(&own.sorted_label(), self.ex.cancel)?.filter(|face| face.is_complete());
            model = face.map(|face| engine.sat_cache.store(own.hash, Model::saturated(&engine.tbox, &face)));
        }
        let Some(model) = model.filter(|model| model.fits(&engine.tbox, own, &graph[parent])) else { return Ok(false) };
        self.borrowed.insert(node, (model, graph.tick()));
        self.counts.sat_hits += 1;
        Ok(true)
    }

    fn consult_unsat_cache(&mut self, node: NodeId) -> Step {
        let options = self.engine.options;
        if options.unsat_cache
            && let Some(clash) = self.engine.unsat_cache.find(&self.ex.graph[node], options.precise_caching)
        {
            self.counts.unsat_hits += 1;
            return Err(Stop::Clash(clash));
        }
        Ok(())
    }

    /// The complete graph that the last run ended with.
    pub fn witness(&self) -> abox_kb::Graph {
        let graph = &self.ex.graph;
        let root = graph.representative(NodeId::from_index(0));
        let others = graph.order().iter().copied().filter(|&n| n != root && graph[n].memo.status != Status::Absent);
        let nodes: Vec<NodeId> = [root].into_iter().chain(others).collect();
        let places: HashMap<NodeId, usize> = nodes.iter().copied().zip(0..).collect();
        let element = |&node: &NodeId| {
            let edges = graph.edges(node).filter_map(|edge| Some((edge.role, *places.get(&edge.to)?))).collect();
            let (label, blocker) = match (graph[node].memo.status, self.borrowed.get(&node)) {
                (Status::Cached, Some((model, _))) => (model.label.to_vec(), None),
                (Status::Blocked(blocker), _) => (graph[node].sorted_label(), places.get(&blocker).copied()),
                _ => (graph[node].sorted_label(), None),
            };
            Element { label, edges, blocker }
        };
        nodes.iter().map(element).collect()
    }
}

/// Caches the concepts that clashed at a node, or without precise caching its label before the next choice.
fn learn(engine: &Tableau, ex: &Expansion, node: NodeId, facts: &BTreeSet<FactId>) {
    if !engine.options.unsat_cache {
        return;
    }
    engine.unsat_cache.insert(if engine.options.precise_caching {
        facts.iter().map(|&fact| ex.graph.concept(fact)).collect()
    } else {
        let latest = facts.last().map_or(0, |fact| fact.index());
        let end = ex.branches.iter().map(|branch| branch.graph.facts).find(|&start| start > latest);
        let label = ex.graph[node].label.iter().filter(|(_, fact)| end.is_none_or(|end| fact.index() < end));
        label.map(|(&concept, _)| concept).collect()
    });
}
