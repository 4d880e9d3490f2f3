//! Builds reasoners for the tests.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use abox_kb::{Cancel, Ontology, Optimisation, Settings};
use abox_precompletion::{Error, Reasoner};
use abox_tbox_engine::EngineChoice;

/// Turns a search that does not end into a failure. It is far above the slowest case, so that a busy machine fails no test.
const PATIENCE: Duration = Duration::from_secs(300);

pub fn without(optimisations: &[Optimisation]) -> Settings {
    let mut settings = Settings::default();
    settings.without = optimisations.to_vec();
    settings
}

pub fn reasoner(ontology: &Ontology, settings: &Settings) -> Result<Reasoner, Error> {
    Reasoner::new(ontology.clone(), settings.clone(), EngineChoice::Auto.factory())
}

/// Runs `work`, and cancels the token if it does not end.
pub fn patiently<T>(cancel: &Cancel, work: impl FnOnce() -> T) -> T {
    let (_alive, ended) = mpsc::channel::<()>();
    let cancel = cancel.clone();
    thread::spawn(move || (ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout)).then(|| cancel.cancel()));
    work()
}

/// Whether a consistent knowledge base entails an axiom. Both are in functional syntax, with the empty prefix declared.
pub fn entails(axioms: &str, conclusion: &str) -> bool {
    let case = abox_tests::Case { axioms: vec![axioms.into()], questions: vec![conclusion.into()] }.load();
    let reasoner = reasoner(&case.ontology, &Settings::default()).unwrap();
    assert!(reasoner.is_consistent());
    reasoner.entails(&case.questions[0]).unwrap()
}
