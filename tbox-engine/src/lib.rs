//! The interchangeable TBox engines.
