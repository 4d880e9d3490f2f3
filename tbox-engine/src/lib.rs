//! The interchangeable TBox engines.

mod auto;
mod choice;
mod learning;
mod saturation;
mod state_graph;
mod tableau;

pub use choice::{EngineChoice, UnknownEngine};
pub use learning::Learning;
pub use state_graph::StateGraph;
pub use tableau::Tableau;
