//! The consistency check: finds one precompletion, and keeps it for the questions that follow.

use std::sync::Arc;

use abox_kb::{Counter, Id, Individual, Ontology, Optimisation};
use hashbrown::HashSet;
use rayon::prelude::*;
use tracing::info_span;

use crate::abox::{Abox, Told};
use crate::audit::{Auditor, Report};
use crate::error::{Error, Result};
use crate::explain::record::{Record, site};
use crate::explain::trace::Trace;
use crate::fact::Fact;
use crate::label::{Label, Labels};
use crate::model::{Base, Model};
use crate::pool::{Lease, Pool};
use crate::propagate::Propagation;
use crate::schema::Schema;
use crate::search::{Outcome, Search, Waiting, Worker};

/// The most turns that one worker takes before its changes are stored.
const BLOCK: usize = 1 << 12;
/// Fewer open individuals than this take their turns on one thread.
const PARALLEL_FROM: usize = 1 << 9;

/// A consistent ABox with one of its precompletions.
pub struct Precompletion {
    pub schema: Schema,
    pub abox: Abox,
    pool: Arc<Pool>,
    labels: Labels,
    certain: Vec<Label>,
    model: Model,
    /// Where the search began, if instance checks are to begin there too.
    start: Option<(Model, Vec<Individual>)>,
}

impl Precompletion {
    /// Fails with [`Error::Inconsistent`] if there is none.
    pub fn find(schema: Schema, pool: Arc<Pool>, ontology: &Arc<Ontology>, told: Told) -> Result<Self> {
        schema.settings.progress.begin("propagating");
        let (abox, labels, certain, report) =
            info_span!("propagate").in_scope(|| deterministic(&schema, &pool, ontology, told))?;
        schema.count(Counter::Labels, labels.len() - 1);
        let model = Model { label: certain.clone(), watches: report.watches, ..Model::default() };
        let start = (!schema.uses(Optimisation::LocalRepair))
            .then(|| (model.clone(), [report.open.clone(), model.watches.joint_members()].concat()));
        let mut precompletion = Self { schema, abox, pool, labels, certain, model, start };
        info_span!("search", individuals = report.open.len()).in_scope(|| precompletion.search(report.open))?;
        precompletion.schema.settings.progress.begin("answering");
        Ok(precompletion)
    }

    /// Does just the part of [`Self::find`] that needs no choice.
    pub fn propagate(schema: &Schema, ontology: &Arc<Ontology>, told: Told) -> Result<()> {
        deterministic(schema, &Pool::default(), ontology, told).map(drop)
    }

    /// Checks as [`Self::find`] does, but goes on past a clash to the end of its phase, or in the search to `wanted` clashes. The
    /// trace has no clash just if there is a precompletion.
    pub fn trace(schema: Schema, ontology: &Arc<Ontology>, told: Told, wanted: usize) -> Result<Trace> {
        let pool = Arc::new(Pool::recording(Record { wanted, ..Record::default() }));
        let (tbox, count, mut kept) = (Arc::clone(&schema.tbox), ontology.names.individuals.len() + 1, None);
        let empty = schema.new_labels();
        let outcome = deterministic(&schema, &pool, ontology, told).and_then(|(abox, labels, certain, report)| {
            let model = Model { label: certain.clone(), watches: report.watches, ..Model::default() };
            let found =
                kept.insert(Self { schema, abox, pool: Arc::clone(&pool), labels, certain, model, start: None });
            if pool.has_clashed() { Ok(()) } else { found.take_turns(&report.open, 1, false) }
        });
        let mut record = pool.record().map(|mut record| std::mem::take(&mut *record)).unwrap_or_default();
        match outcome {
            // The graph could not be built, and the labels went with it.
            Err(Error::Inconsistent { individual }) if kept.is_none() => {
                record.history.clear();
                record.clashes.extend(individual.map(|individual| vec![individual]));
            }
            Err(Error::Inconsistent { .. }) | Ok(()) => {}
            Err(error) => return Err(error),
        }
        Ok(Trace::new(record, tbox, kept.map_or(empty, |found| found.labels), count))
    }

    pub fn worker(&self) -> Lease<'_> {
        self.pool.take(&self.schema, self.labels.late())
    }

    pub fn base(&self) -> Base<'_> {
        Base {
            schema: &self.schema,
            abox: &self.abox,
            labels: &self.labels,
            certain: &self.certain,
            model: &self.model,
        }
    }

    /// The model that an instance check starts from, and the individuals that break a rule in it.
    pub fn start(&self) -> (Base<'_>, &[Individual]) {
        self.start.as_ref().map_or((self.base(), &[]), |(model, open)| (Base { model, ..self.base() }, open))
    }

    /// Gives each open individual its turn. Threads take theirs without seeing each other's changes, so the result is audited, and
    /// the few individuals where those changes disagree get another turn, on one thread.
    fn search(&mut self, mut open: Vec<Individual>) -> Result<()> {
        let threads = rayon::current_num_threads();
        let parallel = threads > 1 && open.len() >= PARALLEL_FROM && self.schema.uses(Optimisation::EarlyDetection);
        if parallel {
            info_span!("turns").in_scope(|| self.take_turns(&open, threads, false))?;
            let report = info_span!("audit").in_scope(|| Auditor::new(false).audit(self.base(), &self.pool))?;
            self.model.watches.absorb(report.watches);
            open = report.open;
        }
        self.take_turns(&open, 1, parallel)
    }

    /// A turn may revise the choices of earlier ones, but leaves those of later ones open.
    fn take_turns(&mut self, open: &[Individual], threads: usize, thorough: bool) -> Result<()> {
        let mut flags = vec![false; open.last().map_or(0, |last| last.index() + 1)];
        open.iter().for_each(|individual| flags[individual.index()] = true);
        let flags: Arc<[bool]> = flags.into();
        self.schema.settings.progress.begin("searching");
        self.schema.settings.progress.expect(open.len());
        let early = self.schema.uses(Optimisation::EarlyDetection);
        // The blocks are of one size, so that no thread idles in the last wave.
        let blocks = open.len().div_ceil(BLOCK).next_multiple_of(threads).max(1);
        let (width, block) = if early { (1, open.len().div_ceil(blocks).max(1)) } else { (usize::MAX, usize::MAX) };
        let mut workers: Vec<Worker> = (0..threads).map(|_| self.pool.remove(&self.schema)).collect();
        let pool = Arc::clone(&self.pool);
        let turn = |base: Base<'_>, worker: &mut Worker, individuals: &[Individual]| {
            let mut search = Search::new(base, worker);
            match search.run(&[], individuals)? {
                Outcome::Model => search.commit(),
                Outcome::Refuted(culprit) => {
                    let culprit = culprit.unwrap_or(base.abox.spare());
                    let mut record = pool.record().ok_or_else(|| Error::clash(base.abox, culprit))?;
                    search.roll_back();
                    record.is_searched = true;
                    record.clashes.push(site(culprit, worker.facts_in_turn(base, individuals)?.into_iter()));
                    if record.clashes.len() >= record.wanted {
                        return Err(Error::clash(base.abox, culprit));
                    }
                }
            }
            Ok(())
        };
        // The last wave is for the joint questions, each of which is asked once.
        let outcome = open.chunks(block.saturating_mul(threads)).chain([&[][..]]).try_for_each(|wave| {
            let base = self.base();
            if wave.is_empty() && threads == 1 {
                let mut asked = HashSet::new();
                for member in base.model.watches.joint_members() {
                    if asked.insert(member) {
                        turn(base, &mut workers[0], &[member])?;
                        asked.extend(workers[0].checker(base).group(member));
                    }
                }
            }
            let outcomes = workers.par_iter_mut().zip(wave.par_chunks(block)).map(|(worker, block)| {
                worker.waiting = Waiting::new(Arc::clone(&flags), wave[0], block[0], thorough);
                block.chunks(width).try_for_each(|individuals| turn(base, worker, individuals))
            });
            outcomes.collect::<Vec<_>>().into_iter().collect::<Result<()>>()?;
            self.schema.settings.progress.advance(wave.len());
            for worker in &mut workers {
                self.model.absorb(&mut self.labels, worker);
                worker.reset(&self.schema);
            }
            Ok(())
        });
        workers.into_iter().for_each(|worker| self.pool.put(&self.schema, worker));
        outcome
    }
}

/// Everything that needs no choice. New edges and merges change the graph, which is then built again. Once a round brings too
/// little to pay for that, the search takes over what is left.
fn deterministic(
    schema: &Schema,
    pool: &Pool,
    ontology: &Arc<Ontology>,
    mut told: Told,
) -> Result<(Abox, Labels, Vec<Label>, Report)> {
    let build = |told: &Told| {
        let abox = info_span!("graph").in_scope(|| Abox::new(Arc::clone(ontology), told, schema.settings.unique_names));
        abox.map_err(|individual| Error::Inconsistent { individual: Some(individual) })
    };
    let mut abox = build(&told)?;
    let (mut propagation, mut auditor) = (Propagation::new(schema, pool, abox.count()), Auditor::new(true));
    propagation.seed(&abox, &told)?;
    let mut rounds = 0;
    let report = loop {
        if !schema.uses(Optimisation::EarlyDetection) || pool.has_all_clashes() {
            break Report { open: abox.individuals().collect(), ..Report::default() };
        }
        let model = Model { label: propagation.label.clone(), ..Model::default() };
        let base = Base { schema, abox: &abox, labels: &propagation.labels, certain: &model.label, model: &model };
        let report = info_span!("audit").in_scope(|| auditor.audit(base, pool))?;
        rounds += 1;
        if report.forced.is_empty() || pool.has_clashed() || (rounds > 4 && report.forced.len() < abox.count() / 256) {
            break report;
        }
        let known = told.edges.len() + told.same.len();
        for &fact in &report.forced {
            match fact {
                Fact::Edge(subject, role, object) => told.edges.push((subject, role, object)),
                Fact::Same(first, second) => told.same.push((first, second)),
                Fact::Member(..) | Fact::Takes(..) => {}
            }
        }
        if told.edges.len() + told.same.len() > known {
            drop(abox);
            abox = build(&told)?;
        }
        propagation.add(&abox, &report.forced)?;
    };
    // A record refers to the earlier labels.
    if pool.record().is_none() {
        propagation.compact();
    }
    Ok((abox, propagation.labels, propagation.label, report))
}
