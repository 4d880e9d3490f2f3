//! SPARQL 1.1 over the facts that a knowledge base entails about its named things.
//!
//! Each triple pattern is answered by the reasoner when the evaluation comes to it. Variables bind to IRIs and literals, never to
//! anonymous individuals.
//!
//! ```
//! use abox_kb::Settings;
//! use abox_precompletion::Reasoner;
//! use abox_sparql::{Query, Results, Term};
//! use abox_tbox_engine::EngineChoice;
//!
//! let text = "Ontology(SubClassOf(<e:Cat> <e:Pet>) ClassAssertion(<e:Cat> <e:tom>))";
//! let ontology = abox_syntax::Loader::new().text("cats", text).finish()?;
//! let engine: EngineChoice = "auto".parse()?;
//! let reasoner = Reasoner::new(ontology, Settings::default(), move |tbox, settings| engine.build(tbox, settings))?;
//! let query = Query::parse("SELECT ?pet { ?pet a <e:Pet> }")?;
//! if let Results::Solutions { rows, .. } = query.evaluate(&reasoner)? {
//!     assert_eq!(rows, [[Some(Term::Iri("e:tom".into()))]]);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algebra;
mod dataset;
mod error;
mod expression;
mod extent;
mod graph;
mod hierarchy;
mod plan;
mod query;
mod results;
mod sample;
mod table;
mod terms;
mod vocabulary;

pub use error::{Error, ParseError};
pub use query::Query;
pub use results::{Results, Term};
