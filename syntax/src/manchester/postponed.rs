//! Keeps the items of Manchester documents that cannot be read before every file has been: those with a property of
//! unknown kind, or with a quoted label.

use std::rc::Rc;

use abox_vocabulary::{Annotation, Ontology, Origin};

use super::Parser;
use super::document::{self, Postponed, Remainder};
use super::scope::{Labels, Scope};
use super::sections::Section;
use super::tokens::{Dialect, Tokens};
use crate::LoadError;
use crate::context::{Context, RDFS_LABEL, Source};
use crate::fault::{Fault, Place, Stop, count_lines};
use crate::scanner::Scanner;
use crate::standard::{XSD_STRING, with_literal};

/// What the Manchester files of one knowledge base share.
#[derive(Default)]
pub(crate) struct ManchesterReader {
    unfinished: Vec<Unfinished>,
}

struct Unfinished {
    file: String,
    text: String,
    remainder: Remainder,
}

impl ManchesterReader {
    /// Reads one document into `ontology`, and returns its last line.
    pub fn read(
        &mut self,
        source: Source<'_>,
        ontology: &mut Ontology,
        context: &mut Context,
    ) -> Result<Origin, LoadError> {
        let (mut bytes, file) = (Vec::new(), source.file);
        source.input.read_to_end(&mut bytes).map_err(|error| LoadError::io(file, error))?;
        let last = source.first.plus(count_lines(&bytes));
        let text = String::from_utf8(bytes).map_err(|error| {
            Fault::not_utf_8(error.utf8_error().valid_up_to()).locate(file, error.as_bytes(), Place::default())
        })?;
        let remainder = document::read(&text, file, source.first, &mut Scope::new(ontology, context))?;
        if !remainder.items.is_empty() || !remainder.labelled.is_empty() {
            self.unfinished.push(Unfinished { file: file.into(), text, remainder });
        }
        Ok(last)
    }

    /// Reads the postponed items.
    pub fn finish(mut self, ontology: &mut Ontology, context: &mut Context) -> Result<(), LoadError> {
        if self.unfinished.is_empty() {
            return Ok(());
        }
        let mut scope = Scope::new(ontology, context);
        scope.labels = Some(Labels::of(scope.ontology));
        for document in &self.unfinished {
            document.declare(&mut scope).map_err(|fault| document.locate(*fault))?;
        }
        // One item may tell the kind that another needs, and only then is a kind guessed.
        for (may_guess, is_last) in [(false, false), (true, false), (true, true)] {
            scope.may_guess = may_guess;
            for document in &mut self.unfinished {
                for item in std::mem::take(&mut document.remainder.items) {
                    scope.context.cancel.check()?;
                    match document.read(&item, &mut scope).map_err(|fault| document.locate(*fault))? {
                        Some(undecided) if is_last => return Err(document.locate(*undecided)),
                        Some(_) => document.remainder.items.push(item),
                        None => {}
                    }
                }
                warn_of_guesses(&document.file, &mut scope);
            }
        }
        Ok(())
    }
}

impl Unfinished {
    fn locate(&self, fault: Fault) -> LoadError {
        fault.locate(&self.file, self.text.as_bytes(), Place::default())
    }

    fn tokens(&self, offset: usize) -> Tokens<'_> {
        let mut scanner = Scanner::new(&self.text);
        scanner.take(offset);
        Tokens(scanner, Dialect::Document)
    }

    /// Declares the subjects of frames that are labels. A label that nothing has becomes a name of the default prefix.
    fn declare(&self, scope: &mut Scope<'_>) -> Stop<()> {
        let mut new_names = Vec::new();
        for (frame, offset, origin, prefixes) in &self.remainder.labelled {
            let name = self.tokens(*offset).name("a name")?;
            if let (Some(labels), Some(start)) = (&mut scope.labels, prefixes.get(""))
                && !labels.has(&name.text)
            {
                let subject: Box<str> = [start, &name.text.replace('%', "%25").replace(' ', "%20")].concat().into();
                labels.add(&name.text, &subject);
                new_names.push(subject.clone());
                let value =
                    abox_vocabulary::AnnotationValue::Literal(with_literal(&name.text, XSD_STRING, "", |text| {
                        text.into()
                    }));
                scope.ontology.annotations.push(Annotation { subject, property: RDFS_LABEL.into(), value });
            }
            scope.declare(*frame, &name, *origin)?;
        }
        if let [first, ..] = &new_names[..] {
            let (file, count) = (&self.file, new_names.len());
            tracing::warn!("{file}: labels that no entity has are read as new names: {count}, such as <{first}>");
        }
        Ok(())
    }

    fn read(&self, item: &Postponed, scope: &mut Scope<'_>) -> Stop<Option<Box<Fault>>> {
        scope.prefixes = Rc::clone(&item.prefixes);
        let heading = self.tokens(item.heading).heading().unwrap_or_default();
        let section = Section { frame: item.frame, subject: self.tokens(item.subject), heading, offset: item.heading };
        Parser::new(self.tokens(item.start), scope).add(section, item.origin)
    }
}

fn warn_of_guesses(file: &str, scope: &mut Scope<'_>) {
    if let [first, ..] = scope.guessed[..] {
        tracing::warn!(
            "{file}: properties with no frame and an undeclared filler are read as object properties: {}, such as <{}>",
            scope.guessed.len(),
            scope.ontology.names.properties.name(first)
        );
        let Ontology { names, declared, .. } = &mut *scope.ontology;
        declared.guessed.extend(scope.guessed.drain(..).map(|property| names.properties.name(property).into()));
    }
}
