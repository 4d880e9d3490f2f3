//! The solver for the data restrictions on one element.

pub mod allot;
pub mod open;
pub mod readings;
pub mod roles;
pub mod sample;
pub mod simplex;
pub mod solve;
pub mod taste;

pub use roles::DataRoles;
pub use sample::representatives;
pub use solve::{Bound, Outcome, Restriction, solve, solve_to_taste};
pub use taste::Taste;
