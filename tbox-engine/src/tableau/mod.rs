//! The caching tableau for SROIQ(D).
//!
//! | File | Job |
//! | --- | --- |
//! | `node`, `graph`, `agenda`, `expansion` | the completion graph, its trail and the work that waits |
//! | `propagate`, `disjunctions`, `choices`, `preference`, `generate`, `merge` | the rules |
//! | `counting`, `program`, `packing`, `census` | number restrictions by arithmetic |
//! | `blocking`, `sat_cache`, `unsat_cache`, `lemmas` | the ways to spare a subtree |
//! | `search`, `backtrace` | the main loop, and the way back from a clash |
//! | `portfolio`, `small`, `large`, `experience` | the other searches that get a turn when the first is slow |

mod agenda;
mod backtrace;
mod blocking;
mod census;
mod choices;
mod counting;
mod disjunctions;
mod expansion;
mod experience;
mod generate;
mod graph;
mod large;
mod lemmas;
mod merge;
mod node;
mod packing;
mod portfolio;
mod preference;
mod program;
mod propagate;
mod sat_cache;
mod search;
mod small;
#[cfg(test)]
mod tests;
mod unsat_cache;

use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex};

use abox_kb::{
    Answer, Cancel, Cancelled, Concept, Consequences, Element, Engine, EngineError, Logic, Optimisation, Settings,
    TBox, Witnessed,
};
use abox_vocabulary::{Counter, Stats};

use crate::saturation::{Face, Saturation};
use experience::Experience;
use portfolio::Portfolio;
pub(crate) use preference::Burdens;
use sat_cache::SatCache;
use search::Workspace;
use unsat_cache::UnsatCache;

#[derive(Clone, Copy, Debug)]
struct Options {
    backjumping: bool,
    unsat_cache: bool,
    precise_caching: bool,
    sat_cache: bool,
    saturation: bool,
    arithmetic: bool,
    restarts: bool,
}

/// A tableau for SROIQ(D), whose caches are shared between threads.
///
/// It does not assume unique names: two nominals are different only if the TBox or the question makes them so.
#[derive(Debug)]
pub struct Tableau {
    tbox: Arc<TBox>,
    options: Options,
    stats: Stats,
    saturation: Saturation,
    sat_cache: SatCache,
    unsat_cache: UnsatCache,
    spare: Mutex<Vec<Workspace>>,
    /// That of the last slow question, for the next.
    experience: Mutex<Option<Experience>>,
    /// How many questions the depth-first search has not answered in its first turn.
    slow_questions: AtomicU64,
}

impl Tableau {
    /// Makes the engine for one TBox.
    pub fn new(tbox: Arc<TBox>, settings: &Settings) -> Self {
        let options = Options {
            backjumping: settings.uses(Optimisation::EngineBackjumping),
            unsat_cache: settings.uses(Optimisation::UnsatCache),
            precise_caching: settings.uses(Optimisation::PreciseCaching),
            sat_cache: settings.uses(Optimisation::SatCache),
            saturation: settings.uses(Optimisation::Saturation),
            arithmetic: settings.uses(Optimisation::Arithmetic),
            restarts: settings.uses(Optimisation::Restarts),
        };
        let (saturation, sat_cache, unsat_cache, spare, experience, slow_questions) = Default::default();
        Self {
            tbox,
            options,
            stats: settings.stats.clone(),
            saturation,
            sat_cache,
            unsat_cache,
            spare,
            experience,
            slow_questions,
        }
    }

    /// A face that decides the question, if saturation finds one.
    fn saturate(&self, question: &[Concept], cancel: &Cancel) -> Result<Option<Arc<Face>>, Cancelled> {
        if self.options.saturation { self.saturation.decide(&self.tbox, question, cancel) } else { Ok(None) }
    }

    /// Answers by saturation if that is enough, and by search otherwise. `show` asks for the model.
    fn decide(&self, question: &[Concept], show: bool, cancel: &Cancel) -> Result<Witnessed, EngineError> {
        let Some(face) = self.saturate(question, cancel)? else {
            return Portfolio::new(self, question, show, cancel).decide();
        };
        self.stats.add(Counter::Saturated, 1);
        if face.is_refuted() {
            return Ok(Witnessed::Unsatisfiable(self.saturation.core(&self.tbox, question, cancel)?));
        }
        Ok(Witnessed::Satisfiable(show.then(|| vec![Element { label: face.sorted_label(), ..Element::default() }])))
    }
}

impl Engine for Tableau {
    fn name(&self) -> &str {
        "tableau"
    }

    fn logic(&self) -> Logic {
        Logic::SROIQ_D
    }

    fn satisfiable(&self, question: &[Concept], cancel: &Cancel) -> Result<Answer, EngineError> {
        Ok(match self.decide(question, false, cancel)? {
            Witnessed::Satisfiable(_) => Answer::Satisfiable,
            Witnessed::Unsatisfiable(core) => Answer::Unsatisfiable(core),
        })
    }

    fn witness(&self, question: &[Concept], cancel: &Cancel) -> Result<Witnessed, EngineError> {
        self.decide(question, true, cancel)
    }

    fn consequences(&self, question: &[Concept], cancel: &Cancel) -> Result<Option<Consequences>, EngineError> {
        let face = if self.options.saturation { self.saturation.face(&self.tbox, question, cancel)? } else { None };
        Ok(face.map(|face| Consequences { concepts: face.sorted_label(), complete: face.is_complete() }))
    }
}
