//! The caching tableau.

use std::sync::Arc;

use abox_kb::{Answer, Cancel, Concept, Engine, EngineError, Logic, Settings, TBox};

/// A tableau for SROIQ(D) whose caches are shared between threads.
pub struct Tableau {
    tbox: Arc<TBox>,
}

impl Tableau {
    /// Makes the engine for one TBox.
    pub fn new(tbox: Arc<TBox>, _settings: &Settings) -> Self {
        Self { tbox }
    }
}

impl Engine for Tableau {
    fn name(&self) -> &str {
        "tableau"
    }

    fn logic(&self) -> Logic {
        self.tbox.logic()
    }

    fn satisfiable(&self, _: &[Concept], _: &Cancel) -> Result<Answer, EngineError> {
        Err(EngineError::Failed("the tableau has no rules yet".into()))
    }
}
