//! SPARQL 1.1 over what a knowledge base entails, by the OWL 2 Direct Semantics entailment regime.
//!
//! Each triple pattern is answered by the reasoner when the evaluation comes to it. Variables bind to IRIs, literals and the
//! blank nodes of the data, never to an individual that only a restriction implies.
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
mod atom;
mod cache;
mod dataset;
mod error;
mod expression;
mod extent;
mod graph;
mod hierarchy;
mod interrupt;
mod lexicon;
mod lists;
mod mentions;
mod patch;
mod plan;
mod query;
mod question;
mod regime;
mod reserved;
mod results;
mod sample;
mod schema;
mod table;
mod terms;
mod update;
mod vocabulary;

pub use error::{Error, ParseError};
#[doc(hidden)]
pub use lexicon::Lexicon;
#[doc(hidden)]
pub use patch::Patch;
#[doc(hidden)]
pub use query::DEFAULT_GRAPH;
pub use query::Query;
pub use results::{Results, Term};
#[doc(hidden)]
pub use update::{NewNodes, Operation};
