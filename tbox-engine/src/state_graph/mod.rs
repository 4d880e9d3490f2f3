//! Global state caching for SHI, after Goré and Widmann, "Sound Global State Caching for ALC with Inverse Roles".
//!
//! A *state* is a saturated label, and occurs once in the graph. Below each of its existentials hangs a tree of *prestates*,
//! whose leaves are *special nodes*: they link to a state if it asks nothing of the parent that the parent lacks. Only one
//! branch of such a tree exists at a time. What the failed branches showed is kept as lemmas, which lead past them when the
//! tree is entered again.
//!
//! | File | Job |
//! | --- | --- |
//! | `graph` | the states, their status and its propagation |
//! | `search` | the main loop: which state to expand, and the successors of a state |
//! | `prestate` | the rules that lead from a successor's first label to a special node |
//! | `trail`, `agenda`, `backjump` | the current branch, its disjunctions, and the way back from a clash |
//! | `lemmas`, `nogoods` | why states were too small, and why states and prestates were unsatisfiable |
//! | `exchange` | what the graphs of different threads tell each other |

mod agenda;
mod backjump;
mod exchange;
mod graph;
mod lemmas;
mod nogoods;
mod prestate;
mod search;
mod table;
#[cfg(test)]
mod tests;
mod trail;

use std::sync::{Arc, Mutex, PoisonError};

use abox_kb::{Answer, Cancel, Concept, Engine, EngineError, Logic, Optimisation, Settings, TBox};
use abox_vocabulary::Stats;

use exchange::Exchange;
use search::{Search, Workspace};

const NAME: &str = "state-graph";

/// About how many concepts one graph may hold, in its labels and lemmas together.
const CAPACITY: usize = 1 << 26;

#[derive(Clone, Copy, Debug)]
struct Options {
    backjumping: bool,
    /// Keep the cores of unsatisfiable prestates.
    unsat_cache: bool,
    /// Let equal successors of different states share their special node.
    sat_cache: bool,
    capacity: usize,
}

/// An and-or graph with global state caching, for SHI.
///
/// A graph outlives its question. Questions that run at the same time each borrow a graph of their own, and the graphs
/// share what they have decided.
#[derive(Debug)]
pub struct StateGraph {
    tbox: Arc<TBox>,
    options: Options,
    stats: Stats,
    idle: Mutex<Vec<Workspace>>,
    exchange: Exchange,
}

impl StateGraph {
    /// Makes the engine for one TBox.
    ///
    /// # Errors
    /// If the TBox is beyond SHI.
    pub fn new(tbox: Arc<TBox>, settings: &Settings) -> Result<Self, EngineError> {
        require_shi(tbox.logic())?;
        let options = Options {
            backjumping: settings.uses(Optimisation::EngineBackjumping),
            unsat_cache: settings.uses(Optimisation::UnsatCache),
            sat_cache: settings.uses(Optimisation::SatCache),
            capacity: CAPACITY,
        };
        Ok(Self { tbox, options, stats: settings.stats.clone(), idle: Mutex::default(), exchange: Exchange::default() })
    }
}

fn require_shi(needed: Logic) -> Result<(), EngineError> {
    Logic::SHI
        .lacks(needed)
        .map_or(Ok(()), |construct| Err(EngineError::Unsupported { engine: NAME.into(), construct }))
}

impl Engine for StateGraph {
    fn name(&self) -> &str {
        NAME
    }

    fn logic(&self) -> Logic {
        Logic::SHI
    }

    fn satisfiable(&self, question: &[Concept], cancel: &Cancel) -> Result<Answer, EngineError> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = idle().pop().unwrap_or_else(|| Workspace::new(self.exchange.join()));
        let exchange = self.exchange.is_in_use().then_some(&self.exchange);
        let answer =
            Search { tbox: &self.tbox, options: self.options, cancel, exchange, space: &mut workspace }.run(question);
        workspace.report(&self.stats);
        if workspace.size() < self.options.capacity / 2 {
            idle().push(workspace);
        }
        answer
    }
}
