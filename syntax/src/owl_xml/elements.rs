//! Turns XML into flat lists of elements, one child of the root at a time.

use std::borrow::Cow;
use std::io::{self, Read};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::entities::Entities;
use super::scope::{BASE, Scope};
use super::window::Window;
use crate::context::MAX_DEPTH;
use crate::fault::{Fault, Stop};
use crate::standard::OWL;

/// The root, the axiom and the name at the bottom of an expression take a level each.
const MAX_LEVELS: usize = MAX_DEPTH + 3;

const IRI_ATTRIBUTES: [&str; 5] = ["IRI", "datatypeIRI", "facet", "ontologyIRI", "versionIRI"];
const OTHER_ATTRIBUTES: [&str; 4] = ["abbreviatedIRI", "nodeID", "cardinality", "name"];
pub(super) const LANGUAGE: &str = "xml:lang";

/// An element of the OWL namespace, with its references expanded and its IRIs absolute.
#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    pub offset: usize,
    /// The index after its last descendant.
    pub end: usize,
    pub text: String,
    attributes: Vec<(&'static str, String)>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.0 == name).map(|attribute| attribute.1.as_str())
    }

    pub fn required(&self, name: &str) -> Stop<&str> {
        self.attribute(name).ok_or_else(|| self.fault(format!("`{}` needs the attribute `{name}`", self.name)))
    }

    pub fn fault(&self, message: impl Into<String>) -> Box<Fault> {
        Fault::syntax(self.offset, message)
    }
}

/// What [`Elements::next`] has read.
pub(super) enum Part {
    /// The start tag of the root.
    Root,
    /// A child of the root with its descendants.
    Statement,
    End,
}

pub(super) struct Elements<'a> {
    pub xml: Reader<Window<'a>>,
    pub tree: Tree,
    /// The failure of the input, if that is what stopped the reading.
    pub io: Option<io::Error>,
    /// The line where the last part starts, counted from 0.
    pub line: usize,
    buffer: Vec<u8>,
}

/// The elements of one part, in the order of their start tags.
#[derive(Default)]
pub(super) struct Tree {
    pub elements: Vec<Element>,
    pub scope: Scope,
    entities: Entities,
    /// The indices of the open elements. The first is the root's, which is stale once its part is read.
    open: Vec<usize>,
    has_root: bool,
}

impl<'a> Elements<'a> {
    pub fn new(input: &'a mut dyn Read, base: Option<String>) -> Self {
        let mut xml = Reader::from_reader(Window::new(input));
        xml.config_mut().expand_empty_elements = true;
        let mut tree = Tree::default();
        if let Some(base) = base {
            tree.scope.set(0, BASE, base);
        }
        Self { xml, tree, io: None, line: 0, buffer: Vec::new() }
    }

    pub fn next(&mut self) -> Stop<Part> {
        let tree = &mut self.tree;
        tree.elements.clear();
        loop {
            let offset = self.xml.buffer_position() as usize;
            if tree.elements.is_empty() {
                self.line = self.xml.get_mut().release(offset);
            }
            self.buffer.clear();
            let event = self.xml.read_event_into(&mut self.buffer).map_err(|error| {
                if let quick_xml::Error::Io(cause) = &error {
                    self.io = Some(io::Error::new(cause.kind(), cause.to_string()));
                }
                Fault::syntax(offset, error.to_string())
            })?;
            match event {
                Event::Start(tag) | Event::Empty(tag) => {
                    tree.start(&tag, offset)?;
                    if tree.open.len() == 1 {
                        return Ok(Part::Root);
                    }
                }
                Event::End(_) => {
                    tree.end()?;
                    if tree.open.len() == 1 {
                        return Ok(Part::Statement);
                    }
                }
                Event::Text(text) => tree.text(&text, true, offset)?,
                Event::CData(text) => tree.text(&text, false, offset)?,
                Event::DocType(text) => tree.entities.declare(&decode(&text, offset)?, offset)?,
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
                Event::Eof if tree.has_root && tree.open.is_empty() => return Ok(Part::End),
                Event::Eof => return Err(Fault::truncated(offset, "the file ends before `</Ontology>`")),
            }
        }
    }
}

impl Tree {
    fn start(&mut self, tag: &BytesStart<'_>, offset: usize) -> Stop<()> {
        if self.has_root && self.open.is_empty() {
            return Err(Fault::syntax(offset, "expected nothing after `</Ontology>`"));
        }
        self.has_root = true;
        self.open.push(self.elements.len());
        if self.open.len() > MAX_LEVELS {
            return Err(Fault::too_deep(offset));
        }
        let mut element = Element { offset, ..Element::default() };
        self.attributes(tag, &mut element)?;
        let name = decode(tag.name().into_inner(), offset)?;
        let (namespace, local) = match name.split_once(':') {
            Some((prefix, local)) => (self.scope.get(&format!("xmlns:{prefix}")), local),
            None => (self.scope.get("xmlns").or(Some(OWL)), &*name),
        };
        if namespace != Some(OWL) {
            return Err(element.fault(format!("expected an element of the namespace <{OWL}>")));
        }
        if local == "Literal" {
            element.attributes.extend(self.scope.get(LANGUAGE).map(|tag| (LANGUAGE, tag.into())));
        }
        element.name = local.into();
        self.elements.push(element);
        Ok(())
    }

    fn attributes(&mut self, tag: &BytesStart<'_>, element: &mut Element) -> Stop<()> {
        let (offset, depth) = (element.offset, self.open.len());
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| element.fault(format!("a malformed attribute: {error}")))?;
            let (name, mut value) = (decode(attribute.key.into_inner(), offset)?, String::new());
            self.entities.expand(&decode(&attribute.value, offset)?.replace(['\n', '\t'], " "), offset, &mut value)?;
            let local = name.split_once(':').map_or(&*name, |(_, local)| local);
            if name == BASE {
                let base = self.scope.resolve(&value, offset)?;
                self.scope.set(depth, BASE, base);
            } else if name == LANGUAGE || name.starts_with("xmlns") {
                self.scope.set(depth, &name, value);
            } else if let Some(known) = IRI_ATTRIBUTES.iter().chain(&OTHER_ATTRIBUTES).find(|known| **known == local) {
                element.attributes.push((known, value));
            } else if local == name {
                return Err(element.fault(format!("OWL/XML has no attribute `{name}`")));
            }
        }
        // An `xml:base` also holds for the attributes before it.
        for (_, value) in element.attributes.iter_mut().filter(|attribute| IRI_ATTRIBUTES.contains(&attribute.0)) {
            *value = self.scope.resolve(value, offset)?;
        }
        Ok(())
    }

    fn end(&mut self) -> Stop<()> {
        let (depth, end) = (self.open.len(), self.elements.len());
        if let Some(element) = self.open.pop().and_then(|index| self.elements.get_mut(index)) {
            element.end = end;
            if matches!(&*element.name, "IRI" | "Import") {
                element.text = self.scope.resolve(&element.text, element.offset)?;
            }
        }
        self.scope.leave(depth);
        Ok(())
    }

    fn text(&mut self, bytes: &[u8], has_references: bool, offset: usize) -> Stop<()> {
        let element = self.open.last().and_then(|&index| self.elements.get_mut(index));
        match element.filter(|element| matches!(&*element.name, "Literal" | "IRI" | "AbbreviatedIRI" | "Import")) {
            Some(element) if has_references => {
                self.entities.expand(&decode(bytes, offset)?, offset, &mut element.text)?
            }
            Some(element) => element.text.push_str(&decode(bytes, offset)?),
            None => {
                if let Some(at) = bytes.iter().position(|byte| !byte.is_ascii_whitespace()) {
                    return Err(Fault::syntax(offset + at, "expected an element, not text"));
                }
            }
        }
        Ok(())
    }
}

/// The text with XML's line ends.
fn decode(bytes: &[u8], offset: usize) -> Stop<Cow<'_, str>> {
    let text = std::str::from_utf8(bytes).map_err(|_| Fault::syntax(offset, "the text is not valid UTF-8"))?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() })
}
