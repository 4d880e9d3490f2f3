//! Rewrites a document so that no node stands inside another, and keys come in the order of streaming JSON-LD.
//!
//! `oxjsonld` takes time that is quadratic in the depth, and tells a triple at its place only when it streams. A node
//! can be moved if the one context around it is plain; see [`Terms`]. For any other document there is no result.

use std::collections::VecDeque;
use std::fmt::Write;

use json_event_parser::JsonEvent;
use oxrdf::BlankNode;
use oxrdf::vocab::rdf;

use super::terms::{Key, Terms, is_scalar};
use super::tree::Json;

/// How deep arrays, lists and sets may stand within one node.
const MAX_INLINE: usize = 32;

/// A document with the same triples, but for the names of graphs.
#[derive(Default)]
pub(super) struct Flat<'a> {
    pub text: String,
    /// From each offset of `text` on, what it says stands on this line of the original.
    pub lines: Vec<(usize, usize)>,
    /// The keys that are dropped, with their lines.
    pub undefined: Vec<(&'a str, usize)>,
}

pub(super) fn flatten(root: Json<'_>) -> Option<Flat<'_>> {
    let mut writer = Writer::default();
    writer.put("[");
    for top in root.items() {
        let mut contexts = top.members().filter(|member| member.0 == "@context");
        let context = contexts.next().map(|member| member.1);
        writer.terms = Terms::of(context).filter(|_| contexts.next().is_none())?;
        writer.separate();
        writer.put("{");
        if let Some(context) = context {
            writer.key("@context");
            writer.copy(context);
        }
        // Without an `@id` the parser would hold the graph back until its end.
        writer.put(if context.is_some() { "," } else { "" });
        writer.put(r#""@id":"_:graph","@graph":["#);
        let (top, id) = writer.as_node(top)?;
        writer.node(top, id, true)?;
        while let Some((node, id)) = writer.pending.pop_front() {
            writer.node(node, id, false)?;
        }
        writer.put("]}");
    }
    writer.put("]");
    Some(writer.flat)
}

#[derive(Default)]
struct Writer<'a> {
    flat: Flat<'a>,
    terms: Terms<'a>,
    /// The nodes that are yet to be written, with their ids.
    pending: VecDeque<(Json<'a>, String)>,
}

impl<'a> Writer<'a> {
    fn put(&mut self, text: &str) {
        self.flat.text.push_str(text);
    }

    fn separate(&mut self) {
        if !self.flat.text.ends_with(['[', '{', ':']) {
            self.put(",");
        }
    }

    /// Starts a value that stands where `original` does.
    fn begin(&mut self, original: Json<'_>) {
        self.separate();
        if self.flat.lines.last().is_none_or(|last| last.1 != original.line()) {
            self.flat.lines.push((self.flat.text.len(), original.line()));
        }
    }

    fn string(&mut self, text: &str) {
        self.put("\"");
        for c in text.chars() {
            match c {
                '"' | '\\' | ..' ' => _ = write!(self.flat.text, "\\u{:04x}", u32::from(c)),
                _ => self.flat.text.push(c),
            }
        }
        self.put("\"");
    }

    fn key(&mut self, key: &str) {
        self.separate();
        self.string(key);
        self.put(":");
    }

    /// Writes a scalar or a plain context as it is.
    fn copy(&mut self, value: Json<'_>) {
        self.begin(value);
        match value.event() {
            JsonEvent::StartArray => {
                self.put("[");
                value.items().for_each(|item| self.copy(item));
                self.put("]");
            }
            JsonEvent::StartObject => {
                self.put("{");
                for (key, value) in value.members() {
                    self.key(key);
                    self.copy(value);
                }
                self.put("}");
            }
            JsonEvent::String(text) => self.string(text),
            // The parser sees the end of a number only at the next character.
            JsonEvent::Number(text) => _ = write!(self.flat.text, "{text} "),
            JsonEvent::Boolean(truth) => _ = write!(self.flat.text, "{truth}"),
            _ => self.put("null"),
        }
    }

    fn keywords(&self, object: Json<'a>, wanted: &[&str]) -> Vec<(&'a str, Json<'a>)> {
        object
            .members()
            .filter(|member| matches!(self.terms.key(member.0), Key::Keyword(word) if wanted.contains(&word)))
            .collect()
    }

    fn is_node(&self, value: Json<'a>) -> bool {
        value.is_object() && self.keywords(value, &["@value", "@language", "@direction", "@list", "@set"]).is_empty()
    }

    /// The node with its id, which is a new blank one if it has none.
    fn as_node(&self, node: Json<'a>) -> Option<(Json<'a>, String)> {
        match self.keywords(node, &["@id"])[..] {
            _ if !self.is_node(node) => None,
            [] => Some((node, BlankNode::default().to_string())),
            [(_, id)] => Some((node, id.text()?.into())),
            _ => None,
        }
    }

    /// Starts a node, or a reference to it.
    fn open(&mut self, node: Json<'a>, id: &str) {
        self.begin(node);
        self.put(r#"{"@id":"#);
        self.string(id);
    }

    fn node(&mut self, node: Json<'a>, id: String, is_top: bool) -> Option<()> {
        // The parser tells all the types of an object at once, so each gets an object of its own.
        for class in self.keywords(node, &["@type"]).into_iter().flat_map(|member| member.1.items()) {
            if let Some(iri) = class.text() {
                self.begin(class);
                self.put(r#"{"@type":"#);
                self.string(iri);
                self.put(r#","@id":"#);
                self.string(&id);
            } else {
                // The standard allows only strings, but rdflib writes a blank class as a node.
                self.as_node(class)?;
                self.open(class, &id);
                self.property(rdf::TYPE.as_str(), class)?;
            }
            self.put("}");
        }
        self.open(node, &id);
        for (key, value) in node.members() {
            match self.terms.key(key) {
                Key::Keyword("@id" | "@type" | "@index") => {}
                Key::Keyword("@context") if is_top => {}
                Key::Keyword("@graph" | "@included") => {
                    for member in value.items() {
                        self.pending.push_back(self.as_node(member)?);
                    }
                }
                Key::Keyword("@reverse") if value.is_object() => {
                    self.key(key);
                    self.put("{");
                    value.members().try_for_each(|(key, value)| self.property(key, value))?;
                    self.put("}");
                }
                _ => self.property(key, value)?,
            }
        }
        self.put("}");
        Some(())
    }

    fn property(&mut self, key: &'a str, value: Json<'a>) -> Option<()> {
        match self.terms.key(key) {
            Key::Keyword(_) => return None,
            Key::Undefined => self.flat.undefined.push((key, value.line())),
            Key::Property => {
                self.key(key);
                self.value(value, 0)?;
            }
        }
        Some(())
    }

    fn value(&mut self, value: Json<'a>, depth: usize) -> Option<()> {
        if depth > MAX_INLINE {
            return None;
        } else if is_scalar(value) {
            self.copy(value);
        } else if value.is_array() {
            self.begin(value);
            self.put("[");
            value.items().try_for_each(|item| self.value(item, depth + 1))?;
            self.put("]");
        } else if self.is_node(value) {
            let (node, id) = self.as_node(value)?;
            self.open(node, &id);
            self.put("}");
            if node.members().any(|member| self.terms.key(member.0) != Key::Keyword("@id")) {
                self.pending.push_back((node, id));
            }
        } else {
            self.begin(value);
            self.put("{");
            self.literal_or_list(value, depth)?;
            self.put("}");
        }
        Some(())
    }

    fn literal_or_list(&mut self, object: Json<'a>, depth: usize) -> Option<()> {
        let mut members: Vec<_> = object.members().map(|(key, value)| (self.terms.key(key), value)).collect();
        members.retain(|member| member.0 != Key::Keyword("@index"));
        members.sort_by_key(|member| member.0 != Key::Keyword("@type"));
        for &(key, value) in &members {
            let Key::Keyword(keyword) = key else { return None };
            self.key(keyword);
            match keyword {
                "@list" | "@set" if members.len() == 1 => self.value(value, depth + 1)?,
                "@type" | "@value" | "@language" | "@direction" if is_scalar(value) => self.copy(value),
                _ => return None,
            }
        }
        Some(())
    }
}
