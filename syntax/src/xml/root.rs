//! The root element, as all that a reader needs to take up a document between two of the root's children.

use std::io::Read;

use super::{Entities, Scope, Window, Xml};
use crate::fault::{Place, Stop};

pub(crate) struct Root {
    /// Its start tag, without attributes.
    tag: String,
    pub scope: Scope,
    pub entities: Entities,
}

impl<'a> Xml<'a> {
    /// Stops after the start tag of the root, which must not be an empty element. Returns the input that follows, and its place.
    pub fn into_root(self) -> (Root, impl Read + use<'a>, Place) {
        let (rest, place) = self.reader.into_inner().into_rest();
        (Root { tag: format!("<{}>", self.tag.name), scope: self.scope, entities: self.entities }, rest, place)
    }

    /// Whether the last token is a start tag that needs an end tag.
    pub fn has_content(&self) -> bool {
        !self.buffer.ends_with(b"/")
    }
}

impl Root {
    /// Calls `read` with a reader inside the root, which goes on at `start` in `text`. Lines count from there, and offsets from
    /// a place that is chosen so that `read`'s second argument turns them into those of `text`.
    pub fn resume<T>(
        &self,
        text: &[u8],
        start: usize,
        entities: &mut Entities,
        read: impl FnOnce(&mut Xml<'_>, &dyn Fn(usize) -> usize) -> Stop<T>,
    ) -> Stop<T> {
        let mut input = self.tag.as_bytes().chain(&text[start..]);
        let mut xml = Xml::after_prolog(Window::new(&mut input), 0, "", self.scope.clone(), entities.clone());
        let in_text = |offset: usize| start + offset.saturating_sub(self.tag.len());
        xml.entities.before = start;
        // The library sees the start tag, so that it knows the end tag.
        (xml.depth, xml.has_root) = (1, true);
        _ = xml.reader.read_event_into(&mut xml.buffer);
        let result = read(&mut xml, &in_text);
        *entities = xml.entities;
        entities.before = 0;
        result.map_err(|mut fault| {
            fault.offset = in_text(fault.offset);
            fault
        })
    }
}
