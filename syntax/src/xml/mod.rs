//! XML as tags and text, for the readers of OWL/XML, RDF/XML and catalogs. Nothing outside the document is ever read.

mod entities;
mod prolog;
mod root;
mod scope;
mod window;

use std::borrow::Cow;
use std::io::Read;

use hashbrown::HashSet;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::LoadError;
use crate::error::excerpt;
use crate::fault::{Fault, Stop};
pub(crate) use entities::Entities;
pub(crate) use prolog::prolog;
pub(crate) use root::Root;
pub(crate) use scope::{BASE, LANGUAGE, Scope};
use window::Window;

/// What [`Xml::next`] has read. An empty element gives a start and an end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Token {
    /// The start tag in [`Xml::tag`].
    Start,
    End,
    /// The piece of an element's text in [`Xml::text`].
    Text,
    /// The end of a complete document.
    Finish,
}

/// A start tag, with its references expanded and without the attributes that go to the [`Scope`].
#[derive(Default)]
pub(crate) struct Tag {
    pub name: String,
    pub attributes: Vec<(String, String)>,
}

/// A document that is being read.
pub(crate) struct Xml<'a> {
    pub tag: Tag,
    pub text: String,
    /// What holds in the element of the last token.
    pub scope: Scope,
    /// Where the last token starts.
    pub offset: usize,
    file: &'a str,
    reader: Reader<Window<'a>>,
    buffer: Vec<u8>,
    entities: Entities,
    /// The length of the prolog, which `reader` has not seen.
    skipped: usize,
    /// How many elements are open.
    depth: usize,
    has_root: bool,
}

impl<'a> Xml<'a> {
    /// Reads up to the root element. `base` stands in for a missing `xml:base`.
    pub fn new(input: &'a mut dyn Read, file: &'a str, base: Option<&str>) -> Result<Self, LoadError> {
        let mut window = Window::new(input);
        let (skipped, entities) = window.skip_prolog().map_err(|fault| window.error(*fault, file))?;
        let mut scope = Scope::default();
        if let Some(base) = base {
            scope.set(0, BASE, base.into());
        }
        Ok(Self::after_prolog(window, skipped, file, scope, entities))
    }

    fn after_prolog(window: Window<'a>, skipped: usize, file: &'a str, scope: Scope, entities: Entities) -> Self {
        let mut reader = Reader::from_reader(window);
        reader.config_mut().expand_empty_elements = true;
        let (tag, text, buffer, depth, has_root) = Default::default();
        Self { tag, text, scope, offset: skipped, file, reader, buffer, entities, skipped, depth, has_root }
    }

    /// Reads the next token. Comments and processing instructions are passed over.
    pub fn next(&mut self) -> Stop<Token> {
        self.scope.leave(self.depth + 1);
        let mut buffer = std::mem::take(&mut self.buffer);
        let token = loop {
            buffer.clear();
            self.offset = self.end();
            let event = self.reader.read_event_into(&mut buffer).map_err(|error| self.fault(error.to_string()))?;
            if let Some(token) = self.take(event)? {
                break token;
            }
        };
        self.buffer = buffer;
        Ok(token)
    }

    fn take(&mut self, event: Event<'_>) -> Stop<Option<Token>> {
        const AFTER_ROOT: &str = "expected nothing after the root element";
        let is_after_root = self.has_root && self.depth == 0;
        Ok(Some(match event {
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) => return Ok(None),
            Event::Text(text) if is_after_root && text.trim_ascii().is_empty() => return Ok(None),
            Event::Eof if is_after_root => Token::Finish,
            _ if is_after_root => return Err(self.fault(AFTER_ROOT)),
            Event::Eof => return Err(self.fault("the file ends before its XML elements are closed")),
            Event::DocType(_) => return Err(self.fault("a DOCTYPE can stand only before the root element")),
            Event::Start(tag) | Event::Empty(tag) => self.start(&tag).map(|()| Token::Start)?,
            _ if self.depth == 0 => return Err(self.fault("expected an XML element")),
            Event::End(_) => {
                self.depth -= 1;
                Token::End
            }
            Event::Text(text) => {
                self.text.clear();
                self.entities.expand(&decode(&text, self.offset)?, self.offset, &mut self.text)?;
                Token::Text
            }
            Event::CData(text) => {
                self.text = decode(&text, self.offset)?.into_owned();
                Token::Text
            }
        }))
    }

    fn start(&mut self, tag: &BytesStart<'_>) -> Stop<()> {
        let offset = self.offset;
        (self.depth, self.has_root) = (self.depth + 1, true);
        self.tag.name.clear();
        self.tag.name.push_str(&decode(tag.name().into_inner(), offset)?);
        self.tag.attributes.clear();
        // The library's check for repeated attributes is quadratic.
        let (is_short, mut seen) = (tag.len() < 1 << 10, HashSet::new());
        for attribute in tag.attributes().with_checks(is_short) {
            let attribute = attribute.map_err(|error| self.fault(format!("a malformed attribute: {error}")))?;
            if !is_short && !seen.insert(attribute.key.into_inner()) {
                return Err(self.fault("an attribute stands twice"));
            }
            let (name, mut written) = (decode(attribute.key.into_inner(), offset)?, decode(&attribute.value, offset)?);
            match memchr::memchr3(b'\n', b'\t', b'<', written.as_bytes()) {
                None => {}
                // Most likely a quote is missing, and the value has swallowed tags.
                Some(_) if written.contains('<') => return Err(self.fault("an attribute holds `<`; write `&lt;`")),
                Some(_) => written = written.replace(['\n', '\t'], " ").into(),
            }
            let mut value = String::new();
            self.entities.expand(&written, offset, &mut value)?;
            match (&*name, name.strip_prefix("xmlns:")) {
                (BASE, _) => self.scope.set(self.depth, BASE, self.scope.resolve(value)),
                (LANGUAGE, _) => self.scope.set(self.depth, LANGUAGE, value),
                ("xmlns", _) => self.scope.set(self.depth, "", value),
                (_, Some(prefix)) if !prefix.contains(':') => self.scope.set(self.depth, prefix, value),
                _ => self.tag.attributes.push((name.into(), value)),
            }
        }
        Ok(())
    }

    /// The namespace and the local part of a name in the last tag. A name without a prefix gets the default namespace.
    pub fn split<'n>(&self, name: &'n str) -> Stop<(Option<&str>, &'n str)> {
        let namespace = |prefix| self.scope.get(prefix).filter(|namespace| !namespace.is_empty());
        match name.split_once(':') {
            None => Ok((namespace(""), name)),
            Some(("xml", local)) => Ok((Some(crate::standard::XML), local)),
            Some((prefix, local)) => match namespace(prefix) {
                None => Err(self.fault(format!("the prefix `{}:` is not declared", excerpt(prefix)))),
                namespace => Ok((namespace, local)),
            },
        }
    }

    /// Fails unless the last text is just spaces.
    pub fn expect_no_text(&self) -> Stop<()> {
        match self.text.bytes().position(|byte| !byte.is_ascii_whitespace()) {
            Some(at) => Err(Fault::syntax(self.offset + at, "expected an element, not text")),
            None => Ok(()),
        }
    }

    /// Where the last token ends.
    pub fn end(&self) -> usize {
        self.skipped + self.reader.buffer_position() as usize
    }

    /// Whether the end of the input has been met.
    pub fn is_exhausted(&self) -> bool {
        self.reader.get_ref().is_exhausted
    }

    /// The line of the last token, counted from 0. No fault can be placed before that token any more.
    pub fn line(&mut self) -> usize {
        self.reader.get_mut().release(self.offset)
    }

    /// A fault at the last token.
    pub fn fault(&self, message: impl Into<String>) -> Box<Fault> {
        Fault::syntax(self.offset, message)
    }

    /// The error for a fault, or the failure of the input if that brought it on.
    pub fn error(&mut self, fault: Fault) -> LoadError {
        self.reader.get_mut().error(fault, self.file)
    }
}

/// The text with XML's line ends.
pub(crate) fn decode(bytes: &[u8], offset: usize) -> Stop<Cow<'_, str>> {
    let text = std::str::from_utf8(bytes).map_err(|_| Fault::not_utf_8(offset))?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() })
}
