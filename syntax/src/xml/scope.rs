//! What an element inherits: namespaces, `xml:base` and `xml:lang`.

use hashbrown::HashMap;
use oxiri::Iri;

use crate::standard::has_scheme;

pub(crate) const BASE: &str = "xml:base";
pub(crate) const LANGUAGE: &str = "xml:lang";

/// The namespace of each prefix, which has no colon, and the values of [`BASE`] and [`LANGUAGE`].
#[derive(Clone, Default)]
pub(crate) struct Scope {
    values: HashMap<Box<str>, String>,
    /// The depth of the element that set a value, its key, and the value that it hides.
    hidden: Vec<(usize, Box<str>, Option<String>)>,
}

impl Scope {
    pub fn get(&self, key: &str) -> Option<&str> {
        self.values.get(key).map(String::as_str)
    }

    pub fn set(&mut self, depth: usize, key: &str, value: String) {
        self.hidden.push((depth, key.into(), self.values.insert(key.into(), value)));
    }

    /// Undoes what the element at `depth` set.
    pub fn leave(&mut self, depth: usize) {
        while let Some((_, key, value)) = self.hidden.pop_if(|entry| entry.0 == depth) {
            match value {
                Some(value) => self.values.insert(key, value),
                None => self.values.remove(&key),
            };
        }
    }

    /// The prefixes and their namespaces, sorted.
    pub fn prefixes(&self) -> Vec<(Box<str>, Box<str>)> {
        let prefixes = self.values.iter().filter(|(key, _)| !key.contains(':'));
        let mut prefixes: Vec<_> = prefixes.map(|(prefix, iri)| (prefix.clone(), iri.as_str().into())).collect();
        prefixes.sort_unstable();
        prefixes
    }

    /// Resolves a relative IRI, if there is a base. An absolute one stays as written, as in the other syntaxes.
    pub fn resolve(&self, iri: String) -> String {
        match self.get(BASE) {
            Some(base) if iri.starts_with('#') => {
                [base.split_once('#').map_or(base, |(start, _)| start), &iri].concat()
            }
            Some(base) if !has_scheme(&iri) => Iri::parse_unchecked(base).resolve_unchecked(&iri).into_inner(),
            _ => iri,
        }
    }
}
