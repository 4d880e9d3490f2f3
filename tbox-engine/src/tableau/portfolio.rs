//! Takes turns between ways to search, because each has small inputs on which it is lost.
//!
//! The depth-first search answers nearly every question in its first turn. It is only ever paused, so it alone makes the
//! whole complete and terminating. In its pauses other searches start afresh, with the caches and lemmas of all before them.

use std::sync::PoisonError;
use std::sync::atomic::Ordering::Relaxed;

use abox_kb::{Answer, Cancel, Concept, EngineError, Witnessed};
use abox_vocabulary::Counter;

use super::Tableau;
use super::experience::Experience;
use super::node::scatter;
use super::search::{ALL_RESTRICTIONS, Budget, Outcome, Search, Strategy};

/// The trouble that the depth-first search may have in its first turn. Each turn allows half as much again.
const FIRST_TURN: u64 = 2048;
/// Up to this much work, each other strategy gets as much as the last turn took. Far beyond it, each gets an eighth.
const EQUAL_SHARE: u64 = 1 << 18;

/// The work of the shortest restart. Every second one is longer, every fourth longer still, and so on.
const SHORTEST_RESTART: u64 = 3000;

pub struct Portfolio<'a> {
    engine: &'a Tableau,
    question: &'a [Concept],
    /// Whether the model is wanted.
    show: bool,
    cancel: &'a Cancel,
    experience: Experience,
    restarts: u64,
    /// The search for small models has given up on the sizes below this.
    least_size: usize,
    /// The share for the next relaxed search. It stays near where the question begins to be hard.
    heeded: u64,
}

impl<'a> Portfolio<'a> {
    pub fn new(engine: &'a Tableau, question: &'a [Concept], show: bool, cancel: &'a Cancel) -> Self {
        Self {
            engine,
            question,
            show,
            cancel,
            experience: Experience::default(),
            restarts: 0,
            least_size: 2,
            heeded: ALL_RESTRICTIONS / 2,
        }
    }

    pub fn decide(mut self) -> Result<Witnessed, EngineError> {
        let mut main = self.start(Strategy::DepthFirst, 0);
        let answer = self.alternate(&mut main);
        self.retire(main);
        if self.restarts > 0 {
            self.engine.slow_questions.fetch_add(1, Relaxed);
            *self.engine.experience.lock().unwrap_or_else(PoisonError::into_inner) = Some(self.experience);
        }
        answer
    }

    /// Whenever the slow questions have doubled in number, the first turn is as long as all of theirs, and stays so while
    /// that is enough. A depth-first search that ends fills the cache for all later questions, and a small model does not.
    fn first_turn(&self) -> u64 {
        let number = self.engine.slow_questions.load(Relaxed) + 1;
        if number.is_power_of_two() { FIRST_TURN.saturating_mul(number) } else { FIRST_TURN }
    }

    fn alternate(&mut self, main: &mut Search) -> Result<Witnessed, EngineError> {
        let mut trouble = if self.engine.options.restarts { self.first_turn() } else { u64::MAX };
        loop {
            let before = main.work();
            if let Outcome::Decided(answer) = main.run(&mut self.experience, Budget::Trouble(trouble))? {
                return Ok(self.present(main, answer));
            }
            if self.restarts == 0
                && let Some(earlier) = self.engine.experience.lock().unwrap_or_else(PoisonError::into_inner).take()
            {
                self.experience = earlier;
            }
            let spent = main.work() - before;
            let share = spent.min(EQUAL_SHARE).max(spent / 8);
            if main.counts_nominals()
                && let Some(answer) = self.restart(Strategy::Large, share, &mut 0)?
            {
                return Ok(answer);
            }
            if let Some(answer) = self.try_others(share)? {
                return Ok(answer);
            }
            trouble = trouble.saturating_add(trouble / 2);
        }
    }

    fn try_others(&mut self, share: u64) -> Result<Option<Witnessed>, EngineError> {
        let mut left = share;
        if let Some(answer) = self.restart(Strategy::BreadthFirst, share, &mut left)? {
            return Ok(Some(answer));
        }
        left = share;
        while left > 0 {
            let size = self.least_size + scatter(self.restarts) as usize % 4;
            if let Some(answer) = self.restart(Strategy::Small(size), self.short_run(share), &mut left)? {
                return Ok(Some(answer));
            }
        }
        left = share;
        while left > 0 {
            if let Some(answer) = self.restart(Strategy::Relaxed(self.heeded), self.short_run(share), &mut left)? {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }

    fn short_run(&self, share: u64) -> u64 {
        (SHORTEST_RESTART << self.restarts.trailing_zeros().min(32)).min(share / 2)
    }

    /// Runs a new search for about so much work, and takes what it used off `left`.
    fn restart(&mut self, strategy: Strategy, work: u64, left: &mut u64) -> Result<Option<Witnessed>, EngineError> {
        let mut search = self.start(strategy, self.restarts);
        self.restarts += 1;
        self.experience.fade();
        self.engine.stats.add(Counter::EngineRestarts, 1);
        let answer = match search.run(&mut self.experience, Budget::Work(work)) {
            Ok(Outcome::Decided(answer)) => Ok(Some(self.present(&search, answer))),
            Ok(Outcome::TooSmall) => {
                self.least_size += usize::from(strategy != Strategy::Large);
                Ok(None)
            }
            Ok(Outcome::TooLax) => {
                self.heeded = (self.heeded + 1).min(ALL_RESTRICTIONS * 3 / 4);
                Ok(None)
            }
            Ok(Outcome::Paused) | Err(EngineError::Limit(_)) => {
                if let Strategy::Relaxed(share) = strategy {
                    self.heeded = share.saturating_sub(3).max(ALL_RESTRICTIONS / 4);
                }
                Ok(None)
            }
            Err(error) => Err(error),
        };
        *left = left.saturating_sub(search.work() + 1);
        self.retire(search);
        answer
    }

    fn present(&self, search: &Search, answer: Answer) -> Witnessed {
        match answer {
            Answer::Satisfiable => Witnessed::Satisfiable(self.show.then(|| search.witness())),
            Answer::Unsatisfiable(core) => Witnessed::Unsatisfiable(core),
        }
    }

    fn start(&self, strategy: Strategy, seed: u64) -> Search<'a> {
        let workspace = self.engine.spare.lock().unwrap_or_else(PoisonError::into_inner).pop();
        Search::new(self.engine, workspace.unwrap_or_default(), self.question, strategy, seed, self.cancel)
    }

    fn retire(&self, search: Search) {
        let workspace = search.finish(&self.engine.stats);
        if workspace.is_small() {
            self.engine.spare.lock().unwrap_or_else(PoisonError::into_inner).push(workspace);
        }
    }
}
