//! The interchangeable TBox engines.

mod choice;
mod saturation;
mod tableau;

pub use choice::{EngineChoice, UnknownEngine};
pub use tableau::Tableau;
