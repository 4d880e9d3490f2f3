//! The fast path for nodes whose tags have at most one attribute, and that one of those that RDF/XML commonly has.
//!
//! It never reports an error: a child of the root that it does not recognise in full is left to the general parser.

use std::borrow::Cow;

use abox_vocabulary::Origin;
use hashbrown::HashMap;
use memchr::{memchr, memchr3, memmem};
use oxrdf::BlankNode;

use super::element::ATTRIBUTES;
use crate::fault::count_lines;
use crate::rdf::batch::Batch;
use crate::rdf::graph::{Term, Triple};
use crate::rdf::vocabulary::Node;
use crate::standard::{LANG_STRING, RDF, XSD_STRING, has_scheme};
use crate::xml::{Entities, LANGUAGE, Scope, decode};

/// How deep nodes may nest.
const MOST_NESTED: usize = 32;

pub(super) struct Plain<'a, 'b> {
    pub rest: &'a str,
    /// The offset at which `rest` ends.
    pub end: usize,
    pub line: Origin,
    /// The prefix of RDF's attributes, with its colon.
    pub rdf: &'b str,
    pub scope: &'b Scope,
    pub entities: &'b mut Entities,
    /// What the names of elements stand for. `rdf:Description` stands for nothing.
    pub elements: &'b mut HashMap<&'a str, Option<Node>>,
    pub batch: &'b mut Batch,
}

/// A start tag.
struct Tag<'a> {
    name: &'a str,
    meaning: Option<Node>,
    attribute: Attribute,
    value: Cow<'a, str>,
    is_empty: bool,
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Attribute {
    None,
    About,
    Id,
    NodeId,
    Resource,
    Datatype,
    ParseType,
    Language,
}

/// The attributes in the namespace of RDF, the commonest first.
const NAMES: [(&str, Attribute); 6] = [
    ("resource=", Attribute::Resource),
    ("about=", Attribute::About),
    ("datatype=", Attribute::Datatype),
    ("nodeID=", Attribute::NodeId),
    ("ID=", Attribute::Id),
    ("parseType=", Attribute::ParseType),
];

/// A subject and a predicate that wait for their object, and the line.
type Link = (Node, Node, Origin);

impl<'a> Plain<'a, '_> {
    /// Reads as many plain children of the root as come next, and returns the offset and the line where they end.
    pub fn nodes(mut self) -> (usize, Origin) {
        loop {
            let (reached, count) = ((self.offset(), self.line), self.batch.triples.len());
            if self.skip().and_then(|()| self.node(None, 0)).is_none() {
                self.batch.triples.truncate(count);
                return reached;
            }
        }
    }

    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn add(&mut self, (subject, predicate, origin): Link, object: impl Into<Term>) {
        self.batch.triples.push(Triple { subject, predicate, object: object.into(), origin });
    }

    fn term(&mut self, local: &str) -> Node {
        self.batch.names.intern(&[RDF, local].concat())
    }

    fn node(&mut self, link: Option<Link>, depth: usize) -> Option<()> {
        let tag = self.tag().filter(|_| depth < MOST_NESTED)?;
        let subject = match tag.attribute {
            Attribute::About => self.iri(tag.value),
            Attribute::Id => self.iri(format!("#{}", tag.value).into()),
            Attribute::NodeId => self.batch.blank(&tag.value),
            Attribute::None => self.batch.blank(BlankNode::default().as_str()),
            _ => return None,
        };
        link.into_iter().for_each(|link| self.add(link, subject));
        tag.meaning.into_iter().for_each(|class| self.add((subject, Batch::type_node(), tag.origin), class));
        while !tag.is_empty && !self.closes(tag.name)? {
            self.property(subject, depth)?;
        }
        Some(())
    }

    fn property(&mut self, subject: Node, depth: usize) -> Option<()> {
        let tag = self.tag()?;
        let mut link = (subject, tag.meaning?, tag.origin);
        let object = match tag.attribute {
            Attribute::Resource => self.iri(tag.value),
            Attribute::NodeId => self.batch.blank(&tag.value),
            Attribute::ParseType if tag.value == "Collection" => {
                while !tag.is_empty && !self.closes(tag.name)? {
                    let (cell, origin) = (self.batch.blank(BlankNode::default().as_str()), self.line);
                    self.add(link, cell);
                    let first = self.term("first");
                    self.node(Some((cell, first, origin)), depth + 1)?;
                    link = (cell, self.term("rest"), origin);
                }
                let nil = self.term("nil");
                self.add(link, nil);
                return Some(());
            }
            Attribute::None | Attribute::Datatype | Attribute::Language => return self.content(tag, link, depth),
            _ => return None,
        };
        self.add(link, object);
        (tag.is_empty || self.closes(tag.name)?).then_some(())
    }

    /// The literal or the node inside a property, and its end tag.
    fn content(&mut self, tag: Tag<'a>, link: Link, depth: usize) -> Option<()> {
        let text = if tag.is_empty { "".into() } else { self.text()? };
        if !tag.is_empty && !self.end_tag(tag.name) {
            (tag.attribute == Attribute::None && text.trim_ascii().is_empty()).then_some(())?;
            self.node(Some(link), depth + 1)?;
            return self.closes(tag.name)?.then_some(());
        }
        let literal = match tag.attribute {
            Attribute::Datatype => {
                let datatype = Some(self.resolve(tag.value)).filter(|datatype| datatype != LANG_STRING)?;
                self.batch.literal(&text, &datatype, "")
            }
            Attribute::Language => self.batch.literal(&text, XSD_STRING, &tag.value),
            _ => self.batch.literal(&text, XSD_STRING, self.scope.get(LANGUAGE).unwrap_or_default()),
        };
        self.add(link, literal);
        Some(())
    }

    fn resolve(&self, iri: Cow<'a, str>) -> Cow<'a, str> {
        if has_scheme(&iri) { iri } else { self.scope.resolve(iri.into_owned()).into() }
    }

    fn iri(&mut self, iri: Cow<'a, str>) -> Node {
        let iri = self.resolve(iri);
        self.batch.names.intern(&iri)
    }

    fn skip_spaces(&mut self) {
        let (mut length, mut lines) = (0, 0);
        while let Some(&byte @ (b' ' | b'\t' | b'\r' | b'\n')) = self.rest.as_bytes().get(length) {
            (length, lines) = (length + 1, lines + usize::from(byte == b'\n'));
        }
        (self.rest, self.line) = (&self.rest[length..], self.line.plus(lines));
    }

    /// Skips spaces and comments.
    fn skip(&mut self) -> Option<()> {
        loop {
            self.skip_spaces();
            let Some(inside) = self.rest.strip_prefix("<!--") else { return Some(()) };
            let (comment, rest) = inside.split_at(memmem::find(inside.as_bytes(), b"-->")? + 3);
            (self.rest, self.line) = (rest, self.line.plus(count_lines(comment.as_bytes())));
        }
    }

    /// Skips spaces and comments, and reads the end tag if it comes next.
    fn closes(&mut self, name: &str) -> Option<bool> {
        self.skip().map(|()| self.end_tag(name))
    }

    fn end_tag(&mut self, name: &str) -> bool {
        let after = self.rest.strip_prefix("</").and_then(|rest| rest.strip_prefix(name)?.strip_prefix('>'));
        after.map(|after| self.rest = after).is_some()
    }

    /// The text up to the next tag.
    fn text(&mut self) -> Option<Cow<'a, str>> {
        let (bytes, offset) = (self.rest.as_bytes(), self.offset());
        let text;
        (text, self.rest) = self.rest.split_at(memchr(b'<', bytes)?);
        if memchr3(b'&', b'\r', b'\n', text.as_bytes()).is_none() {
            return Some(text.into());
        }
        self.line = self.line.plus(count_lines(text.as_bytes()));
        self.expand(&decode(text.as_bytes(), offset).ok()?)
    }

    fn expand(&mut self, text: &str) -> Option<Cow<'a, str>> {
        let (mut expanded, offset) = (String::with_capacity(text.len() + 64), self.offset());
        self.entities.expand(text, offset, &mut expanded).ok().map(|()| expanded.into())
    }

    fn tag(&mut self) -> Option<Tag<'a>> {
        let (origin, inside) = (self.line, self.rest.strip_prefix('<')?);
        let name;
        (name, self.rest) =
            inside.split_at(inside.bytes().position(|byte| byte <= b' ' || matches!(byte, b'/' | b'>'))?);
        let meaning = self.elements.get(name).copied().or_else(|| self.new_element(name))?;
        self.skip_spaces();
        let (attribute, value) =
            if self.rest.starts_with(['/', '>']) { (Attribute::None, "".into()) } else { self.attribute()? };
        self.skip_spaces();
        let closed = self.rest.strip_prefix('/');
        self.rest = closed.unwrap_or(self.rest).strip_prefix('>')?;
        Some(Tag { name, meaning, attribute, value, is_empty: closed.is_some(), origin })
    }

    #[cold]
    fn new_element(&mut self, name: &'a str) -> Option<Option<Node>> {
        let is_plain = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
        let (prefix, local) = match name.split_once(':') {
            Some((prefix, local)) => (Some(prefix).filter(|&prefix| is_plain(prefix) && prefix != "xml")?, local),
            None => ("", name),
        };
        let iri =
            [self.scope.get(prefix).filter(|namespace| !namespace.is_empty() && is_plain(local))?, local].concat();
        let meaning = match iri.strip_prefix(RDF) {
            Some("Description") => None,
            Some(local) if ATTRIBUTES.contains(&local) || ["RDF", "li"].contains(&local) => return None,
            _ => Some(self.batch.names.intern(&iri)),
        };
        self.elements.insert(name, meaning);
        Some(meaning)
    }

    fn attribute(&mut self) -> Option<(Attribute, Cow<'a, str>)> {
        let (attribute, quoted) = match self.rest.strip_prefix(self.rdf) {
            Some(local) => NAMES.iter().find_map(|&(name, attribute)| Some((attribute, local.strip_prefix(name)?)))?,
            None => (Attribute::Language, self.rest.strip_prefix("xml:lang=")?),
        };
        let (quote, inside) = (*quoted.as_bytes().first()?, quoted.strip_prefix(['"', '\''])?);
        let value = &inside[..memchr(quote, inside.as_bytes())?];
        self.rest = &inside[value.len() + 1..];
        let has = |test: fn(u8) -> bool| value.bytes().fold(false, |found, byte| found | test(byte));
        if !has(|byte| (byte < b' ') | (byte == b'<') | (byte == b'&')) {
            return Some((attribute, value.into()));
        }
        if has(|byte| (byte < b' ') | (byte == b'<')) { None } else { Some((attribute, self.expand(value)?)) }
    }
}
