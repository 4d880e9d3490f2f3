//! Questions about a consistent knowledge base, answered from its precompletion.

mod classify;
mod entail;
mod evaluate;
mod instances;
mod msc;
mod realize;

pub use classify::Taxonomy;
pub use entail::Entailment;
pub use realize::Realization;
