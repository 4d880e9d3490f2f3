//! Global learning: the depth-first walk over the nodes of one question.
//!
//! A node gets a label from the solver, and then its successors are tried. One that fails leaves a lemma which that label
//! violates, and the node gets another.
//!
//! A successor may be met by the label of an ancestor, which is *open*: it is satisfiable only if that ancestor turns out
//! to be. Whatever rests on an open label is open too. As in Tarjan's algorithm for strongly connected components, the
//! open labels form a stack, and a node that rests on nothing older than itself closes all from its own onwards.
//! A refutation rests on nothing, so lemmas are always safe to keep.

use std::sync::{Arc, PoisonError};

use abox_kb::{Cancel, Concept, EngineError, Role};
use abox_vocabulary::Counter;

use super::label::Lemma;
use super::models::{Built, Model, Request, Shelf};
use super::solver::{Outcome, Solver};
use super::{Learning, unsupported};

/// A node on the path from the root.
struct Node {
    built: Built,
    /// The successors of the existentials before this one are done.
    next: usize,
    /// The place of its label among the open ones.
    place: usize,
    /// The oldest open label that it rests on.
    rests_on: usize,
    /// How many finished nodes were waiting when it got its label.
    waiting: usize,
    /// The lemmas of its successors, where the solver does not keep them.
    lemmas: Vec<Lemma>,
}

impl Node {
    /// The existential whose successor is being tried, with its role and filler.
    fn existential(&self) -> Option<(Concept, Role, Concept)> {
        self.built.model.existentials.get(self.next).copied()
    }
}

/// `seeds ⊑ ⊔ ∀up.alternatives`, where the role `up` leads to the parent.
struct Refutation {
    seeds: Vec<Concept>,
    alternatives: Vec<Concept>,
}

/// What the walk does next.
enum Step {
    /// Finds a label for a node below the path, from its seeds and its own lemmas.
    Label(Vec<Concept>, Vec<Lemma>),
    /// Goes on with the last node of the path.
    Continue,
    /// The node below the path has no label. There is at least one refutation.
    Fail(Vec<Refutation>),
}

pub struct Search<'a> {
    engine: &'a Learning,
    solver: &'a mut Solver,
    cancel: &'a Cancel,
    path: Vec<Node>,
    /// The labels of the path and, with open-learning, those that are waiting.
    open: Shelf,
    /// The finished nodes that rest on a node of the path.
    waiting: Vec<Built>,
}

impl<'a> Search<'a> {
    pub fn new(engine: &'a Learning, solver: &'a mut Solver, cancel: &'a Cancel) -> Self {
        Self { engine, solver, cancel, path: Vec::new(), open: Shelf::default(), waiting: Vec::new() }
    }

    /// The core of the question, if it is unsatisfiable.
    pub fn run(mut self, question: &[Concept]) -> Result<Option<Vec<Concept>>, EngineError> {
        let mut step = self.visit(question.to_vec());
        loop {
            self.cancel.check()?;
            step = match step {
                Step::Label(seeds, lemmas) => self.label(seeds, lemmas)?,
                Step::Continue => match self.path.last().map(Node::existential) {
                    Some(Some((_, role, filler))) => self.visit(self.seeds(role, filler)),
                    Some(None) => self.finish(),
                    None => return Ok(None),
                },
                Step::Fail(mut refutations) => match self.path.pop() {
                    Some(parent) => self.retry(parent, refutations),
                    None => return Ok(refutations.pop().map(|refutation| refutation.seeds)),
                },
            };
        }
    }

    /// The ∃ and ∀ rules: what the `role` successor of the last node starts with.
    fn seeds(&self, role: Role, filler: Concept) -> Vec<Concept> {
        let tbox = &*self.engine.tbox;
        let passed = self.path.last().into_iter().flat_map(|node| node.built.model.passes(tbox, role));
        passed.map(|(_, concept)| concept).chain([filler]).chain(tbox.domain(role.inverse()).iter().copied()).collect()
    }

    fn request(path: &[Node], seeds: Vec<Concept>) -> Request<'_> {
        let parent = path.last().and_then(|node| Some((&*node.built.model, node.existential()?.1.inverse())));
        Request { seeds, parent }
    }

    /// Spares a new node if a satisfiable or an open label meets it.
    ///
    /// Every label of the path is tried, so no two of them are equal, and the path stays finite.
    fn visit(&mut self, mut seeds: Vec<Concept>) -> Step {
        let Learning { tbox, stats, satisfiable, .. } = self.engine;
        seeds.push(Concept::TOP);
        seeds.sort_unstable();
        seeds.dedup();
        let request = Self::request(&self.path, seeds);
        if satisfiable.read().unwrap_or_else(PoisonError::into_inner).meets(tbox, &request) {
            stats.add(Counter::SatReused, 1);
            self.succeed(usize::MAX)
        } else if let Some(place) = self.open.find(tbox, &request, usize::MAX) {
            let is_ancestor = self.path.binary_search_by_key(&place, |node| node.place).is_ok();
            stats.add(Counter::OpenReused, u64::from(!is_ancestor));
            self.succeed(place)
        } else {
            Step::Label(request.seeds, Vec::new())
        }
    }

    /// The successor that was being tried exists, provided that the open label at `rests_on` is satisfiable.
    fn succeed(&mut self, rests_on: usize) -> Step {
        if let Some(parent) = self.path.last_mut() {
            parent.next += 1;
            parent.rests_on = parent.rests_on.min(rests_on);
        }
        Step::Continue
    }

    /// Finds a label that asks nothing new of the parent. A universal that does is ruled out by a bound, which is
    /// justified as long as the parent lacks the concept that it would push back.
    fn label(&mut self, seeds: Vec<Concept>, lemmas: Vec<Lemma>) -> Result<Step, EngineError> {
        let tbox = &*self.engine.tbox;
        if !self.engine.options.unsat_learning {
            self.solver.forget_all();
            lemmas.iter().for_each(|lemma| self.solver.add_lemma(tbox, lemma));
        }
        let request = Self::request(&self.path, seeds);
        let (mut bounds, mut lacking) = (Vec::new(), Vec::new());
        let model = loop {
            let refutation = |core: Vec<Concept>, wanted: Option<Concept>| {
                let (seeds, used): (Vec<_>, Vec<_>) =
                    core.into_iter().partition(|concept| request.seeds.binary_search(concept).is_ok());
                let reasons = bounds.iter().zip(&lacking).filter(|(bound, _)| used.contains(bound));
                Refutation { seeds, alternatives: reasons.map(|(_, &concept)| concept).chain(wanted).collect() }
            };
            if let Outcome::Refuted(core) = self.solver.solve(tbox, &request.seeds, &bounds, self.cancel)? {
                return Ok(Step::Fail(vec![refutation(core, None)]));
            }
            let model = Model::new(tbox, self.solver.label()).map_err(unsupported)?;
            let mut unmet: Vec<(Concept, Concept)> = request.unmet(tbox, &model).collect();
            if unmet.is_empty() {
                break Arc::new(model);
            }
            let forced = unmet
                .iter()
                .filter_map(|&(universal, concept)| Some(refutation(self.solver.forced_by(universal)?, Some(concept))));
            let forced: Vec<Refutation> = forced.collect();
            if !forced.is_empty() {
                return Ok(Step::Fail(forced));
            }
            unmet.dedup_by_key(|&mut (universal, _)| universal);
            bounds.extend(unmet.iter().map(|&(universal, _)| !universal));
            lacking.extend(unmet.iter().map(|&(_, concept)| concept));
        };
        let (built, place) = (Built { seeds: request.seeds, model }, self.open.len());
        if !built.model.existentials.is_empty() {
            self.open.push(built.model.clone());
        }
        self.path.push(Node { built, next: 0, place, rests_on: place, waiting: self.waiting.len(), lemmas });
        Ok(Step::Continue)
    }

    /// All successors of the last node exist.
    fn finish(&mut self) -> Step {
        let Some(node) = self.path.pop() else { return Step::Continue };
        let Learning { options, stats, satisfiable, .. } = self.engine;
        let closes = node.rests_on == node.place;
        if closes || options.open_learning {
            self.waiting.push(node.built);
        }
        if closes || !options.open_learning {
            self.open.truncate(node.place);
        }
        if !closes {
            return self.succeed(node.rests_on);
        }
        let closed = self.waiting.drain(node.waiting..);
        if options.sat_learning {
            let mut satisfiable = satisfiable.write().unwrap_or_else(PoisonError::into_inner);
            let forgotten: usize = closed.map(|built| satisfiable.insert(built, options.label_room)).sum();
            stats.add(Counter::Forgotten, forgotten as u64);
        } else {
            drop(closed);
        }
        self.succeed(usize::MAX)
    }

    /// A successor of `node` has failed. Its label goes, and with it every open label that may rest on it.
    fn retry(&mut self, mut node: Node, refutations: Vec<Refutation>) -> Step {
        let tbox = &*self.engine.tbox;
        self.open.truncate(node.place);
        self.waiting.truncate(node.waiting);
        if let Some((existential, role, filler)) = node.existential() {
            let source = |seed: &Concept| {
                let own = *seed == filler || tbox.domain(role.inverse()).contains(seed);
                node.built.model.passes(tbox, role).find(|pair| !own && pair.1 == *seed).map(|pair| pair.0)
            };
            for Refutation { seeds, alternatives } in refutations {
                let lemma = Lemma { existential, universals: seeds.iter().filter_map(source).collect(), alternatives };
                if self.engine.options.unsat_learning {
                    self.engine.stats.add(Counter::UnsatLearned, 1);
                    self.solver.add_lemma(tbox, &lemma);
                } else {
                    node.lemmas.push(lemma);
                }
            }
        }
        Step::Label(node.built.seeds, node.lemmas)
    }
}
