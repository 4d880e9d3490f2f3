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
            let is_deleted = |triple: &String| later.deleted.contains(triple);
            self.inserted.retain(|triple| !is_deleted(triple) && !mirrored(triple).is_some_and(|it| is_deleted(&it)));
        }
        self.deleted.extend(later.deleted.iter().cloned());
        self.inserted.extend(later.inserted.iter().cloned());
    }
}

/// The other triple for the same axiom, if there is one.
fn mirrored(triple: &str) -> Option<String> {
    const SYMMETRIC: &str =
        "sameAs differentFrom equivalentClass disjointWith equivalentProperty propertyDisjointWith inverseOf";
    let [subject, predicate, object, "."] = Vec::from_iter(triple.splitn(4, ' '))[..] else { return None };
    let name = predicate.strip_prefix("<http://www.w3.org/2002/07/owl#")?.strip_suffix('>')?;
    SYMMETRIC.split(' ').any(|it| it == name).then(|| format!("{object} {predicate} {subject} ."))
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
