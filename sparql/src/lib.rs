//! SPARQL 1.1 over the facts that a knowledge base entails about its named things.
//!
//! Each triple pattern is answered by the reasoner when the evaluation comes to it. Variables bind to IRIs and literals, never to
//! anonymous individuals.
//!
//! ```
//! use abox_kb::Settings;
//! use abox_precompletion::Reasoner;
//! use abox_sparql::{Query, Results};
//! use abox_tbox_engine::EngineChoice;
//!
//! let text = "Ontology(SubClassOf(<e:Cat> <e:Pet>) ClassAssertion(<e:Cat> <e:tom>))";
//! let ontology = abox_syntax::Loader::new().text("cats", text).finish()?;
//! let engine: EngineChoice = "auto".parse()?;
//! let reasoner = Reasoner::new(ontology, Settings::default(), move |tbox, settings| engine.build(tbox, settings))?;
//! let query = Query::parse("ASK { ?x a <e:Pet> }")?;
//! assert_eq!(query.evaluate(&reasoner)?, Results::Boolean(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algebra;
mod dataset;
mod error;
mod graph;
mod plan;
mod query;
mod results;
mod sample;
mod schema;
mod table;
mod terms;
mod vocabulary;

pub use error::{Error, ParseError};
/// The crate of the RDF terms in [`Results`].
pub use oxrdf;
pub use query::Query;
pub use results::Results;
