//! Runs the Rust code of the manual as documentation tests.
#![doc = include_str!("../docs/library.md")]
