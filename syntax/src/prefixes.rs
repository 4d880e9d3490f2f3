//! The prefixes that are in force at one place of a document.

use hashbrown::HashMap;

use crate::standard::PREFIXES;

/// The IRI of each prefix, which is given without its colon.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Prefixes {
    /// That of the empty prefix. As a key it would be slow to compare: an empty string points to no memory, and the masked
    /// load of a vectorised `memcmp` then takes hundreds of cycles.
    default: Option<Box<str>>,
    named: HashMap<Box<str>, Box<str>>,
}

impl Prefixes {
    /// Those that need no declaration.
    pub fn standard() -> Self {
        Self { default: None, named: PREFIXES.iter().map(|&(prefix, iri)| (prefix.into(), iri.into())).collect() }
    }

    pub fn insert(&mut self, prefix: Box<str>, iri: Box<str>) {
        if prefix.is_empty() {
            self.default = Some(iri);
        } else {
            self.named.insert(prefix, iri);
        }
    }

    #[inline]
    pub fn get(&self, prefix: &str) -> Option<&str> {
        if prefix.is_empty() { self.default.as_deref() } else { self.named.get(prefix).map(|iri| &**iri) }
    }
}
