//! The interchangeable TBox engines.

mod choice;
mod saturation;
mod state_graph;
mod tableau;

pub use choice::{EngineChoice, UnknownEngine};
pub use state_graph::StateGraph;
pub use tableau::Tableau;
