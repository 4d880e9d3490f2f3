//! The second phase: each open individual gets a *turn*, a search that makes its choices.
//!
//! A turn may revise the choices of earlier ones, but leaves those of later ones open. A thread takes a *block* of turns on its
//! overlay. After a *wave*, which is one block for each thread, the overlays go into the model.

use std::sync::Arc;

use abox_kb::{Id, Individual, Optimisation};
use hashbrown::HashSet;
use rayon::prelude::*;
use tracing::info_span;

use super::Precompletion;
use crate::error::{Error, Result};
use crate::model::Base;
use crate::record::{Recorder, site};
use crate::search::{Outcome, Search, Trust, Waiting, Worker};
use crate::survey::Survey;

/// The most turns that one worker takes before its changes are stored.
const BLOCK: usize = 1 << 12;
/// Fewer open individuals than this take their turns on one thread.
const PARALLEL_FROM: usize = 1 << 9;

/// Mends the model at these individuals. A clash ends the check, unless the recorder wants more of them.
fn turn(base: Base<'_>, worker: &mut Worker, individuals: &[Individual], recorder: &Recorder) -> Result<()> {
    let mut search = Search::new(base, worker);
    let Outcome::Refuted(culprit) = search.run(&[], individuals)? else {
        search.commit();
        return Ok(());
    };
    search.roll_back();
    let culprit = culprit.unwrap_or(base.abox.spare());
    if let Some(mut record) = recorder.record() {
        record.is_searched = true;
        record.clashes.push(site(culprit, worker.facts_in_turn(base, individuals)?.into_iter()));
        if record.clashes.len() < record.wanted {
            return Ok(());
        }
    }
    Err(Error::clash(base.abox, culprit))
}

impl Precompletion {
    /// Threads take their turns without seeing each other's changes. So their result is surveyed, and the few individuals where
    /// the changes disagree get another turn, on one thread.
    pub(super) fn search(&mut self, open: &[Individual], recorder: &Recorder) -> Result<()> {
        let threads = rayon::current_num_threads();
        let is_plain = self.schema.uses(Optimisation::EarlyDetection) && recorder.record().is_none();
        if threads > 1 && open.len() >= PARALLEL_FROM && is_plain {
            info_span!("turns").in_scope(|| self.take_turns(open, threads, Trust::Propagation, recorder))?;
            let report =
                info_span!("survey").in_scope(|| Survey::of_choices().run(self.base(), &self.pool, recorder))?;
            self.model.watches.absorb(report.watches);
            self.take_turns(&report.open, 1, Trust::Nothing, recorder)?;
        } else {
            self.take_turns(open, 1, Trust::Propagation, recorder)?;
        }
        self.ask_joint_questions(recorder)
    }

    fn take_turns(&mut self, open: &[Individual], threads: usize, trust: Trust, recorder: &Recorder) -> Result<()> {
        let mut is_open = vec![false; open.last().map_or(0, |last| last.index() + 1)];
        open.iter().for_each(|individual| is_open[individual.index()] = true);
        let is_open: Arc<[bool]> = is_open.into();
        let (per_turn, per_block) = self.sizes(open.len(), threads);
        self.schema.settings.progress.begin("searching");
        self.schema.settings.progress.expect(open.len());
        for wave in open.chunks(per_block * threads) {
            let blocks: Vec<&[Individual]> = wave.chunks(per_block).collect();
            self.change_in_parallel(&blocks, |base, worker, block| {
                worker.waiting = Waiting::new(Arc::clone(&is_open), wave[0], block[0], trust);
                block.chunks(per_turn).try_for_each(|individuals| turn(base, worker, individuals, recorder))
            })?;
            self.schema.settings.progress.advance(wave.len());
        }
        Ok(())
    }

    /// The individuals in a turn and in a block. Blocks are of one size, so that no thread idles in the last wave. Without early
    /// detection, all choices are made before any label is verified: that is one turn for all.
    fn sizes(&self, open: usize, threads: usize) -> (usize, usize) {
        if !self.schema.uses(Optimisation::EarlyDetection) {
            return (open.max(1), open.max(1));
        }
        let blocks = open.div_ceil(BLOCK).next_multiple_of(threads).max(1);
        (1, open.div_ceil(blocks).max(1))
    }

    /// They have waited for the last turn, so each is asked once.
    fn ask_joint_questions(&mut self, recorder: &Recorder) -> Result<()> {
        self.change_in_parallel(&[&self.model.watches.joint_members()], |base, worker, members| {
            let mut asked = HashSet::new();
            for &member in members {
                if asked.insert(member) {
                    turn(base, worker, &[member], recorder)?;
                    asked.extend(worker.checker(base).group(member));
                }
            }
            Ok(())
        })
    }

    /// Gives each block to a worker of its own, and takes their changes into the model.
    fn change_in_parallel(
        &mut self,
        blocks: &[&[Individual]],
        work: impl Fn(Base<'_>, &mut Worker, &[Individual]) -> Result<()> + Sync,
    ) -> Result<()> {
        let mut workers: Vec<Worker> = blocks.iter().map(|_| self.pool.remove(&self.schema)).collect();
        let base = self.base();
        let outcomes: Vec<_> = workers.par_iter_mut().zip(blocks).map(|(it, block)| work(base, it, block)).collect();
        let outcome: Result<()> = outcomes.into_iter().collect();
        for mut worker in workers {
            if outcome.is_ok() {
                self.model.absorb(&mut self.labels, &worker.overlay, std::mem::take(&mut worker.watches));
            }
            self.pool.put(&self.schema, worker);
        }
        outcome
    }
}
