//! What an element inherits: namespaces, `xml:base` and `xml:lang`.

use hashbrown::HashMap;
use oxiri::Iri;

use crate::fault::{Fault, Stop};

pub(super) const BASE: &str = "xml:base";

/// The inherited attributes, by their names as written.
#[derive(Default)]
pub(super) struct Scope {
    values: HashMap<Box<str>, String>,
    /// The depth of the element that set an attribute, its name, and the value that it hides.
    hidden: Vec<(usize, Box<str>, Option<String>)>,
    /// The first relative IRI that the OWL API, which just appends it to the base, would read otherwise.
    pub disputed: Option<(String, String)>,
}

impl Scope {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.values.get(name).map(String::as_str)
    }

    pub fn set(&mut self, depth: usize, name: &str, value: String) {
        self.hidden.push((depth, name.into(), self.values.insert(name.into(), value)));
    }

    /// Undoes what the element at `depth` set.
    pub fn leave(&mut self, depth: usize) {
        while let Some((_, name, value)) = self.hidden.pop_if(|entry| entry.0 == depth) {
            match value {
                Some(value) => self.values.insert(name, value),
                None => self.values.remove(&name),
            };
        }
    }

    /// Makes the IRI at `offset` absolute. One that already is stays as written, as in the other syntaxes.
    pub fn resolve(&mut self, iri: &str, offset: usize) -> Stop<String> {
        let iri = iri.trim_ascii();
        let in_scheme = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.');
        if iri.starts_with(|c: char| c.is_ascii_alphabetic()) && iri.trim_start_matches(in_scheme).starts_with(':') {
            return Ok(iri.into());
        }
        let base = self.get(BASE).ok_or_else(|| Fault::syntax(offset, "a relative IRI needs an `xml:base`"))?;
        if iri.starts_with('#') {
            return Ok([base.split_once('#').map_or(base, |(start, _)| start), iri].concat());
        }
        let appended = [base, iri].concat();
        // A base that ends in `#` has no use but to be appended to, and the OWL API writes such bases.
        if base.ends_with('#') {
            return Ok(appended);
        }
        let resolved = match Iri::parse(base).and_then(|base| base.resolve(iri)) {
            Ok(resolved) => resolved.into_inner(),
            Err(_) if base.ends_with('/') => return Ok(appended),
            Err(error) => return Err(Fault::syntax(offset, format!("a relative IRI cannot be resolved: {error}"))),
        };
        if resolved != appended {
            self.disputed.get_or_insert_with(|| (resolved.clone(), appended));
        }
        Ok(resolved)
    }
}
