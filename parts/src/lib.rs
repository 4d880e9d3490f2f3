//! Cuts an ABox that comes as many files into parts that can be reasoned with apart. docs/scale.md says why that is sound.
//!
//! Every function here takes a share of the data and gives bytes. Whoever calls them moves the bytes between the machines.

#![doc(hidden)]

mod causes;
pub mod components;
mod findings;
mod hierarchy;
mod nominals;
mod packing;
mod piece;
mod reading;
mod sets;
mod split;
mod ties;

pub use findings::Findings;
pub use packing::{packed, unpacked};
pub use piece::Piece;
pub use reading::{Doubts, Reading, without_undeclared};
pub use split::Split;
pub use ties::Ties;
