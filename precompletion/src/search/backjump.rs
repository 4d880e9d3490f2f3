//! What a search does at a clash: it learns a clause, goes back, and now and then starts again.

use abox_kb::Optimisation;

use super::Search;
use super::trail::ClauseRef;

/// After this many clashes without progress a search restarts, and from then on prefers the facts that were in recent clashes.
const FIRST_RESTART: usize = 64;

/// When to restart. A long repair that keeps getting further never does.
#[derive(Default)]
pub(super) struct Restarts {
    clashes: usize,
    /// The greatest number of assignments at a clash, and the clashes since then or since the last restart.
    height: usize,
    stalled: usize,
    /// How many more clashes than the first the next restart waits for.
    delay: usize,
}

impl Restarts {
    pub fn any(&self) -> bool {
        self.delay > 0
    }

    fn note_clash(&mut self, height: usize, probed: bool) {
        self.clashes += 1;
        self.stalled = if height > self.height { 0 } else { self.stalled + usize::from(!probed) };
        self.height = self.height.max(height);
    }

    fn take_due(&mut self) -> bool {
        let limit = FIRST_RESTART + self.delay;
        let is_due = self.stalled >= limit;
        if is_due {
            (self.stalled, self.delay) = (0, self.delay + limit / 16);
        }
        is_due
    }
}

impl Search<'_> {
    /// Learns from a clash and goes back to the latest choice that it depends on. Fails if there is none.
    pub(super) fn backjump(&mut self, clash: ClauseRef) -> bool {
        let probed = std::mem::take(&mut self.is_probing);
        let (trail, backjumping) = (&mut self.worker.trail, self.base.schema.uses(Optimisation::Backjumping));
        self.worker.counts.clashes += 1;
        self.restarts.note_clash(trail.height(), probed);
        let current = trail.level();
        let level = if backjumping {
            trail.clause(clash).iter().map(|&lit| trail.level_of(lit)).max().unwrap_or(0)
        } else {
            current
        };
        if level == 0 {
            self.worker.counts.backjumps += usize::from(current > 0);
            return false;
        }
        self.worker.counts.alternatives += 1;
        if backjumping && level == 1 {
            let units = trail.refuted_by(clash);
            self.worker.counts.backjumps += usize::from(current > 1);
            self.backtrack(0);
            units.into_iter().for_each(|unit| self.worker.trail.assign(unit, None));
            return true;
        }
        let lemma = if backjumping { trail.analyse(clash, level) } else { trail.negated_choices() };
        let (asserted, target) = (lemma[0], lemma.get(1).map_or(0, |&lit| trail.level_of(lit)));
        // A witness that fails at once says nothing against the choices since the one that rules it out.
        let target = if probed && lemma.len() > 1 && backjumping { level - 1 } else { target };
        if backjumping {
            trail.retain_reasons(!asserted);
        }
        self.worker.counts.backjumps += usize::from(target + 1 < current);
        self.backtrack(target);
        let trail = &mut self.worker.trail;
        let reason = if backjumping { trail.learn(lemma) } else { trail.store(&lemma) };
        trail.assign(asserted, Some(reason));
        if backjumping && self.restarts.take_due() {
            self.backtrack(0);
            if self.worker.trail.learned_count() > 10_000 + self.restarts.clashes / 8 {
                self.worker.trail.reduce();
            }
        }
        true
    }
}
