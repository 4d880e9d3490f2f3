//! Takes turns between ways to search, because each has small inputs on which it is lost.
//!
//! The depth-first search answers nearly every question in its first turn. It is only ever paused, so it alone makes the
//! whole complete and terminating. In its pauses other searches start afresh, with the caches and lemmas of all before them.

use std::sync::PoisonError;

use abox_kb::{Answer, Cancel, Concept, Counter, EngineError, Witnessed};

use super::Tableau;
use super::lemmas::Lemmas;
use super::search::{ALL_RESTRICTIONS, Budget, Outcome, Search, Strategy};

/// The trouble that the depth-first search may have in its first turn. Each turn allows half as much again.
const FIRST_TURN: u64 = 2048;
/// Up to this much work, each other strategy gets as much as the last turn took. Far beyond it, each gets an eighth.
const EQUAL_SHARE: u64 = 1 << 18;

pub struct Portfolio<'a> {
    engine: &'a Tableau,
    question: &'a [Concept],
    /// Whether the model is wanted.
    show: bool,
    cancel: &'a Cancel,
    lemmas: Lemmas,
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
            lemmas: Lemmas::default(),
            restarts: 0,
            least_size: 2,
            heeded: ALL_RESTRICTIONS / 2,
        }
    }

    pub fn decide(mut self) -> Result<Witnessed, EngineError> {
        let mut main = self.start(Strategy::DepthFirst, 0);
        let answer = self.alternate(&mut main);
        self.retire(main);
        answer
    }

    fn alternate(&mut self, main: &mut Search) -> Result<Witnessed, EngineError> {
        let mut trouble = if self.engine.options.restarts { FIRST_TURN } else { u64::MAX };
        loop {
            let before = main.work();
            if let Outcome::Decided(answer) = main.run(&mut self.lemmas, Budget::Trouble(trouble))? {
                return Ok(self.present(main, answer));
            }
            let spent = main.work() - before;
            if let Some(answer) = self.try_others(spent.min(EQUAL_SHARE).max(spent / 8))? {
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
            let size = self.least_size + self.restarts as usize % 4;
            if let Some(answer) = self.restart(Strategy::Small(size), share / 3, &mut left)? {
                return Ok(Some(answer));
            }
        }
        left = share;
        while left > 0 {
            if let Some(answer) = self.restart(Strategy::Relaxed(self.heeded), share / 4, &mut left)? {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }

    /// Runs a new search for about so much work, and takes what it used off `left`.
    fn restart(&mut self, strategy: Strategy, work: u64, left: &mut u64) -> Result<Option<Witnessed>, EngineError> {
        let mut search = self.start(strategy, self.restarts);
        self.restarts += 1;
        self.engine.stats.add(Counter::EngineRestarts, 1);
        let answer = match search.run(&mut self.lemmas, Budget::Work(work)) {
            Ok(Outcome::Decided(answer)) => Ok(Some(self.present(&search, answer))),
            Ok(Outcome::TooSmall) => {
                self.least_size += 1;
                Ok(None)
            }
            Ok(Outcome::TooLax) => {
                self.heeded = (self.heeded + 1).min(ALL_RESTRICTIONS - 1);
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
