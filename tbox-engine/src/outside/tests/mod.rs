mod agreement;
mod batching;
#[cfg(unix)]
mod programs;
mod servers;
mod writing;

use std::io::{self, Write};
use std::sync::Arc;

use abox_kb::{Answer, Cancel, Engine, EngineError, Ontology, Settings, TBox};

fn empty_tbox() -> Arc<TBox> {
    Arc::new(TBox::compile(&Ontology::default(), &Settings::default(), false).0)
}

/// Asks one satisfiable question.
fn ask(engine: &impl Engine, cancel: &Cancel) -> Result<Answer, EngineError> {
    engine.satisfiable(&[], cancel)
}

/// Writes past the test harness, which hides what a passing test prints.
fn skip(what: &str, why: impl std::fmt::Display) {
    writeln!(io::stderr(), "SKIPPED the test of {what}: {why}").unwrap();
}
