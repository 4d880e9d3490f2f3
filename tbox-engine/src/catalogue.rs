//! The engines that there are, and which of them can run on this machine.

use std::sync::Arc;

use abox_kb::{Logic, Ontology, Settings, TBox};

use crate::EngineChoice;
use crate::outside::{FACTPP, KONCLUDE, OwlLink};

/// One engine of the [`catalogue`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// The text that names its [`EngineChoice`].
    pub name: String,
    /// What it decides.
    pub logic: Logic,
    /// Whether it can run here.
    pub availability: Availability,
    /// What it is, in a few words.
    pub summary: &'static str,
}

/// Whether an engine can run on this machine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Availability {
    /// It is built in, or its program is installed.
    Ready,
    /// It can if the user runs a server.
    NeedsServer,
    /// It cannot, for this reason.
    Unavailable(String),
}

/// Lists every engine. This starts no program and contacts no server.
pub fn catalogue() -> Vec<Listing> {
    let settings = Settings::default();
    let empty = Arc::new(TBox::compile(&Ontology::default(), &settings, false).0);
    let engines = [
        (EngineChoice::Auto, "picks a built-in engine from the TBox"),
        (EngineChoice::Tableau, "a tableau with precise caching"),
        (EngineChoice::Learning, "a search that learns clauses and labels"),
        (EngineChoice::StateGraph, "an and-or graph with global state caching"),
        (EngineChoice::Konclude, "starts the program Konclude"),
        (EngineChoice::FactPlusPlus, "starts the program FaCT++"),
        (EngineChoice::OwlLink { url: "URL".into() }, "asks an OWLlink server over HTTP"),
    ];
    let list = |(choice, summary): (EngineChoice, _)| {
        let built = choice.build(Arc::clone(&empty), &settings);
        let logic = match choice {
            EngineChoice::Auto => Logic::SROIQ_D,
            EngineChoice::Konclude => KONCLUDE.logic,
            EngineChoice::FactPlusPlus => FACTPP.logic,
            EngineChoice::OwlLink { .. } => OwlLink::LOGIC,
            _ => built.as_ref().map_or(Logic::SHI, |engine| engine.logic()),
        };
        let availability = match built {
            _ if matches!(choice, EngineChoice::OwlLink { .. }) => Availability::NeedsServer,
            Ok(_) => Availability::Ready,
            Err(error) => Availability::Unavailable(error.to_string()),
        };
        Listing { name: choice.to_string(), logic, availability, summary }
    };
    engines.map(list).into()
}
