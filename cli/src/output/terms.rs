//! Names and literals as Turtle, N-Triples and the functional syntax write them.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use abox_kb::{Id, Literal, NameTable, Ontology};
use oxiri::Iri;
use rayon::prelude::*;

use super::Format;

pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
/// The prefixes that the functional syntax predefines.
pub const STANDARD: [(&str, &str); 4] = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];
/// The namespace of the names that are no absolute IRIs.
pub const MINTED: &str = "urn:abox:";

pub struct Terms<'a> {
    format: Format,
    /// Each prefix and each namespace stands once. The standard ones come first.
    pub prefixes: Vec<(&'a str, &'a str)>,
    by_namespace: HashMap<&'a str, &'a str>,
    minted: AtomicBool,
}

/// Whether each of the syntaxes takes this as a prefix or a local name without escapes.
fn is_plain(word: &str) -> bool {
    !word.starts_with('-') && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
}

impl<'a> Terms<'a> {
    pub fn new(format: Format, ontology: &'a Ontology) -> Self {
        let mut this = Self { format, prefixes: Vec::new(), by_namespace: HashMap::new(), minted: false.into() };
        let declared = ontology.prefixes.iter().map(|(prefix, namespace)| (&**prefix, &**namespace));
        for (prefix, namespace) in STANDARD.into_iter().chain(declared).filter(|_| format != Format::NTriples) {
            let is_valid = is_plain(prefix)
                && prefix.bytes().next().is_none_or(|first| first.is_ascii_alphabetic())
                && Iri::parse(namespace).is_ok();
            if is_valid && !this.prefixes.iter().any(|known| known.0 == prefix || known.1 == namespace) {
                this.prefixes.push((prefix, namespace));
                this.by_namespace.insert(namespace, prefix);
            }
        }
        this
    }

    /// Whether some name was put into the namespace [`MINTED`].
    pub fn has_minted(&self) -> bool {
        self.minted.load(Ordering::Relaxed)
    }

    /// A name that is no absolute IRI is percent-encoded as a whole, so that different names stay different.
    pub fn name(&self, name: &str) -> String {
        if Iri::parse(name).is_err() {
            self.minted.store(true, Ordering::Relaxed);
            let mut term = format!("<{MINTED}");
            for byte in name.bytes() {
                if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
                    term.push(byte.into());
                } else {
                    _ = write!(term, "%{byte:02X}");
                }
            }
            return term + ">";
        }
        let (namespace, local) = name.split_at(name.rfind(['#', '/', ':']).map_or(0, |at| at + 1));
        match self.by_namespace.get(namespace) {
            Some(prefix) if !local.is_empty() && is_plain(local) => [prefix, ":", local].concat(),
            _ => ["<", name, ">"].concat(),
        }
    }

    /// The term of each entity, by its index.
    pub fn table<I: Id>(&self, names: &NameTable<I>) -> Vec<String> {
        (0..names.len()).into_par_iter().map(|index| self.name(names.name(I::from_index(index)))).collect()
    }

    pub fn literal(&self, Literal { lexical, datatype, language }: &Literal) -> String {
        let mut term = String::from('"');
        for character in lexical.chars() {
            match character {
                '"' | '\\' => term.extend(['\\', character]),
                // The functional syntax has no other escapes.
                _ if self.format == Format::Functional || !character.is_control() => term.push(character),
                '\n' | '\r' | '\t' => term.extend(character.escape_default()),
                _ => _ = write!(term, "\\u{:04X}", u32::from(character)),
            }
        }
        match language {
            Some(tag) => term + "\"@" + tag,
            None if datatype.strip_prefix(XSD) == Some("string") => term + "\"",
            None => term + "\"^^" + &self.name(datatype),
        }
    }
}
