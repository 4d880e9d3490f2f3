//! The main loop: propagate, settle the choices of a node, block it or give it successors, and go on to the next.

use std::collections::BTreeSet;
use std::sync::Arc;

use abox_kb::{Answer, Cancel, Concept, Element, EngineError, Id};
use abox_vocabulary::{Counter, Stats};
use hashbrown::HashMap;

use super::agenda::{Agenda, Visit};
use super::backtrace::{Subject, Trace, backtrace};
use super::blocking::Blockers;
use super::expansion::{Choice, Expansion, Step, Stop};
use super::experience::Experience;
use super::graph::Graph;
use super::large::{self, Wants};
use super::lemmas::Lemmas;
use super::node::{Cause, FactId, NodeId, Shelf, Status, scatter};
use super::preference::Burdens;
use super::sat_cache::{Model, SatCache};
use super::{Tableau, census, choices, counting, disjunctions, generate, merge, propagate, small};

/// A clash is as much trouble as so many choices.
const CLASH_TROUBLE: u64 = 32;
/// A step of the arithmetic is as much work as so many changes to a label.
const COUNTING_WORK: u64 = 64;
/// Looking at so many restrictions is as much work as one change to a label.
const LOOKS_PER_STEP: u64 = 8;

/// The whole of which [`Strategy::Relaxed`] takes a share.
pub const ALL_RESTRICTIONS: u64 = 16;

/// How a search goes about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Finishes one subtree before the next, which can then be cached.
    DepthFirst,
    /// Takes the oldest node first, and so finds the clashes that are near the root or the individuals.
    BreadthFirst,
    /// As breadth first, but gives successors to just so many in [`ALL_RESTRICTIONS`] of the at-least restrictions. It can only
    /// refute, and does so without the choices that the other restrictions would bring.
    Relaxed(u64),
    /// Looks for a model with so many elements beside the individuals.
    Small(usize),
    /// Looks for a finite model of any size, and counts across the nominals.
    Large,
}

impl Strategy {
    /// Whether every node is one element of the model.
    fn is_finite(self) -> bool {
        matches!(self, Self::Small(_) | Self::Large)
    }

    fn heeds(self, at_least: Concept, seed: u64) -> bool {
        let Self::Relaxed(share) = self else { return true };
        scatter(scatter(!seed) ^ at_least.index() as u64) % ALL_RESTRICTIONS < share
    }
}

/// When a search pauses.
#[derive(Clone, Copy, Debug)]
pub enum Budget {
    /// After so many more choices, with clashes weighing more. Deterministic work is free.
    Trouble(u64),
    /// After so much more [`Search::work`].
    Work(u64),
}

#[derive(Debug)]
pub enum Outcome {
    Decided(Answer),
    Paused,
    /// There seems to be no model of the size that the strategy allows.
    TooSmall,
    /// The restrictions that the strategy heeds do not clash.
    TooLax,
}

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
    clashes: u64,
    steps: u64,
    backjumps: u64,
    unsat_hits: u64,
    sat_hits: u64,
}

pub struct Search<'a> {
    engine: &'a Tableau,
    /// Until it has been put on the graph.
    question: Option<&'a [Concept]>,
    strategy: Strategy,
    /// Varies the order of the alternatives.
    seed: u64,
    started_at: u64,
    ex: Expansion<'a>,
    blockers: Blockers,
    burdens: Burdens,
    /// The models that stand for the cached nodes, and when each was found to fit.
    borrowed: HashMap<NodeId, (Arc<Model>, u64)>,
    wants: Wants,
    counts: Counts,
}

impl<'a> Search<'a> {
    pub fn new(
        engine: &'a Tableau,
        workspace: Workspace,
        question: &'a [Concept],
        strategy: Strategy,
        seed: u64,
        cancel: &'a Cancel,
    ) -> Self {
        let Workspace { mut graph, mut agenda, mut blockers, burdens } = workspace;
        graph.clear();
        agenda.clear();
        blockers.clear();
        let (question, started_at) = (Some(question), graph.now());
        let ex = Expansion { tbox: &engine.tbox, cancel, graph, agenda, branches: Vec::new(), alternatives: 0 };
        Self {
            engine,
            question,
            strategy,
            seed,
            started_at,
            ex,
            blockers,
            burdens,
            borrowed: HashMap::new(),
            wants: Wants::default(),
            counts: Counts::default(),
        }
    }

    pub fn finish(self, stats: &Stats) -> Workspace {
        stats.add(Counter::EngineAlternatives, self.ex.alternatives);
        stats.add(Counter::EngineBackjumps, self.counts.backjumps);
        stats.add(Counter::UnsatCacheHits, self.counts.unsat_hits);
        stats.add(Counter::SatCacheHits, self.counts.sat_hits);
        Workspace { graph: self.ex.graph, agenda: self.ex.agenda, blockers: self.blockers, burdens: self.burdens }
    }

    /// A measure of the time spent that is the same in every run.
    pub fn work(&self) -> u64 {
        self.ex.graph.now() - self.started_at + self.counts.steps
    }

    fn spent(&self, budget: Budget) -> u64 {
        match budget {
            Budget::Trouble(_) => self.ex.alternatives + CLASH_TROUBLE * self.counts.clashes,
            Budget::Work(_) => self.work(),
        }
    }

    /// Starts the search, or goes on after a pause.
    pub fn run(&mut self, experience: &mut Experience, budget: Budget) -> Result<Outcome, EngineError> {
        let (engine, Budget::Trouble(allowed) | Budget::Work(allowed)) = (self.engine, budget);
        let end = self.spent(budget).saturating_add(allowed);
        let mut step = self.question.take().map_or(Ok(()), |question| self.ask(question));
        loop {
            let clash = match step.and_then(|()| self.expand(experience, |search| search.spent(budget) > end)) {
                Ok(outcome) => return Ok(outcome),
                Err(Stop::Error(error)) => return Err(error),
                Err(Stop::Clash(clash)) => clash,
            };
            self.ex.cancel.check()?;
            self.counts.clashes += 1;
            if matches!(self.strategy, Strategy::Small(_)) {
                experience.blame(&self.ex, &clash);
            }
            let learn = |ex: &Expansion, subject, facts: &BTreeSet<FactId>| {
                learn(engine, &mut experience.lemmas, ex, subject, facts)
            };
            match backtrace(&mut self.ex, &clash, engine.options.backjumping, learn) {
                // The one given fact that is no concept is that the domain is small.
                Trace::Core(core) if core.contains(&Concept::TOP) => return Ok(Outcome::TooSmall),
                Trace::Core(core) => return Ok(Outcome::Decided(Answer::Unsatisfiable(core))),
                Trace::Branch { branch, used, why, skipped } => {
                    self.counts.backjumps += u64::from(skipped);
                    self.wants.rewind(branch.graph.facts);
                    step = self.ex.refute(branch, &used, &why);
                }
            }
        }
    }

    fn ask(&mut self, question: &[Concept]) -> Step {
        let root = match self.strategy {
            Strategy::Small(_) | Strategy::Large => small::begin(&mut self.ex)?,
            _ => self.ex.add_node(None, &[])?,
        };
        question.iter().try_for_each(|&concept| self.ex.assert(root, concept, Cause::Given, &[]))
    }

    /// Applies rules until the graph is complete, or it is time to pause.
    fn expand(&mut self, experience: &Experience, must_pause: impl Fn(&Self) -> bool) -> Step<Outcome> {
        while !must_pause(self) {
            self.counts.steps += 1;
            self.ex.check()?;
            propagate::propagate(&mut self.ex)?;
            if let Some(node) = self.ex.agenda.first_woken() {
                if !self.settle_label(node)? {
                    self.ex.agenda.rest_first_woken();
                }
            } else if let Some(&node) = self.ex.graph.order().get(self.ex.graph.settled) {
                if let Some(status) = self.settle_successors(experience, node)? {
                    self.ex.graph.memo(node).status = status;
                    self.ex.graph.settled += 1;
                }
            } else if !self.move_on(experience)? {
                if matches!(self.strategy, Strategy::Relaxed(_)) {
                    return Ok(Outcome::TooLax);
                }
                self.sat_cache().into_iter().for_each(|cache| cache.offer_all(self.ex.tbox, &mut self.ex.graph));
                return Ok(Outcome::Decided(Answer::Satisfiable));
            }
        }
        Ok(Outcome::Paused)
    }

    /// The cache for the models of subtrees. A finite model has none.
    fn sat_cache(&self) -> Option<&'a SatCache> {
        (self.engine.options.sat_cache && !self.strategy.is_finite()).then_some(&self.engine.sat_cache)
    }

    /// Takes the next step when all the visited nodes are settled, and returns whether there was one.
    fn move_on(&mut self, experience: &Experience) -> Step<bool> {
        let visited = self.ex.graph.order().len();
        match self.strategy {
            Strategy::DepthFirst => match (self.ex.agenda.next_visit(), self.sat_cache()) {
                (Some(Visit::Enter(node)), _) => self.ex.graph.visit(node),
                (Some(Visit::Leave(node)), Some(cache)) => cache.offer(self.ex.tbox, &mut self.ex.graph, node),
                (Some(Visit::Leave(_)), None) => {}
                (None, _) => return Ok(false),
            },
            _ if visited < self.ex.graph.size() => self.ex.graph.visit(NodeId::from_index(visited)),
            Strategy::BreadthFirst | Strategy::Relaxed(_) => return Ok(false),
            Strategy::Small(size) => {
                self.counts.steps += small::work(&self.ex);
                let Some((node, at_least)) = small::most_urgent(&self.ex, experience) else { return Ok(false) };
                self.consult_unsat_cache(experience, node)?;
                small::serve(&mut self.ex, node, at_least, size, self.seed)?;
            }
            Strategy::Large => {
                self.take_census()?;
                let Some((node, at_least)) = self.wants.next(&mut self.ex) else { return Ok(false) };
                large::serve(&mut self.ex, node, at_least)?;
            }
        }
        Ok(true)
    }

    /// Counts from the at-least restrictions that are new to this search.
    fn take_census(&mut self) -> Step {
        for (node, at_least) in self.wants.unseen(&self.ex) {
            if at_least.bound > 1 && self.engine.options.arithmetic {
                self.counts.steps += COUNTING_WORK;
                census::take(self.engine, &self.ex, node, at_least)?;
            }
        }
        Ok(())
    }

    /// Whether the search has had to count nominals one by one.
    pub fn counts_nominals(&self) -> bool {
        self.ex.graph.counts_nominals
    }

    /// Applies one rule that makes no successor, and returns whether there was one.
    fn settle_label(&mut self, node: NodeId) -> Step<bool> {
        let ex = &mut self.ex;
        if !ex.graph[node].is_live() {
            return Ok(false);
        }
        choices::solve_data(ex, node)?;
        if let Some(disjunct) = disjunctions::next_disjunct(ex, &mut self.burdens, self.seed, node) {
            ex.choose(Choice::Concept(node, disjunct))?;
            return Ok(true);
        }
        self.counts.steps += ex.graph[node].shelf(Shelf::AtMost).len() as u64 / LOOKS_PER_STEP;
        choices::limit_neighbours(ex, node)
    }

    /// The status of the first unsettled node, or none if the graph has changed on the way to it.
    fn settle_successors(&mut self, experience: &Experience, node: NodeId) -> Step<Option<Status>> {
        let graph = &self.ex.graph;
        let (own, state) = (&graph[node], graph[node].state);
        if !own.is_live() || state.parent.is_some_and(|parent| graph[parent].memo.status != Status::Open) {
            return Ok(Some(Status::Absent));
        }
        if state.opened.is_none() {
            return self.open(experience, node);
        }
        if self.strategy.is_finite() {
            return Ok(Some(Status::Open));
        }
        let wants_successors = (state.generated as usize) < own.shelf(Shelf::AtLeast).len();
        let wants_counting = !state.counted && (state.spelled_out as usize) < own.shelf(Shelf::Deferred).len();
        let status = self.blockers.status(self.ex.tbox, &mut self.ex.graph, node);
        if status == Status::Open {
            self.blockers.offer(self.ex.tbox, &self.ex.graph, node);
        }
        if status != Status::Open || !(wants_successors || wants_counting) {
            return Ok(Some(status));
        }
        self.ex.graph.memo(node).status = status;
        if wants_successors {
            self.consult_unsat_cache(experience, node)?;
            let (strategy, seed) = (self.strategy, self.seed);
            generate::generate(&mut self.ex, node, |at_least| strategy.heeds(at_least, seed))?;
            return Ok(None);
        }
        self.counts.steps += COUNTING_WORK;
        if !(self.engine.options.arithmetic && counting::count(&mut self.ex, node)?) {
            generate::spell_out_deferred(&mut self.ex, node)?;
        }
        Ok(None)
    }

    /// Lets the choices at a node begin, unless a cache or another node knows how they end.
    fn open(&mut self, experience: &Experience, node: NodeId) -> Step<Option<Status>> {
        if self.borrow_model(node)? {
            return Ok(Some(Status::Cached));
        }
        if self.engine.options.sat_cache
            && let Some(blocker) = self.blockers.early(self.ex.tbox, &self.ex.graph, node)
        {
            return Ok(Some(Status::Blocked(blocker)));
        }
        if !self.ex.graph[node].shelf(Shelf::Disjunctions).is_empty() {
            self.consult_unsat_cache(experience, node)?;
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

    fn consult_unsat_cache(&mut self, experience: &Experience, node: NodeId) -> Step {
        let options = self.engine.options;
        if options.unsat_cache
            && let Some(clash) = self
                .engine
                .unsat_cache
                .find(&self.ex.graph[node], options.precise_caching)
                .or_else(|| experience.lemmas.find(&self.ex.graph, node))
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
                (Status::Blocked(blocker), _) => (graph[blocker].sorted_label(), places.get(&blocker).copied()),
                _ => (merge::whole_label(graph, node), None),
            };
            Element { label, edges, blocker }
        };
        nodes.iter().map(element).collect()
    }
}

/// Caches the concepts that clashed at a node, or without precise caching its label before the next choice.
fn learn(engine: &Tableau, lemmas: &mut Lemmas, ex: &Expansion, subject: Subject, facts: &BTreeSet<FactId>) {
    if !engine.options.unsat_cache {
        return;
    }
    let Subject::Node(node) = subject else {
        if engine.options.precise_caching {
            lemmas.insert(&ex.graph, facts.iter().copied());
        }
        return;
    };
    engine.unsat_cache.insert(if engine.options.precise_caching {
        facts.iter().map(|&fact| ex.graph.concept(fact)).collect()
    } else {
        let latest = facts.last().map_or(0, |fact| fact.index());
        let end = ex.branches.iter().map(|branch| branch.graph.facts).find(|&start| start > latest);
        let label = ex.graph[node].label.iter().filter(|(_, fact)| end.is_none_or(|end| fact.index() < end));
        label.map(|(&concept, _)| concept).collect()
    });
}
