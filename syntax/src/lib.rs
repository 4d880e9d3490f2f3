//! Readers and writers for OWL 2.
