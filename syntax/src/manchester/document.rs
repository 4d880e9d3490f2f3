//! Whole documents, as in Horridge and Patel-Schneider, "OWL 2 Web Ontology Language Manchester Syntax".
//!
//! A first pass declares the subjects of the frames, and a second reads the sections. An item that needs what a later
//! use or another file may tell is postponed.

use std::rc::Rc;

use abox_vocabulary::Origin;

use super::Parser;
use super::scope::Scope;
use super::sections::{Frame, Section};
use super::tokens::{Dialect, NameForm, Tokens};
use crate::LoadError;
use crate::context::Import;
use crate::fault::{Fault, Place, Stop, count_lines};
use crate::prefixes::Prefixes;
use crate::scanner::Scanner;

/// What is left of a document when it has been read.
#[derive(Default)]
pub(super) struct Remainder {
    pub items: Vec<Postponed>,
    /// The frames whose subject is a quoted label, and the offset and line of that.
    pub labelled: Vec<(Frame, usize, Origin, Rc<Prefixes>)>,
}

/// An item to read again.
pub(super) struct Postponed {
    pub frame: Option<Frame>,
    /// The offsets of the frame's subject, of the section's heading and of the item.
    pub subject: usize,
    pub heading: usize,
    pub start: usize,
    pub origin: Origin,
    pub prefixes: Rc<Prefixes>,
}

/// Reads one document, whose first line is `first`.
pub(super) fn read(text: &str, file: &str, first: Origin, scope: &mut Scope<'_>) -> Result<Remainder, LoadError> {
    let locate = |fault: Box<Fault>| fault.locate(file, text.as_bytes(), Place::default());
    let (cancel, predefined) = (scope.context.cancel.clone(), Rc::clone(&scope.prefixes));
    let start = Tokens(Scanner::new(text), Dialect::Document);
    let parser = Parser::new(start, scope);
    let mut reader = Reader { parser, file, text, line: (0, first), frame: None, remainder: Remainder::default() };
    for pass in [Reader::declare, Reader::part] {
        (reader.parser.tokens, reader.parser.signature.prefixes) = (start, Rc::clone(&predefined));
        reader.line = (0, first);
        while reader.parser.tokens.peek().is_some() {
            cancel.check()?;
            pass(&mut reader).map_err(locate)?;
        }
    }
    Ok(reader.remainder)
}

struct Reader<'a, 'o> {
    parser: Parser<'a, Scope<'o>>,
    file: &'a str,
    text: &'a str,
    /// The offset up to which lines are counted, and its line.
    line: (usize, Origin),
    /// The open frame, and where its subject stands.
    frame: Option<(Frame, Tokens<'a>)>,
    remainder: Remainder,
}

impl<'a> Reader<'a, '_> {
    /// The first pass over a heading and what follows it.
    fn declare(&mut self) -> Stop<()> {
        let heading = self.parser.tokens.heading().unwrap_or_default();
        if heading == "Prefix" {
            self.prefix()?;
        }
        let frame = Frame::of(heading).filter(|&frame| frame != Frame::Ontology);
        if frame.is_some() {
            self.parser.skip_annotations()?;
        }
        let (origin, mut subject) = (self.origin(), self.parser.tokens);
        self.parser.tokens.skip_section()?;
        let Some(frame) = frame else { return Ok(()) };
        let Some(name) = subject.name("a name").ok().filter(|_| subject.at_section_end()) else { return Ok(()) };
        let scope = &mut *self.parser.signature;
        if name.form == NameForm::Quoted {
            self.remainder.labelled.push((frame, name.offset, origin, Rc::clone(&scope.prefixes)));
            return Ok(());
        }
        scope.declare(frame, &name, origin)
    }

    fn prefix(&mut self) -> Stop<(Box<str>, Box<str>)> {
        let tokens = &mut self.parser.tokens;
        tokens.peek();
        let start = tokens.0;
        let prefix = tokens.word().and_then(|word| word.strip_suffix(':'));
        let prefix = prefix.ok_or_else(|| start.expected("a prefix that ends in `:`"))?;
        if tokens.peek() != Some(b'<') {
            return Err(tokens.0.expected("an IRI in angle brackets"));
        }
        let iri = tokens.0.full_iri()?;
        Rc::make_mut(&mut self.parser.signature.prefixes).insert(prefix.into(), iri.into());
        Ok((prefix.into(), iri.into()))
    }

    /// The second pass over a heading and what follows it.
    fn part(&mut self) -> Stop<()> {
        let (start, origin) = (self.parser.tokens.0, self.origin());
        let heading = self.parser.tokens.heading();
        let heading = heading.ok_or_else(|| start.expected("`,`, or a heading such as `Class:` or `SubClassOf:`"))?;
        if let Some(frame) = Frame::of(heading) {
            return self.open(frame);
        }
        if heading == "Prefix" {
            let binding = self.prefix()?;
            self.parser.signature.ontology.prefixes.push(binding);
            self.frame = None;
        } else if heading == "Import" {
            let iri = self.ontology_iri()?;
            self.parser.signature.context.imports.push(Import { file: self.file.into(), iri });
        } else if let Some(section) = Section::alone(heading, self.parser.tokens, start.offset()) {
            self.frame = None;
            self.parser.skip_annotations()?;
            self.item(section, origin)?;
        } else {
            let Some((frame, subject)) = self.frame else { return Err(start.expected("a frame, such as `Class:`")) };
            let section = Section { frame: Some(frame), subject, heading, offset: start.offset() };
            loop {
                self.parser.skip_annotations()?;
                let origin = self.origin();
                self.item(section, origin)?;
                if !self.parser.tokens.eats(',') {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Reads the subject of a frame, which the annotations of its declaration may precede.
    fn open(&mut self, frame: Frame) -> Stop<()> {
        let parser = &mut self.parser;
        if frame != Frame::Ontology {
            parser.skip_annotations()?;
        }
        parser.tokens.peek();
        self.frame = Some((frame, parser.tokens));
        match frame {
            Frame::Class => _ = parser.description()?,
            Frame::ObjectProperty => _ = parser.role()?,
            Frame::Individual => _ = parser.individual()?,
            Frame::DataProperty | Frame::AnnotationProperty | Frame::Datatype => _ = parser.iri("a name")?,
            Frame::Ontology => {
                for _ in 0..2 {
                    if !self.parser.tokens.at_section_end() {
                        let iri = self.ontology_iri()?;
                        self.parser.signature.context.ontology_iris.insert(iri);
                    }
                }
            }
        }
        // Each item reads the subject again.
        self.parser.signature.undecided = None;
        Ok(())
    }

    fn ontology_iri(&mut self) -> Stop<Box<str>> {
        const IRI: &str = "an ontology's IRI";
        if self.parser.tokens.peek() == Some(b'\'') {
            Err(self.parser.tokens.0.expected(IRI))
        } else {
            self.parser.iri(IRI)
        }
    }

    /// The line of the next token.
    fn origin(&mut self) -> Origin {
        self.parser.tokens.peek();
        let (offset, (counted, line)) = (self.parser.tokens.0.offset(), self.line);
        self.line = (offset, line.plus(count_lines(&self.text.as_bytes()[counted..offset])));
        self.line.1
    }

    fn item(&mut self, section: Section<'a>, origin: Origin) -> Stop<()> {
        let start = self.parser.tokens.0.offset();
        if self.parser.add(section, origin)?.is_some() {
            let (subject, heading) = (section.subject.0.offset(), section.offset);
            let prefixes = Rc::clone(&self.parser.signature.prefixes);
            self.remainder.items.push(Postponed { frame: section.frame, subject, heading, start, origin, prefixes });
        }
        Ok(())
    }
}
