//! The interchangeable TBox engines of the abox reasoner. An engine decides whether a set of concepts is satisfiable.
//!
//! An [`EngineChoice`] names one of them, for a reasoner of `abox-precompletion` to use:
//!
//! ```
//! use abox_tbox_engine::EngineChoice;
//!
//! assert_eq!(EngineChoice::default(), EngineChoice::Auto);
//! assert_eq!("state-graph".parse(), Ok(EngineChoice::StateGraph));
//! let server: EngineChoice = "owllink=http://localhost:8080".parse()?;
//! assert_eq!(server.to_string(), "owllink=http://localhost:8080");
//! # Ok::<(), abox_tbox_engine::UnknownEngine>(())
//! ```
//!
//! An engine of your own implements [`Engine`](abox_kb::Engine), and needs nothing from this crate. If it runs in another
//! process, implement [`AsyncEngine`] instead and wrap it in [`Batched`].

mod auto;
mod catalogue;
mod choice;
mod learning;
mod outside;
mod saturation;
mod state_graph;
mod tableau;

#[doc(hidden)]
pub use catalogue::{Availability, Listing, catalogue};
pub use choice::{EngineChoice, UnknownEngine};
pub use outside::{AsyncEngine, Batched};
