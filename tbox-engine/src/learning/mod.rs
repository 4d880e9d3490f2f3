//! The clause-learning engine for SHI(D), after Zuo and Haarslev, "Intelligent Tableaux Algorithm for Description Logic
//! Reasoning".
//!
//! | File | Job |
//! | --- | --- |
//! | `normal_form` | concepts and rules as clauses |
//! | `solver`, `trail`, `clauses`, `analysis`, `activity` | local learning: the search within one node, and forgetting |
//! | `label` | the part of an assignment that the node is obliged to |
//! | `search`, `models` | global learning of unsatisfiable, satisfiable and open labels |

mod activity;
mod analysis;
mod clauses;
mod label;
mod models;
mod normal_form;
mod search;
mod solver;
#[cfg(test)]
mod tests;
mod trail;

use std::sync::{Arc, Mutex, PoisonError, RwLock};

use abox_kb::{Answer, Cancel, Concept, Construct, Engine, EngineError, Logic, Optimisation, Settings, TBox};
use abox_vocabulary::Stats;

use models::Satisfiable;
use search::Search;
use solver::Solver;

const NAME: &str = "learning";
pub(crate) const LOGIC: Logic = Logic::of(&[Construct::Data]);

#[derive(Clone, Copy, Debug)]
struct Options {
    unsat_learning: bool,
    sat_learning: bool,
    open_learning: bool,
    /// How many literals the learned clauses of a solver may hold.
    clause_room: usize,
    /// About how many concepts the satisfiable labels may hold in all.
    label_room: usize,
}

/// An engine for SHI(D) with role chains that searches each node as a SAT solver does, and learns a clause from each
/// successor that fails.
///
/// Threads share the satisfiable labels. Each question at work has a solver of its own, which it hands on to a later one.
#[derive(Debug)]
pub struct Learning {
    tbox: Arc<TBox>,
    options: Options,
    stats: Stats,
    satisfiable: RwLock<Satisfiable>,
    spare: Mutex<Vec<Solver>>,
}

fn unsupported(construct: Construct) -> EngineError {
    EngineError::Unsupported { engine: NAME.into(), construct }
}

impl Learning {
    /// Makes the engine for one TBox.
    ///
    /// # Errors
    /// If the TBox goes beyond SHI(D).
    pub fn new(tbox: Arc<TBox>, settings: &Settings) -> Result<Self, EngineError> {
        if let Some(construct) = LOGIC.lacks(tbox.logic()) {
            return Err(unsupported(construct));
        }
        let options = Options {
            unsat_learning: settings.uses(Optimisation::UnsatLearning),
            sat_learning: settings.uses(Optimisation::SatLearning),
            open_learning: settings.uses(Optimisation::OpenLearning),
            clause_room: 1 << 15,
            label_room: 1 << 22,
        };
        let (satisfiable, spare) = Default::default();
        Ok(Self { tbox, options, stats: settings.stats.clone(), satisfiable, spare })
    }
}

impl Engine for Learning {
    fn name(&self) -> &str {
        NAME
    }

    fn logic(&self) -> Logic {
        LOGIC
    }

    fn satisfiable(&self, question: &[Concept], cancel: &Cancel) -> Result<Answer, EngineError> {
        cancel.check()?;
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut solver = spare().pop().unwrap_or_default();
        solver.start(self.options.clause_room);
        let outcome = Search::new(self, &mut solver, cancel).run(question);
        solver.report(&self.stats);
        spare().push(solver);
        let Some(mut core) = outcome? else { return Ok(Answer::Satisfiable) };
        core.sort_unstable();
        Ok(Answer::Unsatisfiable(question.iter().copied().filter(|part| core.binary_search(part).is_ok()).collect()))
    }
}
