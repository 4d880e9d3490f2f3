//! The main loop: expands the states that the question waits for, until its own state is decided or none is left.

use abox_kb::{Answer, Cancel, Concept, EngineError, Form, TBox};
use abox_vocabulary::{Counter, Stats};

use super::exchange::{Exchange, Member};
use super::graph::{Graph, Seed, Special, StateId, Status};
use super::lemmas::{Lemma, Lemmas};
use super::nogoods::{Nogoods, Refuted};
use super::prestate::{Branch, Counts, Failure, Outcome, Parent, Tree, passed};
use super::{NAME, Options};

/// A graph, and all that was learned while it was built.
#[derive(Debug, Default)]
pub struct Workspace {
    pub graph: Graph,
    lemmas: Lemmas,
    nogoods: Nogoods,
    branch: Branch,
    counts: Counts,
    member: Member,
    /// The successors that the current question has made, if other graphs may want them.
    fresh: Vec<Seed>,
}

impl Workspace {
    pub fn new(member: Member) -> Self {
        Self { member, ..Self::default() }
    }

    fn learn(&mut self, lemma: Lemma) {
        if lemma.alternatives.is_empty() {
            self.nogoods.insert(lemma.premises, Refuted::State);
        } else {
            self.lemmas.insert(lemma);
        }
    }

    /// The memory in use, in concepts.
    pub fn size(&self) -> usize {
        self.graph.size() + self.lemmas.size() + self.nogoods.size()
    }

    pub fn report(&mut self, stats: &Stats) {
        let counts = std::mem::take(&mut self.counts);
        stats.add(Counter::EngineAlternatives, counts.alternatives);
        stats.add(Counter::EngineBackjumps, counts.backjumps);
        stats.add(Counter::UnsatCacheHits, counts.unsat_hits);
        stats.add(Counter::SatCacheHits, counts.sat_hits);
    }
}

pub struct Search<'a> {
    pub tbox: &'a TBox,
    pub options: Options,
    pub cancel: &'a Cancel,
    /// `None` while this is the only graph.
    pub exchange: Option<&'a Exchange>,
    pub space: &'a mut Workspace,
}

impl Search<'_> {
    pub fn run(mut self, question: &[Concept]) -> Result<Answer, EngineError> {
        let news = self.exchange.map(|exchange| exchange.news(&mut self.space.member));
        news.into_iter().flatten().for_each(|lemma| self.space.learn(lemma));
        let answer = self.decide(question);
        self.space.graph.close(false);
        if let Some(exchange) = self.exchange {
            let Workspace { graph, fresh, member, .. } = self.space;
            let satisfiable = |seed| {
                let special = graph.special(&seed).filter(|special| graph.status(special.state) == Status::Sat)?;
                Some((seed, special.demands.clone()))
            };
            exchange.publish(*member, Vec::new(), fresh.drain(..).filter_map(satisfiable).collect());
        }
        answer
    }

    fn decide(&mut self, question: &[Concept]) -> Result<Answer, EngineError> {
        loop {
            match self.saturate(question, None)? {
                Outcome::Special(label) => {
                    let root = self.state(label);
                    if self.explore(root)? {
                        return Ok(Answer::Satisfiable);
                    }
                }
                // Without a parent nothing is missing, and there is one failure.
                Outcome::Failed(failures) => {
                    let mut core: Vec<Concept> = failures.into_iter().flat_map(|failure| failure.core).collect();
                    core.sort_unstable();
                    return Ok(Answer::Unsatisfiable(core));
                }
            }
        }
    }

    fn saturate(&mut self, seed: &[Concept], parent: Option<Parent<'_>>) -> Result<Outcome, EngineError> {
        let Workspace { lemmas, nogoods, branch, counts, .. } = self.space;
        Tree { tbox: self.tbox, options: self.options, parent, lemmas, nogoods, branch, counts }
            .search(seed, self.cancel)
    }

    /// The state of a special node. It has not failed, or its lemma would have kept the branch away from it.
    fn state(&mut self, label: Vec<Concept>) -> StateId {
        let known = self.space.graph.find(&label);
        self.space.counts.sat_hits += u64::from(known.is_some());
        known.unwrap_or_else(|| self.space.graph.insert_label(label))
    }

    /// Whether the state is part of a model. It stops as soon as that is known.
    fn explore(&mut self, mut root: StateId) -> Result<bool, EngineError> {
        self.space.graph.visit(self.tbox, root);
        while self.space.graph.status(root) == Status::Open {
            self.cancel.check()?;
            if self.space.size() > self.options.capacity {
                root = self.make_room(root)?;
            }
            match self.space.graph.next(root) {
                Some(state) => self.expand(state)?,
                None => self.space.graph.close(true),
            }
        }
        Ok(self.space.graph.status(root) == Status::Sat)
    }

    fn make_room(&mut self, root: StateId) -> Result<StateId, EngineError> {
        self.space.nogoods.forget();
        self.space.fresh.clear();
        let root = self.space.graph.forget(root);
        if self.space.size() > self.options.capacity / 4 * 3 {
            let megabytes = (self.options.capacity * size_of::<Concept>()) >> 20;
            return Err(EngineError::Limit(format!("the graph of the {NAME} engine outgrew {megabytes} MB")));
        }
        Ok(root)
    }

    /// Finds a successor for each existential that has none.
    fn expand(&mut self, state: StateId) -> Result<(), EngineError> {
        let (tbox, label) = (self.tbox, self.space.graph.label(state));
        let is_universal = |concept: &Concept| matches!(tbox.form(*concept), Form::All(..) | Form::Onward(..));
        let universals: Vec<Concept> = label.iter().copied().filter(is_universal).collect();
        let mut lemmas = Vec::new();
        for existential in self.space.graph.take_unserved(state) {
            let Form::AtLeast(_, role, filler) = *tbox.form(existential) else { continue };
            // Each concept of the successor's first label, and the concept of the state that put it there.
            let own = [filler].into_iter().chain(tbox.domain(role.inverse()).iter().copied());
            let mut sources: Vec<(Concept, Concept)> = own.map(|concept| (concept, existential)).collect();
            for &universal in &universals {
                sources.extend(passed(tbox, universal, role).map(|concept| (concept, universal)));
            }
            sources.sort_by_key(|source| source.0);
            sources.dedup_by_key(|source| source.0);
            match self.successor(sources.iter().map(|source| source.0).collect(), Parent { label: &label, role })? {
                Successor::State(child) => self.space.graph.link(tbox, state, existential, child),
                Successor::Elsewhere => {}
                Successor::Failed(failures) => {
                    lemmas.extend(failures.into_iter().map(|failure| lemma(failure, existential, &sources)));
                    // A state that is just too small goes on, so that its alternative lacks as little as possible.
                    if lemmas.iter().any(|lemma| lemma.alternatives.is_empty()) {
                        break;
                    }
                }
            }
        }
        self.conclude(state, lemmas);
        Ok(())
    }

    fn conclude(&mut self, state: StateId, lemmas: Vec<Lemma>) {
        if lemmas.is_empty() {
            return self.space.graph.update(state);
        }
        let status =
            if lemmas.iter().any(|lemma| lemma.alternatives.is_empty()) { Status::Unsat } else { Status::TooSmall };
        if let Some(exchange) = self.exchange {
            exchange.publish(self.space.member, lemmas.clone(), Vec::new());
        }
        lemmas.into_iter().for_each(|lemma| self.space.learn(lemma));
        self.space.graph.fail(state, status);
    }

    /// A state that contains `seed` and is compatible with the parent, or why there is none.
    fn successor(&mut self, seed: Vec<Concept>, parent: Parent<'_>) -> Result<Successor, EngineError> {
        let seed = (parent.role, seed);
        if let Some(special) = self.space.graph.special(&seed)
            && parent.has_all(&special.demands)
        {
            self.space.counts.sat_hits += 1;
            return Ok(Successor::State(special.state));
        }
        if self.exchange.is_some_and(|exchange| exchange.serves(&seed, parent)) {
            self.space.counts.sat_hits += 1;
            return Ok(Successor::Elsewhere);
        }
        let label = match self.saturate(&seed.1, Some(parent))? {
            Outcome::Special(label) => label,
            Outcome::Failed(failures) => return Ok(Successor::Failed(failures)),
        };
        let demands = label.iter().flat_map(|&concept| parent.demands(self.tbox, concept)).collect();
        let state = self.state(label);
        if self.options.sat_cache {
            self.space.fresh.extend(self.exchange.map(|_| seed.clone()));
            self.space.graph.remember(seed, Special { state, demands });
        }
        Ok(Successor::State(state))
    }
}

enum Successor {
    State(StateId),
    /// It is satisfiable in another graph.
    Elsewhere,
    Failed(Vec<Failure>),
}

/// What the failure of a successor says about its parent.
fn lemma(failure: Failure, existential: Concept, sources: &[(Concept, Concept)]) -> Lemma {
    let source = |concept: &Concept| sources.binary_search_by_key(concept, |source| source.0).ok();
    let mut premises: Vec<Concept> = failure.core.iter().filter_map(source).map(|place| sources[place].1).collect();
    premises.push(existential);
    premises.sort_unstable_by_key(|&premise| (premise != existential, premise));
    premises.dedup();
    let mut alternatives = failure.missing;
    alternatives.sort_unstable();
    alternatives.dedup();
    Lemma { premises, alternatives }
}
