//! The reader of KRSS, in the dialects of DL'98 and Racer.

mod forms;
mod symbols;
mod terms;
#[cfg(test)]
mod tests;
mod tokens;

use std::collections::BTreeMap;

use abox_vocabulary::{Axiom, Cancel, Class, ClassExpression, Ontology, Origin};

use crate::LoadError;
use crate::context::Source;
use crate::fault::{Fault, Place, Stop, count_lines};
use crate::scanner::Scanner;
use symbols::Spellings;
use tokens::Tokens;

/// What the KRSS files of one knowledge base share.
pub(crate) struct KrssReader {
    spellings: Spellings,
    /// The members of each disjointness group, and where the group is first named.
    groups: BTreeMap<String, (Origin, Vec<Class>)>,
}

/// Reads the forms of one file.
struct Parser<'a> {
    tokens: Tokens<'a>,
    reader: &'a mut KrssReader,
    ontology: &'a mut Ontology,
    /// The first line of the current form.
    origin: Origin,
    /// The axioms of the current form.
    axioms: Vec<Axiom>,
    /// Why the current form has no counterpart in OWL 2 DL.
    foreign: Option<&'static str>,
    /// The name that the file gives its TBox.
    tbox: Option<String>,
    skipped_queries: usize,
}

impl KrssReader {
    pub fn new(ontology: &Ontology) -> Self {
        Self { spellings: Spellings::of(&ontology.names), groups: BTreeMap::new() }
    }

    /// Reads one document into `ontology`, and returns its last line.
    pub fn read(
        &mut self,
        Source { input, file, first, .. }: Source<'_>,
        ontology: &mut Ontology,
        cancel: &Cancel,
    ) -> Result<Origin, LoadError> {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes).map_err(|error| LoadError::io(file, error))?;
        // Old files have comments in other encodings. A name that loses a character here is refused.
        let text = String::from_utf8_lossy(&bytes);
        let locate = |fault: Box<Fault>| fault.locate(file, text.as_bytes(), Place::default());
        let (axioms, foreign, tbox, skipped_queries) = Default::default();
        let tokens = Tokens(Scanner::new(&text));
        let mut parser =
            Parser { tokens, reader: self, ontology, origin: first, axioms, foreign, tbox, skipped_queries };
        let mut counted = 0;
        while parser.tokens.peek().map_err(locate)?.is_some() {
            cancel.check()?;
            let start = parser.tokens.0.offset();
            parser.origin = parser.origin.plus(count_lines(&text.as_bytes()[counted..start]));
            counted = start;
            parser.statement().map_err(locate)?;
        }
        if parser.skipped_queries > 0 {
            tracing::warn!("{file}: skipped {} queries and commands, which state nothing", parser.skipped_queries);
        }
        Ok(first.plus(count_lines(&bytes)))
    }

    /// Adds the disjointness of each group.
    pub fn finish(self, ontology: &mut Ontology) {
        for (origin, mut members) in self.groups.into_values() {
            members.sort_unstable();
            members.dedup();
            if members.len() > 1 {
                ontology.add(Axiom::DisjointClasses(members.into_iter().map(ClassExpression::Class).collect()), origin);
            }
        }
    }
}

impl Parser<'_> {
    fn statement(&mut self) -> Stop<()> {
        let start = self.tokens.0;
        self.form()?;
        if let Some(reason) = self.foreign.take() {
            let words: Vec<_> = start.rest[..self.tokens.0.offset() - start.offset()].split_whitespace().collect();
            self.axioms = vec![Axiom::Foreign { text: words.join(" ").into(), reason: reason.into() }];
        }
        self.axioms.drain(..).for_each(|axiom| self.ontology.add(axiom, self.origin));
        Ok(())
    }

    /// Skips the rest of a form that OWL 2 DL cannot express, and marks the statement that it is in.
    fn skip_foreign(&mut self, reason: &'static str) -> Stop<()> {
        self.foreign = Some(reason);
        self.tokens.skip_operands()
    }
}
