//! A test that finds only the clashes that need neither a choice nor the engine.
//!
//! To show that an axiom is needed takes a model of the others, which can be far harder to find than the clash was. This test is
//! always quick, so it narrows a plain clash down to a few axioms before any model is asked for.

use std::sync::Arc;

use abox_kb::{Answer, Cancel, Concept, Engine, EngineError, Logic, Ontology, Settings};

use crate::error::Result;
use crate::precomplete::Precompletion;
use crate::prepare::compile;

/// An engine that refutes nothing. Whatever clashes with it does so with any other.
struct Credulous;

impl Engine for Credulous {
    fn name(&self) -> &str {
        "credulous"
    }

    fn logic(&self) -> Logic {
        Logic::SROIQ_D
    }

    fn satisfiable(&self, _: &[Concept], _: &Cancel) -> std::result::Result<Answer, EngineError> {
        Ok(Answer::Satisfiable)
    }
}

/// Fails with [`Error::Inconsistent`](crate::Error::Inconsistent) if a glance shows a clash.
pub fn glance(ontology: &Arc<Ontology>, settings: &Settings) -> Result<()> {
    let (schema, told) = compile(ontology, settings, &|_, _| Ok(Box::new(Credulous)), false, &mut Vec::new())?;
    Precompletion::propagate(&schema, ontology, told)
}
