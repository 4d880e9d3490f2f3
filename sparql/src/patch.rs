//! Triples to delete and to insert.

use std::fmt::Write;

use indexmap::IndexSet;
use oxrdf::TermRef;

/// Each triple is a line of N-Triples, without its line feed. The deletions count first. A blank node has the name that the
/// knowledge base gives it, or will give it.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Patch {
    pub deleted: IndexSet<String>,
    pub inserted: IndexSet<String>,
}

impl Patch {
    pub fn is_empty(&self) -> bool {
        self.deleted.is_empty() && self.inserted.is_empty()
    }

    /// Makes it do what `later` does afterwards, too.
    pub fn then(&mut self, later: &Self) {
        if !later.deleted.is_empty() {
            self.inserted.retain(|triple| !later.deleted.contains(triple));
        }
        self.deleted.extend(later.deleted.iter().cloned());
        self.inserted.extend(later.inserted.iter().cloned());
    }
}

/// Appends a term and a space. Not every name in a knowledge base is an IRI, so some characters need an escape.
pub fn append(term: TermRef<'_>, line: &mut String) {
    match term {
        TermRef::NamedNode(iri) => {
            line.push('<');
            for character in iri.as_str().chars() {
                match character {
                    '\0'..=' ' | '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`' | '\\' => {
                        _ = write!(line, "\\u{:04X}", u32::from(character));
                    }
                    _ => line.push(character),
                }
            }
            line.push_str("> ");
        }
        _ => _ = write!(line, "{term} "),
    }
}
