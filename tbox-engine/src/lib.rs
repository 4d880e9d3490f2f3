//! The interchangeable TBox engines.

mod choice;
mod tableau;

pub use choice::{EngineChoice, UnknownEngine};
pub use tableau::Tableau;
