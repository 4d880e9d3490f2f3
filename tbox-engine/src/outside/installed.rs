//! A reasoner that is installed as a program, and started for each batch.

use std::sync::Arc;

use abox_kb::{Answer, Cancel, Concept, EngineError, Logic, TBox};

use super::program::Program;
use super::theory::Theory;
use super::{AsyncEngine, offload};

/// What is particular to one reasoner.
pub struct Driver {
    /// The name of the engine.
    pub name: &'static str,
    pub logic: Logic,
    /// The name of the program's file.
    pub program: &'static str,
    /// The Debian package with the program.
    pub package: &'static str,
    /// Runs the program, and says which questions of the theory are satisfiable.
    pub ask: fn(&Program, &Theory, &Cancel) -> Result<Vec<bool>, EngineError>,
}

pub struct Installed {
    pub(super) driver: &'static Driver,
    pub(super) tbox: Arc<TBox>,
    pub(super) program: Program,
}

impl Installed {
    /// Fails if the program is not on the `PATH`.
    pub fn new(driver: &'static Driver, tbox: Arc<TBox>) -> Result<Self, EngineError> {
        Ok(Self { driver, tbox, program: Program::find(driver.program, driver.package)? })
    }
}

impl AsyncEngine for Installed {
    fn name(&self) -> &str {
        self.driver.name
    }

    fn logic(&self) -> Logic {
        self.driver.logic
    }

    async fn satisfiable_all(&self, questions: &[&[Concept]], cancel: &Cancel) -> Result<Vec<Answer>, EngineError> {
        let theory = Theory::new(self, &self.tbox, questions)?;
        let (ask, program, cancel) = (self.driver.ask, self.program.clone(), cancel.clone());
        offload(questions, move || ask(&program, &theory, &cancel)).await
    }
}
