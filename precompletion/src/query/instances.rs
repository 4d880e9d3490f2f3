//! Instance checking. A check stops at the first step that decides it: the deterministic label, the kept precompletion, the most
//! specific concept, and a repair of the precompletion under the opposite assumption.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use abox_kb::{Concept, Counter, Form, Id, Individual, Optimisation, TBox};
use hashbrown::HashSet;
use rayon::prelude::*;

use super::evaluate::{Evaluation, Reading};
use super::msc::Msc;
use super::sweep::sweep;
use crate::error::Result;
use crate::fact::{Fact, Literal};
use crate::model::Overlay;
use crate::precomplete::Precompletion;
use crate::search::{Outcome, Search, Worker};

/// One candidate has no look-alike to share a repair with.
const SWEEP_FROM: usize = 2;
/// A thread takes this many candidates at a time.
const SHARE: usize = 256;
/// Progress is reported for this many candidates at a time.
const STRIDE: usize = 64;
/// A repair with more changes than this is kept for the next candidates, who would mostly need the same ones.
const COSTLY_REPAIR: usize = 48;
/// A worker that has kept more changes than this starts again from the precompletion.
const OVERLAY_LIMIT: usize = 1 << 18;

/// That the individual is not an instance. For a name it is enough to keep it out of the label.
pub fn outside(tbox: &TBox, individual: Individual, concept: Concept) -> Literal {
    match tbox.form(concept) {
        Form::Name(_) => Fact::Member(individual, concept).premise(),
        _ => Fact::Member(individual, !concept).head(),
    }
}

impl Precompletion {
    /// Looks for a model with the assumptions, and shows it to `inspect`, which says whether to keep it.
    pub fn with_model(
        &self,
        worker: &mut Worker,
        assumptions: &[Literal],
        inspect: impl FnOnce(&Search<'_>) -> bool,
    ) -> Result<bool> {
        let (base, open) = self.start();
        if worker.overlay.size() + worker.watches.size() > OVERLAY_LIMIT {
            worker.reset(&self.schema);
        }
        let mut search = Search::new(base, worker);
        let found = search.run(assumptions, open).map(|outcome| outcome == Outcome::Model);
        if found == Ok(true) && inspect(&search) && open.is_empty() {
            search.commit()
        } else {
            search.roll_back()
        }
        found
    }

    /// Takes back the merges of an individual that earlier repairs have left. That needs no search, and a repair that had to do
    /// it would try other merges instead.
    fn part_from_equals(&self, worker: &mut Worker, individual: Individual) -> Result<()> {
        let (base, empty) = (self.base(), Overlay::default());
        let merges = base.view(&worker.overlay).partners(individual).map(|partner| Fact::same(individual, partner));
        let denials: Vec<Literal> =
            merges.filter(|&merge| !base.view(&empty).holds(merge)).map(Fact::premise).collect();
        if denials.is_empty() {
            return Ok(());
        }
        let mut search = Search::new(base, worker).restoring();
        let outcome = search.run(&denials, &[]);
        if outcome == Ok(Outcome::Model) {
            search.commit()
        } else {
            search.roll_back()
        }
        outcome.map(drop)
    }

    /// Whether some model has the assumptions.
    pub fn allows(&self, assumptions: &[Literal]) -> Result<bool> {
        self.with_model(&mut self.worker(), assumptions, |_| false)
    }

    /// Whether one individual is an instance.
    pub fn is_instance(&self, individual: Individual, concept: Concept) -> Result<bool> {
        let (base, individual) = (self.base(), self.abox.find(individual));
        if base.certain(individual).contains(concept) {
            self.schema.count(Counter::ByLabel, 1);
            return Ok(true);
        }
        if self.schema.uses(Optimisation::ModelPruning)
            && base.view(&Overlay::default()).satisfies(individual, !concept)
        {
            self.schema.count(Counter::ByModel, 1);
            return Ok(false);
        }
        Ok(!self.sift(concept, &[individual])?.is_empty())
    }

    /// The named instances, in order.
    pub fn instances(&self, concept: Concept) -> Result<Vec<Individual>> {
        let (base, abox, empty) = (self.base(), &self.abox, Overlay::default());
        let mut worker = self.worker();
        let mut found = Evaluation::new(base, &empty, &mut worker.verifier, Reading::Certain).instances(concept)?;
        let excluded = match self.schema.uses(Optimisation::ModelPruning) {
            true => Evaluation::new(base, &empty, &mut worker.verifier, Reading::Model).instances(!concept)?,
            false => Default::default(),
        };
        let (mut candidates, mut by_label, mut by_model) = (Vec::new(), 0, 0);
        for individual in abox.individuals().filter(|&individual| abox.is_named(individual)) {
            match (found[individual.index()], excluded.contains(individual.index())) {
                (true, _) => by_label += 1,
                (_, true) => by_model += 1,
                _ => candidates.push(individual),
            }
        }
        if candidates.len() >= SWEEP_FROM
            && [Optimisation::ModelPruning, Optimisation::SharedLabels].into_iter().all(|it| self.schema.uses(it))
        {
            by_model += candidates.len();
            candidates = sweep(base, &mut worker, !concept, candidates)?;
            by_model -= candidates.len();
        }
        drop(worker);
        self.schema.count(Counter::ByLabel, by_label);
        self.schema.count(Counter::ByModel, by_model);
        found.extend(self.sift(concept, &candidates)?.into_iter().map(Id::index));
        let all = abox.ontology.names.individuals.ids();
        Ok(all.filter(|&individual| found[abox.find(individual).index()] && abox.is_named(individual)).collect())
    }

    /// The candidates that are instances, sorted. They run in parallel, each thread on its own overlay.
    pub fn sift(&self, concept: Concept, candidates: &[Individual]) -> Result<Vec<Individual>> {
        self.schema.settings.progress.expect(candidates.len());
        // A thread that comes late finds little left, and so need not repeat the costly repairs of another.
        let (threads, next) = (rayon::current_num_threads().min(candidates.len().div_ceil(SHARE)), AtomicUsize::new(0));
        let shares = || std::iter::from_fn(|| candidates.chunks(SHARE).nth(next.fetch_add(1, Relaxed))).flatten();
        let part = |_| self.sift_part(concept, shares().copied(), candidates.len() / threads);
        let found: Vec<Vec<Individual>> = (0..threads).into_par_iter().map(part).collect::<Result<_>>()?;
        let mut found = found.concat();
        found.sort_unstable();
        Ok(found)
    }

    fn sift_part(
        &self,
        concept: Concept,
        candidates: impl Iterator<Item = Individual>,
        expected: usize,
    ) -> Result<Vec<Individual>> {
        let (base, pruning) = (self.base(), self.schema.uses(Optimisation::ModelPruning));
        let (mut worker, mut msc) = (self.worker(), Msc::new(base, concept, expected));
        let (mut instances, mut excluded) = (Vec::new(), HashSet::new());
        let (mut by_model, mut by_msc, mut all) = (0, 0, 0);
        for candidate in candidates {
            all += 1;
            if all % STRIDE == 0 {
                self.schema.settings.progress.advance(STRIDE);
            }
            if excluded.contains(&candidate) {
                by_model += 1;
            } else if msc.entails(base, &mut worker.verifier, candidate)? {
                by_msc += 1;
                instances.push(candidate);
            } else {
                self.part_from_equals(&mut worker, candidate)?;
                let refuted = self.with_model(&mut worker, &[outside(base.tbox(), candidate, concept)], |model| {
                    let mut flips = 0;
                    for flip in model.flips() {
                        let other = flip.fact.subject();
                        excluded.extend(
                            (pruning && other != candidate && flip == outside(base.tbox(), other, concept))
                                .then_some(other),
                        );
                        flips += 1;
                    }
                    flips > COSTLY_REPAIR
                })?;
                instances.extend((!refuted).then_some(candidate));
            }
        }
        self.schema.settings.progress.advance(all % STRIDE);
        self.schema.count(Counter::ByModel, by_model);
        self.schema.count(Counter::ByMsc, by_msc);
        self.schema.count(Counter::ByRepair, all - by_model - by_msc);
        Ok(instances)
    }

    /// Whether the concept has an instance in some model. Without nominals the ABox has no say in that.
    pub fn is_satisfiable(&self, concept: Concept) -> Result<bool> {
        let tbox = &self.schema.tbox;
        if !tbox.logic().union(tbox.concepts().logic([concept])).has(abox_kb::Construct::Nominals) {
            return Ok(self.worker().verifier.refute(&self.schema, &mut vec![concept])?.is_none());
        }
        self.allows(&[Fact::Member(self.abox.find(self.abox.spare()), concept).head()])
    }
}
