//! Turns XML into flat lists of elements, one child of the root at a time.

use oxiri::Iri;

use crate::context::MAX_DEPTH;
use crate::fault::{Fault, Stop};
use crate::standard::{OWL, has_scheme};
use crate::xml::{BASE, LANGUAGE, Token, Xml};

/// The root, the axiom and the name at the bottom of an expression take a level each.
const MAX_LEVELS: usize = MAX_DEPTH + 3;

const IRI_ATTRIBUTES: [&str; 5] = ["IRI", "datatypeIRI", "facet", "ontologyIRI", "versionIRI"];
const OTHER_ATTRIBUTES: [&str; 4] = ["abbreviatedIRI", "nodeID", "cardinality", "name"];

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
    pub xml: Xml<'a>,
    /// The elements of the last part, in the order of their start tags.
    pub part: Vec<Element>,
    /// The line where that part starts, counted from 0.
    pub line: usize,
    /// What to say of the first relative IRI whose reading is in doubt.
    pub disputed: Option<String>,
    /// The base that holds where no `xml:base` does.
    file_iri: Option<String>,
    /// The indices of the open elements. The first is the root's, which is stale once its part is read.
    open: Vec<usize>,
}

impl<'a> Elements<'a> {
    pub fn new(xml: Xml<'a>) -> Self {
        let file_iri = xml.scope.get(BASE).map(Into::into);
        Self { xml, part: Vec::new(), line: 0, disputed: None, file_iri, open: Vec::new() }
    }

    pub fn next(&mut self) -> Stop<Part> {
        self.part.clear();
        loop {
            let token = self.xml.next()?;
            if self.part.is_empty() {
                self.line = self.xml.line();
            }
            match token {
                Token::Start => self.start()?,
                Token::End => self.end()?,
                Token::Text => self.text()?,
                Token::Finish => return Ok(Part::End),
            }
            match (token, self.open.len()) {
                (Token::Start, 1) => return Ok(Part::Root),
                (Token::End, 1) => return Ok(Part::Statement),
                _ => {}
            }
        }
    }

    fn start(&mut self) -> Stop<()> {
        let offset = self.xml.offset;
        self.open.push(self.part.len());
        if self.open.len() > MAX_LEVELS {
            return Err(Fault::too_deep(offset));
        }
        let (None | Some(OWL), name) = self.xml.split(&self.xml.tag.name)? else {
            return Err(self.xml.fault(format!("expected an element of the namespace <{OWL}>")));
        };
        let mut element = Element { name: name.into(), offset, ..Element::default() };
        while let Some((name, value)) = self.xml.tag.attributes.pop() {
            let local = name.split_once(':').map_or(&*name, |(_, local)| local);
            if let Some(known) = IRI_ATTRIBUTES.iter().find(|known| **known == local) {
                let is_document = matches!(*known, "ontologyIRI" | "versionIRI");
                element.attributes.push((known, self.resolve(&value, offset, is_document)?));
            } else if let Some(known) = OTHER_ATTRIBUTES.iter().find(|known| **known == local) {
                element.attributes.push((known, value));
            } else if local == name {
                return Err(element.fault(format!("OWL/XML has no attribute `{name}`")));
            }
        }
        if element.name == "Literal" {
            element.attributes.extend(self.xml.scope.get(LANGUAGE).map(|tag| (LANGUAGE, tag.into())));
        }
        self.part.push(element);
        Ok(())
    }

    fn end(&mut self) -> Stop<()> {
        let Some(index) = self.open.pop().filter(|&index| index < self.part.len()) else { return Ok(()) };
        self.part[index].end = self.part.len();
        if matches!(&*self.part[index].name, "IRI" | "Import") {
            let text = std::mem::take(&mut self.part[index].text);
            let is_document = self.part[index].name == "Import";
            self.part[index].text = self.resolve(&text, self.part[index].offset, is_document)?;
        }
        Ok(())
    }

    fn text(&mut self) -> Stop<()> {
        match self.open.last().and_then(|&index| self.part.get_mut(index)) {
            Some(element) if matches!(&*element.name, "Literal" | "IRI" | "AbbreviatedIRI" | "Import") => {
                element.text.push_str(&self.xml.text);
                Ok(())
            }
            _ => self.xml.expect_no_text(),
        }
    }

    /// Makes the IRI at `offset` absolute. The OWL API writes an entity's IRI by cutting off the `xml:base`, and reads it
    /// by appending. What it cannot have written so is resolved as RFC 3986 says.
    fn resolve(&mut self, iri: &str, offset: usize, is_document: bool) -> Stop<String> {
        let iri = iri.trim_ascii();
        if has_scheme(iri) {
            return Ok(iri.into());
        }
        let base =
            self.xml.scope.get(BASE).ok_or_else(|| Fault::syntax(offset, "a relative IRI needs an `xml:base`"))?;
        if iri.starts_with('#') {
            return Ok(self.xml.scope.resolve(iri.into()));
        }
        let appended = [base, iri].concat();
        // A base that ends in `#` has no use but to be appended to, and the OWL API writes such bases.
        if base.ends_with('#') {
            return Ok(appended);
        }
        let resolved = Iri::parse(base).and_then(|base| base.resolve(iri)).map(Iri::into_inner);
        let is_path = is_document || ["./", "../", "//"].iter().any(|start| iri.starts_with(start));
        if !is_path && self.file_iri.as_deref() != Some(base) {
            let is_joined = iri.starts_with('/') != base.ends_with('/');
            if let Some(resolved) = resolved.ok().filter(|resolved| !is_joined && *resolved != appended) {
                self.disputed.get_or_insert_with(|| {
                    format!("a relative IRI is read as <{appended}>, as the OWL API does, and not as <{resolved}>")
                });
            }
            return Ok(appended);
        }
        let resolved = match resolved {
            Ok(resolved) => resolved,
            Err(_) if base.ends_with('/') => return Ok(appended),
            Err(error) => return Err(Fault::syntax(offset, format!("a relative IRI cannot be resolved: {error}"))),
        };
        if resolved != appended && !is_document {
            self.disputed.get_or_insert_with(|| {
                format!("a relative IRI resolves to <{resolved}>, where the OWL API would read <{appended}>")
            });
        }
        Ok(resolved)
    }
}
