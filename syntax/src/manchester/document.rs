//! Whole documents, as in Horridge and Patel-Schneider, "OWL 2 Web Ontology Language Manchester Syntax".
//!
//! A first pass declares the subjects of the frames, and a second reads the sections. An item that leaves the kind of a
//! property open is read once more at the end, when every other use has been seen.

use std::io::Read;

use abox_kb::{Ontology, Origin};

use super::Parser;
use super::scope::Scope;
use super::sections::{Frame, Section};
use super::tokens::{Dialect, Tokens};
use crate::LoadError;
use crate::context::{Context, Import};
use crate::fault::{Fault, Place, Stop, count_lines};
use crate::scanner::Scanner;

/// Reads one document into `ontology`, and returns its last line.
pub(crate) fn read(
    input: &mut dyn Read,
    file: &str,
    first: Origin,
    ontology: &mut Ontology,
    context: &mut Context,
) -> Result<Origin, LoadError> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).map_err(|error| LoadError::io(file, error))?;
    let locate = |fault: Box<Fault>| fault.locate(file, &bytes, Place::default());
    let text = std::str::from_utf8(&bytes)
        .map_err(|error| locate(Fault::syntax(error.valid_up_to(), "the text is not valid UTF-8")))?;
    let cancel = context.cancel.clone();
    let mut scope = Scope::new(ontology, context);
    let (start, predefined) = (Tokens(Scanner::new(text), Dialect::Document), scope.prefixes.clone());
    let parser = Parser { tokens: start, signature: &mut scope };
    let mut reader = Reader { parser, file, text, line: (0, first), frame: None, postponed: Vec::new() };
    while reader.parser.tokens.peek().is_some() {
        cancel.check()?;
        reader.declare().map_err(locate)?;
    }
    (reader.parser.tokens, reader.parser.signature.prefixes) = (start, predefined);
    while reader.parser.tokens.peek().is_some() {
        cancel.check()?;
        reader.part().map_err(locate)?;
    }
    reader.finish().map_err(locate)?;
    Ok(first.plus(count_lines(&bytes)))
}

struct Reader<'a, 'o> {
    parser: Parser<'a, Scope<'o>>,
    file: &'a str,
    text: &'a str,
    /// The offset up to which lines are counted, and its line.
    line: (usize, Origin),
    /// The open frame, and where its subject stands.
    frame: Option<(Frame, Tokens<'a>)>,
    /// The items to read again, and where they stand.
    postponed: Vec<(Section<'a>, Tokens<'a>, Origin)>,
}

impl<'a> Reader<'a, '_> {
    /// The first pass over a heading and what follows it.
    fn declare(&mut self) -> Stop<()> {
        let heading = self.parser.tokens.heading().unwrap_or_default();
        if heading == "Prefix" {
            self.prefix()?;
        }
        let mut subject = self.parser.tokens;
        self.parser.tokens.skip_section()?;
        let Some(frame) = Frame::of(heading) else { return Ok(()) };
        let Some(name) = subject.name("a name").ok().filter(|_| subject.at_section_end()) else { return Ok(()) };
        let scope = &mut *self.parser.signature;
        let iri = scope.iri(&name)?;
        let names = &mut scope.ontology.names;
        match frame {
            Frame::Class => _ = names.classes.intern(&iri),
            Frame::ObjectProperty => _ = names.properties.intern(&iri),
            Frame::DataProperty => _ = names.data_properties.intern(&iri),
            Frame::Individual => _ = names.individuals.intern(&iri),
            Frame::AnnotationProperty => _ = scope.context.annotation_properties.insert(iri.into()),
            Frame::Datatype => _ = scope.context.datatypes.insert(iri.into()),
            Frame::Ontology => {}
        }
        Ok(())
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
        self.parser.signature.prefixes.insert(prefix.into(), iri.into());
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
            // Postponed items are read with the last prefixes, so these must mean what they meant before.
            self.settle()?;
            let binding = self.prefix()?;
            self.parser.signature.ontology.prefixes.push(binding);
            self.frame = None;
        } else if heading == "Import" {
            let iri = self.parser.iri("an ontology's IRI")?;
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

    /// Reads the subject of a frame.
    fn open(&mut self, frame: Frame) -> Stop<()> {
        let parser = &mut self.parser;
        parser.tokens.peek();
        self.frame = Some((frame, parser.tokens));
        match frame {
            Frame::Class => _ = parser.description()?,
            Frame::ObjectProperty => _ = parser.role()?,
            Frame::Individual => _ = parser.individual()?,
            Frame::DataProperty | Frame::AnnotationProperty | Frame::Datatype => _ = parser.iri("a name")?,
            Frame::Ontology => {
                for _ in 0..2 {
                    if !parser.tokens.at_section_end() {
                        let iri = parser.iri("the ontology's IRI")?;
                        parser.signature.context.ontology_iris.insert(iri);
                    }
                }
            }
        }
        // Each item reads the subject again.
        parser.signature.undecided = None;
        Ok(())
    }

    /// The line of the next token.
    fn origin(&mut self) -> Origin {
        self.parser.tokens.peek();
        let (offset, (counted, line)) = (self.parser.tokens.0.offset(), self.line);
        self.line = (offset, line.plus(count_lines(&self.text.as_bytes()[counted..offset])));
        self.line.1
    }

    fn item(&mut self, section: Section<'a>, origin: Origin) -> Stop<()> {
        let start = self.parser.tokens;
        if self.add(section, origin)?.is_some() {
            self.postponed.push((section, start, origin));
        }
        Ok(())
    }

    /// Reads an item and adds its axiom, or else tells which property is of unknown kind.
    fn add(&mut self, section: Section<'a>, origin: Origin) -> Stop<Option<Box<Fault>>> {
        let axiom = self.parser.item(section)?;
        let undecided = self.parser.signature.undecided.take();
        if let (Some(axiom), None) = (axiom, &undecided) {
            self.parser.signature.ontology.add(axiom, origin);
        }
        Ok(undecided)
    }

    /// Reads the postponed items for the last time.
    fn settle(&mut self) -> Stop<()> {
        let resume = self.parser.tokens;
        for (section, start, origin) in std::mem::take(&mut self.postponed) {
            self.parser.tokens = start;
            self.add(section, origin)?.map_or(Ok(()), Err)?;
        }
        self.parser.tokens = resume;
        Ok(())
    }

    fn finish(mut self) -> Stop<()> {
        self.settle()?;
        let Scope { guessed, ontology, .. } = &*self.parser.signature;
        if let Some(&first) = guessed.first() {
            tracing::warn!(
                "{}: properties with no frame and an undeclared filler are read as object properties: {}, such as <{}>",
                self.file,
                guessed.len(),
                ontology.names.properties.name(first)
            );
        }
        Ok(())
    }
}
