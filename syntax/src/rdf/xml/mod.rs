//! Reads RDF/XML, in time that is linear at any depth.
//!
//! Real files have values of `rdf:ID` and `rdf:nodeID` that are no XML names, such as `1.0`, and repeat an `rdf:ID`.
//! Both are accepted.

mod children;
mod element;
mod literal;
mod plain;

use std::mem;

use abox_vocabulary::{Cancel, Origin};
use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, LiteralRef, NamedNode, NamedNodeRef, NamedOrBlankNode as Resource, TermRef, TripleRef};

use super::batch::Batch;
use crate::LoadError;
use crate::blocks::Blocks;
use crate::context::Source;
use crate::fault::Stop;
use crate::standard::RDF;
use crate::xml::{LANGUAGE, Token, Xml};
use children::Children;
use element::Element;

/// Hands the triples of a document to `merge`, and returns its last line. If `in_blocks`, the children of `rdf:RDF` are read in
/// parallel, and those shortly before a fault are not handed over.
pub(super) fn read(
    Source { input, file, base, first }: Source<'_>,
    blank_prefix: &str,
    cancel: &Cancel,
    in_blocks: bool,
    mut merge: impl FnMut(Batch) -> Result<(), LoadError> + Send,
) -> Result<Origin, LoadError> {
    let (mut xml, mut batch) = (Xml::new(input, file, base)?, Batch::new(blank_prefix));
    let mut parser = Parser { xml: &mut xml, open: Vec::new(), batch: &mut batch, first };
    while !(in_blocks && parser.is_between_nodes() && parser.xml.has_content()) {
        let result = parser.step();
        // Triples before a fault count too: the start of a document is enough to tell its ontology IRI.
        if parser.batch.is_full() || !matches!(result, Ok(true)) {
            merge(parser.batch.take())?;
        }
        if !result.map_err(|fault| parser.xml.error(*fault))? {
            return Ok(first.plus(parser.xml.line()));
        }
    }
    merge(batch)?;
    let (root, mut rest, place) = xml.into_root();
    Blocks::new(&mut rest, file, first).starting_at(place).parse(&Children::new(root, blank_prefix), (), cancel, merge)
}

struct Parser<'a, 'x> {
    xml: &'a mut Xml<'x>,
    open: Vec<Open>,
    batch: &'a mut Batch,
    first: Origin,
}

/// An open element, by what it may hold.
enum Open {
    /// `rdf:RDF`: any number of nodes.
    Root,
    /// Properties of this subject, of which so many have been `rdf:li`.
    Node(Resource, u64),
    /// One node, or the text of a literal, perhaps of this datatype.
    Property(Link, Option<NamedNode>, String),
    /// The members of a list. The link leads to its next cell.
    Collection(Link),
    /// Nothing: a property that has its object.
    Complete,
}

/// A triple that waits for its object.
struct Link {
    subject: Resource,
    predicate: NamedNode,
    /// The name of the triple's reification.
    id: Option<NamedNode>,
    origin: Origin,
}

impl Link {
    fn close<'t>(&self, object: impl Into<TermRef<'t>>, batch: &mut Batch) {
        let object = object.into();
        batch.add(TripleRef::new(&self.subject, &self.predicate, object), self.origin);
        if let Some(id) = &self.id {
            batch.add(TripleRef::new(id, rdf::TYPE, rdf::STATEMENT), self.origin);
            batch.add(TripleRef::new(id, rdf::SUBJECT, &self.subject), self.origin);
            batch.add(TripleRef::new(id, rdf::PREDICATE, &self.predicate), self.origin);
            batch.add(TripleRef::new(id, rdf::OBJECT, object), self.origin);
        }
    }
}

impl Parser<'_, '_> {
    fn is_between_nodes(&self) -> bool {
        matches!(self.open[..], [Open::Root])
    }

    /// Reads one token, and tells whether more follow.
    fn step(&mut self) -> Stop<bool> {
        match self.xml.next()? {
            Token::Start => self.start()?,
            Token::Text => match self.open.last_mut() {
                Some(Open::Property(_, _, text)) => text.push_str(&self.xml.text),
                _ => self.xml.expect_no_text()?,
            },
            Token::End => match self.open.pop() {
                Some(Open::Property(link, datatype, text)) => {
                    link.close(literal(self.xml, &text, datatype.as_ref().map(NamedNode::as_ref)), self.batch);
                }
                Some(Open::Collection(link)) => link.close(rdf::NIL, self.batch),
                _ => {}
            },
            Token::Finish => return Ok(false),
        }
        Ok(true)
    }

    fn start(&mut self) -> Stop<()> {
        let origin = self.first.plus(self.xml.line());
        let mut element = Element::of(self.xml)?;
        if self.open.is_empty() {
            self.batch.prefixes = self.xml.scope.prefixes();
        }
        match (self.open.last_mut(), element.name.as_str().strip_prefix(RDF)) {
            (None, Some("RDF")) => self.open.push(Open::Root),
            (Some(Open::Node(..)), Some("Description")) => {
                return Err(self.xml.fault("expected a property, not a node"));
            }
            (Some(Open::Node(subject, members)), local) => {
                if local == Some("li") {
                    *members += 1;
                    element.name = NamedNode::new_unchecked(format!("{RDF}_{members}"));
                }
                let (subject, predicate) = (subject.clone(), element.name.clone());
                let link = Link { subject, predicate, id: element.id.take(), origin };
                self.property(link, element)?;
            }
            (_, Some("RDF" | "li")) => return Err(self.xml.fault("expected a node, such as `rdf:Description`")),
            _ => self.node(element, origin)?,
        }
        Ok(())
    }

    fn node(&mut self, mut element: Element, origin: Origin) -> Stop<()> {
        if element.resource.is_some() || element.parse_type.is_some() || element.datatype.is_some() {
            return Err(self.xml.fault("a node cannot have `rdf:resource`, `rdf:parseType` or `rdf:datatype`"));
        }
        let subject: Resource = match (element.about.take(), element.id.take(), element.node_id.take()) {
            (Some(iri), None, None) | (None, Some(iri), None) => iri.into(),
            (None, None, label) => label.unwrap_or_default().into(),
            _ => return Err(self.xml.fault("a node can have only one of `rdf:about`, `rdf:ID` and `rdf:nodeID`")),
        };
        match self.open.last_mut() {
            None | Some(Open::Root) => {}
            Some(Open::Collection(link)) => {
                let cell = BlankNode::default();
                link.close(&cell, self.batch);
                self.batch.add(TripleRef::new(&cell, rdf::FIRST, &subject), origin);
                *link = Link { subject: cell.into(), predicate: rdf::REST.into(), id: None, origin };
            }
            Some(parent) => match mem::replace(parent, Open::Complete) {
                Open::Property(link, _, text) if text.trim_ascii().is_empty() => link.close(&subject, self.batch),
                _ => return Err(self.xml.fault("this property has a value already")),
            },
        }
        if element.name.as_str().strip_prefix(RDF) != Some("Description") {
            self.batch.add(TripleRef::new(&subject, rdf::TYPE, &element.name), origin);
        }
        self.describe(&subject, &element, origin);
        self.open.push(Open::Node(subject, 0));
        Ok(())
    }

    fn property(&mut self, link: Link, mut element: Element) -> Stop<()> {
        let object: Option<Resource> = match (element.resource.take(), element.node_id.take()) {
            _ if element.about.is_some() => return Err(self.xml.fault("a property cannot have `rdf:about`")),
            (Some(_), Some(_)) => return Err(self.xml.fault("expected either `rdf:resource` or `rdf:nodeID`")),
            (Some(iri), None) => Some(iri.into()),
            (None, None) if element.class.is_none() && element.values.is_empty() => None,
            (None, label) => Some(label.unwrap_or_default().into()),
        };
        let open = match (object, element.parse_type.as_deref()) {
            (Some(_), Some(_)) => return Err(self.xml.fault("`rdf:parseType` allows no attribute but `rdf:ID`")),
            (Some(object), None) => {
                link.close(&object, self.batch);
                self.describe(&object, &element, link.origin);
                Open::Complete
            }
            (None, None) => Open::Property(link, element.datatype, String::new()),
            (None, Some("Collection")) => Open::Collection(link),
            (None, Some("Resource")) => {
                let object = BlankNode::default();
                link.close(&object, self.batch);
                Open::Node(object.into(), 0)
            }
            (None, Some("Literal")) => {
                let text = literal::content(self.xml)?;
                link.close(LiteralRef::new_typed_literal(&text, rdf::XML_LITERAL), self.batch);
                return Ok(());
            }
            // The standard reads any other as a literal, which would hide a misspelt `Collection`.
            (None, Some(_)) => return Err(self.xml.fault("`rdf:parseType` must be Collection, Resource or Literal")),
        };
        self.open.push(open);
        Ok(())
    }

    /// Adds what the element's attributes say of `subject`.
    fn describe(&mut self, subject: &Resource, element: &Element, origin: Origin) {
        if let Some(class) = &element.class {
            self.batch.add(TripleRef::new(subject, rdf::TYPE, class), origin);
        }
        for (predicate, text) in &element.values {
            self.batch.add(TripleRef::new(subject, predicate, literal(self.xml, text, None)), origin);
        }
    }
}

/// An empty `xml:lang` takes the language away.
fn literal<'t>(xml: &'t Xml<'_>, text: &'t str, datatype: Option<NamedNodeRef<'t>>) -> LiteralRef<'t> {
    match (datatype, xml.scope.get(LANGUAGE)) {
        (None | Some(rdf::LANG_STRING), Some(tag)) if !tag.is_empty() => {
            LiteralRef::new_language_tagged_literal_unchecked(text, tag)
        }
        (Some(datatype), _) => LiteralRef::new_typed_literal(text, datatype),
        (None, _) => LiteralRef::new_simple_literal(text),
    }
}
