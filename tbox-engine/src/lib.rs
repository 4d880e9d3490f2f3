//! The interchangeable TBox engines.

mod auto;
mod catalogue;
mod choice;
mod learning;
mod outside;
mod saturation;
mod state_graph;
mod tableau;

pub use catalogue::{Availability, Listing, catalogue};
pub use choice::{EngineChoice, UnknownEngine};
pub use learning::Learning;
pub use outside::{AsyncEngine, Batched};
pub use state_graph::StateGraph;
pub use tableau::Tableau;
